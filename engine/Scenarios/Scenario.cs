using static System.FormattableString;

namespace Hosidf.Engine;

/// <summary>
/// What a loop is put through, from rest. All its inputs act together, as a reset loop does not superpose.
/// </summary>
/// <example>
/// <code>
/// var move = new Scenario
/// {
///     Reference = [new MoveSource(0.01, 0.25, 20, 4000)],
///     Feedforward = new() { Acceleration = 4.9 },
///     Seconds = 0.25,
///     Band = 1e-7,
/// };
/// Console.WriteLine(move.Run(sampledLoop).Figures!.SettlingSeconds);
/// </code>
/// </example>
public sealed record Scenario
{
    private const double MostSamples = 1e8;

    /// <summary>A window is kept in memory, and so is a trace.</summary>
    private const double MostKept = 1e7;

    /// <summary>The parts of r, which add.</summary>
    public IReadOnlyList<Source> Reference { get; init; } = [];

    /// <summary>The parts of d, which is added to the force after its limit.</summary>
    public IReadOnlyList<Source> Disturbance { get; init; } = [];

    /// <summary>The parts of n, which is added to y before the encoder.</summary>
    public IReadOnlyList<Source> Noise { get; init; } = [];

    /// <summary>The feedforward from those parts of the reference that are not random.</summary>
    public Feedforward Feedforward { get; init; } = new();

    /// <summary>
    /// The length of a run. Without it, that is the longest recording's, or chosen for random sources.
    /// </summary>
    public double? Seconds { get; init; }

    /// <summary>The error within which the loop has settled. Without it there is no settling time.</summary>
    public double? Band { get; init; }

    /// <summary>The length of the window of MA and MSD. Without it there are none.</summary>
    public double? WindowSeconds { get; init; }

    /// <summary>
    /// The time from which settling, MA and MSD count. The default is the end of the last move or step.
    /// </summary>
    public double? EndSeconds { get; init; }

    /// <summary>The time from which settling, MA and MSD count, as given or as the sources have it.</summary>
    public double MoveEndSeconds => EndSeconds ?? Reference.Select(source => source.End + Feedforward.LeadSeconds)
        .Concat(Disturbance.Concat(Noise).Select(source => source.End)).Max() ?? 0;

    internal IEnumerable<Source> Sources => Reference.Concat(Disturbance).Concat(Noise);

    internal bool IsRandom => Sources.Any(source => source is RandomSource);

    internal bool IsStationary => Sources.All(source => source is RandomSource);

    /// <summary>The height of the step, if that is all that the reference holds besides random parts.</summary>
    internal double? StepHeight =>
        Reference.Where(source => source is not RandomSource).ToArray() is [StepSource step] ? step.Height : null;

    /// <summary>Runs a sampled loop through the scenario, with and without its resets.</summary>
    /// <param name="loop">A loop with <see cref="ResetLoop.Sampling"/>. A measured plant is run as its fit.</param>
    /// <param name="options">The hardware, the seed and what to keep, or null for the defaults.</param>
    /// <param name="cancellation">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The loop is not sampled, or the scenario does not suit its rate.</exception>
    public ScenarioResult Run(ResetLoop loop, ScenarioOptions? options = null, CancellationToken cancellation = default)
    {
        Require(loop.Sampling ?? throw new ArgumentException("A scenario runs on a clock, and the loop has no rate."));
        return options is { KeepsTraces: true } && SamplesAt(loop.Sampling.Rate.Hertz) > MostKept
            ? throw new ArgumentException(Invariant($"A run's trace is past the limit of {MostKept:N0} samples."))
            : ScenarioSolver.Solve(this, loop, options ?? new(), cancellation);
    }

