using System.Numerics;

namespace Hosidf.Engine;

/// <summary>The open loop of a HIGS in continuous time, from its harmonics in closed form.</summary>
internal sealed class HigsOpenLoop(ContinuousTime model, Higs higs) : IOpenLoopSolver
{
    /// <summary>A waveform is the sum of so many odd harmonics. They fall with the square of the order.</summary>
    private const int WaveformHarmonics = 2000;

    public TimeBase Time => model;

    public Complex FirstHarmonicGain(double omega) =>
        Control(omega, 1, 1) * model.Loop.Plant.At(omega) * model.SensorGain(omega);

    public bool Diverges(double omega) => false;

    public OpenLoopResponse Solve(Frequency frequency, int harmonics, CancellationToken cancellation)
    {
        var omega = frequency.RadiansPerSecond;
        var count = model.Open.OrdersInBand(omega, 2, harmonics);
        if (count < 1 || model.Resonates(omega, step: 2))
        {
            return new(frequency, count < 1 ? Failure.OutOfBand(model.Band) : ContinuousOpenLoop.Resonance);
        }

        Complex[] Series(int channel, int length) => [.. Enumerable.Range(0, length).Select(i => 1 + 2 * i)
            .Select(order => channel == LoopSignal.Element
                ? higs.Harmonic(omega, order) * higs.After.At(order * omega)
                : Control(omega, order, 1) * model.Loop.Plant.At(order * omega))];
        Complex[] Whole(int channel) => Series(channel, channel == LoopSignal.Element
            ? WaveformHarmonics
            : model.Open.OrdersInBand(omega, 2, WaveformHarmonics));

        var state = StateOf(omega, 1, Whole);
        Signal SignalOf(int channel) => new(Series(channel, count), state, channel);
        var (element, output) = (SignalOf(LoopSignal.Element), SignalOf(LoopSignal.Output));
        return !element.IsFinite || !output.IsFinite ? new(frequency, Failure.Overflow)
            : new(frequency, state, count, element, output)
            {
                FindWarnings = () => ContinuousOpenLoop.Warnings(model, isCutOff: count < harmonics),
                EstimateTruncation = () => Math.Max(Tail(Whole(LoopSignal.Element)), Tail(Whole(LoopSignal.Output))),
            };
    }

    /// <summary>A harmonic of u, if the error is the sinusoid with this phasor.</summary>
    public Complex Control(double omega, int order, Complex error)
    {
        var (loop, z) = (model.Loop, error * model.Loop.C1.At(omega));
        var m = higs.Harmonic(omega, order) * higs.After.At(order * omega)
            * Complex.FromPolarCoordinates(z.Magnitude, order * z.Phase);
        return loop.C3.At(order * omega) * (order == 1 ? m + loop.C2.At(omega) * z : m);
    }

    /// <summary>The four switches of a period under that error, with all harmonics of each signal if known.</summary>
    public ISteadyState StateOf(double omega, Complex error, Func<int, Complex[]>? whole) =>
        new Switches((error * model.Loop.C1.At(omega)).Phase, higs.SwitchPhase(omega), whole);

    /// <summary>What the orders after the last add, if they go on falling with their square.</summary>
    private static double Tail(Complex[] series) =>
        series.TakeLast(1 + series.Length / 4).Max(term => term.Magnitude) * series.Length / series[0].Magnitude;

    private sealed class Switches(double lead, double meets, Func<int, Complex[]>? whole) : ISteadyState
    {
        public int Step => 2;

        public int Periods => 1;

        public double[] ResetPhases() =>
            [.. new[] { 0, meets, Math.PI, Math.PI + meets }.Select(at => (at - lead + Math.Tau) % Math.Tau).Order()];

        public IWaveform? Waveform(int channel) => whole is null ? null : new Sum(new(whole(channel), 2));

        public TriggerOutline? Trigger() => null;
    }

    private sealed class Sum(FourierSeries series) : IWaveform
    {
        public double Peak() => series.Peak(0);

        public double Rms() => series.Rms();

        public double Mean() => 0;

        public double At(double phase) => series.At(phase);
    }
}

/// <summary>
/// The closed loop of a HIGS in continuous time, by the two methods in which the element sees only the first harmonic
/// of its input. Its higher harmonics go round the base-linear loop.
/// </summary>
internal sealed class HigsClosedLoop(ContinuousTime model, Higs higs, Judgement baseLinear) : ClosedLoopSolver
{
    private static readonly Failure NeedsRate = new(
        ResponseStatus.NotApplicable,
        "In continuous time, a loop with a HIGS has only the methods df and saikumar. For its exact steady state, "
        + "give it a sample rate.");

    private readonly HigsOpenLoop open = new(model, higs);

    public override ClosedLoopResponse Solve(
        Frequency frequency, ClosedLoopOptions options, CancellationToken cancellation)
    {
        var (loop, omega) = (model.Loop, frequency.RadiansPerSecond);
        var wanted = options.Method == ClosedLoopMethod.DescribingFunction ? 1 : options.Harmonics;
        var count = model.Closed.OrdersInBand(omega, 2, wanted);
        var refusal = options.Method is ClosedLoopMethod.Exact or ClosedLoopMethod.Zhang ? NeedsRate
            : baseLinear.Verdict == StabilityVerdict.Unstable ? new(
                ResponseStatus.NotApplicable,
                $"The base-linear loop is unstable. {baseLinear.Reason} Give a rate to see if the HIGS holds it.")
            : count < 1 ? Failure.OutOfBand(model.Band)
            : baseLinear.Refusal;
        if (refusal is not null)
        {
            return new(frequency, refusal);
        }

        var disturbance = options.Input == LoopInput.Disturbance ? 1 : 0;
        var sensed = loop.C4.At(omega) * (disturbance == 1 ? loop.Plant.At(omega) : 1);
        var error = (options.Input == LoopInput.Reference ? 1 : -sensed) / (1 + open.FirstHarmonicGain(omega));
        var harmonics = new Complex[3 * count];
        for (var (i, order) = (0, 1); i < count; i++, order += 2)
        {
            var u = open.Control(omega, order, error) / (i == 0 ? 1 : 1 + model.LoopGain(order * omega));
            var y = loop.Plant.At(order * omega) * (i == 0 ? u + disturbance : u);
            (harmonics[i], harmonics[count + i], harmonics[2 * count + i]) =
                (i == 0 ? error : -loop.C4.At(order * omega) * y, y, u);
        }

        return new(frequency, open.StateOf(omega, error, null), harmonics)
        {
            FindWarnings = () =>
                [.. count < wanted ? [Failure.CutOffWarning(model.Band)] : (Warning[])[], .. baseLinear.Warnings],
        };
    }
}
