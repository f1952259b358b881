using System.Numerics;

namespace Hosidf.Engine;

/// <summary>How many runs a scenario gets, and how long they are, in samples.</summary>
internal sealed class RunPlan
{
    /// <summary>
    /// Random sources are run for about so many blocks in all, which leaves an error of a percent or two.
    /// </summary>
    private const int Blocks = 8;

    /// <summary>
    /// A block of a random source lasts so many periods of the bandwidth or more, which resolves the loop.
    /// </summary>
    private const int BlockPeriods = 1000;

    /// <summary>The standard error comes from at least so many runs, or parts of runs.</summary>
    private const int FewestParts = 16;

    private const int MostRuns = 64;

    /// <param name="scenario">The scenario.</param>
    /// <param name="rate">The loop's rate in Hz.</param>
    /// <param name="period">The samples in a period of its bandwidth.</param>
    /// <param name="isRough">Whether an error of a tenth will do. Its noise is then the same for every loop.</param>
    public RunPlan(Scenario scenario, double rate, double period, bool isRough = false)
    {
        Rate = rate;
        Block = isRough
            ? 1 << 13 : (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(BlockPeriods * period, 1 << 14, 1 << 20));
        var needed = scenario.FirstSampleAt(rate) + 2 * (scenario.WindowAt(rate) ?? 0);
        Samples = (long)(scenario.SamplesAt(rate) ?? Math.Max(Block / 2, needed));
        StartUp = scenario.IsRandom ? Block / 8 : 0;
        Stretch = (long)Math.Clamp(10 * period, 256, 1 << 14);

        // The parts of one run stand for runs only if it is stationary, and they are long beside the loop's memory.
        Parts = scenario.IsStationary ? (int)Math.Clamp(Samples / (Block / 4), 1, 2 * FewestParts) : 1;
        var fewest = (FewestParts + Parts - 1) / Parts;
        Runs = !scenario.IsRandom ? 1
            : isRough ? 3
            : (int)Math.Clamp((long)Blocks * Block / (StartUp + Samples), fewest, MostRuns);
    }

    public double Rate { get; }

    /// <summary>The length of the blocks that a random source is made of.</summary>
    public int Block { get; }

    public long Samples { get; }

    /// <summary>The samples before each run, in which only the random sources act.</summary>
    public long StartUp { get; }

    public int Runs { get; }

    /// <summary>The parts of each run whose mean squares count as independent.</summary>
    public int Parts { get; }

    /// <summary>The first stretch of the <see cref="Aftermath"/>.</summary>
    public long Stretch { get; }

    /// <summary>The window of a <see cref="Periodogram"/>.</summary>
    public int Segment => 1 << BitOperations.Log2((ulong)Math.Min(Samples, Block / 4));
}
