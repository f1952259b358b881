namespace Hosidf.Formats.Loops;

/// <summary>The loops of <c>golden/loops</c>, which are built into the tool.</summary>
public static class BundledLoops
{
    private const string Prefix = "loops/";

    /// <summary>Their names, in alphabetical order.</summary>
    public static IReadOnlyList<string> Names { get; } =
    [
        .. typeof(BundledLoops).Assembly.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(resource => resource[Prefix.Length..])
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>The loop file, with its comments.</summary>
    /// <exception cref="LoopException">No bundled loop has this name.</exception>
    public static string Text(string name) => Names.Contains(name)
        ? EmbeddedFile.Text(Prefix + name)
        : throw new LoopException(name, null, null, $"No bundled loop has this name.{Hint(name)}");

    /// <summary>The bundled loop, even if a file has the same name.</summary>
    /// <exception cref="LoopException">No bundled loop has this name.</exception>
    public static LoadedLoop Load(string name) => LoopDocument.Parse(Text(name), name)
        .Evaluate(_ => throw new ArgumentException("A bundled loop cannot refer to a file."));

    internal static string Hint(string name) => Spelling.Suggest(Path.GetFileNameWithoutExtension(name), Names)
        ?? $" The bundled loops are {string.Join(", ", Names)}.";
}
