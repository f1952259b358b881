using Hosidf.Analysis.Scenarios;
using Hosidf.Analysis.Simulating;
using Hosidf.Formats.Loops;

namespace Hosidf;

/// <summary>A simulated response from rest: to a step of 1, to a sine of amplitude 1, or to given samples.</summary>
public sealed record TransientRequest
{
    /// <summary>Where the input enters. The default is the reference, and null opens the loop.</summary>
    public LoopInput? Input { get; init; } = LoopInput.Reference;

    /// <summary>How long a step or a sine lasts.</summary>
    public double Seconds { get; init; }

    /// <summary>The frequency of a sine, or null for a step.</summary>
    public Frequency? Sine { get; init; }

    /// <summary>For a sampled loop, the input at each sample, in place of a step or a sine.</summary>
    public IReadOnlyList<double>? Drive { get; init; }

    /// <summary>In continuous time, the number of evenly spaced samples. The default is 2001.</summary>
    public int Samples { get; init; } = 2001;

    /// <summary>In continuous time, the order of a Padé approximant for each delay, or 0 for the true delays.</summary>
    public int PadeOrder { get; init; }

    /// <summary>For a sampled loop, the encoder's step, in the unit of y.</summary>
    public double Resolution { get; init; }

    /// <summary>For a sampled loop, white noise ahead of the encoder, in the unit of y.</summary>
    public double NoiseRms { get; init; }

    /// <summary>The same seed gives the same noise on every machine.</summary>
    public int Seed { get; init; }

    /// <summary>Whether the element never resets.</summary>
    public bool IsBaseLinear { get; init; }

    /// <summary>What the title calls <see cref="Drive"/>.</summary>
    internal string DriveName { get; init; } = "the given samples";

    /// <summary>Whether a step response gets its overshoot and its settling time.</summary>
    internal bool HasFigures { get; init; } = true;

    internal string InWords => Drive is not null ? DriveName : Sine is { } sine ? $"a sine of {sine}" : "a step of 1";

    internal ResultTrace Run(LoadedLoop loop, CancellationToken cancellation)
    {
        var problem = Drive is null && !(Seconds > 0) ? "A step or a sine needs Seconds above zero."
            : loop.Loop.Sampling is null && (Resolution != 0 || NoiseRms != 0) ? "A sensor needs a sampled loop."
            : loop.Loop.Sampling is not null && PadeOrder != 0 ? "PadeOrder is for continuous time."
            : null;
        if (problem is not null)
        {
            throw new UsageException(problem);
        }

        var simulation = new Simulation(loop, Input, cancellation)
        {
            PadeOrder = PadeOrder,
            BaseLinear = IsBaseLinear,
            Sensor = new(Resolution, NoiseRms, Seed),
        };
        return Drive is not null ? simulation.Drive([.. Drive])
            : Sine is { } sine ? simulation.FromRest(sine, Seconds, Samples)
            : WithFigures(simulation.Step(Seconds, Samples), loop.Loop, cancellation);
    }

    private ResultTrace WithFigures(ResultTrace step, ResetLoop loop, CancellationToken cancellation) =>
        Input is { } input && HasFigures
            ? step with
            {
                Step = new StepFigures(IsBaseLinear ? loop.WithoutResets() : loop, input, cancellation).Of(step, "y"),
            }
            : step;
}
