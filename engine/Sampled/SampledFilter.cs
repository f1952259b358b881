using System.Numerics;

namespace Hosidf.Engine;

/// <summary>The second-order section (B0 + B1/z + B2/z²) / (1 + A1/z + A2/z²).</summary>
public sealed class SampledSection
{
    internal SampledSection(double b0, double b1 = 0, double b2 = 0, double a1 = 0, double a2 = 0) =>
        (B0, B1, B2, A1, A2) = (b0, b1, b2, a1, a2);

    /// <summary>The weight of this sample's input.</summary>
    public double B0 { get; }

    /// <summary>The weight of the input one sample ago.</summary>
    public double B1 { get; }

    /// <summary>The weight of the input two samples ago.</summary>
    public double B2 { get; }

    /// <summary>The weight, to be subtracted, of the output one sample ago.</summary>
    public double A1 { get; }

    /// <summary>The weight, to be subtracted, of the output two samples ago.</summary>
    public double A2 { get; }

    internal int Order => B2 != 0 || A2 != 0 ? 2 : B1 != 0 || A1 != 0 ? 1 : 0;

    /// <summary>Tustin's transform, s = 2 rate (z - 1)/(z + 1), of a section times a gain.</summary>
    internal static SampledSection Of(Section section, double gain, double rate)
    {
        var k = 2 * rate;
        double[] Transformed(double c0, double c1, double c2) => section.Order == 2
            ? [c0 + c1 * k + c2 * k * k, 2 * (c0 - c2 * k * k), c0 - c1 * k + c2 * k * k]
            : [c0 + c1 * k, c0 - c1 * k, 0];
        var (b, a) = (Transformed(section.B0, section.B1, section.B2), Transformed(section.A0, section.A1, section.A2));
        return new(gain * b[0] / a[0], gain * b[1] / a[0], gain * b[2] / a[0], a[1] / a[0], a[2] / a[0]);
    }
}

/// <summary>A linear block as a digital controller runs it: sections in series, and then a delay.</summary>
public sealed class SampledFilter
{
    private readonly SampledSection[] sections;

    private SampledFilter(SampledSection[] sections, int delaySamples) =>
        (this.sections, DelaySamples) = (sections, delaySamples);

    /// <summary>
    /// One section or more. The first holds the gain, and the last interpolates the part of a delay that is no whole
    /// sample.
    /// </summary>
    public IReadOnlyList<SampledSection> Sections => sections.AsReadOnly();

    /// <summary>The whole samples of the block's delay.</summary>
    public int DelaySamples { get; }

    internal int StateCount => sections.Sum(section => section.Order) + DelaySamples;

    internal static SampledFilter Of(TransferFunction block, Sampling sampling)
    {
        var rate = sampling.Rate.Hertz;
        var cascade = sampling.Prewarp
            ? Section.Cascade(Prewarped(block.Zeros, sampling), Prewarped(block.Poles, sampling))
            : block.Sections;
        var (whole, fraction) = SampleDelay.Split(block.DelaySeconds * rate);
        SampledSection[] sections = block.Order == 0
            ? [new(block.Gain)]
            : [.. cascade.Select((section, i) => SampledSection.Of(section, i == 0 ? block.Gain : 1, rate))];
        return Array.TrueForAll(sections, s => double.IsFinite(s.B0 + s.B1 + s.B2 + s.A1 + s.A2))
            ? new(fraction == 0 ? sections : [.. sections, new(1 - fraction, fraction)], whole)
            : throw new ArgumentException("Tustin's transform fails for a block with a pole at s = 2 × rate.");
    }

    /// <summary>The roots that Tustin's transform is given. One above half the rate cannot be kept in place.</summary>
    internal static Complex[] Prewarped(Complex[] roots, Sampling sampling) => Array.ConvertAll(roots, root =>
        sampling.Prewarp && root.Magnitude / (2 * sampling.Rate.Hertz) is > 0 and < Math.PI / 2 and var half
            ? root * (Math.Tan(half) / half)
            : root);

    /// <summary>The response at a point of the unit circle.</summary>
    internal Complex At(CirclePoint z)
    {
        // In powers of 1/z - 1, an integrator stays exact however low the frequency is.
        var step = Complex.Conjugate(z.LessOne);
        var gain = z.Delay(DelaySamples);
        foreach (var s in sections)
        {
            gain *= s.Order == 0
                ? s.B0
                : (s.B0 + s.B1 + s.B2 + step * (s.B1 + 2 * s.B2 + step * s.B2))
                    / (1 + s.A1 + s.A2 + step * (s.A1 + 2 * s.A2 + step * s.A2));
        }

        return gain;
    }

    /// <summary>One sample, in transposed direct form II. It takes its own states off the front of the span.</summary>
    internal double Step(ref Span<double> state, double input)
    {
        foreach (var s in sections)
        {
            var order = s.Order;
            var output = s.B0 * input + (order > 0 ? state[0] : 0);
            if (order > 0)
            {
                state[0] = s.B1 * input - s.A1 * output + (order > 1 ? state[1] : 0);
            }

            if (order > 1)
            {
                state[1] = s.B2 * input - s.A2 * output;
            }

            state = state[order..];
            input = output;
        }

        var line = state[..DelaySamples];
        state = state[DelaySamples..];
        return SampleDelay.Shift(line, input);
    }
}
