using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Hosidf.Engine;

/// <summary>The sum of Im(H_n e^(jnθ)) over the orders n = 1, 1 + step, 1 + 2 step and so on.</summary>
internal readonly struct FourierSeries(ArraySegment<Complex> harmonics, int step)
{
    private const int Stencil = 10;
    private const int RefinedCrests = 6;

    public double At(double phase) => Evaluate(phase).Value;

    /// <summary>By Parseval's identity.</summary>
    public double Rms()
    {
        var parts = MemoryMarshal.Cast<Complex, double>(harmonics.AsSpan());
        return Math.Sqrt(Matrix.Dot(parts, parts) / 2);
    }

    /// <summary>The largest absolute value of <paramref name="offset"/> plus the sum.</summary>
    public double Peak(double offset)
    {
        var count = SampleCount(perCycle: 8);
        var rented = ArrayPool<double>.Shared.Rent(count);
        var samples = rented.AsSpan(0, count);
        Fill(samples);

        // A parabola through three samples ranks the crests to 1% of the highest harmonic; the best few are refined.
        Span<(double Height, double Index)> best = stackalloc (double, double)[RefinedCrests];
        var (before, here) = (Math.Abs(offset + Continued(samples, -1)), Math.Abs(offset + samples[0]));
        var (peak, spacing) = (here, Math.Tau / step / count);
        for (var i = 0; i < count; i++)
        {
            var after = Math.Abs(offset + Continued(samples, i + 1));
            if (here >= before && here > after)
            {
                var shift = (after - before) / (2 * (2 * here - before - after));
                Rank(best, (here + (after - before) * shift / 4, i + shift));
            }

            (before, here) = (here, after);
        }

        ArrayPool<double>.Shared.Return(rented);
        for (var i = 0; i < best.Length && best[i].Height > 0.99 * best[0].Height; i++)
        {
            var phase = best[i].Index * spacing;
            for (var round = 0; round < 4; round++)
            {
                var (value, slope, curvature) = Evaluate(phase);
                peak = Math.Max(peak, Math.Abs(offset + value));
                phase -= curvature == 0 ? 0 : Math.Clamp(slope / curvature, -spacing, spacing);
            }
        }

        return peak;
    }

    /// <summary>
    /// The sum over time from 0 until it repeats or mirrors, with panels as wide as the tolerance allows. Each panel is
    /// held against every sample that it covers, so no narrow feature is lost between its nodes.
    /// </summary>
    public List<Panel> ToPanels(double omega, double tolerance)
    {
        var samples = Samples(perCycle: 4);
        List<Panel> panels = [];
        Fit(samples, 0, samples.Length, Math.Max(tolerance, 1e-13 * samples.Max(Math.Abs)), panels);
        var spacing = Math.Tau / step / omega / samples.Length;
        return panels.ConvertAll(panel => new Panel(panel.From * spacing, panel.To * spacing) { Terms = panel.Terms });
    }

    /// <summary>Evenly spaced values over one period, or over half of one if all orders are odd.</summary>
    public double[] Samples(int perCycle, int atLeast = 32)
    {
        var samples = new double[SampleCount(perCycle, atLeast)];
        Fill(samples);
        return samples;
    }

    /// <summary>Puts a crest in its place in a list of the highest, if it has one.</summary>
    private static void Rank(Span<(double Height, double Index)> best, (double Height, double Index) crest)
    {
        foreach (ref var held in best)
        {
            (held, crest) = crest.Height > held.Height ? (crest, held) : (held, crest);
        }
    }

    private int SampleCount(int perCycle, int atLeast = 32) =>
        (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(atLeast, perCycle * harmonics.Count));

    private void Fill(Span<double> samples)
    {
        var sums = ArrayPool<Complex>.Shared.Rent(samples.Length);
        Fft.Inverse(harmonics, sums.AsSpan(0, samples.Length));

        // The transform counts the orders from 0, so the turn of the first order is still to come.
        var turns = Fft.HalfTurn(samples.Length * step / 2);
        for (var i = 0; i < samples.Length; i++)
        {
            samples[i] = (sums[i] * (i < turns.Length ? turns[i] : -turns[i - turns.Length])).Imaginary;
        }

        ArrayPool<Complex>.Shared.Return(sums);
    }

    private void Fit(double[] samples, int from, int to, double tolerance, List<Panel> panels)
    {
        var values = Panel.NodesOf(from, to);
        foreach (ref var value in (Span<double>)values)
        {
            value = Interpolate(samples, value);
        }

        var panel = Panel.Through(from, to, values);
        if (to - from <= Panel.Size / 2 || Follows(panel, samples, tolerance))
        {
            panels.Add(panel);
            return;
        }

        Fit(samples, from, (from + to) / 2, tolerance, panels);
        Fit(samples, (from + to) / 2, to, tolerance, panels);
    }

    private bool Follows(in Panel panel, double[] samples, double tolerance)
    {
        Panel.Series times = default, misses = default;
        for (var first = (int)panel.From; first <= panel.To; first += Panel.Size)
        {
            for (var i = 0; i < Panel.Size; i++)
            {
                times[i] = Math.Min(first + i, panel.To);
                misses[i] = Continued(samples, (int)times[i]);
            }

            panel.AddTo(ref misses, times, 0, -1);
            foreach (var miss in misses)
            {
                if (Math.Abs(miss) > tolerance)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>The value between samples, by the barycentric form of Lagrange's polynomial.</summary>
    private double Interpolate(double[] samples, double index)
    {
        var first = (int)index - Stencil / 2 + 1;
        double above = 0, below = 0, weight = 1;
        for (var i = 0; i < Stencil; i++)
        {
            if (index == first + i)
            {
                return Continued(samples, first + i);
            }

            above += weight / (index - first - i) * Continued(samples, first + i);
            below += weight / (index - first - i);
            weight *= -(Stencil - 1.0 - i) / (i + 1);
        }

        return above / below;
    }

    /// <summary>One of the samples, also up to a whole list before or after them.</summary>
    public double Continued(ReadOnlySpan<double> samples, int index) => (uint)index < samples.Length
        ? samples[index]
        : (step == 2 ? -1 : 1) * samples[(index + samples.Length) % samples.Length];

    /// <summary>The sum, and its first two derivatives by the phase.</summary>
    public (double Value, double Slope, double Curvature) Evaluate(double phase)
    {
        var rotation = Complex.FromPolarCoordinates(1, phase);
        var turn = step == 2 ? rotation * rotation : rotation;
        double value = 0, slope = 0, curvature = 0, order = 1;
        foreach (var harmonic in harmonics)
        {
            var term = harmonic * rotation;
            value += term.Imaginary;
            slope += order * term.Real;
            curvature -= order * order * term.Imaginary;
            rotation *= turn;
            order += step;
        }

        return (value, slope, curvature);
    }
}
