using System.Collections.Concurrent;
using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// A loop without its resets, in continuous time or on a clock. It holds what is worked out once for the loop, whatever
/// the frequency, and needs no fit.
/// </summary>
internal abstract class TimeBase
{
    /// <summary>A band ends this share below the Nyquist frequency, where a sampled loop has no value.</summary>
    private const double BelowNyquist = 1e-6;

    private readonly ConcurrentDictionary<Type, object> parts = [];

    protected TimeBase(ResetLoop loop)
    {
        Limits.RequireStates(loop.Order);
        Loop = loop.Validated();
        Delay = loop.Blocks.Sum(block => block.Leaves.Max(leaf => (leaf as TransferFunction)?.DelaySeconds ?? 0));
        IsMeasured = Array.Exists(loop.Blocks, block => block.HasMeasurement);
    }

    public ResetLoop Loop { get; }

    /// <summary>The delays of all blocks together, in seconds.</summary>
    public double Delay { get; }

    /// <summary>Whether a block holds a measured response.</summary>
    public bool IsMeasured { get; }

    public int ResetStates => Loop.Reset.ResetStates.Length;

    /// <summary>The poles of the blocks that are transfer functions.</summary>
    public IEnumerable<Complex> BlockPoles => Loop.Blocks.OfType<TransferFunction>().SelectMany(block => block.Poles);

    /// <summary>The angular frequencies near which some block's response changes quickly.</summary>
    public double[] CornerFrequencies => field ??=
        [.. Loop.Blocks.SelectMany(block => block.CornerFrequencies), .. AdaptiveGrid.Around(Loop.Reset.Poles)];

    /// <summary>The highest angular frequency at which the loop gain is above one half, or near its largest.</summary>
    public double Bandwidth => field > 0 ? field : field = FindBandwidth();

    /// <summary>The angular frequencies at which the loop is known.</summary>
    public abstract (double From, double To) Band { get; }

    /// <summary>Half the sample rate as an angular frequency, or infinity.</summary>
    public virtual double NyquistFrequency => double.PositiveInfinity;

    /// <summary>The poles of the loop gain as far as they are known, in the plane of <see cref="Warped"/>.</summary>
    public abstract IEnumerable<Complex> LoopPoles { get; }

    /// <summary>The loop gain, C4 included.</summary>
    public abstract Complex LoopGain(double omega);

    /// <summary>The response of C4.</summary>
    public abstract Complex SensorGain(double omega);

    /// <summary>The phasor of each <see cref="LoopSignal"/> in closed loop.</summary>
    public abstract Complex[] Phasors(double omega, LoopInput input);

    /// <summary>Where a frequency lies on the imaginary axis of a plane whose right half is unstable.</summary>
    public virtual double Warped(double omega) => omega;

    /// <summary>The stability of a loop of models.</summary>
    public abstract Judgement Judge();

    /// <summary>The same loop with a factor on C3.</summary>
    public abstract TimeBase WithGain(double gain);

    /// <summary>The loop of models in which a fit stands for each measured response.</summary>
    /// <exception cref="ArgumentException">The fits make a block improper, or pass a limit.</exception>
    public abstract TimeBase WithFits(IReadOnlyDictionary<MeasuredResponse, FittedResponse> fits);

    /// <summary>The loop with the <see cref="FittedResponse.Completed"/> form of each measured response.</summary>
    /// <param name="fits">The fit of each.</param>
    /// <param name="fitted">What <see cref="WithFits"/> gave.</param>
    public abstract TimeBase Completed(IReadOnlyDictionary<MeasuredResponse, FittedResponse> fits, TimeBase fitted);

    /// <summary>What a solver works out once for this loop. Each type is made when it is first asked for.</summary>
    public static T Part<TTime, T>(TTime time, Func<TTime, T> make)
        where TTime : TimeBase => ((Lazy<T>)time.parts.GetOrAdd(
            typeof(T), static (_, x) => new Lazy<T>(() => x.make(x.time)), (make, time))).Value;

    /// <summary>Whether a band that ends here is closed by its own mirror image.</summary>
    public bool ReachesNyquist(double omega) => omega >= NyquistFrequency * (1 - BelowNyquist);

    /// <summary>
    /// A band three decades wider than the loop's corners, widened further for as long as a gain still heads for 1.
    /// A measured block and a clock narrow it.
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

        var top = Math.Min(Band.To * (1 - 1e-9), NyquistFrequency * (1 - BelowNyquist));
        double[] corners = Delay > 0 ? [.. CornerFrequencies, 1 / Delay] : CornerFrequencies;
        return IsMeasured
            ? (Band.From * (1 + 1e-9), top)
            : (Widen(Math.Min(top, corners.DefaultIfEmpty(1).Min()) / 1e3, 0.1),
                double.IsFinite(top) ? top : Widen(corners.DefaultIfEmpty(1).Max() * 1e3, 10));
    }

    /// <summary>
    /// Whether no signal grows, under any input, as the frequency falls on from one below every corner.
    /// </summary>
    public bool HidesIntegrators(double omega) => Enum.GetValues<LoopInput>().All(input =>
        Phasors(omega / 10, input).Zip(Phasors(omega, input)).Skip(LoopSignal.Control)
            .All(signal => signal.First.Magnitude <= 3 * signal.Second.Magnitude));

    private double FindBandwidth()
    {
        double Gain(double omega) => LoopGain(omega).Magnitude;
        var grid = AdaptiveGrid.Coarse(BandOf(Gain));
        var gains = Array.ConvertAll(grid, Gain);
        var level = Math.Min(0.5, 0.7 * gains.Where(double.IsFinite).DefaultIfEmpty().Max());
        return grid[Math.Max(0, Array.FindLastIndex(gains, gain => gain >= level))];
    }
}
