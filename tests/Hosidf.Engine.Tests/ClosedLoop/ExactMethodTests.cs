namespace Hosidf.Engine.Tests;

public class ExactMethodTests
{
    // The counts come from event-driven simulation with SciPy.
    [Theory]
    [InlineData(1, 38, false)]
    [InlineData(5, 18, false)]
    [InlineData(36.8, 6, false)]
    [InlineData(37, 4, true)]
    [InlineData(37.1, 2, false)]
    public void FindsEveryResetAndEachLiesOnAZeroOfTheTrigger(double hertz, int resets, bool hasEvenOrders)
    {
        var response = ClosedLoop.Solve(PciPid, Hz(hertz));
        Assert.Equal(resets, response.ResetPhases.Count);
        Assert.Equal(hasEvenOrders, response.Orders.Contains(2));
        Assert.Equal(199, response.Orders[^1]);
        Assert.All(response.ResetPhases, phase => Near(0, response.Error.At(phase), 1e-11, response.Error.Peak));
    }

    [Theory]
    [InlineData(5)]
    [InlineData(37)]
    [InlineData(100)]
    public void TheWaveformIsTheSumOfItsHarmonics(double hertz)
    {
        var error = ClosedLoop.Solve(PciPid, Hz(hertz), new() { Harmonics = 20_000 }).Error;
        Assert.All([0.3, 2, 4.4], phase => Near(error.Series.At(phase), error.At(phase), 1e-10, error.Peak));
        Near(error.Series.Rms, error.Rms, 1e-12);
        Near(error.Series.Peak, error.Peak, 1e-9);
    }

    [Fact]
    public void ThePeakOfASpikyControlDoesNotDependOnTheNumberOfHarmonics()
    {
        var few = ClosedLoop.Solve(CglpPid, Hz(5), new() { Harmonics = 1 }).Control;
        var many = ClosedLoop.Solve(CglpPid, Hz(5), new() { Harmonics = 100_000 }).Control;
        Near(many.Series.Peak, few.Peak, 1e-4);
    }

    [Fact]
    public void AResetThatTurnsTheTriggerBackEndsInAnAnswerOrAName()
    {
        // The plant has one lag, so a reset changes the slope of the trigger at once.
        var loop = new ResetLoop { Reset = ResetElement.FromBase(1 / S, 0), Plant = 1 / (S + 1) };
        var responses = ClosedLoop.Sweep(loop, Frequency.LogSpaced(Rad(0.02), Rad(20), 30));
        Assert.All(responses, response =>
            Assert.True(response.Status is ResponseStatus.Ok or ResponseStatus.Chattering, response.Reason));
        Assert.All(responses.Where(response => response.Reason is null), response =>
            Assert.All(response.ResetPhases, phase =>
                Near(0, response.Control.At(phase + 1e-11), 1e-8, response.Control.Peak)));
        Assert.Contains(responses, response => response.ResetPhases.Count > 2);
    }

    [Fact]
    public void AnOrbitThatRepelsIsNoAnswer()
    {
        // Frequent resets lower the element's gain for slow signals, and this loop is only conditionally stable.
        var response = ClosedLoop.Solve(CglpPid, Hz(10_000));
        Assert.Equal(ResponseStatus.NoSteadyState, response.Status);
    }

    [Fact]
    public void ResetsCanHoldALoopWhoseBaseIsUnstable()
    {
        // s³ + 2s² + s + 2.2 has roots to the right of the axis, but a Clegg integrator lags less than a linear one.
        var loop = new ResetLoop { Reset = ResetElement.FromBase(2.2 / S, 0), Plant = 1 / (S + 1).Pow(2) };
        var response = ClosedLoop.Solve(loop, Rad(2));
        Assert.Equal(ResponseStatus.Ok, response.Status);
        Assert.Contains(response.Warnings, warning =>
            warning.Contains("base-linear loop is unstable", StringComparison.Ordinal));
        Near(response.Error.Series.Rms, response.Error.Rms, 1e-9);
    }

    [Fact]
    public void ACleggIntegratorBesideALinearOneEqualsAPartialReset()
    {
        // On a symmetric orbit with two resets the sum of the two states jumps as one integrator with γ = (1 - p) / (1
        // + p).
        var parallel =
            PciPid with { Reset = ResetElement.FromBase(0.25 * 24 * Math.PI / S, 0), C2 = 1 + 0.75 * 24 * Math.PI / S };
        var partial = PciPid with { Reset = ResetElement.FromBase(24 * Math.PI / S, 0.75 / 1.25) };
        SameSteadyState(ClosedLoop.Solve(partial, Hz(100)), ClosedLoop.Solve(parallel, Hz(100)), 1e-10);
    }
}
