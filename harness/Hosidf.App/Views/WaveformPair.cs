using Hosidf.App.Designs;
using Hosidf.Engine;

namespace Hosidf.App.Views;

/// <summary>One period of the steady state from the engine and from the simulator. Either may be missing.</summary>
/// <param name="Notes">The warnings, and why a trace is missing.</param>
internal sealed record WaveformPair(
    Frequency Frequency, ResultTrace? Predicted, ResultTrace? Simulated, IReadOnlyList<string> Notes)
{
    // In periods. At a jump, the two traces may stand on different sides of it.
    private const double BesideReset = 1e-6;

    public static WaveformPair Of(Setup setup, WaveformRequest request)
    {
        var frequency = FieldText.Hertz("hz", request.Hz);
        List<string> notes = [];
        ResultTrace? Trace(SweepRequest sweep, string missing)
        {
            try
            {
                var trace = setup.Study.Trace(frequency, sweep, setup.Cancellation).Value;
                notes.AddRange(sweep is SimulationRequest ? [] : trace.Warnings.Select(warning => warning.Message));
                notes.AddRange(trace.Reason is null ? [] : [$"{missing} {trace.Reason}"]);
                return trace.Reason is null ? trace : null;
            }
            catch (BadInputException refusal)
            {
                notes.Add(refusal.Cause);
                return null;
            }
        }

        var predicted = Trace(request.Sweep(setup.Harmonics), "No prediction.");
        var simulation = new SimulationRequest { Input = request.IsOpenLoop ? null : request.Input };
        var simulated = request.Simulate ? Trace(simulation, "No simulated steady state.") : null;
        return new(frequency, predicted, simulated, notes);
    }

    /// <summary>
    /// Both traces and their difference at the times that they share, or else the one that exists, or null. A signal
    /// is named as in e_predicted, e_simulated and e_error.
    /// </summary>
    public ResultTrace? Joined()
    {
        if (Predicted is not { } predicted || Simulated is not { } simulated)
        {
            return Predicted ?? Simulated;
        }

        var resets = predicted.ResetSeconds.Concat(simulated.ResetSeconds).ToArray();
        bool IsClear(double time) => predicted.Sampling is not null || Array.TrueForAll(
            resets, reset => Math.Abs(Math.IEEERemainder((time - reset) * Frequency.Hertz, 1)) > BesideReset);
        var shared = predicted.Seconds.Index()
            .Join(simulated.Seconds.Index(), one => one.Item, other => other.Item, (one, other) => (one, other))
            .Where(pair => IsClear(pair.one.Item))
            .ToArray();

        List<TraceSignal> signals = [];
        foreach (var (ours, theirs) in predicted.Signals.Zip(simulated.Signals))
        {
            var first = Array.ConvertAll(shared, pair => ours.Values[pair.one.Index]);
            var second = Array.ConvertAll(shared, pair => theirs.Values[pair.other.Index]);
            signals.AddRange(ours.Key == ResultTrace.InputKey
                ? [new(ours.Key, first)]
                : [
                    new($"{ours.Key}_predicted", first),
                    new($"{ours.Key}_simulated", second),
                    new($"{ours.Key}_error", [.. first.Zip(second, (one, other) => one - other)]),
                ]);
        }

        return predicted with
        {
            Method = $"{predicted.Method} and {simulated.Method}",
            Seconds = Array.ConvertAll(shared, pair => pair.one.Item),
            Signals = signals,
            Notes = simulated.Notes,
        };
    }
}
