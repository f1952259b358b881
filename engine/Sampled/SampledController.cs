namespace Hosidf.Engine;

/// <summary>
/// The coefficients of a sampled loop's controller: the very ones that the engine analyses. In each sample,
/// <c>e = r - C4 y</c> and <c>z = C1 e</c>, and the element advances. It resets if the sign of <c>Cs z</c> is opposite
/// to its last sign other than zero. Then <c>u = C3 (m + C2 z)</c>.
/// </summary>
/// <example>
/// <code>
/// var controller = SampledController.Of(loop with { Sampling = new() { Rate = Frequency.FromHertz(10_000) } });
/// double[] u = controller.Run(recordedError);
/// </code>
/// </example>
public sealed class SampledController
{
    private ResetLoop? loop;

    private SampledController(Sampling sampling, SampledElement element, SampledFilter[] filters) =>
        (Sampling, Element, C1, C2, C3, C4, Cs) =
            (sampling, element, filters[0], filters[1], filters[2], filters[3], filters[4]);

    /// <summary>The clock, and the rule for the element.</summary>
    public Sampling Sampling { get; }

    /// <summary>The reset element.</summary>
    public SampledElement Element { get; }

    /// <summary>The filter before the element.</summary>
    public SampledFilter C1 { get; }

    /// <summary>The filter in parallel with the element.</summary>
    public SampledFilter C2 { get; }

    /// <summary>The filter after the element.</summary>
    public SampledFilter C3 { get; }

    /// <summary>The filter in the feedback path.</summary>
    public SampledFilter C4 { get; }

    /// <summary>The shaping filter.</summary>
    public SampledFilter Cs { get; }

    /// <summary>Where the clock makes the loop another than its blocks suggest, as when it moves a notch.</summary>
    public IReadOnlyList<Warning> Warnings => field ??= [.. SamplingWarnings.Of(loop!, Sampling)];

    /// <summary>The number of values that the controller keeps from one sample to the next, without C4's.</summary>
    public int StateCount => C1.StateCount + Cs.StateCount + Element.StateCount + C2.StateCount + C3.StateCount;

    /// <summary>The controller of a sampled loop.</summary>
    /// <param name="loop">A loop with <see cref="ResetLoop.Sampling"/>. Its plant is not used.</param>
    /// <exception cref="ArgumentException">
    /// The loop is not sampled, a block of the controller is no transfer function or has a pole at twice the rate, or
    /// a delay is past the limit of 100,000 samples.
    /// </exception>
    public static SampledController Of(ResetLoop loop)
    {
        var sampling = loop.Sampling ?? throw new ArgumentException("The loop has no sample rate.");
        SampleDelay.Split(
            (sampling.LatencySeconds + ((loop.Plant as TransferFunction)?.DelaySeconds ?? 0)) * sampling.Rate.Hertz);
        SampledFilter Sampled(LinearSystem block, string name) => block is TransferFunction model
            ? SampledFilter.Of(model, sampling)
            : throw new ArgumentException(
                $"{name} is measured or has a delay inside it, so it has no Tustin transform. In a sampled loop, only "
                + "the plant may be such a block.");
        return new(
            sampling,
            SampledElement.Of(loop.Validated().Reset, sampling),
            [Sampled(loop.C1, "C1"), Sampled(loop.C2, "C2"), Sampled(loop.C3, "C3"), Sampled(loop.C4, "C4"),
                Sampled(loop.Cs, "Cs")])
        {
            loop = loop,
        };
    }

    /// <summary>The controller's output u for each sample of the error e.</summary>
    /// <param name="errors">e at each sample.</param>
    /// <param name="start">The <see cref="StateCount"/> values to start from, or null to start at rest.</param>
    /// <exception cref="ArgumentException">The start has another length.</exception>
    public double[] Run(IReadOnlyList<double> errors, IReadOnlyList<double>? start = null)
    {
        double[] state = start is null ? new double[StateCount] : [.. start];
        ArgumentOutOfRangeException.ThrowIfNotEqual(state.Length, StateCount, nameof(start));
        var (controls, condition) = (new double[errors.Count], Element.Law.Start());
        for (var k = 0; k < controls.Length; k++)
        {
            var rest = state.AsSpan();
            var trigger = UpToReset(ref rest, errors[k]);
            if (condition.Fires(k, trigger))
            {
                Element.Law.Apply(rest, trigger);
            }

            controls[k] = AfterReset(ref rest);
        }

        return controls;
    }

    /// <summary>
    /// The first half of a sample. It returns the trigger, and leaves the span at the element's state.
    /// </summary>
    internal double UpToReset(ref Span<double> state, double error)
    {
        var z = C1.Step(ref state, error);
        var trigger = Cs.Step(ref state, z);
        Element.Advance(state, z);
        return trigger;
    }

    /// <summary>The second half of a sample. It returns u, and leaves the span past the controller's states.</summary>
    internal double AfterReset(ref Span<double> state)
    {
        var (m, z) = (Element.OutputOf(state), state[Element.StateCount - 1]);
        state = state[Element.StateCount..];
        var parallel = C2.Step(ref state, z);
        return C3.Step(ref state, m + parallel);
    }
}
