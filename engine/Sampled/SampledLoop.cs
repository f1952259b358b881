using System.Collections.Concurrent;
using System.Numerics;

namespace Hosidf.Engine;

/// <summary>The sine sin(ωkT + phase), and where it enters the loop.</summary>
internal readonly record struct SampledInput(Frequency Frequency, LoopInput Place, double Phase);

/// <summary>All that is worked out once for a sampled loop, whatever the frequency.</summary>
internal sealed class SampledLoop
{
    /// <summary>Up to this many states, those of delay lines included, state space is quicker than an echo.</summary>
    private const int QuickOrder = 128;

    /// <summary>An unstable base-linear loop has no echo, so it is walked in state space up to this order.</summary>
    private const int HighestOrder = 512;

    /// <summary>The slowest input, over the rate. A walk takes every sample of several periods.</summary>
    private const double SlowestRatio = 1e-7;

    private readonly ConcurrentDictionary<int, PeriodicResponse[]> kernels = [];
    private readonly Lazy<(Judgement Judgement, double TimeConstant)> stability;
    private readonly Lazy<ImpulseResponse> echo;
    private readonly LoopRecursion? recursion;

    private SampledLoop(LoopModel model, SampledController controller, HeldPlant plant)
    {
        (Model, Rate) = (model, controller.Sampling.Rate.Hertz);
        (Open, Closed) = (new(controller, plant, isClosed: false), new(controller, plant, isClosed: true));
        recursion = plant is HeldModel held ? new(Closed, held) : null;
        stability = new(() =>
            (recursion is { Order: <= QuickOrder }
                ? SampledStability.ByPoles(recursion.Transition, Closed, Rate) : null)
            ?? (BaseLinearStability.WithFitsBelow(model, ByWinding), 1));
        echo = new(() => ImpulseResponse.Of(Closed));
    }

    public LoopModel Model { get; }

    public double Rate { get; }

    public SampledPaths Open { get; }

    public SampledPaths Closed { get; }

    public OpenOutput OpenOutput => field ??= new(Open, Model.CornerFrequencies.Select(omega => omega / Rate));

    /// <summary>The stability of the closed loop without its resets.</summary>
    public Judgement BaseLinear => stability.Value.Judgement;

    /// <summary>
    /// The angular frequencies at which the loop is known: below the Nyquist frequency, and measured.
    /// </summary>
    public (double From, double To) Band => (Open.Plant.Band.From * Rate, Open.Plant.Band.To * Rate);

    /// <summary>
    /// The echo that the closed loop is walked by, or null if it is walked in state space or not at all.
    /// </summary>
    public ImpulseResponse? Echo =>
        recursion is { Order: <= QuickOrder } || BaseLinear.Verdict == StabilityVerdict.Unstable ? null : echo.Value;

    /// <exception cref="ArgumentException">A block of the controller cannot be sampled.</exception>
    public static SampledLoop Of(LoopModel model) => model.Part(static model => new SampledLoop(
        model, SampledController.Of(model.Loop), HeldPlant.Of(model.Loop.Plant, model.Loop.Sampling!)));

    /// <summary>The base-linear loop gain, C4 included.</summary>
    public Complex LoopGain(double omega) => Closed.LoopGain(omega / Rate);

    /// <summary>Why the loop has no answer at a frequency whatever its resets do, or null.</summary>
    public Failure? Refusal(Frequency frequency) =>
        !(2 * frequency.Hertz < Rate * (1 - 1e-9)) ? SampledFailures.PastNyquist(Rate)
        : frequency.RadiansPerSecond < Band.From || frequency.RadiansPerSecond > Band.To ? Failure.OutOfBand(Model.Open)
        : frequency.Hertz < SlowestRatio * Rate ? SampledFailures.TooSlow
        : null;

