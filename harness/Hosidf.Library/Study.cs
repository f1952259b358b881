using System.Globalization;
using Hosidf.Analysis.Export;
using Hosidf.Analysis.Scenarios;
using Hosidf.Analysis.Tuning;
using Hosidf.Formats.Loops;
using Hosidf.Library.Gating;
using Hosidf.Library.Results;
using Hosidf.Library.Scenarios;
using Hosidf.Library.Text;

namespace Hosidf;

/// <summary>
/// A loop file, and what can be asked of it. Each method does what the command of its name does, and takes a token that
/// stops it. Keep a study, since it keeps what does not depend on the request. Any thread may use it.
/// </summary>
/// <remarks>A wrong file or request throws <see cref="BadInputException"/>. A missing answer is a value.</remarks>
/// <example>
/// <code>
/// var study = Study.Load("stage.toml");
/// study.Closed(new() { Input = LoopInput.Disturbance }).Save("disturbance.svg");
/// study.Verify().EnsureSuccess();
/// </code>
/// </example>
public sealed class Study
{
    private const int UsualPoints = 200;

    private readonly Lazy<Margins> margins;

    internal Study(LoadedLoop loaded) => (Loaded, margins) = (loaded, new(() => OpenLoop.Margins(loaded.Loop)));

    /// <summary>The file's <c>name</c>, or else the name of the file.</summary>
    public string Name => Loaded.Name;

    /// <summary>The loop, for the engine's own methods.</summary>
    public ResetLoop Loop => Loaded.Loop;

    /// <summary>What was assumed, left out or converted in reading the files.</summary>
    public IReadOnlyList<Warning> Warnings => Loaded.CodedWarnings;

    /// <summary>The crossovers and the margins of L_1 C4.</summary>
    public Margins Margins => margins.Value;

    internal static string[] Templates => ["basic", "matrices", "measured", "tune"];

    internal LoadedLoop Loaded { get; }

    /// <summary>Reads a loop file, with the measured responses that it names.</summary>
    /// <param name="pathOrName">Its path, or the name of a bundled loop such as <c>cglp-pid</c>.</param>
    public static Study Load(string pathOrName) => new(LoopFile.Load(pathOrName));

    /// <summary>A commented loop file to start from, as <c>hosidf new</c> prints it.</summary>
    /// <param name="name">basic, matrices, measured, tune, or the name of a bundled loop.</param>
    public static string Template(string name = "basic")
    {
        if (Templates.Contains(name))
        {
            using var reader = new StreamReader(typeof(Study).Assembly.GetManifestResourceStream($"templates/{name}")!);
            return reader.ReadToEnd();
        }

        return BundledLoops.Names.Contains(name) ? BundledLoops.Text(name) : throw new UsageException(
            $"No template is called {Spelling.Quote(name)}. "
            + $"The templates are {string.Join(", ", Templates.Concat(BundledLoops.Names))}.\n"
            + "To save one, write: hosidf new > my-loop.toml");
    }

    /// <summary>The loop with another number, as <c>--set</c> gives it. Measured responses keep their fits.</summary>
    /// <param name="name">A parameter, gamma, crossover_hz, lead_deg or corner_hz.</param>
    /// <param name="value">Its number.</param>
    public Study With(string name, double value) =>
        With(new Dictionary<string, string> { [name] = value.ToString(CultureInfo.InvariantCulture) });

    /// <summary>The same for several names at once, each with a number or an expression.</summary>
    public Study With(IReadOnlyDictionary<string, string> values) => new(Loaded.WithValues(values));

    /// <summary>The same controller on one of the file's cases, as <c>--case</c> gives it.</summary>
    /// <param name="number">From 1, in the order of <c>cases</c> under <c>[tune]</c>. 0 is the loop alone.</param>
    public Study Case(int number) => new(Loaded.InCase(number));

    /// <summary>The open-loop harmonics Cr_n and L_n, and the margins.</summary>
    public StudyResult<ResultTable> Open(OpenRequest? request = null, CancellationToken cancellation = default) =>
        Sweep(request ?? new(), cancellation);

    /// <summary>The closed-loop harmonics, peak and RMS of e, y and u, and the pseudo-sensitivity.</summary>
    public StudyResult<ResultTable> Closed(ClosedRequest? request = null, CancellationToken cancellation = default) =>
        Sweep(request ?? new(), cancellation);

    /// <summary>The steady states from the time-domain simulator.</summary>
    public StudyResult<ResultTable> Simulate(
        SimulationRequest? request = null, CancellationToken cancellation = default) =>
        Sweep(request ?? new(), cancellation);

    /// <summary>
    /// The steady state at one frequency over time, as <c>--trace</c> gives it. The request is that of
    /// <see cref="Open"/>, <see cref="Closed"/> (the default) or <see cref="Simulate"/>.
    /// </summary>
    public StudyResult<ResultTrace> Trace(
        Frequency frequency, SweepRequest? request = null, CancellationToken cancellation = default)
    {
        request ??= new ClosedRequest();
        Analysis.Sweeps.Sweep.Require(1, request.Harmonics);
        var trace = request.Trace(Loaded, frequency, cancellation);
        return new TraceOutcome(Loaded, trace, $"steady state at {frequency}, by method {trace.Method}");
    }

