using Hosidf.Engine;

namespace Hosidf.Formats.Loops;

/// <summary>An evaluated loop file: the loop, with its names and its band.</summary>
public sealed class LoadedLoop
{
    internal LoadedLoop(LoopDocument document, ParameterScope scope, ResetLoop loop, FrequencyBand band) =>
        (Document, Scope, Loop, Band) = (document, scope, loop, band);

    public LoopDocument Document { get; }

    public ResetLoop Loop { get; }

    /// <summary>What was assumed, left out or converted in reading the files.</summary>
    public IReadOnlyList<Warning> CodedWarnings { get; internal set; } = [];

    public IReadOnlyList<string> Warnings => [.. CodedWarnings.Select(warning => warning.Message)];

    /// <summary>The words of a command line that make this loop of its file, such as --set and gamma=0.2.</summary>
    public IReadOnlyList<string> Flags { get; internal set; } = [];

    /// <summary>The path of the file as it was given, or the name of the bundled loop.</summary>
    public string Source => Document.Source.Name;

    /// <summary>The file's name without its folder and extension, such as <c>cglp-pid</c>.</summary>
    public string Id => Path.GetFileNameWithoutExtension(Source);

    /// <summary>The file's <c>name</c>, or else <see cref="Id"/>. It is the user's text: escape it.</summary>
    public string Name => string.IsNullOrWhiteSpace(Document.Name) ? Id : Document.Name;

    /// <summary>The file's <c>band_hz</c>, or else 1 to 1000 Hz, cut to what is measured and to the clock.</summary>
    public FrequencyBand Band { get; }

    /// <summary>The value of each entry of <c>[params]</c> that comes to a real number.</summary>
    public IReadOnlyDictionary<string, double> NumericParameters => field ??= Scope.Numbers;

    /// <summary>The encoder and the limit of <c>[hardware]</c>, which are ideal without that section.</summary>
    public Hardware Hardware { get; internal init; } = Hardware.Ideal;

    /// <summary>The factor that <c>crossover_hz</c> put on C3, or 1 without that key.</summary>
    public double CrossoverGain { get; internal init; } = 1;

    /// <summary>The element that <c>cglp</c> gave, or null without that key.</summary>
    public Cglp? Cglp { get; internal init; }

    internal ParameterScope Scope { get; }

    /// <summary>The response that a block or a parameter of this loop names.</summary>
    public MeasuredResponse Measured(MeasuredBlock block) => Scope.Files[block];

    /// <summary>An expression, worked out with this loop's parameters.</summary>
    /// <exception cref="ArgumentException">The expression is wrong, or is no ratio of polynomials.</exception>
    public TransferFunction Model(string expression) => Scope.Evaluate(expression).ToTransferFunction();

    /// <summary>Another document, evaluated with the measured responses that this loop has read.</summary>
    /// <exception cref="LoopException">A field is wrong.</exception>
    public LoadedLoop With(LoopDocument document) => LoopEvaluator.Evaluate(document, Scope.Files);
}