    /// <summary>How many of the orders 1, 1 + step and so on are wanted, and lie in the band.</summary>
    public int OrdersInBand(Frequency frequency, int step, int harmonics)
    {
        var highest = Math.Min(Band.To / frequency.RadiansPerSecond, Rate / 2 / frequency.Hertz * (1 - 1e-9));
        return (int)Math.Min(step == 2 ? harmonics : 2 * harmonics - 1, Math.Floor((highest - 1) / step) + 1);
    }

    /// <summary>
    /// Whether a reader would miss orders: all above the first, or some that a measured band leaves out.
    /// </summary>
    public bool IsCutShort(Frequency frequency, int step, int count, int wanted) => Open.ResetStates > 0
        && 1 + step * count < 2 * wanted
        && (count == 1 || (1 + step * count) * frequency.Hertz < Rate / 2 * (1 - 1e-9));

    /// <summary>The closed loop's cycle from rest, or why it has none.</summary>
    public (Cycle? Cycle, Failure? Failure) CycleOf(
        SampledInput sine, Complex[] forced, int[] channels, CancellationToken cancellation)
    {
        var (ratio, input, echoed) = (sine.Frequency.Hertz / Rate, sine.Place, Echo);
        if (echoed is null && recursion is not { Order: <= HighestOrder })
        {
            return (null, SampledFailures.NoEcho(BaseLinear));
        }

        var effort = echoed is null ? Effort.InStateSpace : Effort.ByEcho;
        var period = CommonPeriod.Of(ratio, effort.LongestCycle, effort.MeanSamples) with { Start = sine.Phase };
        var start = echoed is null ? recursion!.StartOf(Math.Tau * ratio, sine.Phase, input) : [];
        LoopStepper NewStepper() => echoed is null
            ? new StateSpaceStepper(recursion!, Closed, period, forced, start)
            : new ConvolutionStepper(echoed, input, Closed, period, forced);
        PeriodicResponse[] KernelOf(int length) =>
            kernels.GetOrAdd(length, bins => PeriodicResponse.ToJumps(Closed, bins));
        return new CycleSearch(NewStepper, channels, cancellation)
        {
            TimeConstant = stability.Value.TimeConstant,
            LeastWait = echoed?.Length ?? 0,
            MostJumps = effort.MostJumps,
            NeedsResets = BaseLinear.Verdict == StabilityVerdict.Unstable,
            IsApproximate = echoed is not null,
            Refine = new FiniteSum(Closed, forced, KernelOf).Refine,
        }.Run();
    }

    /// <summary>The harmonics of some channels, one channel after the other: sinusoids, and the jumps' lines.</summary>
    public static Complex[] Harmonics(
        SampledPaths paths, double angle, Complex[] forced, int[] channels, int step, int count, Complex[][] trains)
    {
        var harmonics = new Complex[channels.Length * count];
        for (var index = 0; index < count && trains.Length > 0; index++)
        {
            var responses = paths.FromJumps((1 + index * step) * angle);
            for (var i = 0; i < channels.Length; i++)
            {
                for (var state = 0; state < trains.Length; state++)
                {
                    harmonics[i * count + index] += responses[state][channels[i]] * trains[state][index];
                }
            }
        }

        for (var i = 0; i < channels.Length; i++)
        {
            harmonics[i * count] += forced[channels[i]];
        }

        return harmonics;
    }

    private Judgement ByWinding(LoopModel model) =>
        SampledStability.ByWinding(model == Model ? Closed : Of(model).Closed, model, Rate);

    /// <summary>How far a walk goes, so that a frequency takes about a millisecond at most.</summary>
    /// <param name="LongestCycle">The longest common period that is followed exactly, in samples.</param>
    /// <param name="MeanSamples">The fewest samples in a long-run mean.</param>
    /// <param name="MostJumps">The resets after which a response is taken not to repeat.</param>
    private sealed record Effort(long LongestCycle, long MeanSamples, int MostJumps)
    {
        public static Effort InStateSpace { get; } = new(1 << 17, 1 << 14, 1 << 18);

        public static Effort ByEcho { get; } = new(1 << 15, 1 << 12, 1 << 14);
    }
}
