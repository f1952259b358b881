using Hosidf.Engine;
using Hosidf.Formats.Loops;
using MathNet.Numerics;
using static System.FormattableString;

namespace Hosidf.Analysis.Sweeps;

/// <summary>
/// A steady state as signals over time, until it repeats. The periods of a sampled loop differ from each other, so
/// its trace covers the common period of the input and the clock.
/// </summary>
public static class SteadyTrace
{
    private const int StepsInAPeriod = 2000;

    /// <summary>A long subharmonic gets no more steps than so many periods would.</summary>
    private const int PeriodsInFullDetail = 16;

    // Far above the error of a reset's phase, and far below anything that a plot shows.
    private const double BesideReset = 1e-9;

    /// <summary>The engine and the simulator both solve a common period of so many samples exactly.</summary>
    private const int LongestCommonPeriod = 1 << 15;

    /// <summary>A frequency this near to a fraction of the rate is that fraction, written to twelve digits.</summary>
    private const double Rounding = 1e-12;

    /// <param name="solve">Gives the steady state at a frequency, with the signals of <see cref="Waveforms"/>.</param>
    /// <returns>A trace that is empty, with its reason, if there is no steady state that repeats.</returns>
    public static ResultTrace Of(
        LoadedLoop loop, string method, Frequency frequency, Func<Frequency, ResultPoint> solve)
    {
        var sampling = loop.Loop.Sampling;
        var (periods, samples) = sampling is null ? (1, 0) : CommonPeriod(frequency.Hertz / sampling.Rate.Hertz);
        var hertz = sampling?.Rate.Hertz * periods / samples ?? frequency.Hertz;
        var isMoved = Math.Abs(hertz / frequency.Hertz - 1) > Rounding;
        var point = solve(isMoved ? Frequency.FromHertz(hertz) : frequency);
        var (phases, seconds, resets) = !point.HasAnswer ? ([], [], [])
            : sampling is null ? Steps(point)
            : Samples(point, (long)samples * (point.Periods / periods ?? 1));
        TraceSignal[] signals =
        [
            new(ResultTrace.InputKey, Array.ConvertAll(phases, Math.Sin)),
            .. point.Signals.Select(signal => new TraceSignal(signal.Key, [.. phases.Select(signal.At!)])),
        ];
        var trace = new ResultTrace(loop.Name, method, seconds, signals, resets)
        {
            Pade = point.Pade,
            Sampling = sampling,
            Warnings = point.Warnings,
            IsSubharmonic = point.Status == ResultNames.Subharmonic,
            Period = seconds is [] ? null : 1 / hertz,
            Notes = isMoved && seconds is not []
                ? [Invariant($"{frequency.Hertz:G9} Hz has no short common period with the clock. The trace is for ")
                    + Invariant($"{hertz:G9} Hz, of which {periods} periods take {samples} samples.")]
                : [],
        };
        return !point.HasAnswer ? trace with { Status = point.Status, Reason = point.Reason }
            : seconds is [] ? trace with
            {
                Status = ResultNames.Of(ResponseStatus.NoSteadyState),
                Reason = "The samples do not repeat, so there is no period to show. Simulate a response from rest.",
            }
            : trace;
    }

    /// <summary>
    /// So many periods of the input that take a whole number of samples. Where there are none, they are those of the
    /// nearest frequency that has a long common period, whose samples meet the phases of the input as evenly. An odd
    /// number of periods in an even number of samples adds no asymmetry.
    /// </summary>
    /// <param name="ratio">The input's frequency over the rate. From a half on, the solver refuses it.</param>
    private static (int Periods, double Samples) CommonPeriod(double ratio)
    {
        if (ratio >= 0.5)
        {
            return (1, 1 / ratio);
        }

        double Miss((int Periods, double Samples) one) => Math.Abs(one.Periods / (ratio * one.Samples) - 1);
        var counts = Enumerable.Range(1, (int)Math.Max(2, LongestCommonPeriod * ratio));
        var exact =
            counts.Select(periods => (periods, Math.Round(periods / ratio))).Where(one => Miss(one) <= Rounding);

        // Next to a divisor of the rate, the nearest even number shares a factor with every number of periods.
        var near =
            from periods in counts
            from step in new[] { -2, 0, 2 }
            let samples = 2 * Math.Round(periods / ratio / 2) + step
            where samples > Math.Max(LongestCommonPeriod / 4, 2 * periods)
                && Euclid.GreatestCommonDivisor(periods, (long)samples) == 1
            select (periods, samples);
        return exact.Any() ? exact.First() : near.MinBy(Miss);
    }

    /// <summary>Even steps, and either side of each reset.</summary>
    private static (double[] Phases, double[] Seconds, double[] Resets) Steps(ResultPoint point)
    {
        var periods = point.Periods ?? 1;
        var (span, steps) = (Math.Tau * periods, StepsInAPeriod * Math.Min(periods, PeriodsInFullDetail));
        var phases = Enumerable.Range(0, steps + 1).Select(i => span * i / steps)
            .Concat(point.ResetPhases.SelectMany(phase => new[] { phase - BesideReset, phase + BesideReset }))
            .Where(phase => phase >= 0 && phase <= span).Order().ToArray();
        double[] Seconds(IEnumerable<double> list) =>
            [.. list.Select(phase => phase / point.Frequency.RadiansPerSecond)];
        return (phases, Seconds(phases), Seconds(point.ResetPhases));
    }

    /// <summary>Each sample. Of very many, some at even steps, those at the resets, and each signal's peak.</summary>
    private static (double[] Phases, double[] Seconds, double[] Resets) Samples(ResultPoint point, long count)
    {
        if (point is { ResetSamples: null, ResetPhases: [_, ..] })
        {
            return ([], [], []);
        }

        var (rate, resets) = (point.Sampling!.Rate.Hertz, point.ResetSamples ?? []);
        var (angle, stride) = (point.Frequency.RadiansPerSecond / rate, (count - 1) / LongestCommonPeriod + 1);
        var all = Enumerable.Range(0, (int)count + 1);
        var kept = stride == 1 ? all : all.Where(k => k % stride == 0 || k == count)
            .Union(resets.SelectMany(k => new[] { Math.Max(0, k - 1), k }))
            .Union(point.Signals.Select(signal => all.MaxBy(k => Math.Abs(signal.At!(k * angle)))))
            .Order().ToArray();
        return ([.. kept.Select(k => k * angle)], [.. kept.Select(k => k / rate)], [.. resets.Select(k => k / rate)]);
    }
}
