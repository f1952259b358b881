using System.Numerics;

namespace Hosidf.Engine.Tests;

/// <summary>The series kernel against the state-space kernel, which reaches the same K by other mathematics.</summary>
public class SeriesKernelTests
{
    private static readonly ResetLoop Measured = CglpPid with { Plant = Measure(Stage, 0.5, 50_000, 2000) };

    [Theory]
    [InlineData(20)]
    [InlineData(77)]
    [InlineData(300)]
    public void APlantOf2000PointsMatchesItsModel(double hertz) =>
        SameSteadyState(ClosedLoop.Solve(CglpPid, Hz(hertz)), ClosedLoop.Solve(Measured, Hz(hertz)), 1e-4);

    [Theory]
    [InlineData(5)]
    [InlineData(20)]
    [InlineData(100)]
    public void ADelayMatchesItsPadeApproximantWithAnyNumberOfResets(double hertz)
    {
        var x = S * 2e-5;
        var pade = (120 - 60 * x + 12 * x * x - x.Pow(3)) / (120 + 60 * x + 12 * x * x + x.Pow(3));
        var delayed = ClosedLoop.Solve(PciPid with { Plant = Stage * TransferFunction.Delay(2e-5) }, Hz(hertz));
        SameSteadyState(ClosedLoop.Solve(PciPid with { Plant = Stage * pade }, Hz(hertz)), delayed, 1e-8);
        Assert.InRange(delayed.TruncationError!.Value, 0, 1e-8);
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(3000)]
    public void TheTruncationErrorCoversTheTrueError(double topHz)
    {
        var response = ClosedLoop.Solve(CglpPid with { Plant = Measure(Stage, 0.5, topHz, 3000) }, Hz(60));
        Assert.InRange(response.TruncationError!.Value, 1e-5, 0.05);
        Near(ClosedLoop.Solve(CglpPid, Hz(60)).Error.Peak, response.Error.Peak, response.TruncationError.Value);
        Assert.Contains(response.Warnings, warning => warning.Contains("measured band", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void ABandMayStartAboveTheLoopsSlowModes(int lags)
    {
        var plant = (1 / (S + 1)).Pow(lags);
        var loop = new ResetLoop { Reset = ResetElement.FromBase(1 / (S / 20 + 1), 0.5), C3 = 5, Plant = plant };
        var response = ClosedLoop.Solve(loop with { Plant = Measure(plant, 1, 1000, 301) }, Hz(2));
        SameSteadyState(ClosedLoop.Solve(loop, Hz(2)), response, 1e-4);
    }

    [Fact]
    public void ANoisyPlantOnALinearGridIsSolvedToAboutItsNoise()
    {
        var random = new Random(1);
        double Noise() => 0.04 * (random.NextDouble() - 0.5);
        var grid = Enumerable.Range(1, 2000).Select(line => Hz(2 * line)).ToArray();
        var values = grid.Select(line => Stage.ResponseAt(line) * new Complex(1 + Noise(), Noise()));
        var noisy = CglpPid with { Plant = new MeasuredResponse(grid, values) };
        Assert.All(Frequency.LogSpaced(Hz(20), Hz(500), 12), frequency => Near(
            ClosedLoop.Solve(CglpPid, frequency).Error.Peak, ClosedLoop.Solve(noisy, frequency).Error.Peak, 0.06));
    }

    [Fact]
    public void ATriggerThatBouncesInsideTheBandsBlurGivesNoAnswer()
    {
        var loop = new ResetLoop { Reset = ResetElement.FromBase(1 / S, -0.5), C2 = 1, Plant = 1 / (S + 1) };
        Assert.True(ClosedLoop.Solve(loop, Rad(0.1)).ResetPhases.Count > 2);
        var response = ClosedLoop.Solve(loop with { Plant = Measure(loop.Plant, 1e-3, 20, 500) }, Rad(0.1));
        Assert.Contains(response.Status, new[] { ResponseStatus.OutOfBand, ResponseStatus.NotSolved });
    }

    [Fact]
    public void ABandThatHoldsTooFewHarmonicsGivesNoAnswer() => Assert.Equal(
        ResponseStatus.OutOfBand,
            ClosedLoop.Solve(CglpPid with { Plant = Measure(Stage, 0.5, 250, 500) }, Hz(100)).Status);

    [Fact]
    public void BrokenSymmetryIsNotGivenTheTwoResetAnswer() => Assert.Equal(
        ResponseStatus.NotSolved,
            ClosedLoop.Solve(PciPid with { Plant = Stage * TransferFunction.Delay(1e-12) }, Hz(37)).Status);

    [Fact]
    public void BothKernelsAgreeOnWhichOrbitsAttract()
    {
        // The lead in the trigger makes the two-reset solution repel over a part of the band.
        var loop = new ResetLoop
        {
            Reset = ResetElement.FromBase(1 / (S + 1), 0),
            Cs = (5 * S + 1) / (S / 5 + 1),
            Plant = 10 * (S / 2 + 1) / (S + 1).Pow(2) / (S / 20 + 1),
        };
        var (rational, delayed) = (LoopModel.Of(loop), LoopModel.Of(loop with { C4 = TransferFunction.Delay(1e-9) }));
        static bool Attracts(Kernel kernel) => kernel.Attracts(kernel.Complete(ResetInstants.ClosedForm(kernel)!));
        var verdicts = Frequency.LogSpaced(Rad(0.5), Rad(8), 15).Select(frequency =>
        {
            var forced = rational.Closed.Forced(frequency.RadiansPerSecond, LoopInput.Reference);
            return (Attracts(new StateSpaceKernel(loop.Reset, rational.Realisation!, forced)),
                Attracts(new SeriesKernel(delayed, forced)));
        });
        Assert.Equal([(false, false), (true, true)], verdicts.Distinct().Order());
    }
}
