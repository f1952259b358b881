namespace Hosidf.Formats.Loops;

/// <summary>Where a document came from, and the line on which each of its keys stood.</summary>
internal sealed class LoopSource(string name)
{
    public string Name => name;

    public Dictionary<string, int> Lines { get; } = [];

    /// <summary>The error for a key such as <c>blocks.c3</c>, on its line or else on that of its section.</summary>
    public LoopException Error(string key, string problem)
    {
        var known = key;
        while (!Lines.ContainsKey(known) && known.LastIndexOf('.') is > 0 and var dot)
        {
            known = known[..dot];
        }

        return new(name, Lines.TryGetValue(known, out var line) ? line : null, key, problem);
    }
}
