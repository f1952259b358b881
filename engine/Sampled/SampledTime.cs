using System.Numerics;
using System.Runtime.CompilerServices;
using static Hosidf.Engine.Judgement;

namespace Hosidf.Engine;

/// <summary>A loop on a clock: its frequency responses and, if its plant is a model, its states.</summary>
internal sealed class SampledTime : TimeBase
{
    /// <summary>Up to this many states, those of delay lines included, state space is the quicker way.</summary>
    public const int QuickOrder = 128;

    /// <summary>The slowest input, over the rate. A run takes every sample of several periods.</summary>
    private const double SlowestRatio = 1e-7;

    /// <summary>A pole this near to the unit circle is on it, but for rounding.</summary>
    private const double OnTheCircle = 1e-11;

    /// <summary>A tuner compiles many loops round one fit, which is brought onto each rate once.</summary>
    private static readonly ConditionalWeakTable<LinearSystem, Tuple<double, HeldModel>> HeldFits = [];

    private readonly Lazy<double[]?> growths;

    /// <exception cref="ArgumentException">A block of the controller cannot be sampled.</exception>
    public SampledTime(ResetLoop loop)
        : this(loop, SampledController.Of(loop), HeldPlant.Of(loop.Plant, loop.Sampling!))
    {
    }

    /// <summary>The plant of the loop only gives the corners here. The held one counts.</summary>
    private SampledTime(ResetLoop loop, SampledController controller, HeldPlant plant)
        : base(loop)
    {
        Rate = controller.Sampling.Rate.Hertz;
        (Open, Closed) = (new(controller, plant, isClosed: false), new(controller, plant, isClosed: true));
        Recursion = plant is HeldModel held ? new(Closed, held) : null;

        // Less the identity, the slow poles near 1 keep their digits.
        growths =
            new(() => Recursion is { Order: <= QuickOrder, Transition: var a } ? Growths(a, 1) ?? Growths(a, 0) : null);
    }

    public double Rate { get; }

    public SampledPaths Open { get; }

    public SampledPaths Closed { get; }

    /// <summary>The closed loop in state space, or null if the plant has none.</summary>
    public LoopRecursion? Recursion { get; }

    /// <summary>
    /// The samples in which the slowest mode that is not marginal changes by the factor e, or else 1.
    /// </summary>
    public double TimeConstant =>
        1 / (growths.Value ?? []).Select(Math.Abs).Where(growth => growth > OnTheCircle).Append(1).Min();

    public override (double From, double To) Band => (Open.Plant.Band.From * Rate, Open.Plant.Band.To * Rate);

    public override double NyquistFrequency => Math.PI * Rate;

    /// <summary>The plane is that of Tustin's transform, which leaves the controller's poles where they are.</summary>
    public override IEnumerable<Complex> LoopPoles
    {
        get
        {
            var sampling = Closed.Controller.Sampling;
            Complex Held(Complex pole) => 2 * Rate * Complex.Tanh(pole / (2 * Rate));
            return new[] { Loop.C1, Loop.C2, Loop.C3, Loop.C4 }
                .SelectMany(filter => SampledFilter.Prewarped(((TransferFunction)filter).Poles, sampling))
                .Concat(sampling.Element == ElementRule.Tustin ? Loop.Reset.Poles : Loop.Reset.Poles.Select(Held))
                .Concat(Closed.Plant.Poles.Select(Held));
        }
    }

    public override Complex LoopGain(double omega) => Closed.LoopGain(omega / Rate);

    public override Complex SensorGain(double omega) => Closed.Controller.C4.At(new(omega / Rate));

    public override Complex[] Phasors(double omega, LoopInput input) => Closed.Forced(omega / Rate, input);

    public override double Warped(double omega) => 2 * Rate * Math.Tan(omega / (2 * Rate));

    public override Judgement Judge()
    {
        if (growths.Value is not { } all)
        {
            return Nyquist.Judge(this);
        }

        var (fastest, radius) = (all.Max() * Rate, Math.Exp(all.Max()));
        return all.Max() switch
        {
            > OnTheCircle => Unstable($"A pole of the sampled loop has |z| = {radius:G7} (+{fastest:G4} rad/s).") with
            {
                UnstablePoles = all.Count(growth => growth > OnTheCircle),
            },
            < -OnTheCircle =>
                Certified($"Every pole of the sampled loop has |z| = {radius:G7} ({fastest:G4} rad/s) or less."),
            _ when all.Count(growth => growth >= -OnTheCircle) == 1 && HidesIntegrators(Rate / TimeConstant / 1e3) =>
                ApartFromHiddenIntegrator($"the sampled loop's poles are stable."),
            _ => Marginal(this),
        };
    }

    public override TimeBase WithGain(double gain)
    {
        var loop = Loop with { C3 = LinearSystem.Multiply(gain, Loop.C3) };
        return new SampledTime(loop, SampledController.Of(loop), Closed.Plant);
    }

    public override TimeBase WithFits(IReadOnlyDictionary<MeasuredResponse, FittedResponse> fits)
    {
        var loop = Loop.Replacing(data => fits[data].Model);
        if (!HeldFits.TryGetValue(loop.Plant, out var held) || held.Item1 != Rate)
        {
            HeldFits.AddOrUpdate(loop.Plant, held = new(Rate, HeldFit.Of(loop.Plant, Band, Rate)));
        }

        return new SampledTime(loop, Closed.Controller, held.Item2);
    }

    public override TimeBase Completed(IReadOnlyDictionary<MeasuredResponse, FittedResponse> fits, TimeBase fitted)
    {
        var loop = Loop.Replacing(data => fits[data].Completed);
        var beyond = fits.Values.Any(fit => fit.Fit.IsPoor) ? null : ((SampledTime)fitted).Closed.Plant;
        return new SampledTime(loop, Closed.Controller, new MeasuredHeldPlant(loop.Plant, Rate, beyond));
    }

    /// <summary>Why the loop has no answer at a frequency whatever its resets do, or null.</summary>
    public Failure? Refusal(Frequency frequency) =>
        !(2 * frequency.Hertz < Rate * (1 - 1e-9)) ? SampledFailures.PastNyquist(Rate)
        : frequency.RadiansPerSecond < Band.From || frequency.RadiansPerSecond > Band.To ? Failure.OutOfBand(Band)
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

    /// <summary>ln |z| of each pole, or null if the iteration fails on the matrix with this shift.</summary>
    private static double[]? Growths(Matrix transition, double shift)
    {
        try
        {
            var poles = Eigensystem.Eigenvalues(transition.Scaled(1).AddToDiagonal(-shift));
            return Array.TrueForAll(poles, Complex.IsFinite)
                ? Array.ConvertAll(poles, pole => Math.Log((pole + shift).Magnitude))
                : null;
        }
        catch (MathNet.Numerics.NonConvergenceException)
        {
            return null;
        }
    }
}
