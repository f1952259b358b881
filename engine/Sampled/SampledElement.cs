namespace Hosidf.Engine;

/// <summary>
/// The reset element as a digital controller runs it, in the element's own states:
/// <c>x[k] = Transition x[k-1] + InputNow z[k] + InputBefore z[k-1]</c>. At a reset each state is then multiplied by
/// its γ, and after that <c>m[k] = OutputRow x[k] + D z[k]</c>.
/// </summary>
public sealed class SampledElement
{
    private SampledElement(ResetElement element, Matrix step, double[] now, double[] before, double period)
    {
        (Continuous, Step, Now, Before, Output) = (element, step, now, before, [.. element.C]);
        (Law, HomogeneousLaw) = (element.LawOnClock(period), element.LawOnClock(period).Homogeneous);
        if (element.LagOf is { } higs)
        {
            StepAsHigs(higs, period);
        }
    }

    /// <summary>The element that was sampled. Its D and γ hold as they are.</summary>
    public ResetElement Continuous { get; }

    /// <summary>The rows of the matrix that takes the state from one sample to the next.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Transition =>
        [.. Now.Select((_, row) => Now.Select((_, column) => Step[row, column]).ToArray().AsReadOnly())];

    /// <summary>The weight of this sample's input in each state. It is zero for a held element.</summary>
    public IReadOnlyList<double> InputNow => Now.AsReadOnly();

    /// <summary>The weight of the last sample's input in each state.</summary>
    public IReadOnlyList<double> InputBefore => Before.AsReadOnly();

    /// <summary>The weight of each state in m. It is the element's C, but for a filter behind a HIGS.</summary>
    public IReadOnlyList<double> OutputRow => Output.AsReadOnly();

    internal JumpLaw Law { get; }

    /// <summary>The law under a sine and in a free run, which have no size.</summary>
    internal JumpLaw HomogeneousLaw { get; }

    internal Matrix Step { get; }

    internal double[] Now { get; }

    internal double[] Before { get; }

    internal double[] Output { get; }

    /// <summary>The element's states, and then its last input.</summary>
    internal int StateCount => Now.Length + 1;

    internal static SampledElement Of(ResetElement element, Sampling sampling)
    {
        var (time, order, scales) = (1 / sampling.Rate.Hertz, element.Order, element.Scales);
        var (step, now, before) = (new Matrix(order), new double[order], new double[order]);
        if (sampling.Element == ElementRule.ZeroOrderHold && element.LagOf is null)
        {
            (step, before) = Hold.Over(element.Dynamics, element.Input, time);
        }
        else
        {
            var solver = new LinearSolver(element.Dynamics.Scaled(-time / 2).AddToDiagonal(1));
            var explicitHalf = element.Dynamics.Scaled(time / 2).AddToDiagonal(1);
            for (var column = 0; column < order; column++)
            {
                solver.Solve(explicitHalf.Column(column)).CopyTo(step.Column(column));
            }

            now = solver.Solve(Array.ConvertAll(element.Input, b => b * time / 2));
            before = [.. now];
        }

        // The scales that balance the element are powers of two, so going back to the user's states rounds nothing.
        for (var row = 0; row < order; row++)
        {
            (now[row], before[row]) = (now[row] * scales[row], before[row] * scales[row]);
            for (var column = 0; column < order; column++)
            {
                step[row, column] *= scales[row] / scales[column];
            }
        }

        return step.IsFinite
            ? new(element, step, now, before, time)
            : throw new ArgumentException("The element overflows in a sample, or has a pole at s = 2 × rate.");
    }

    /// <summary>Takes the state to this sample, before any reset.</summary>
    internal void Advance(Span<double> state, double input)
    {
        var order = Now.Length;
        if (order == 1)
        {
            state[0] = Step[0, 0] * state[0] + Now[0] * input + Before[0] * state[1];
        }
        else if (order > 1)
        {
            AdvanceSeveral(state, input);
        }

        state[order] = input;
    }

    /// <summary>m, from the state and the input that it holds.</summary>
    internal double OutputOf(ReadOnlySpan<double> state) =>
        Matrix.Dot(Output, state) + Continuous.D * state[Now.Length];

    /// <summary>
    /// Turns Tustin's step into that of a HIGS: backward Euler for h, and Tustin's transform of the filter on h after
    /// its clipping. The filter's states are kept less their share g of this sample's h, which is not known yet.
    /// </summary>
    private void StepAsHigs(Higs higs, double period)
    {
        // The joint step gave the filter h[k-1] and the lag's h[k], each times g.
        double[] shares = [0, .. Step.Column(0)[1..].ToArray().Select(weight => weight / (1 + Step[0, 0]))];
        var leak = new HigsLaw(higs, period).Leak;
        var fed = Step.Apply(shares);
        for (var i = 0; i < shares.Length; i++)
        {
            (Step[i, 0], Now[i], Before[i]) = (fed[i] + shares[i], 0, 0);
        }

        (Step[0, 0], Now[0]) = (1 / leak, period * higs.Integrator.RadiansPerSecond / leak);
        Output[0] += Matrix.Dot(Output, shares);
    }

    private void AdvanceSeveral(Span<double> state, double input)
    {
        Span<double> next = stackalloc double[Now.Length];
        Step.Apply(state[..Now.Length], next);
        for (var i = 0; i < Now.Length; i++)
        {
            state[i] = next[i] + Now[i] * input + Before[i] * state[Now.Length];
        }
    }
}
