using Hosidf.Analysis.Simulating;
using Hosidf.Analysis.Sweeps;
using Hosidf.Formats.Loops;

namespace Hosidf;

/// <summary>Steady states under a sine of amplitude 1.</summary>
public abstract record SweepRequest
{
    private protected SweepRequest()
    {
    }

    /// <summary>The default is 200 over the loop's band, spaced logarithmically.</summary>
    public IReadOnlyList<Frequency>? Frequencies { get; init; }

    /// <summary>N_h, the number of odd harmonics. The default of 100 is orders 1 to 199.</summary>
    public int Harmonics { get; init; } = 100;

    /// <summary>Is told how many points have been written, and how many there are.</summary>
    internal Action<int, int>? Progress { get; init; }

    internal abstract ResultTable Table(LoadedLoop loop, IReadOnlyList<Frequency> grid, CancellationToken token);

    internal abstract ResultTrace Trace(LoadedLoop loop, Frequency frequency, CancellationToken token);
}

/// <summary>The open loop under e = sin(ωt), by the paper's Theorem 1.</summary>
public sealed record OpenRequest : SweepRequest
{
    internal override ResultTable Table(LoadedLoop loop, IReadOnlyList<Frequency> grid, CancellationToken token) =>
        Sweep.Open(loop, grid, Harmonics, token);

    internal override ResultTrace Trace(LoadedLoop loop, Frequency frequency, CancellationToken token) =>
        SteadyTrace.Of(loop, ResultNames.OpenLoop, frequency, at => Waveforms.Open(loop, at, Harmonics, token));
}

/// <summary>The closed loop, by the engine.</summary>
public sealed record ClosedRequest : SweepRequest
{
    /// <summary>Where the sine enters. The default is the reference.</summary>
    public LoopInput Input { get; init; }

    /// <summary>The default is the exact steady state.</summary>
    public ClosedLoopMethod Method { get; init; }

    private ClosedLoopOptions Options => new() { Input = Input, Method = Method, Harmonics = Harmonics };

    internal override ResultTable Table(LoadedLoop loop, IReadOnlyList<Frequency> grid, CancellationToken token) =>
        Sweep.Closed(loop, grid, Options, token);

    internal override ResultTrace Trace(LoadedLoop loop, Frequency frequency, CancellationToken token) =>
        SteadyTrace.Of(loop, ResultNames.Of(Method), frequency, at => Waveforms.Closed(loop, at, Options, token));
}

/// <summary>The open or the closed loop, by the independent simulator.</summary>
public sealed record SimulationRequest : SweepRequest
{
    /// <summary>Where the sine enters. The default is the reference, and null opens the loop.</summary>
    public LoopInput? Input { get; init; } = LoopInput.Reference;

    /// <summary>In continuous time, the phases ωt over a full period of the resets, in place of the trigger.</summary>
    public IReadOnlyList<double>? ResetPhases { get; init; }

    /// <summary>In continuous time, the order of a Padé approximant for each delay, or 0 for the true delays.</summary>
    public int PadeOrder { get; init; }

    internal override ResultTable Table(LoadedLoop loop, IReadOnlyList<Frequency> grid, CancellationToken token) =>
        SimulationOf(loop, token).Sweep(grid, Harmonics);

    internal override ResultTrace Trace(LoadedLoop loop, Frequency frequency, CancellationToken token)
    {
        var simulation = SimulationOf(loop, token);
        var trace = SteadyTrace.Of(loop, ResultNames.Simulated, frequency, at => simulation.Waveforms(at, 1));
        return trace with { Notes = [.. simulation.Notes, .. trace.Notes] };
    }

    private Simulation SimulationOf(LoadedLoop loop, CancellationToken token) =>
        loop.Loop.Sampling is not null && (ResetPhases is not null || PadeOrder != 0)
            ? throw new UsageException("ResetPhases and PadeOrder are for continuous time, and this loop is sampled.")
            : new(loop, Input, token) { FixedResets = ResetPhases?.ToArray(), PadeOrder = PadeOrder };
}
