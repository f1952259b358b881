using Hosidf.Formats.Loops;

namespace Hosidf.App.Designs;

/// <summary>
/// A loop as the page's fields hold it. The browser stores it in this shape, so a change here needs a new version in
/// Page/state/storage.js.
/// </summary>
internal sealed record Design
{
    /// <summary>The name under which it is saved.</summary>
    public string FileName { get; init; } = "loop.toml";

    /// <summary>The loop file that it came from, with its comments.</summary>
    public string Original { get; init; } = "";

    public string Name { get; init; } = "";

    public string Description { get; init; } = "";

    /// <summary>The ends of the band in Hz. An empty one takes the default.</summary>
    public string From { get; init; } = "";

    public string To { get; init; } = "";

    public IReadOnlyList<LoopParameter> Parameters { get; init; } = [];

    /// <summary>By <see cref="LoopDocument.BlockKeys"/>.</summary>
    public IReadOnlyDictionary<string, BlockFields> Blocks { get; init; } = new Dictionary<string, BlockFields>();

    public BlockFields Reset { get; init; } = new() { Form = BlockForm.None };

    public string Gamma { get; init; } = "0";
}

/// <summary>The fields of every form, so that trying another form loses nothing.</summary>
internal sealed record BlockFields
{
    /// <summary>The <see cref="BlockForm"/> that counts.</summary>
    public string Form { get; init; } = BlockForm.Expression;

    public string Expression { get; init; } = "";

    public string Num { get; init; } = "";

    public string Den { get; init; } = "";

    public string A { get; init; } = "";

    public string B { get; init; } = "";

    public string C { get; init; } = "";

    public string D { get; init; } = "";

    /// <summary>What the loop file calls the measured response. The server never opens it.</summary>
    public string File { get; init; } = "";

    /// <summary>Its content, by the id from <see cref="Uploads"/>.</summary>
    public string Upload { get; init; } = "";

    public IReadOnlyDictionary<string, string> Options { get; init; } = new Dictionary<string, string>();
}

internal static class BlockForm
{
    public const string Expression = "expression";
    public const string Coefficients = "coefficients";
    public const string Measured = "measured";
    public const string Matrices = "matrices";
    public const string None = "none";
}
