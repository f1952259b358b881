using System.Collections.Concurrent;
using System.Text.Json;
using Hosidf.App.Designs;

namespace Hosidf.App.Views;

/// <summary>
/// The latest designs, evaluated. One edit sends a request for each panel, and they then share the margins and all
/// that the engine keeps with a loop.
/// </summary>
internal sealed class RecentLoops(Uploads uploads)
{
    /// <summary>The current design and every pin, with room to spare.</summary>
    private const int MostKept = 8;

    private readonly ConcurrentDictionary<string, Study> known = [];

    /// <exception cref="FieldException">A field is wrong.</exception>
    public Study Of(Design design)
    {
        if (known.Count > MostKept)
        {
            known.Clear();
        }

        return known.GetOrAdd(JsonSerializer.Serialize(design), _ => new(design.Evaluate(uploads)));
    }
}
