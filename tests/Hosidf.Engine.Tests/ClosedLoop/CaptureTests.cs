namespace Hosidf.Engine.Tests;

/// <summary>The orbit that the search takes, against the same transient followed for far longer.</summary>
public class CaptureTests
{
    // With γ = -0.5 the region of six resets ends near 69.7 Hz, and two resets are stable on both sides of its end.
    [Theory]
    [InlineData(0)]
    [InlineData(1e-4)]
    public void TheTransientStaysWithTheOrbitThatCapturedIt(double delay)
    {
        var loop = CglpPid with
        {
            Reset = ResetElement.FromBase(1 / Lead(244.8), -0.5),
            Plant = Stage * TransferFunction.Delay(delay),
        };
        var model = new ContinuousTime(loop);
        var counts = Frequency.LogSpaced(Hz(62), Hz(76), 150).Select(frequency =>
        {
            var forced = model.Closed.Forced(frequency.RadiansPerSecond, LoopInput.Reference);
            var transient = Transient.FromRest(Kernel.At(TimeModel.Of(model)!, forced));
            while (transient.Period < 300)
            {
                transient.Advance();
            }

            var response = ClosedLoop.Solve(loop, frequency);
            return (Followed: transient.Log.Latest(2 * response.Periods).Jumps.Length,
                Found: response.ResetPhases.Count);
        }).ToArray();

        Assert.All(counts, count => Assert.Equal(count.Followed, count.Found));
        Assert.Contains((2, 2), counts);
        Assert.Contains(counts, count => count.Found > 2);
    }
}
