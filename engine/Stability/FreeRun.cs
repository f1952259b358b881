namespace Hosidf.Engine;

/// <summary>
/// A free response: the loop starts at rest, gets a few periods of a sine, and is then left alone. A reset loop is
/// homogeneous, so the sine's amplitude does not matter.
/// </summary>
public sealed class FreeRun
{
    /// <summary>The curve keeps about so many points.</summary>
    private const int Points = 500;

    internal FreeRun(FreeRunner runner)
    {
        (Input, Frequency, Periods) = (runner.Burst.Input, runner.Burst.Frequency, runner.Burst.Periods);
        GrowthPerSecond = runner.Rate;
        var kept = runner.Course.Chunk(1 + runner.Course.Count / Points).Select(part => part[0]).ToArray();
        Seconds = [.. kept.Select(point => point.Seconds)];
        Decades = [.. kept.Select(point => point.Decades)];
    }

    /// <summary>Where the sine enters.</summary>
    public LoopInput Input { get; }

    /// <summary>The frequency of the sine.</summary>
    public Frequency Frequency { get; }

    /// <summary>The whole periods for which the sine lasts.</summary>
    public int Periods { get; }

    /// <summary>The rate at which the state grows in the second half of the run; negative if it decays.</summary>
    public double GrowthPerSecond { get; }

    /// <summary>The times of the curve, from the end of the sine.</summary>
    public IReadOnlyList<double> Seconds { get; }

    /// <summary>At each time, the powers of ten by which the state has grown since the end of the sine.</summary>
    public IReadOnlyList<double> Decades { get; }
}
