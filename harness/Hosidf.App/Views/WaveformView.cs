using Hosidf.App.Text;
using Hosidf.Engine;

namespace Hosidf.App.Views;

/// <summary>The steady-state waveforms at one frequency, ready to draw.</summary>
/// <param name="Unit">The unit of the times.</param>
/// <param name="Error">Predicted less simulated.</param>
/// <param name="ErrorReach">How far the error's axis reaches to either side, for each signal.</param>
/// <param name="Caption">How the simulation came about, such as through a fit.</param>
/// <param name="Agreement">The size of the error in each signal, in words.</param>
internal sealed record WaveformView(
    string Title,
    string Unit,
    bool IsDrivenByReference,
    Wave? Predicted,
    Wave? Simulated,
    Wave? Error,
    IReadOnlyDictionary<string, string> Agreement,
    IReadOnlyDictionary<string, double> ErrorReach,
    string? Caption,
    IReadOnlyList<string> Notes)
{
    /// <summary>The error's axis reaches at least this share of the signal's peak, so rounding looks flat.</summary>
    private const double FinestError = 1e-4;

    public static WaveformView Of(Setup setup, WaveformRequest request)
    {
        var pair = WaveformPair.Of(setup, request);
        var (unit, perSecond) = pair.Frequency.Hertz <= 1 ? ("s", 1.0) : ("ms", 1e3);
        var both = pair is { Predicted: not null, Simulated: not null } ? pair.Joined() : null;
        var keys = both is null ? [] : pair.Predicted!.Signals.Skip(1).Select(signal => signal.Key).ToArray();
        var notes = (pair.Simulated ?? pair.Predicted)?.Notes ?? [];

        var error = both is null ? null : both with
        {
            Signals = [.. keys.Select(key => new TraceSignal(key, both![$"{key}_error"]))],
        };
        var drive = request.IsOpenLoop
            ? "Open loop, e"
            : $"Closed loop ({request.Method}), {ResultNames.Of(request.Input)}";
        return new(
            $"{drive} = sin ωt at {Display.Number(pair.Frequency.Hertz, 8)} Hz"
                + ((pair.Predicted ?? pair.Simulated) is { IsSubharmonic: true } ? ": a subharmonic" : ""),
            unit,
            !request.IsOpenLoop && request.Input == LoopInput.Reference,
            Wave.Of(pair.Predicted, perSecond),
            Wave.Of(pair.Simulated, perSecond),
            Wave.Of(error, perSecond),
            keys.ToDictionary(key => key, key => Agree(both![$"{key}_error"], both[$"{key}_simulated"])),
            keys.ToDictionary(key => key, key => Reach(both![$"{key}_error"], both[$"{key}_simulated"])),
            notes is [var first, ..] ? first : null,
            [.. pair.Notes, .. notes.Skip(1)]);
    }

    private static double Reach(IReadOnlyList<double> error, IReadOnlyList<double> simulated) =>
        Math.Max(1.05 * error.Max(Math.Abs), FinestError * simulated.Max(Math.Abs)) is > 0 and var reach
            ? Axis.RoundUp(reach)
            : 1;

    private static string Agree(IReadOnlyList<double> error, IReadOnlyList<double> simulated)
    {
        var ratio = Math.Sqrt(error.Sum(value => value * value) / simulated.Sum(value => value * value));
        return !double.IsFinite(ratio) ? "undefined: the simulated signal is zero"
            : ratio >= 1e-4 ? $"{Display.Number(100 * ratio, 3)}% of the simulated RMS"
            : $"{Display.Number(ratio, 2)} of the simulated RMS";
    }
}

/// <summary>A trace on the plot's time axis.</summary>
/// <param name="Peaks">The largest absolute sample of each signal.</param>
/// <param name="Windows">The times around each signal's peak that the plot opens on, or null for all.</param>
/// <param name="Periods">Those of the input, after which it repeats.</param>
internal sealed record Wave(
    IReadOnlyList<double> Times,
    IReadOnlyDictionary<string, IReadOnlyList<double>> Signals,
    IReadOnlyList<double> Resets,
    IReadOnlyDictionary<string, string> Peaks,
    IReadOnlyDictionary<string, double[]?> Windows,
    int Periods)
{
    public static Wave? Of(ResultTrace? trace, double perSecond) => trace is null ? null : new(
        [.. trace.Seconds.Select(time => time * perSecond)],
        trace.Signals.ToDictionary(signal => signal.Key, signal => signal.Values),
        [.. trace.ResetSeconds.Select(time => time * perSecond)],
        trace.Signals.ToDictionary(
            signal => signal.Key, signal => Display.Number(signal.Values.Select(Math.Abs).DefaultIfEmpty().Max())),
        trace.Signals.ToDictionary(
            signal => signal.Key,
            signal => ResultFigures.AroundPeak(trace, signal.Values)?.Select(time => time * perSecond).ToArray()),
        (int)Math.Round(trace.Seconds[^1] / trace.Period!.Value));
}
