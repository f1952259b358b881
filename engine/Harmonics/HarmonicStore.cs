using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// Where one thread of a sweep puts its harmonics. In a long sweep the collector would copy small arrays twice on their
/// way to the old generation, at more than the cost of computing them. So the later lists are parts of large arrays,
/// which it never moves.
/// </summary>
internal sealed class HarmonicStore : IDisposable
{
    private const int SmallArraysUpTo = 1 << 19;
    private const int LargeArray = 1 << 16;

    [ThreadStatic]
    private static HarmonicStore? current;

    private ArraySegment<Complex> free = ArraySegment<Complex>.Empty;
    private long taken;

    /// <summary>Serves this thread until it is disposed.</summary>
    public static HarmonicStore Open() => current = new HarmonicStore();

    /// <summary>A list of zeros, for a result to keep.</summary>
    public static ArraySegment<Complex> Take(int count)
    {
        if (current is not { } store || (store.taken += count) < SmallArraysUpTo)
        {
            return new Complex[count];
        }

        if (store.free.Count < count)
        {
            store.free = GC.AllocateUninitializedArray<Complex>(count * Math.Max(1, LargeArray / count));
        }

        var part = store.free[..count];
        store.free = store.free[count..];
        part.AsSpan().Clear();
        return part;
    }

    public void Dispose() => current = null;
}