    /// <summary>The simulated response from rest, as <c>simulate --seconds</c> and <c>--drive</c> give it.</summary>
    public StudyResult<ResultTrace> Transient(TransientRequest request, CancellationToken cancellation = default)
    {
        var place = request.Input is { } input ? SweepText.InWords(input) : "open loop's e";
        var what = $"simulated response from rest to {request.InWords} at the {place}";
        return new TraceOutcome(Loaded, request.Run(Loaded, cancellation), what);
    }

    /// <summary>The ranges of frequency with more than two resets a period, by default over the loop's band.</summary>
    public StudyResult<RegionsResult> Resets(
        IReadOnlyList<Frequency>? frequencies = null,
        LoopInput input = LoopInput.Reference,
        CancellationToken cancellation = default)
    {
        Frequency[] grid = [.. (frequencies ?? Loaded.Band.Grid(UsualPoints)).Distinct().OrderBy(one => one.Hertz)];
        return new RegionsOutcome(Loaded, Analysis.Sweeps.Sweep.Regions(Loaded, grid, input, cancellation), grid);
    }

    /// <summary>Each condition for stability with its verdict. It succeeds unless one shows instability.</summary>
    public StudyResult<StabilityReport> Stability(CancellationToken cancellation = default) =>
        new StabilityOutcome(Loaded, Engine.Stability.Check(Loop, cancellation));

    /// <summary>The file's scenarios, each for every case. Case 0 is the loop as it is written.</summary>
    /// <param name="scenario">The one scenario to run, or null for all.</param>
    /// <param name="seed">The seed of the random sources.</param>
    /// <param name="keepsTraces">Whether to keep every sample and the spectra, for the plots and the files.</param>
    /// <param name="cancellation">Stops the work.</param>
    public StudyResult<IReadOnlyDictionary<(string Scenario, int Case), ScenarioResult>> Run(
        string? scenario = null, int seed = 1, bool keepsTraces = false, CancellationToken cancellation = default) =>
        new RunOutcome(
            Loaded,
            ScenarioRuns.Of(Loaded, scenario, new() { Seed = seed, KeepsTraces = keepsTraces }, cancellation),
            keepsTraces ? RunData.Samples : RunData.Figures);

    /// <summary>
    /// Holds the loop to the limits of its <c>[tune]</c> section over all its cases, as <see cref="Tune"/> holds its
    /// result. It succeeds if it keeps them all. Saving it as .xml gives JUnit.
    /// </summary>
    public StudyResult<TunedDesign> Check(CancellationToken cancellation = default) =>
        new CheckOutcome(Loaded, CheckedLoop.Of(Loaded, cancellation));

    /// <summary>
    /// Finds the numbers that meet the file's <c>[tune]</c> section. Saving the result as .toml gives the tuned loop.
    /// Once it is cancelled, it returns its best so far.
    /// </summary>
    public StudyResult<TuningResult> Tune(TuningOptions? options = null, CancellationToken cancellation = default) =>
        new TuningOutcome(Loaded, TunedLoop.Find(Loaded, options ?? new(), cancellation));

    /// <summary>
    /// The linear rival that <see cref="Tune"/> found, to save as .toml. It is null if none is feasible.
    /// </summary>
    public static StudyResult<TuningResult>? RivalOf(StudyResult<TuningResult> tuned) =>
        (tuned as TuningOutcome)?.Rival;

    /// <summary>The controller of a sampled loop as code. Saving it as .csv gives its test vectors.</summary>
    /// <param name="to">c, st, matlab or json.</param>
    /// <param name="name">What the function is called after. The default is the name of the loop file.</param>
    /// <param name="isSingle">Whether it computes in single precision.</param>
    public StudyResult<string> Export(string to = "c", string? name = null, bool isSingle = false)
    {
        ExportOptions options = new() { Precision = isSingle ? ExportPrecision.Single : ExportPrecision.Double };
        var targets = Enum.GetValues<ExportTarget>().ToDictionary(target => target.ToString().ToLowerInvariant());
        return targets.TryGetValue(to, out var chosen)
            ? new ExportOutcome(Loaded, ControllerExport.Of(Loaded, chosen, name, options), options)
            : throw new UsageException($"The targets are {string.Join(", ", targets.Keys)}.");
    }

    /// <summary>The accuracy gate on this loop. It succeeds if the engine and the simulator agree.</summary>
    public StudyResult Verify(GateRequest? request = null, CancellationToken cancellation = default) =>
        AccuracyGate.Run([this], request, cancellation);

    internal SweepOutcome Sweep(SweepRequest request, CancellationToken cancellation)
    {
        var grid = request.Frequencies ?? Loaded.Band.Grid(UsualPoints);
        var table = request.Table(Loaded, grid, cancellation);
        var outcome = new SweepOutcome(
            Loaded,
            table.FindMargins is null ? table : table with { FindMargins = margins },
            request.Harmonics,
            done => request.Progress?.Invoke(done, grid.Count),
            cancellation);

        // A short sweep is solved at once, and kept.
        _ = grid.Count <= Analysis.Sweeps.Sweep.BatchSize(request.Harmonics) ? outcome.Value : null;
        return outcome;
    }
}
