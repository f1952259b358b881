using System.Numerics;

namespace Hosidf.Engine.Tests;

public class OpenLoopTests
{
    private static readonly ResetLoop Clegg = Alone(ResetElement.FromBase(1 / S, 0));
    private static readonly ResetLoop Fore = Alone(ResetElement.FromBase(1 / (S + 1), 0));

    // Computed in Octave with the public MATLAB code of van Eijk, Heinen and Hosseini, at 1 rad/s.
    [Theory]
    [InlineData("clegg", 1, 1.273239545, -1)]
    [InlineData("clegg", 3, 0.4244131816, 0)]
    [InlineData("fore", 1, 0.6660326518, -0.3339673482)]
    [InlineData("fore", 3, 0.09961959108, 0.03320653036)]
    [InlineData("shaped", 1, 0.4591304242, -0.1730433934)]
    [InlineData("shaped", 3, -0.1467532154, 0.01332976935)]
    [InlineData("two states", 1, 0.5550916315, -0.4449083685)]
    public void MatchesPublishedCode(string element, int order, double real, double imaginary)
    {
        var loop = element switch
        {
            "clegg" => Clegg,
            "fore" => Fore,
            "shaped" => Fore with { Cs = (2 * S + 1) / (0.2 * S + 1) },
            _ => Alone(ResetElement.FromStateSpace([[0, 1], [-1, -1]], [0, 1], [1, 0], 0, gamma: 0)),
        };
        Near(new Complex(real, imaginary), OpenLoop.Solve(loop, Rad(1)).Element.Harmonic(order), 1e-9);
    }

    [Fact]
    public void ACleggIntegratorGivesOneLessTheCosineWithoutOvershoot()
    {
        var response = OpenLoop.Solve(Clegg, Rad(1), harmonics: 3);
        Assert.Equal([1, 3, 5], response.Orders);
        Assert.Equal([0, Math.PI], response.ResetPhases, (a, b) => Math.Abs(a - b) < 1e-15);
        Near(1 - Math.Cos(2), response.Output.At(2), 1e-13);
        Near(-1 + Math.Cos(2), response.Output.At(2 + Math.PI), 1e-13);
        Near(2, response.Output.Peak, 1e-13);
        Near(Math.Sqrt(1.5), response.Output.Rms, 1e-13);
        Assert.Null(response.TruncationError);
    }

    [Fact]
    public void C1TurnsHarmonicNByNTimesItsPhaseAndADelayShiftsTheWaveform()
    {
        var response = OpenLoop.Solve(Clegg with { C1 = 2 / (S + 1), Plant = TransferFunction.Delay(5) }, Rad(1));
        Near(4 / (3 * Math.PI), response.Element.Harmonic(3), 1e-14);
        Near(1 - Math.Cos(2), response.Element.At(2), 1e-13);
        Near(Complex.FromPolarCoordinates(Math.Sqrt(2) * 4 / (3 * Math.PI), -3 * (Math.PI / 4 + 5)),
            response.Output.Harmonic(3), 1e-14);
        Near(Math.Sqrt(2) * (1 - Math.Cos(2)), response.Output.At(2 + Math.PI / 4 + 5), 1e-13);
    }

    [Fact]
    public void AMeasuredPlantCutsTheOrdersAndSaysSo()
    {
        var loop = CglpPid with { Plant = Measure(Stage, 1, 5000, 2000) };
        var (response, model) = (OpenLoop.Solve(loop, Hz(100)), OpenLoop.Solve(CglpPid, Hz(100)));
        Assert.Equal(49, response.Orders[^1]);
        Assert.Contains("left out", Assert.Single(response.Warnings), StringComparison.Ordinal);
        Near(model.Output.Peak, response.Output.Peak, response.TruncationError!.Value);
        Assert.InRange(response.TruncationError.Value, 0, 1e-3);
        Assert.Equal(ResponseStatus.OutOfBand, OpenLoop.Solve(loop, Hz(0.5)).Status);
        Assert.Equal(ResponseStatus.OutOfBand, OpenLoop.Solve(loop, Hz(5001)).Status);
    }

    [Fact]
    public void AnUnstableElementDivergesOnlyWhereItOutgrowsItsReset()
    {
        // The multiplier is 0.5 e^(π/ω), which is 1 at ω = π / ln 2.
        var loop = Alone(ResetElement.FromBase(1 / (S - 1), 0.5));
        Assert.Equal(ResponseStatus.Ok, OpenLoop.Solve(loop, Rad(1.001 * Math.PI / Math.Log(2))).Status);
        var response = OpenLoop.Solve(loop, Rad(0.999 * Math.PI / Math.Log(2)));
        Assert.Equal(ResponseStatus.Unstable, response.Status);
        Assert.Empty(response.Orders);
        Assert.Throws<InvalidOperationException>(() => response.Output);
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(0.05)]
    public void AnElementThatGrowsByManyPowersOfTenKeepsItsDigits(double omega)
    {
        // From each reset m = (ω e^t - sin ωt - ω cos ωt) / (1 + ω²). Its integral y mirrors, and is largest at an end.
        var element = ResetElement.FromBase(1 / (S - 1), 0);
        var response = OpenLoop.Solve(new() { Reset = element, Plant = 1 / S }, Rad(omega));
        var growth = Math.PI / omega;
        Near(omega * (Math.Exp(growth) + 1) / (1 + omega * omega), response.Element.Peak, 1e-12);
        Near((omega * (Math.Exp(growth) - 1) - 2 / omega) / (2 + 2 * omega * omega), response.Output.Peak, 1e-12);
    }

    [Fact]
    public void AGrowingModeThatWouldDrownAnotherIsRefused()
    {
        var loop = Alone(ResetElement.FromBase(1 / (S - 1) / (S + 2), 0, 0));
        Assert.Equal(ResponseStatus.Ok, OpenLoop.Solve(loop, Rad(0.3)).Status);
        Assert.Equal(ResponseStatus.NotSolved, OpenLoop.Solve(loop, Rad(0.1)).Status);
        Assert.True(Complex.IsNaN(OpenLoop.LoopGain(loop, Rad(0.1))));
    }

    [Fact]
    public void ResonanceAndASilentTriggerAreNamed()
    {
        Assert.Equal(
            ResponseStatus.NoSteadyState, OpenLoop.Solve(Clegg with { Plant = 1 / (S * S + 9) }, Rad(1)).Status);
        Assert.Equal(ResponseStatus.Ok, OpenLoop.Solve(Clegg with { Plant = 1 / (S * S + 4) }, Rad(1)).Status);
        Assert.Equal(ResponseStatus.NotApplicable, OpenLoop.Solve(Clegg with { Cs = 0 }, Rad(1)).Status);
    }
}
