using Hosidf.App.Designs;
using Hosidf.App.Text;
using Hosidf.Engine;

namespace Hosidf.App.Views;

/// <summary>The simulated response to a step of 1, beside that of the base-linear loop.</summary>
internal static class StepView
{
    private const int Samples = 1200;

    /// <summary>The usual band of a settling time, as a share of the largest distance from the final value.</summary>
    private const double SettlingBand = 0.02;

    /// <summary>The first try lasts so many periods of the crossover, in which a sound loop settles.</summary>
    private const double CrossoverPeriods = 4;

    /// <summary>Each further try lasts at least twice as long. A loop that needs more of them hardly settles.</summary>
    private const int MostTries = 5;

    public static Chart Of(Setup setup, StepRequest request)
    {
        var input = request.Input == "disturbance" ? LoopInput.Disturbance : LoopInput.Reference;
        ResultTrace Run(double seconds, bool isBaseLinear = false) => setup.Study.Transient(
            new() { Input = input, Seconds = seconds, Samples = Samples, IsBaseLinear = isBaseLinear },
            setup.Cancellation).Value;
        try
        {
            var given = Given(request.Milliseconds);
            var seconds = given ?? Axis.RoundUp(CrossoverPeriods / Crossover(setup));
            var trace = Run(seconds);
            for (var tries = 1; given is null && tries < MostTries && IsStillMoving(trace); tries++)
            {
                trace = Run(seconds = Axis.RoundUp(1.9 * seconds));
            }

            return Of(request, seconds, trace, setup.HasResets ? Run(seconds, isBaseLinear: true) : null);
        }
        catch (BadInputException refusal)
        {
            return new(Axis.Milliseconds.Over(0, 1), [], []) { Notes = [refusal.Cause] };
        }
    }

    private static Chart Of(StepRequest request, double seconds, ResultTrace own, ResultTrace? linear)
    {
        PlotLine Line(string label, LineRole role, ResultTrace trace) =>
            new(label, role, trace.Seconds.Select(time => 1e3 * time), Of(trace, request.Key));
        static string[] Stop(ResultTrace? trace, string loop) =>
            trace is { Reason: { } reason } ? [$"The {loop} stops early. {reason}"] : [];

        var line = Line(request.Key, LineRole.Own, own);
        double[] values = [0, .. line.Y[0]!.Where(double.IsFinite)];
        var (lowest, highest) = (values.Min(), values.Max());
        var other = linear is null ? null : Line(PlotLine.BaseLinear, LineRole.Base, linear);

        // A base-linear loop that diverges must not flatten the loop's own response.
        var (span, pane) = (highest - lowest, new Axis(request.Key));
        var inView = (other?.Y[0] ?? []).Select(value => Math.Clamp(value, lowest - span, highest + span));
        pane = span > 0 ? pane.Around([lowest, highest, .. inView], Axis.RoundUp(span / 20)) : pane;
        var time = Axis.Milliseconds.Over(0, Display.Round(1e3 * seconds, 12));
        return new(time, [pane], other is null ? [line] : [line, other])
        {
            Caption = $"Simulated. {Describe(own, request)}."
                + (linear is null ? "" : $" Base-linear: {Describe(linear, request).ToLowerInvariant()}."),
            Notes = [.. Stop(own, "simulation"), .. Stop(linear, "base-linear loop"), .. own.Notes],
        };
    }

    private static double? Given(string milliseconds) => milliseconds.Trim().Length == 0 ? null
        : Display.Read(milliseconds) is > 0 and var time && double.IsFinite(time) ? time / 1e3
        : throw new FieldException("milliseconds", "The time is a number above zero, or empty to have it chosen.");

    private static double Crossover(Setup setup) => setup.Margins.GainCrossovers is [var first, ..]
        ? first.Frequency.Hertz
        : Math.Sqrt(setup.Grid[0].Hertz * setup.Grid[^1].Hertz);

    private static IReadOnlyList<double> Of(ResultTrace trace, string key) =>
        trace.Signals.FirstOrDefault(signal => signal.Key == key)?.Values
        ?? throw new FieldException("key", "The signals are e, y and u.");

    private static bool IsStillMoving(ResultTrace trace) => trace.Reason is null && SettlingTime(trace, "y") is null;

    /// <summary>Null unless the signal stays in the band for the last third of the trace.</summary>
    private static double? SettlingTime(ResultTrace trace, string key)
    {
        var values = Of(trace, key);
        var distances = values.Select(value => Math.Abs(value - values[^1])).ToList();
        var band = SettlingBand * distances.Max();
        var settled = trace.Seconds[distances.FindLastIndex(distance => distance > band) + 1];
        return settled <= trace.Seconds[^1] * 2 / 3 ? settled : null;
    }

    private static string Describe(ResultTrace trace, StepRequest request)
    {
        if (trace.Reason is not null)
        {
            return "Does not settle";
        }

        var (values, settled) = (Of(trace, request.Key), SettlingTime(trace, request.Key));
        var size = request is { Input: not "disturbance", Key: "y" } && settled is not null && values[^1] > 0
            ? $"Overshoot {Display.Tenths(100 * (values.Max() / values[^1] - 1))}%"
            : $"Peak {Display.Number(values.Max(Math.Abs), 3)}";
        return settled is { } time
            ? $"{size}, within 2% after {Display.Number(1e3 * time, 3)} ms"
            : $"{size}, not settled";
    }
}
