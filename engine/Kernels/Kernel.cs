namespace Hosidf.Engine;

/// <summary>
/// K(t): the closed loop's periodic response to a unit jump of each reset state that comes again after so many half
/// periods, with the other sign if they are odd. A steady state is the base-linear sinusoid plus K from each reset.
/// </summary>
/// <remarks>
/// K is e^(At) (I ± e^(A span))⁻¹ E, plus the corrections for a delay from the latest jumps, plus the residual of a
/// measured block. The states are deviations from the base-linear sinusoid, so they flow freely between resets.
/// </remarks>
internal sealed class Kernel
{
    /// <summary>Growth by e to this power over the span costs K as many digits as can be spared.</summary>
    private const double LargestGrowth = 10;

    /// <summary>
    /// The error of the trigger in a loop with a delay, as a part of its amplitude, with room to spare.
    /// </summary>
    private const double NoiseWithDelay = 1e-10;

    private Train? train;

    private Kernel(TimeModel model, BaseResponse forced, Flow flow, Matrix halfTurn) =>
        (Model, Forced, Flow, HalfTurn) = (model, forced, flow, halfTurn);

    public TimeModel Model { get; }

    public BaseResponse Forced { get; }

    public Flow Flow { get; }

    /// <summary>e^(AH), the transition over half a period.</summary>
    public Matrix HalfTurn { get; }

    public Realisation System => Model.System;

    public ResetElement Element => Model.Loop.Loop.Reset;

    public int ResetStates => System.Jumps.Length;

    public int Trigger => LoopSignal.Trigger(ResetStates);

    public double Omega => Forced.Omega;

    public double HalfPeriod => Math.PI / Omega;

    /// <summary>Whether a reset moves the trigger at once.</summary>
    public bool TriggerJumps => System.TriggerJumps && !Model.HasDelay;

    /// <summary>The size below which the trigger has no sign.</summary>
    public double Noise =>
        Residual?.TriggerNoise
            ?? Forced.Trigger.Magnitude * (Model.HasDelay ? NoiseWithDelay : ZeroSearch.RelativeNoise);

    private FitResidualSeries? Residual { get; init; }

    public static Kernel At(TimeModel model, BaseResponse forced)
    {
        var halfPeriod = Math.PI / forced.Omega;
        var flow = model.System.Flow.SuitedTo(halfPeriod);
        return new(model, forced, flow, flow.Exponential.At(halfPeriod));
    }

    /// <summary>
    /// The kernel of the measured loop for which this one's loop stands in, over the residual's span.
    /// </summary>
    public Kernel Corrected(BaseResponse measured, FitResidualSeries residual) =>
        new(Model, measured, Flow, HalfTurn) { Residual = residual, train = train };

    /// <summary>
    /// Whether K exists and is accurate. Without alternating signs, a pole at zero makes it singular.
    /// </summary>
    public bool IsWellConditioned(int halfPeriods) => System.Growth * halfPeriods * HalfPeriod < LargestGrowth
        && (int.IsOddInteger(halfPeriods)
            || Array.TrueForAll(System.Poles, pole => pole.Magnitude * HalfPeriod > 1e-6));

    /// <summary>
    /// K and its slope just before a lag in (0, span]. Entry i r + j is the response to state j of reset state i, or
    /// of the trigger for i = r.
    /// </summary>
    public void Sample(double lag, int halfPeriods, Span<double> values, Span<double> slopes)
    {
        var (train, r) = (TrainOf(halfPeriods), ResetStates);
        for (var j = 0; j < r; j++)
        {
            var state = lag == train.Span ? train.Last[j] : Flow.Exponential.Apply(lag, train.First[j]);
            for (var i = 0; i <= r; i++)
            {
                var signal = LoopSignal.State + i;
                var (value, slope) = Residual?.Evaluate(signal, j, lag) ?? default;
                var pulse = Model.HasDelay ? Model.Correction(signal, j) : null;
                for (var (age, sign) = (lag, 1); age <= pulse?.End; (age, sign) = (age + train.Span, sign * train.Sign))
                {
                    var part = pulse.Evaluate(age);
                    (value, slope) = (value + sign * part.Value, slope + sign * part.Slope);
                }

                values[i * r + j] = value + Matrix.Dot(System.Rows[signal], state);
                slopes[i * r + j] = slope + Matrix.Dot(System.SlopeRows[signal], state);
            }
        }
    }

    /// <summary>The orbit with the state after each jump.</summary>
    public Orbit Complete(Orbit orbit)
    {
        // The state after the first jump is the sum of K over all jumps, which comes from one pass and one solve.
        var (jumps, train) = (orbit.Jumps, TrainOf(orbit.HalfPeriods));
        var state = new double[System.A.Size];
        for (var i = 1; i < jumps.Length; i++)
        {
            state = Flow.Exponential.Apply(orbit.Gap(i), Jumped(state, jumps[i].Size, train.Sign));
        }

        var complete = new Jump[jumps.Length];
        complete[0] = jumps[0] with { StateAfter = train.Solver.Solve(Jumped(state, jumps[0].Size)) };
        for (var i = 1; i < jumps.Length; i++)
        {
            state = Flow.Exponential.Apply(orbit.Gap(i - 1), complete[i - 1].StateAfter);
            complete[i] = jumps[i] with { StateAfter = Jumped(state, jumps[i].Size) };
        }

        return orbit with { Jumps = complete };
    }

    /// <summary>Traces the signals of a complete orbit. It keeps none of this kernel's matrices alive.</summary>
    public OrbitTracer TracerOf(Orbit orbit) => new(Model, Flow, Forced, Residual, orbit);

    public ZeroSearch SearchAfterReset() => new(Noise, startsAtZero: !TriggerJumps);

    /// <summary>A size against which to judge a change in the jump of a state.</summary>
    public double JumpScale(int state, double size) => Forced.States[state].Magnitude + Math.Abs(size) + 1e-300;

    /// <summary>Adds weight × E × size to the state, in place.</summary>
    public double[] Jumped(double[] state, double[] size, double weight = 1)
    {
        for (var j = 0; j < size.Length; j++)
        {
            Matrix.AddScaled(state, weight * size[j], System.Jumps[j]);
        }

        return state;
    }

    private Train TrainOf(int halfPeriods)
    {
        if (train?.HalfPeriods == halfPeriods)
        {
            return train;
        }

        var (transition, sign) = (HalfTurn, int.IsOddInteger(halfPeriods) ? -1 : 1);
        for (var i = 1; i < halfPeriods; i++)
        {
            transition *= HalfTurn;
        }

        var solver = new LinearSolver(transition.Scaled(-sign).AddToDiagonal(1));
        var (first, last) = (new double[ResetStates][], new double[ResetStates][]);
        for (var j = 0; j < ResetStates; j++)
        {
            (first[j], last[j]) = ([.. System.Jumps[j]], solver.Solve(transition.Apply(System.Jumps[j])));
            Matrix.AddScaled(first[j], sign, last[j]);
        }

        return train = new(halfPeriods, halfPeriods * HalfPeriod, sign, solver, first, last);
    }

    /// <summary>The states' part of K at both ends of the span, for one way of repeating the jump.</summary>
    private sealed record Train(
        int HalfPeriods, double Span, int Sign, LinearSolver Solver, double[][] First, double[][] Last);
}
