using Hosidf.Analysis.Sweeps;
using Hosidf.Engine;
using Hosidf.Verification.Studies;

namespace Hosidf.Reports.Pages;

/// <summary>Parts Theorem 2's error in the peak of u into what truncation causes and what the method causes.</summary>
internal static class SpikeSection
{
    private const int SamplesInTheZoom = 400;

    /// <summary>The spike of the paper's example is over within this time of its reset.</summary>
    private const double ZoomSeconds = 4e-4;

    private static readonly int[] Counts = [100, 1000, 10_000];

    /// <param name="worst">Where the peak of 100 harmonics is farthest off.</param>
    /// <param name="usual">Where the convergence page measures the waveform.</param>
    public static void Add(Page page, ReferenceSolution reference, Frequency worst, Frequency usual)
    {
        var cases = Array.ConvertAll([worst, usual], frequency => Case.Of(reference, frequency));
        page.Heading("Why Theorem 2 misses the peak of `u`");
        page.Say("Each reset puts a short spike into `u`, and two things keep Theorem 2 from following it. The table "
            + "parts them. It gives the error in the peak of `u` for the sum of `N_h` harmonics, from Theorem 2 and "
            + "from the `exact` method, whose harmonics are right.");
        page.Table(
            ["frequency (Hz)", "harmonics from", .. Counts.Select(count => $"`N_h` = {Digits.Whole(count)}")],
            cases.SelectMany(one => new[] { one.Row("`exact`", one.Exact), one.Row("`zhang`", one.Zhang) }));
        var (slow, fast) = (cases[0], cases[1]);
        page.List(
        [
            $"**Truncation.** At {Digits.Hertz(worst)}, 100 harmonics end far below the spike's bandwidth, so even "
                + $"the right harmonics miss the peak by {slow.Miss(slow.Exact[0])}. More harmonics cure that.",
            "**The instant of the reset.** Theorem 2 resets at the zeros of the trigger's first harmonic. That is "
                + $"{slow.Earliness} too early at {Digits.Hertz(worst)}, and {fast.Earliness} at "
                + $"{Digits.Hertz(usual)}. So its peak levels off at an error of {slow.Miss(slow.Zhang[^1])} and "
                + $"{fast.Miss(fast.Zhang[^1])}. "
                + "The shift is as long as the spike, which is why the error of the whole waveform of `u` stays large "
                + "for every `N_h` on the [convergence page](convergence.md). No number of harmonics cures that.",
        ]);
        page.Show("spike", new(
            $"{reference.Loaded.Name}: the spike of u at a reset", 2, [.. cases.Select(one => one.Zoom())]));
        page.Findings.Add($"That error in the peak of `u` is truncation: at {Digits.Hertz(worst)} it falls from "
            + $"{slow.Miss(slow.Zhang[0])} to {slow.Miss(slow.Zhang[^1])} with {Digits.Whole(Counts[^1])} harmonics. "
            + $"The error of the waveform of `u` does not fall, since Theorem 2 resets {slow.Earliness} too early.");
    }

    private sealed record Case(ResultPoint Truth, ResultPoint[] Exact, ResultPoint[] Zhang)
    {
        public string Earliness => $"{Digits.Short(1e6 * (Reset(Truth) - Reset(Zhang[0])), 2)} µs";

        private Frequency Frequency => Truth.Frequency;

        public static Case Of(ReferenceSolution reference, Frequency frequency)
        {
            ResultPoint[] Series(ClosedLoopMethod method) => Array.ConvertAll(Counts, count => Waveforms.Closed(
                reference.Loaded,
                frequency,
                new() { Method = method, Harmonics = count },
                reference.Cancellation,
                asSeries: true));
            var truth = reference.Closed(frequency, LoopInput.Reference, 1);
            return new(truth, Series(ClosedLoopMethod.Exact), Series(ClosedLoopMethod.Zhang));
        }

        public string Miss(ResultPoint series) => $"{Digits.Fixed(Math.Abs(Percent(series)), 1)}%";

        public string[] Row(string method, ResultPoint[] series) =>
            [Digits.Fixed(Frequency.Hertz, 0), method, .. series.Select(one => $"{Digits.Signed(Percent(one), 1)}%")];

        public Chart Zoom()
        {
            double[] times =
                [.. Enumerable.Range(0, SamplesInTheZoom)
                    .Select(i => ZoomSeconds * ((2 * i + 1.0) / SamplesInTheZoom - 1))];
            PlotLine Line(string label, Pen pen, ResultPoint period) => new(
                label,
                pen,
                times.Select(time => 1e6 * time),
                times.Select(time => period["u"].At!((Reset(Truth) + time) * Frequency.RadiansPerSecond)));
            return new($"At {Digits.Hertz(Frequency)}", new("Time from the true reset (µs)"), new("u (per unit of r)"),
            [
                Line("simulated", LineRole.Reference, Truth),
                Line($"zhang, N_h = {Digits.Whole(Counts[0])}", Pen.Number(1), Zhang[0]),
                Line($"zhang, N_h = {Digits.Whole(Counts[^1])}", Pen.Number(0), Zhang[^1]),
            ]);
        }

        private double Percent(ResultPoint series) => 100 * (series["u"].Peak / Truth["u"].Peak - 1);

        private double Reset(ResultPoint period) => period.ResetPhases[0] / Frequency.RadiansPerSecond;
    }
}
