using System.Numerics;
using System.Runtime.CompilerServices;

namespace Hosidf.Engine;

/// <summary>All that is worked out once for a loop, whatever the frequency. It lives as long as the loop.</summary>
internal sealed class LoopModel
{
    private static readonly ConditionalWeakTable<ResetLoop, LoopModel> Known = [];

    private readonly Lazy<Realisation?> realisation;
    private readonly Lazy<FirstPass> firstPass;
    private readonly Lazy<Finding> baseLinear;
    private readonly Lazy<ImpulseResponse> impulseResponse;
    private readonly double[] resonances;

    private LoopModel(ResetLoop loop)
    {
        Limits.RequireStates(loop.Order);
        Loop = loop;
        (Open, Closed) = (new LoopPaths(loop, isClosed: false), new LoopPaths(loop, isClosed: true));
        Delay = loop.Blocks.OfType<TransferFunction>().Sum(block => block.DelaySeconds);
        IsMeasured = Array.Exists(loop.Blocks, block => block is MeasuredResponse);
        Poles = [.. loop.Reset.Poles, .. loop.Blocks.OfType<TransferFunction>().SelectMany(block => block.Poles)];
        resonances =
            [.. Poles.Where(pole => Math.Abs(pole.Real) < 1e-13 * pole.Imaginary).Select(pole => pole.Imaginary)];
        realisation = new(() => Realisation.Of(loop));
        firstPass = new(() => new FirstPass(loop));
        baseLinear = new(() => BaseLinearStability.Check(this));
        impulseResponse = new(() => new ImpulseResponse(this));
    }

    public ResetLoop Loop { get; }

    public LoopPaths Open { get; }

    public LoopPaths Closed { get; }

    /// <summary>The delays of all blocks together, in seconds.</summary>
    public double Delay { get; }

    public bool IsMeasured { get; }

    /// <summary>Whether the loop has a finite state: no delay, and no measured block.</summary>
    public bool IsRational => Delay == 0 && !IsMeasured;

    /// <summary>The poles of the element and of the blocks that have a model.</summary>
    public Complex[] Poles { get; }

    /// <summary>The closed loop in state space, for a rational loop; null if it is ill-posed.</summary>
    public Realisation? Realisation => realisation.Value;

    public FirstPass FirstPass => firstPass.Value;

    public Finding BaseLinear => baseLinear.Value;

    public ImpulseResponse ImpulseResponse => impulseResponse.Value;

    /// <summary>The angular frequencies near which some block's response changes quickly.</summary>
    public double[] Landmarks =>
        field ??= [.. Loop.Blocks.SelectMany(block => block.Landmarks), .. AdaptiveGrid.Around(Loop.Reset.Poles)];

    public static LoopModel Of(ResetLoop loop) => Known.GetValue(loop, static loop => new LoopModel(loop));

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

        double[] corners = Delay > 0 ? [.. Landmarks, 1 / Delay] : Landmarks;
        return IsMeasured
            ? (Closed.Band.From * (1 + 1e-9), Closed.Band.To * (1 - 1e-9))
            : (Widen(corners.DefaultIfEmpty(1).Min() / 1e3, 0.1), Widen(corners.DefaultIfEmpty(1).Max() * 1e3, 10));
    }
}
