using System.Text.Json.Serialization;
using Hosidf.Formats.Loops;

namespace Hosidf.App.Designs;

/// <summary>
/// A loop as the page's fields hold it. The browser stores it in this shape, so a change here needs a new version in
/// Page/state/storage.js, unless it adds a field whose absence means what stored work meant.
/// </summary>
internal sealed record Design
{
    /// <summary>The key of the element, beside those of the blocks.</summary>
    public const string ResetKey = "reset";

    /// <summary>The name under which it is saved.</summary>
    public string FileName { get; init; } = "loop.toml";

    /// <summary>The loop file that it came from, with its comments.</summary>
    public string Original { get; init; } = "";

    /// <summary>Today's name of each parameter of <see cref="Original"/> that has been renamed.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, string>? NewNames { get; init; }

    public string Name { get; init; } = "";

    public string Description { get; init; } = "";

    /// <summary>The ends of the band in Hz. An empty one takes the default.</summary>
    public string From { get; init; } = "";

    public string To { get; init; } = "";

    public IReadOnlyList<ParameterFields> Parameters { get; init; } = [];

    /// <summary>By <see cref="LoopDocument.BlockKeys"/>.</summary>
    public IReadOnlyDictionary<string, BlockFields> Blocks { get; init; } = new Dictionary<string, BlockFields>();

    public BlockFields Reset { get; init; } = new() { Form = BlockForm.None };

    public string Gamma { get; init; } = "0";

    /// <summary>The element while its form is <see cref="BlockForm.Cglp"/>.</summary>
    public CglpFields Cglp { get; init; } = new();

    /// <summary>The element while its form is <see cref="BlockForm.Higs"/>.</summary>
    public HigsFields Higs { get; init; } = new();

    public GuardFields Guards { get; init; } = new();

    /// <summary>The linear filter behind the element.</summary>
    public string After { get; init; } = "";

    /// <summary>In Hz. Empty leaves the gain of C3 as it is.</summary>
    public string Crossover { get; init; } = "";

    public SamplingFields Sampling { get; init; } = new();

    /// <summary>The page has no fields for this and <see cref="Scenarios"/>, and hands them back unchanged.</summary>
    public HardwareText? Hardware { get; init; }

    public IReadOnlyList<ScenarioText> Scenarios { get; init; } = [];

    public TuneFields Tune { get; init; } = new();

    /// <summary>The fields of a block, or with <see cref="ResetKey"/> those of the element.</summary>
    /// <exception cref="FieldException">There is no such block.</exception>
    public BlockFields Block(string key) => key == ResetKey ? Reset
        : LoopDocument.BlockKeys.Contains(key) ? Blocks.GetValueOrDefault(key) ?? new()
        : throw new FieldException(null, "There is no such block.");

    public Design WithBlock(string key, BlockFields fields) => key == ResetKey
        ? this with { Reset = fields }
        : this with { Blocks = new Dictionary<string, BlockFields>(Blocks) { [key] = fields } };

    /// <summary>The measured responses that count, each with the key of its field.</summary>
    public IEnumerable<(string Key, BlockFields Fields)> MeasuredFields() => Parameters
        .Select(parameter => (Key: $"params.{parameter.Name}", Fields: parameter.Measured ?? new()))
        .Concat(Blocks.Select(block => (Key: $"blocks.{block.Key}", Fields: block.Value)))
        .Concat(Tune.Cases.SelectMany(other => other.Values).Select(fields => (Key: "tune.cases", Fields: fields)))
        .Where(entry => entry.Fields.Form == BlockForm.Measured);

    /// <summary>The design with every measured response changed.</summary>
    public Design WithMeasured(Func<BlockFields, BlockFields> change)
    {
        BlockFields Changed(BlockFields fields) => fields.Form == BlockForm.Measured ? change(fields) : fields;
        Dictionary<string, BlockFields> All(IReadOnlyDictionary<string, BlockFields> blocks) =>
            blocks.ToDictionary(block => block.Key, block => Changed(block.Value));
        return this with
        {
            Parameters =
                [.. Parameters.Select(one => one.Measured is { } file ? one with { Measured = Changed(file) } : one)],
            Blocks = All(Blocks),
            Tune = Tune with { Cases = [.. Tune.Cases.Select(All)] },
        };
    }

    /// <summary>The design with every field changed that can name a parameter, in the unused forms too.</summary>
    public Design WithExpressions(Func<string, string> change) => this with
    {
        From = change(From),
        To = change(To),
        Parameters = [.. Parameters.Select(parameter => parameter with { Expression = change(parameter.Expression) })],
        Blocks = Blocks.ToDictionary(block => block.Key, block => block.Value.WithExpressions(change)),
        Reset = Reset.WithExpressions(change),
        Gamma = change(Gamma),
        Cglp = new(change(Cglp.Hz), change(Cglp.Lead), change(Cglp.Corner)),
        Higs = new(change(Higs.Hz), change(Higs.Gain)),
        Guards = new(change(Guards.DeadBand), change(Guards.Dwell)),
        After = change(After),
        Crossover = change(Crossover),
        Sampling = Sampling with { Rate = change(Sampling.Rate), Latency = change(Sampling.Latency) },
        Hardware = Hardware?.WithExpressions(change),
        Scenarios = [.. Scenarios.Select(scenario => scenario.WithExpressions(change))],
        Tune = Tune.WithExpressions(change),
    };
}

/// <param name="Measured">The response that it stands for, in place of its expression.</param>
internal sealed record ParameterFields(string Name, string Expression, BlockFields? Measured = null);

/// <param name="Lead">In degrees, at <paramref name="Hz"/>.</param>
/// <param name="Corner">In Hz.</param>
internal sealed record CglpFields(string Hz = "", string Lead = "", string Corner = "");

/// <param name="Hz">Where the integrator's gain is 1.</param>
internal sealed record HigsFields(string Hz = "", string Gain = "1");

/// <param name="DeadBand">In the trigger's unit.</param>
/// <param name="Dwell">In seconds.</param>
internal sealed record GuardFields(string DeadBand = "", string Dwell = "");

/// <param name="Rate">In Hz. Empty is continuous time.</param>
/// <param name="Latency">In seconds.</param>
/// <param name="Element">Empty for Tustin's rule, or zoh.</param>
internal sealed record SamplingFields(string Rate = "", string Latency = "", string Element = "", bool Prewarp = false);
