namespace Hosidf.Engine;

/// <summary>Whole periods of a sine, which start a free run from rest.</summary>
internal readonly record struct Burst(LoopInput Input, Frequency Frequency, int Periods);

/// <summary>
/// Follows a loop of models through a burst and on, rescaling its state as it goes. During the burst the state is
/// kept less the base-linear sinusoid, so the same free motion serves both parts.
/// </summary>
/// <param name="burst">The start.</param>
/// <param name="rest">The state at rest, less the base-linear sinusoid at the start and the end of the burst.</param>
/// <param name="drift">
/// For a loop with a hidden integrator, the matrix that gives the state's rate of change. The integrator keeps a
/// constant for ever, so that rate stands for the size.
/// </param>
internal abstract class FreeRunner(Burst burst, double[] rest, Matrix? drift)
{
    /// <summary>A rate of change this small beside the state that has it is rounding error.</summary>
    private const double AtRest = 1e-11;

    public Burst Burst => burst;

    /// <summary>The time since the burst, and the powers of ten by which the size has grown in it.</summary>
    public List<(double Seconds, double Decades)> Course { get; } = [];

    /// <summary>The resets since the burst.</summary>
    public int Resets { get; private set; }

    /// <summary>Whether the state has vanished, or stands still.</summary>
    public bool IsAtRest { get; private set; }

    public double Decades => Course is [.., var last] ? last.Decades : 0;

    /// <summary>The growth in the second half of the time, in powers of ten.</summary>
    public double LateDecades => Course is [] ? 0 : Decades - Middle.Decades;

    /// <summary>The growth in the second half of the time, as the real part of a pole.</summary>
    public double Rate => Course is [_, .., var last] && last.Seconds > Middle.Seconds
        ? Math.Log(10) * LateDecades / (last.Seconds - Middle.Seconds)
        : double.NegativeInfinity;

    protected double[] State { get; set; } = [.. rest];

    protected bool IsFree => Course.Count > 0;

    /// <summary>The powers of ten by which the last step changed the size.</summary>
    protected double LastChange => Course is [.., var before, var last] ? last.Decades - before.Decades : 0;

    private (double Seconds, double Decades) Middle =>
        Course.FindLast(point => 2 * point.Seconds <= Course[^1].Seconds);

    /// <summary>Moves to the next reset, or on by a while. Returns the cost, in multiplications.</summary>
    public long Advance()
    {
        var step = Step();
        if (IsFree || step.EndsBurst)
        {
            Matrix.AddScaled(State, IsFree ? 0 : -1, rest);
            var (whole, size) = (SizeOf(State), SizeOf(drift?.Apply(State) ?? State));
            IsAtRest = size == 0 || size < AtRest * drift?.Norm() * whole;
            Resets += IsFree && step.HasReset ? 1 : 0;
            Course.Add(IsFree ? (Course[^1].Seconds + step.Seconds, Decades + Math.Log10(size + 1e-300)) : (0, 0));
            foreach (ref var entry in State.AsSpan())
            {
                entry /= IsAtRest ? 1 : size;
            }
        }

        return step.Cost;
    }

    protected abstract (double Seconds, bool HasReset, bool EndsBurst, long Cost) Step();

    private static double SizeOf(double[] state) => Math.Sqrt(Matrix.Dot(state, state));
}
