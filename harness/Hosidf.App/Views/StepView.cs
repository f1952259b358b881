using Hosidf.Analysis.Scenarios;
using Hosidf.App.Designs;
using Hosidf.App.Text;
using Hosidf.Engine;

namespace Hosidf.App.Views;

/// <summary>The simulated response to a step of 1, beside that of the base-linear loop.</summary>
internal static class StepView
{
    private const int Samples = 1200;

    /// <summary>The first try lasts so many periods of the crossover, in which a sound loop settles.</summary>
    private const double CrossoverPeriods = 4;

    /// <summary>Each further try lasts at least twice as long. A loop that needs more of them hardly settles.</summary>
    private const int MostTries = 5;

    public static Chart Of(Setup setup, StepRequest request)
    {
        var input = request.Input == "disturbance" ? LoopInput.Disturbance : LoopInput.Reference;
        var step = new TransientRequest { Input = input, Samples = Samples, HasFigures = false };
        ResultTrace Run(double seconds, bool isBaseLinear = false) => setup.Study.Transient(
            step with { Seconds = seconds, IsBaseLinear = isBaseLinear },
            setup.Cancellation).Value;
        try
        {
            var given = Given(request.Milliseconds);
            var seconds = given ?? Axis.RoundUp(CrossoverPeriods / Crossover(setup));
            var (trace, figures) = (Run(seconds), new StepFigures(setup.Loop, input, setup.Cancellation));
            bool IsStillMoving() =>
                trace.Reason is null && !figures.Diverges && figures.Of(trace, "y").SettlingSeconds is null;
            for (var tries = 1; given is null && tries < MostTries && IsStillMoving(); tries++)
            {
                trace = Run(seconds = Axis.RoundUp(1.9 * seconds));
            }

            var linear = setup.HasResets ? Run(seconds, isBaseLinear: true) : null;
            string Without() =>
                Describe(linear, new(setup.Loop.WithoutResets(), input, setup.Cancellation), request.Key);
            return Of(request, seconds, trace, linear) with
            {
                Caption = $"Simulated. {Describe(trace, figures, request.Key)}."
                    + (linear is null ? "" : $" Base-linear: {Without().ToLowerInvariant()}."),
            };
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

    private static string Describe(ResultTrace trace, StepFigures figures, string key)
    {
        if (trace.Reason is not null || figures.Diverges)
        {
            return "Does not settle";
        }

        var peak = Of(trace, key).Max(Math.Abs);
        var (overshoot, settled) = figures.Of(trace, key);
        var size = overshoot is { } share
            ? $"Overshoot {Display.Tenths(100 * share)}%"
            : $"Peak {Display.Number(peak, 3)}";
        return settled is { } time
            ? $"{size}, within 2% after {Display.Number(1e3 * time, 3)} ms"
            : $"{size}, not settled";
    }
}