    /// <summary>Checks that the scenario can be run on a clock.</summary>
    /// <param name="sampling">The clock.</param>
    /// <exception cref="ArgumentException">It cannot, for the reason given.</exception>
    public void Require(Sampling sampling)
    {
        var rate = sampling.Rate.Hertz;
        foreach (var source in Sources)
        {
            source.Require(rate);
        }

        var (samples, end) = (SamplesAt(rate), MoveEndSeconds);
        var (window, left) = (WindowAt(rate), samples - FirstSampleAt(rate));
        var problem =
            !Sources.Any() ? "The scenario has no reference, disturbance or noise."
            : !(Seconds is null or > 0 && Band is null or > 0 && WindowSeconds is null or > 0)
                ? "The length, the band and the window must be above zero."
            : !(end >= 0) ? "The end of the move cannot be negative."
            : samples is null && !IsStationary ? "The scenario needs its length, as in seconds = 0.25."
            : samples > MostSamples ? Invariant($"The run is past the limit of {MostSamples:N0} samples.")
            : samples < 1 ? Invariant($"The run is shorter than a sample at {rate:G6} Hz.")
            : left < 1 ? Invariant($"The move ends at {end:G6} s, but the run lasts only {samples / rate:G6} s.")
            : window < 1 ? Invariant($"The window is shorter than a sample at {rate:G6} Hz.")
            : window > left ? Invariant(
                $"The window of {WindowSeconds:G6} s is longer than the {left / rate:G6} s that follow the move.")
            : window > MostKept ? Invariant($"The window is past the limit of {MostKept:N0} samples.")
            : Feedforward != new Feedforward() && Reference.All(source => source is RandomSource)
                ? "Feedforward needs a reference that is not random."
            : null;
        if (problem is not null)
        {
            throw new ArgumentException(problem);
        }
    }

    /// <summary>The samples of a run, or null where nothing says how many.</summary>
    internal double? SamplesAt(double rate) => Seconds is { } seconds
        ? Math.Round(seconds * rate)
        : Sources.OfType<RecordedSource>()
            .Max(file => file.Values.Count + (double?)Math.Round(file.StartSeconds * rate));

    internal double? WindowAt(double rate) => WindowSeconds is { } seconds ? Math.Round(seconds * rate) : null;

    internal double FirstSampleAt(double rate) => Math.Ceiling(MoveEndSeconds * rate - Source.Rounding);
}

/// <summary>A force that is a sum of gains times the reference's derivatives. It is inside the limit.</summary>
public sealed record Feedforward
{
    /// <summary>The gain on the position, such as a stiffness.</summary>
    public double Position { get; init; }

    /// <summary>The gain on the velocity, such as a damping.</summary>
    public double Velocity { get; init; }

    /// <summary>The gain on the acceleration, such as a mass.</summary>
    public double Acceleration { get; init; }

    /// <summary>The gain on the jerk.</summary>
    public double Jerk { get; init; }

    /// <summary>The gain on the snap.</summary>
    public double Snap { get; init; }

    /// <summary>The time by which the reference starts after the feedforward, to allow for the plant's delay.</summary>
    /// <exception cref="ArgumentException">The time is negative or not finite.</exception>
    public double LeadSeconds
    {
        get;
        init => field = value >= 0 && double.IsFinite(value)
            ? value
            : throw new ArgumentException("The lead is zero or a positive number of seconds.");
    }

    internal double[] Gains => [Position, Velocity, Acceleration, Jerk, Snap];
}

/// <summary>How a scenario is run.</summary>
public sealed record ScenarioOptions
{
    /// <summary>The encoder and the limit. The default is neither.</summary>
    public Hardware Hardware { get; init; } = Hardware.Ideal;

    /// <summary>The seed of the random sources. The default is 1.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>
    /// Whether to keep the first run's samples, and the spectrum. Without them a run's memory is fixed.
    /// </summary>
    public bool KeepsTraces { get; init; }

    /// <summary>Whether to run the loop without its resets too. The default is true.</summary>
    public bool WithBaseLinear { get; init; } = true;

    /// <summary>
    /// Whether figures that only steer a search will do. Random sources then get few and short runs, and the loop is
    /// not followed beyond them.
    /// </summary>
    internal bool IsRough { get; init; }
}
