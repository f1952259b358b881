using Hosidf.Engine;
using Hosidf.Formats.Loops;
using Hosidf.Formats.Results;
using Hosidf.Measurements.Files;
using Hosidf.ReferenceSim;
using static System.FormattableString;

namespace Hosidf.Analysis.Simulating;

/// <summary>
/// Runs the reference simulator on a loop file, in continuous time or on the file's clock. Without an input the loop is
/// open. Each method throws <see cref="InputException"/> if a measured response cannot be fitted, and
/// <see cref="UsageException"/> if what it is asked cannot be simulated.
/// </summary>
public sealed class Simulation(LoadedLoop loaded, LoopInput? input, CancellationToken cancellation)
{
    /// <summary>Ends the key of a signal of the base-linear loop, in the trace of a drive.</summary>
    public const string BaseLinearSuffix = "Linear";

    /// <summary>
    /// The phases ωt over a full period at which a steady state resets, or null to follow the trigger.
    /// </summary>
    public double[]? FixedResets { get; init; }

    /// <summary>The order of a Padé approximant in place of each delay, or 0 for the true delays.</summary>
    public int PadeOrder { get; init; }

    /// <summary>Whether the element never resets.</summary>
    public bool BaseLinear { get; init; }

    /// <summary>The sensor of a sampled loop's response from rest.</summary>
    public Sensor Sensor { get; init; } = new();

    /// <summary>What a reader of the results must know, such as a fit in place of measured data.</summary>
    public IReadOnlyList<string> Notes => Model.Notes;

    private SimulatorModel Model => field ??= SimulatorModel.Of(loaded, cancellation);

    private Loop Loop => field ??= BaseLinear ? Model.Loop.BaseLinear : Model.Loop;

    private Injection Injection => SimulatorModel.InjectionOf(input);

    public static bool IsBaseLinear(TraceSignal signal) =>
        signal.Key.EndsWith(BaseLinearSuffix, StringComparison.Ordinal);

    /// <summary>The steady states, with orders up to 2 * harmonics - 1.</summary>
    public ResultTable Sweep(IReadOnlyList<Frequency> frequencies, int harmonics)
    {
        (string, PeriodicSignal)[] Signals(SteadyState state) =>
            input is null ? [("cr", state.Cr), ("l", state.Y)] : Named(state.E, state.Y, state.U, state.M);

        // A simulated solution is large, so its points stand alone from the start.
        var points = Sweeps.Sweep.InBatches(frequencies, harmonics, batch =>
            Sweeps.Sweep.Map(batch, frequency => Settle(frequency, harmonics, Signals).Evaluated(), cancellation));
        return new(loaded.Name, ResultNames.Simulated, input, points)
        {
            Sampling = loaded.Loop.Sampling,
            Notes = Notes,
        };
    }

    /// <summary>The steady state with the signals of <see cref="Sweeps.Waveforms"/>.</summary>
    public ResultPoint Waveforms(Frequency frequency, int harmonics) =>
        Settle(frequency, harmonics, state => Named(state.E, state.Y, state.U, state.M));

    /// <summary>The response from rest to a sine of amplitude 1.</summary>
    /// <param name="samples">How many to take in continuous time. A sampled loop gives all of its own.</param>
    public ResultTrace FromRest(Frequency frequency, double seconds, int samples) =>
        UsageException.Guard(() => Model.Stage is { } stage
            ? Of(VirtualStage.Run(Loop, Injection, frequency.Hertz, 1, seconds, Sensor.On(stage), cancellation))
            : Of(
                Simulator.SineTrace(Loop, Injection, frequency.Hertz, seconds, samples, 1, PadeOrder, cancellation),
                frequency));

    /// <summary>The response from rest to a step of 1.</summary>
    /// <param name="samples">How many to take in continuous time. A sampled loop gives all of its own.</param>
    public ResultTrace Step(double seconds, int samples) => UsageException.Guard(() => Model.Stage is { } stage
        ? Of(Run(Loop, [.. Enumerable.Repeat(1.0, DriveFile.SamplesIn(seconds, stage.RateHz))]))
        : Of(Simulator.StepTrace(Loop, Injection, seconds, samples, 1, PadeOrder, cancellation), loaded.Band.To));

    /// <summary>
    /// The response of a sampled loop from rest to an input with a value for each sample. Behind its signals stand
    /// those of the base-linear loop, under the same input and the same noise.
    /// </summary>
    public ResultTrace Drive(double[] values)
    {
        var (trace, linear) = (Of(Run(Loop, values)), Of(Run(Loop.BaseLinear, values)));
        var beside = linear.Signals.Skip(1).Select(signal =>
            new TraceSignal(signal.Key + BaseLinearSuffix, [.. signal.Values.Take(trace.Seconds.Count)]));
        return linear.Seconds.Count < trace.Seconds.Count
            ? trace with { Notes = [.. trace.Notes, "The base-linear loop diverges, so it is left out."] }
            : trace with { Signals = [.. trace.Signals, .. beside] };
    }

    private ResultPoint Settle(
        Frequency frequency, int harmonics, Func<SteadyState, (string Key, PeriodicSignal Signal)[]> signals)
    {
        var (stage, lastOrder) = (Model.Stage, SimulatedResult.LastOrder(harmonics, frequency, Model.Stage));
        if (stage is not null && lastOrder < 1)
        {
            return new(frequency, ResultNames.Of(ResponseStatus.OutOfBand))
            {
                Reason = Invariant($"The input must lie below the Nyquist frequency, {stage.RateHz / 2:G6} Hz."),
            };
        }

        var result = Model.SteadyState(Loop, Injection, frequency.Hertz, FixedResets, PadeOrder, cancellation);
        return SimulatedResult.Point(frequency, result, lastOrder, loaded.Loop.Sampling, signals);
    }

    private StageRecording Run(Loop loop, double[] values) => UsageException.Guard(() => VirtualStage.Drive(
        loop,
        Injection,
        values,
        Sensor.On(Model.Stage ?? throw new UsageException("Only a loop with [sampling] takes a drive.")),
        cancellation));

    /// <summary>The signals that a trace shows, by their keys.</summary>
    private (string Key, T Value)[] Named<T>(T e, T y, T u, T m) =>
        input is null ? [("m", m), ("y", y)] : [("e", e), ("y", y), ("u", u)];

    private ResultTrace Of(Trace trace, Frequency padeFrequency) =>
        Of(trace.Time, trace.Input, Named(trace.E, trace.Y, trace.U, trace.M), trace.ResetTimes) with
        {
            Status = SimulatedResult.Status(trace.Outcome),
            Reason = SimulatedResult.Sentence(trace.Reason),
            Pade = SimulatedResult.Pade(trace.Delay, padeFrequency),
        };

    private ResultTrace Of(StageRecording log)
    {
        var resets = Array.ConvertAll(log.ResetSamples, sample => log.Time[sample]);
        return Of(log.Time, log.Excitation, Named(log.E, log.Position, log.U, log.M), resets) with
        {
            Status = SimulatedResult.Status(log.Outcome),
            Reason = log.Outcome == Outcome.Completed ? null : "The state grows without bound.",
        };
    }

    private ResultTrace Of(double[] time, double[] drive, (string Key, double[] Values)[] signals, double[] resets) =>
        new(
            loaded.Name,
            ResultNames.Simulated,
            time,
            [new(ResultTrace.InputKey, drive), .. signals.Select(signal => new TraceSignal(signal.Key, signal.Values))],
            resets)
        {
            Sampling = loaded.Loop.Sampling,
            Notes = Notes,
        };
}
