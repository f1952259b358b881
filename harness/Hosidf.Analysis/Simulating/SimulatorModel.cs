using Hosidf.Engine;
using Hosidf.Formats.Loops;
using Hosidf.Measurements.Files;
using Hosidf.ReferenceSim;

namespace Hosidf.Analysis.Simulating;

/// <summary>
/// A loop file as the simulator takes it. It is built from what the file says, and not from what the engine made of
/// it. A fitted model stands in for each measured response.
/// </summary>
public sealed class SimulatorModel
{
    private SimulatorModel(LoadedLoop loaded, Loop loop, StageSettings? stage, IReadOnlyList<FittedBlock> fits) =>
        (Loaded, Loop, Stage, Fits) = (loaded, loop, stage, fits);

    /// <summary>The file that it was built from.</summary>
    public LoadedLoop Loaded { get; }

    /// <summary>The loop to hand to <see cref="Simulator"/> or <see cref="VirtualStage"/>.</summary>
    public Loop Loop { get; }

    /// <summary>The clock of a sampled loop, or null in continuous time.</summary>
    public StageSettings? Stage { get; }

    /// <summary>Where the file puts the gain crossover, or null if it leaves the gain as it is.</summary>
    public double? CrossoverHz { get; private init; }

    /// <summary>The models that stand in for measured responses.</summary>
    public IReadOnlyList<FittedBlock> Fits { get; }

    /// <summary>What a reader of the results must know: a sentence or two on each fit.</summary>
    public IReadOnlyList<string> Notes => [.. Fits.Select(fit => fit.Note)];

    /// <summary>Builds the simulator's loop.</summary>
    /// <exception cref="InputException">A measured response cannot be fitted.</exception>
    /// <exception cref="UsageException">The element has no steady state where the file designs it.</exception>
    public static SimulatorModel Of(LoadedLoop loaded, CancellationToken cancellation = default) =>
        Of(loaded, [], cancellation);

    /// <summary>Where the simulator applies this input. Without one the loop is open.</summary>
    public static Injection InjectionOf(LoopInput? input) => input switch
    {
        null => Injection.OpenLoop,
        LoopInput.Reference => Injection.Reference,
        LoopInput.Disturbance => Injection.Disturbance,
        LoopInput.Noise => Injection.Noise,
        _ => throw new ArgumentOutOfRangeException(nameof(input)),
    };

    /// <summary>The steady state under a sine of amplitude 1, in continuous time or on the loop's clock.</summary>
    /// <exception cref="UsageException">The loop cannot be simulated at this frequency.</exception>
    public SteadyStateResult SteadyState(LoopInput? input, double hertz, CancellationToken cancellation = default) =>
        SteadyState(Loop, InjectionOf(input), hertz, null, 0, cancellation);

    /// <summary>The same for a variant of the loop, such as a part of it or the loop without its resets.</summary>
    /// <param name="fixedResets">In continuous time, the phases at which to reset, or null for the trigger's.</param>
    /// <param name="padeOrder">In continuous time, the order of the approximants, or 0 for true delays.</param>
    /// <exception cref="UsageException">The loop cannot be simulated at this frequency.</exception>
    public SteadyStateResult SteadyState(
        Loop loop, Injection at, double hertz, double[]? fixedResets, int padeOrder, CancellationToken cancellation) =>
        UsageException.Guard(() => Stage is null
            ? Simulator.SteadyState(loop, at, hertz, 1, fixedResets, padeOrder, cancellation)
            : VirtualStage.SteadyState(loop, at, hertz, Stage, cancellation));

    /// <summary>
    /// The same fits, for the same file with each measured response replaced by samples of its fit. The engine should
    /// give for that model's <see cref="Loaded"/> what the simulator gives.
    /// </summary>
    /// <param name="grid">Where to sample a fit. By default, at the frequencies that were measured.</param>
    public SimulatorModel OnOwnSamples(Func<FittedBlock, IReadOnlyList<Frequency>>? grid = null)
    {
        var document = Loaded.Document;
        if (Stage is not null && Fits is [var held])
        {
            var blocks = new Dictionary<string, BlockText>(document.Blocks) { ["plant"] = held.Source };
            document = document with { Blocks = blocks };
        }

        var sampled = document.Evaluate(source => Find(Loaded, Fits, source) is { } fit
            ? fit.SamplesAt(grid?.Invoke(fit) ?? fit.Fit.Data.Frequencies)
            : Loaded.Measured(source));
        return Of(sampled, [.. Fits], default);
    }

    private static FittedBlock? Find(LoadedLoop loaded, IEnumerable<FittedBlock> fits, MeasuredBlock source) =>
        fits.FirstOrDefault(fit => loaded.Measured(fit.Source) == loaded.Measured(source));

    private static SimulatorModel Of(LoadedLoop loaded, List<FittedBlock> fits, CancellationToken cancellation)
    {
        Block FittedOnce(MeasuredBlock source, Func<FittedBlock> fit)
        {
            try
            {
                fits.AddRange(Find(loaded, fits, source) is null ? [fit()] : []);
                return Find(loaded, fits, source)!.Block;
            }
            catch (ArgumentException error) when (error.GetType() == typeof(ArgumentException))
            {
                throw new InputException(
                    loaded.Source, $"The simulator needs a model, and none fits {source.Reference}. {error.Message}");
            }
        }

        var algebra = new BlockAlgebra(loaded, source =>
            FittedOnce(source, () => new(source, ModelFitter.Fit(loaded.Measured(source), null, cancellation))));
        var assembly = new LoopAssembly(loaded, algebra, cancellation);
        var (stage, plant) = (assembly.Stage(), (Block?)null);
        if (stage is not null && MeasuredInPlant(loaded) is [var first, ..] sources)
        {
            // The latency was measured with the plant.
            plant = FittedOnce(first, () => HeldPlantFit.Of(loaded, sources, stage.RateHz, cancellation));
            stage.Delay = 0;
        }

        return new(loaded, UsageException.Guard(() => assembly.Loop(plant)), stage, fits)
        {
            CrossoverHz = loaded.Document.CrossoverHz is { } text ? algebra.Of(text).Real : null,
        };
    }

    private static List<MeasuredBlock> MeasuredInPlant(LoadedLoop loaded)
    {
        List<MeasuredBlock> sources = [];
        new BlockAlgebra(loaded, source =>
        {
            sources.Add(source);
            return Block.Delayed(1);
        }).Of(loaded.Document.Blocks["plant"]);
        return sources;
    }
}
