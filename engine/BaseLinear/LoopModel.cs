using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Hosidf.Engine;

/// <summary>The least tractable kind of block in a loop. Its time base is <see cref="ResetLoop.Sampling"/>.</summary>
internal enum BlockKind
{
    Rational,
    Delayed,
    Measured,
}

/// <summary>All that is worked out once for a loop, whatever the frequency. It lives as long as the loop.</summary>
internal sealed class LoopModel
{
    private static readonly ConditionalWeakTable<ResetLoop, LoopModel> Known = [];

    private readonly ConcurrentDictionary<Type, object> parts = [];
    private readonly Lazy<Realisation?> realisation;
    private readonly Lazy<Judgement> baseLinear;
    private readonly double[] resonances;

    private LoopModel(ResetLoop loop)
    {
        Limits.RequireStates(loop.Order);
        Loop = loop;
        (Open, Closed) = (new LoopPaths(loop, isClosed: false), new LoopPaths(loop, isClosed: true));
        Delay = loop.Blocks.Sum(block => block.Leaves.Max(leaf => (leaf as TransferFunction)?.DelaySeconds ?? 0));
        Kind = Array.Exists(loop.Blocks, block => block.HasMeasurement) ? BlockKind.Measured
            : Delay > 0 ? BlockKind.Delayed
            : BlockKind.Rational;
        Poles = [.. loop.Reset.Poles, .. loop.Blocks.OfType<TransferFunction>().SelectMany(block => block.Poles)];
        resonances =
            [.. Poles.Where(pole => Math.Abs(pole.Real) < 1e-13 * pole.Imaginary).Select(pole => pole.Imaginary)];
        realisation = new(() => Realisation.Of(loop));
        baseLinear = new(() => BaseLinearStability.Check(this));
    }

    public ResetLoop Loop { get; }

    public LoopPaths Open { get; }

    public LoopPaths Closed { get; }

    /// <summary>The delays of all blocks together, in seconds.</summary>
    public double Delay { get; }

    public BlockKind Kind { get; }

    public bool IsMeasured => Kind == BlockKind.Measured;

    /// <summary>The poles of the element and of the blocks that are transfer functions.</summary>
    public Complex[] Poles { get; }

    /// <summary>The closed loop in state space, if no block is measured; null if it is ill-posed.</summary>
    public Realisation? Realisation => realisation.Value;

    /// <summary>Whether a jump reaches the trigger as a jump, as it does through blocks that do not roll off.</summary>
    public bool TriggerJumps =>
        Array.Exists(Loop.Reset.ResetStates, state => Loop.Reset.Output[state] != 0) && Array.TrueForAll(
            [Loop.C3, Loop.Plant, Loop.C4, Loop.C1, Loop.Cs],
            block => block is TransferFunction { RelativeDegree: 0, Gain: not 0 });

    public Judgement BaseLinear => baseLinear.Value;

    /// <summary>The angular frequencies near which some block's response changes quickly.</summary>
    public double[] CornerFrequencies =>
        field ??= [.. Loop.Blocks.SelectMany(
            block => block.CornerFrequencies), .. AdaptiveGrid.Around(Loop.Reset.Poles)];

    /// <summary>The highest angular frequency at which the loop gain is above one half, or near its largest.</summary>
    public double Bandwidth => field > 0 ? field : field = FindBandwidth();

    public static LoopModel Of(ResetLoop loop) => Known.GetValue(loop, static loop => new LoopModel(loop));

    /// <summary>What a solver works out once for this loop. Each type is made when it is first asked for.</summary>
    public T Part<T>(Func<LoopModel, T> make) => ((Lazy<T>)parts.GetOrAdd(
        typeof(T), static (_, x) => new Lazy<T>(() => x.make(x.model)), (make, model: this))).Value;

    /// <summary>Whether a multiple of ω, odd if the step is 2, falls on an undamped pole of a block.</summary>
    public bool Resonates(double omega, int step, double tolerance = 1e-13)
    {
        foreach (var resonance in resonances)
        {
            if (Math.Abs(Math.IEEERemainder(resonance / omega - 1, step)) < tolerance * resonance / omega)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// A band three decades wider than the loop's corners, widened further for as long as a gain still heads for 1.
    /// A measured block narrows it to its own band.
    /// </summary>
    public (double From, double To) BandOf(Func<double, double> gain)
    {
        double Widen(double omega, double factor)
        {
            var (inner, outer) = (Math.Log(gain(omega / factor)), Math.Log(gain(omega)));
            var slope = outer - inner;
            var decades = Math.Abs(slope) > 1 ? Math.Clamp(1 - outer / slope, 0, 30) : 0;
            return double.IsFinite(decades) ? omega * Math.Pow(factor, Math.Ceiling(decades)) : omega;
        }

        double[] corners = Delay > 0 ? [.. CornerFrequencies, 1 / Delay] : CornerFrequencies;
        return IsMeasured
            ? (Closed.Band.From * (1 + 1e-9), Closed.Band.To * (1 - 1e-9))
            : (Widen(corners.DefaultIfEmpty(1).Min() / 1e3, 0.1), Widen(corners.DefaultIfEmpty(1).Max() * 1e3, 10));
    }

    private double FindBandwidth()
    {
        double Gain(double omega) => Closed.LoopGain(omega).Magnitude;
        var grid = AdaptiveGrid.Coarse(BandOf(Gain));
        var gains = Array.ConvertAll(grid, Gain);
        var level = Math.Min(0.5, 0.7 * gains.Where(double.IsFinite).DefaultIfEmpty().Max());
        return grid[Math.Max(0, Array.FindLastIndex(gains, gain => gain >= level))];
    }
}
