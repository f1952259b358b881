using System.Collections.ObjectModel;
using Hosidf.Engine;
using Hosidf.Formats.Loops.Expressions;
using Hosidf.Measurements.Files;

namespace Hosidf.Formats.Loops;

/// <summary>
/// What a loop file says, as text that has not been evaluated. Every number is held as an expression, so a document
/// can be edited field by field, and can be saved while a field is still wrong.
/// </summary>
public sealed record LoopDocument
{
    /// <summary>The newest format that this version reads. A file without a <c>version</c> key has format 1.</summary>
    internal const int Version = 1;

    /// <summary>The keys of <see cref="Blocks"/>, in the order of a written file.</summary>
    public static IReadOnlyList<string> BlockKeys { get; } = ["c1", "c2", "c3", "c4", "cs", "plant"];

    public string? Name { get; init; }

    public string? Description { get; init; }

    /// <summary>The lowest and the highest frequency of interest in Hz, or null for the default band.</summary>
    public IReadOnlyList<string>? BandHz { get; init; }

    /// <summary>Where C3 is scaled to give |L_1 C4| = 1, in Hz, or null to leave it as it is.</summary>
    public string? CrossoverHz { get; init; }

    public IReadOnlyList<LoopParameter> Parameters { get; init; } = [];

    /// <summary>The blocks that are given, by their key. The others take their defaults.</summary>
    public IReadOnlyDictionary<string, BlockText> Blocks { get; init; } = ReadOnlyDictionary<string, BlockText>.Empty;

    public ResetText? Reset { get; init; }

    /// <summary>Null in continuous time.</summary>
    public SamplingText? Sampling { get; init; }

    public HardwareText? Hardware { get; init; }

    public IReadOnlyList<ScenarioText> Scenarios { get; init; } = [];

    public TuneText? Tune { get; init; }

    /// <summary>The measured responses that the parameters and the blocks name.</summary>
    public IEnumerable<MeasuredBlock> MeasuredBlocks =>
        Parameters.Select(parameter => parameter.Measured).Concat(Blocks.Values).OfType<MeasuredBlock>();

    internal LoopSource Source { get; init; } = new("loop");

    /// <summary>Every expression that shapes the loop, other than those of the parameters.</summary>
    internal IEnumerable<string> Expressions => Blocks.Values.Append(Reset?.Base).Append(Reset?.After)
        .SelectMany(block => block?.Expressions ?? [])
        .Concat(
            [.. Reset?.A?.SelectMany(row => row) ?? [], .. Reset?.B ?? [], .. Reset?.C ?? [], .. Reset?.Gamma ?? []])
        .Concat([Reset?.D, Reset?.Cglp?.Hz, Reset?.Cglp?.LeadDeg, Reset?.Cglp?.CornerHz])
        .Concat([Reset?.Higs?.Hz, Reset?.Higs?.Gain, Reset?.DeadBand, Reset?.Dwell])
        .Concat([CrossoverHz, Sampling?.RateHz, Sampling?.Latency])
        .OfType<string>();

    /// <summary>Every expression of the scenarios and of the hardware.</summary>
    internal IEnumerable<string> ExpressionsOfRuns
    {
        get
        {
            List<string> found = [];
            string Keep(string expression)
            {
                found.Add(expression);
                return expression;
            }

            _ = (Hardware?.WithExpressions(Keep), Scenarios.Select(one => one.WithExpressions(Keep)).ToArray());
            return found;
        }
    }

    /// <summary>Reads TOML text. <paramref name="source"/> names it in messages.</summary>
    /// <exception cref="LoopException">The text is not TOML, or has a key or a value that no loop has.</exception>
    public static LoopDocument Parse(string toml, string source) => LoopReader.Read(toml, source);

    /// <summary>The document as a loop file. The comments of the file that it came from are not kept.</summary>
    public string ToToml() => LoopWriter.Write(this);

    /// <summary>
    /// The document written into the text that it came from. Only what differs changes, and comments stay.
    /// </summary>
    /// <exception cref="LoopException">The text is no loop file, or no loop file can hold the document.</exception>
    public string ToToml(string original) => LoopWriter.WriteInto(original, this);

