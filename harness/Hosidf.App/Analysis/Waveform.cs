using Hosidf.Engine;
using Hosidf.Formats.Results;

namespace Hosidf.App.Analysis;

/// <summary>The steady-state waveforms at one frequency, ready to draw.</summary>
/// <param name="Unit">The unit of the times.</param>
/// <param name="Error">Predicted less simulated.</param>
/// <param name="Agreement">The size of the error in each signal, in words.</param>
internal sealed record Waveform(
    string Title,
    string Unit,
    bool IsDrivenByReference,
    Wave? Predicted,
    Wave? Simulated,
    Wave? Error,
    IReadOnlyDictionary<string, string> Agreement,
    IReadOnlyList<string> Notes)
{
    public static Waveform Of(Study study, WaveformRequest request)
    {
        var comparison = new Comparison(study, request);
        var (unit, perSecond) = comparison.Frequency.Hertz <= 1 ? ("s", 1.0) : ("ms", 1e3);
        var both = comparison is { Predicted: not null, Simulated: not null } ? comparison.Joined() : null;
        var keys = both is null ? [] : comparison.Predicted!.Signals.Skip(1).Select(signal => signal.Key).ToArray();
        IReadOnlyList<double> Column(string key) => both!.Signals.Single(signal => signal.Key == key).Values;

        var error = both is null ? null : both with
        {
            Signals = [.. keys.Select(key => new TraceSignal(key, Column($"{key}_error")))],
        };
        var drive = request.IsOpenLoop
            ? "Open loop, e"
            : $"Closed loop ({request.Method}), {ResultNames.Of(request.Input)}";
        return new(
            $"{drive} = sin ωt at {Words.Number(comparison.Frequency.Hertz, 8)} Hz",
            unit,
            !request.IsOpenLoop && request.Input == LoopInput.Reference,
            Wave.Of(comparison.Predicted, perSecond),
            Wave.Of(comparison.Simulated, perSecond),
            Wave.Of(error, perSecond),
            keys.ToDictionary(key => key, key => Agree(Column($"{key}_error"), Column($"{key}_simulated"))),
            comparison.Notes);
    }

    private static string Agree(IReadOnlyList<double> error, IReadOnlyList<double> simulated)
    {
        var ratio = Math.Sqrt(error.Sum(value => value * value) / simulated.Sum(value => value * value));
        return !double.IsFinite(ratio) ? "undefined: the simulated signal is zero"
            : ratio >= 1e-4 ? $"{Words.Number(100 * ratio, 3)}% of the simulated RMS"
            : $"{Words.Number(ratio, 2)} of the simulated RMS";
    }
}

/// <summary>A trace on the plot's time axis.</summary>
/// <param name="Peaks">The largest absolute sample of each signal.</param>
internal sealed record Wave(
    IReadOnlyList<double> Times,
    IReadOnlyDictionary<string, IReadOnlyList<double>> Signals,
    IReadOnlyList<double> Resets,
    IReadOnlyDictionary<string, string> Peaks)
{
    public static Wave? Of(ResultTrace? trace, double perSecond) => trace is null ? null : new(
        [.. trace.Seconds.Select(time => time * perSecond)],
        trace.Signals.ToDictionary(signal => signal.Key, signal => signal.Values),
        [.. trace.ResetSeconds.Select(time => time * perSecond)],
        trace.Signals.ToDictionary(
            signal => signal.Key, signal => Words.Number(signal.Values.Select(Math.Abs).DefaultIfEmpty().Max())));
}
