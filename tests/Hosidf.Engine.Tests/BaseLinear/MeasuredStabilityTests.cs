using System.Numerics;
using static Hosidf.Engine.StabilityVerdict;
using static Hosidf.Engine.Tests.Noisy;

namespace Hosidf.Engine.Tests;

/// <summary>Verdicts on tables, against Routh's criterion or the poles of the plant that was measured.</summary>
public class MeasuredStabilityTests
{
    private static readonly IReadOnlyList<Frequency> Sparse = Frequency.LogSpaced(Hz(1), Hz(2000), 100);

    private static StabilityCondition Judge(ResetLoop loop) => Stability.Check(loop).BaseLinear;

    [Theory]
    [InlineData(3, Unstable)]
    [InlineData(5, Certified)]
    public void A_levitated_mass_needs_more_stiffness_than_it_loses(double gain, StabilityVerdict verdict) =>
        Assert.Equal(verdict, Judge(new()
        {
            C3 = gain * Corner(30) / Corner(300),
            Plant = Of(1e4 / (S * S - 4e4), Sparse, 0.003),
        }).Verdict);

    [Theory]
    [InlineData(1.03)]
    [InlineData(0.97)]
    public void A_light_mode_between_two_points_decides_as_it_does_in_the_model(double zero)
    {
        var loop = new ResetLoop
        {
            C3 = 1e5 * Corner(30) / Corner(300),
            Plant = Mode(zero * 345, 0.001) / Mode(345, 0.001) / (S * S),
        };

        Assert.Equal(zero > 1 ? Unstable : Certified, Judge(loop).Verdict);
        Assert.Equal(Judge(loop).Verdict, Judge(loop with { Plant = Of(loop.Plant, Sparse, 1e-4) }).Verdict);
    }

    [Fact]
    public void A_loop_at_its_limit_gets_no_verdict_and_no_numbers_from_noisy_data()
    {
        // Three equal lags are stable up to a gain of 8.
        var loop = new ResetLoop { C3 = 8.004, Plant = Of(1 / Corner(50).Pow(3), Sparse, 0.02) };

        Assert.Equal(NotCertified, Judge(loop).Verdict);
        Assert.Contains("Measure there with", Judge(loop).Reason, StringComparison.Ordinal);
        Assert.Equal(ResponseStatus.NotSolved, ClosedLoop.Solve(loop, Hz(10)).Status);
        Assert.Equal(Certified, Judge(loop with { C3 = 7 }).Verdict);
        Assert.Equal(Unstable, Judge(loop with { C3 = 9 }).Verdict);
    }

    [Fact]
    public void An_outlier_at_a_harmonic_does_not_reach_the_closed_loop()
    {
        var grid = EvenGrid(4000, 400);
        var spoilt = Of(Stage, grid, 1e-4).Unstated((value, i) => grid[i] == Hz(300) ? -3 * value : value);

        var response = ClosedLoop.Solve(CglpPid with { Plant = spoilt }, Hz(100));

        Near(ClosedLoop.Solve(CglpPid, Hz(100)).Error.Harmonic(3), response.Error.Harmonic(3), 2e-3);
        Assert.Contains(response.CodedWarnings, warning => warning.Code == "outliers-ignored");
    }

    [Fact]
    public void Resets_can_hold_an_unstable_loop_on_a_clock_round_a_measured_plant()
    {
        var clock = new Sampling { Rate = Hz(20) };
        var loop =
            new ResetLoop { Reset = ResetElement.FromBase(2.2 / S, 0), Plant = 1 / (S + 1).Pow(2), Sampling = clock };
        var grid = Frequency.LogSpaced(Hz(0.01), Hz(9.9), 200);

        // The held response of 1/(s + 1)^2, from its step response 1 - (1 + t) e^-t.
        var (time, pole) = (0.05, Math.Exp(-0.05));
        var held = grid.Select(at => Complex.FromPolarCoordinates(1, at.RadiansPerSecond * time))
            .Select(z => 1 - (z - 1) / (z - pole) - time * pole * (z - 1) / ((z - pole) * (z - pole)));
        var measured = loop with { Plant = new MeasuredResponse(grid, held) };

        Assert.Equal(Unstable, Judge(measured).Verdict);
        SameSteadyState(ClosedLoop.Solve(loop, Hz(0.25)), ClosedLoop.Solve(measured, Hz(0.25)), 1e-3);
    }

    [Fact]
    public void A_delay_inside_an_unstable_plant_is_counted_on_a_clock()
    {
        // Positive feedback round a delayed lag leaves one unstable pole, so a gain above 1 is needed.
        var lag = Delay(0.01) / (S + 1);
        var plant = LinearSystem.Divide(lag, LinearSystem.Subtract(1, 2 * lag));
        var loop = new ResetLoop { Plant = plant, Sampling = new() { Rate = Hz(100) } };

        Assert.Equal(Unstable, Judge(loop with { C3 = 0.5 }).Verdict);
        Assert.Equal(Certified, Judge(loop with { C3 = 3 }).Verdict);
    }

    [Fact]
    public void A_fit_that_is_cancelled_leaves_nothing_behind()
    {
        var loop = CglpPid with { Plant = Of(Stage, LogGrid, 0.01) };

        Assert.ThrowsAny<OperationCanceledException>(() => ClosedLoop.Solve(loop, Hz(100), null, new(canceled: true)));
        Assert.True(ClosedLoop.Solve(loop, Hz(100)).HasAnswer);
    }
}