    /// <summary>Works out the parameters and the blocks. It opens no file.</summary>
    /// <param name="resolveMeasured">
    /// Gives the response that an <c>frf</c> reference names, or throws <see cref="InputException"/>.
    /// </param>
    /// <exception cref="LoopException">A field is wrong. The exception has its key.</exception>
    public LoadedLoop Evaluate(Func<MeasuredBlock, MeasuredResponse> resolveMeasured) =>
        LoopEvaluator.Evaluate(this, new(resolveMeasured));

    /// <summary>The document with another value for a parameter or, if none has this name, for a block.</summary>
    internal LoopDocument With(string name, BlockText value) => Parameters.Any(parameter => parameter.Name == name)
        ? this with
        {
            Parameters = [.. Parameters.Select(old => old.Name == name ? LoopParameter.Of(name, value) : old)],
        }
        : this with { Blocks = new Dictionary<string, BlockText>(Blocks) { [name] = value } };
}

/// <summary>An entry of <c>[params]</c>.</summary>
public sealed record LoopParameter(string Name, string Expression)
{
    /// <summary>The measured response that it stands for. Its expression then does not count.</summary>
    public MeasuredBlock? Measured { get; init; }

    internal static LoopParameter Of(string name, BlockText value) => value switch
    {
        ExpressionBlock text => new(name, text.Expression),
        CoefficientBlock ratio =>
            new(name, $"tf({Syntax.ListOf([ratio.Numerator])}, {Syntax.ListOf([ratio.Denominator])})"),
        _ => new(name, "") { Measured = (MeasuredBlock)value },
    };
}

/// <summary>An entry of <c>[blocks]</c>, in one of its three forms.</summary>
public abstract record BlockText
{
    private protected BlockText()
    {
    }

    internal IEnumerable<string> Expressions => this switch
    {
        ExpressionBlock text => [text.Expression],
        CoefficientBlock ratio => ratio.Numerator.Concat(ratio.Denominator),
        _ => [],
    };
}

/// <summary>A number, or an expression in s.</summary>
public sealed record ExpressionBlock(string Expression) : BlockText;

/// <summary>Two polynomials, each with its highest power first.</summary>
public sealed record CoefficientBlock(IReadOnlyList<string> Numerator, IReadOnlyList<string> Denominator) : BlockText;

/// <summary>The name of a measured response.</summary>
public sealed record MeasuredBlock(string Reference) : BlockText
{
    /// <summary>What the file's headers do not say, by the keys of <see cref="Responses.ResponseFile"/>.</summary>
    public IReadOnlyDictionary<string, string> Options { get; init; } = ReadOnlyDictionary<string, string>.Empty;
}

/// <summary>
/// The <c>[reset]</c> section: γ, and one of <see cref="Base"/>, <see cref="Cglp"/> and the matrices.
/// </summary>
public sealed record ResetText
{
    /// <summary>
    /// One for each of the first states, or one expression that comes to a list or a diagonal matrix.
    /// </summary>
    public IReadOnlyList<string> Gamma { get; init; } = [];

    public BlockText? Base { get; init; }

    public IReadOnlyList<IReadOnlyList<string>>? A { get; init; }

    public IReadOnlyList<string>? B { get; init; }

    public IReadOnlyList<string>? C { get; init; }

    public string? D { get; init; }

    public CglpText? Cglp { get; init; }

    /// <summary>A HIGS, in place of all the above.</summary>
    public HigsText? Higs { get; init; }

    /// <summary>In the trigger's unit.</summary>
    public string? DeadBand { get; init; }

    /// <summary>In seconds.</summary>
    public string? Dwell { get; init; }

    /// <summary>A linear filter behind the element, which is not in the path of C2.</summary>
    public BlockText? After { get; init; }
}

/// <summary>A HIGS by its integrator's frequency and its gain.</summary>
public sealed record HigsText(string Hz, string Gain);

/// <summary>A CgLp by the lead that it should have at a frequency.</summary>
public sealed record CglpText(string Hz, string LeadDeg, string CornerHz);

/// <summary>The <c>[sampling]</c> section.</summary>
/// <param name="Latency">In seconds. The default is 0.</param>
/// <param name="Element"><c>tustin</c>, the default, or <c>zoh</c>.</param>
public sealed record SamplingText(string RateHz, string? Latency = null, string? Element = null, bool? Prewarp = null);
