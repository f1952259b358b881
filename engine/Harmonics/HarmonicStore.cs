using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// Where a sweep puts its harmonics. A long sweep has one large array, which the collector neither clears nor moves. A
/// short one has a few small ones, since those get memory that is already in use and in the cache.
/// </summary>
/// <param name="frequencies">The length of the sweep.</param>
internal sealed class HarmonicStore(int frequencies)
{
    /// <summary>A thread takes about so many harmonics at a time: the longest array that is no large object.</summary>
    private const int Block = 5000;

    /// <summary>A sweep is long from so many harmonics, which are 8 MB.</summary>
    private const int LongSweep = 1 << 19;

    /// <summary>One result that is kept holds on to its whole array, so a longer sweep has several of 64 MB.</summary>
    private const int LargestArray = 1 << 22;

    [ThreadStatic]
    private static (HarmonicStore? Store, ArraySegment<Complex> Free) current;

    private readonly Lock taking = new();
    private ArraySegment<Complex> unused = ArraySegment<Complex>.Empty;

    /// <summary>Takes this thread's lists from a store, or from none. Returns the store that it had before.</summary>
    public static HarmonicStore? Use(HarmonicStore? store)
    {
        var before = current.Store;
        current = (store, ArraySegment<Complex>.Empty);
        return before;
    }

    /// <summary>A list for a result to fill and keep. It may hold anything.</summary>
    public static ArraySegment<Complex> Take(int count)
    {
        ref var own = ref current;
        if (own.Store is null)
        {
            return new Complex[count];
        }

        var free = own.Free.Count >= count ? own.Free : own.Store.BlockFor(count);
        own.Free = free[count..];
        return free[..count];
    }

    private ArraySegment<Complex> BlockFor(int count)
    {
        var (length, all) = (count * Math.Clamp(Block / count, 1, frequencies), (long)count * frequencies);
        if (all < LongSweep)
        {
            return GC.AllocateUninitializedArray<Complex>(length);
        }

        lock (taking)
        {
            // Each thread leaves a part of its last block empty.
            var room = Math.Min(all, LargestArray) + Environment.ProcessorCount * length;
            var rest = unused.Count >= length ? unused : GC.AllocateUninitializedArray<Complex>((int)room);
            unused = rest[length..];
            return rest[..length];
        }
    }
}
