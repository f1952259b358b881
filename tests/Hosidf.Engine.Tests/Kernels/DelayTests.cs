namespace Hosidf.Engine.Tests;

/// <summary>Loops with a delay, against rational loops that equal them or come close by a known amount.</summary>
public class DelayTests
{
    private static readonly TransferFunction Late = TransferFunction.Delay(1e-4);

    // Below 0.1 Hz resets come within one delay of each other, where the approximant adds zeros of its own.
    [Theory]
    [InlineData(0.1)]
    [InlineData(5)]
    [InlineData(20)]
    [InlineData(100)]
    public void AShortDelayMatchesItsPadeApproximantWithAnyNumberOfResets(double hertz)
    {
        var x = S * 2e-5;
        var pade = (120 - 60 * x + 12 * x * x - x.Pow(3)) / (120 + 60 * x + 12 * x * x + x.Pow(3));
        var delayed = ClosedLoop.Solve(PciPid with { Plant = Stage * TransferFunction.Delay(2e-5) }, Hz(hertz));
        SameSteadyState(ClosedLoop.Solve(PciPid with { Plant = Stage * pade }, Hz(hertz)), delayed, 1e-8);
        Assert.InRange(delayed.TruncationError!.Value, 0, 1e-8);
    }

    [Fact]
    public void UnequalHalfPeriodsAreSolved() => SameSteadyState(
        ClosedLoop.Solve(PciPid, Hz(37)),
        ClosedLoop.Solve(PciPid with { Plant = Stage * TransferFunction.Delay(1e-12) }, Hz(37)),
        1e-7);

    [Theory]
    [InlineData(3)]
    [InlineData(40)]
    [InlineData(700)]
    [InlineData(3000)]
    public void TheWaveformIsTheSumOfItsHarmonicsAndZeroAtEachReset(double hertz)
    {
        // The harmonics come from exp(-sT) itself, and the waveform from the walk in time.
        var response = ClosedLoop.Solve(CglpPid with { Plant = Stage * Late }, Hz(hertz), new() { Harmonics = 50_000 });
        foreach (var signal in new[] { response.Error, response.Output })
        {
            Assert.All([0.3, 2, 4.4], phase => Near(signal.Series.At(phase), signal.At(phase), 1e-9, signal.Peak));
            Near(signal.Series.Rms, signal.Rms, 1e-10);
        }

        Assert.All(response.ResetPhases, phase => Near(0, response.Error.Series.At(phase), 1e-9, response.Error.Peak));
    }

    [Theory]
    [InlineData(10)]
    [InlineData(120)]
    public void ADelayMayBeSplitOverTheBlocksOfTheLoop(double hertz)
    {
        var split = CglpPid with
        {
            C1 = TransferFunction.Delay(1e-6),
            C3 = (TransferFunction)CglpPid.C3 * TransferFunction.Delay(3.7e-5),
            Plant = Stage * TransferFunction.Delay(6.2e-5),
        };
        var (expected, actual) =
            (ClosedLoop.Solve(CglpPid with { Plant = Stage * Late }, Hz(hertz)), ClosedLoop.Solve(split, Hz(hertz)));
        Near(expected.Error.Harmonic(3), actual.Error.Harmonic(3), 1e-9);
        Near(expected.Error.Peak, actual.Error.Peak, 1e-9);
        Near(expected.Control.Peak, actual.Control.Peak, 1e-9);
    }

    [Theory]
    [InlineData(LoopInput.Reference)]
    [InlineData(LoopInput.Disturbance)]
    [InlineData(LoopInput.Noise)]
    public void TheLoopStartsAtRest(LoopInput input)
    {
        // Until the first reset the loop is linear. With 1/s and a delay of 1, the method of steps gives it by hand.
        var loop = new ResetLoop
        {
            Reset = ResetElement.FromBase(1e-9 / (S + 1), 0),
            C2 = 1,
            Plant = TransferFunction.Delay(1) / S,
        };
        var model = new ContinuousTime(loop);
        var transient = Transient.FromRest(Kernel.At(TimeModel.Of(model)!, model.Closed.Forced(2, input)));
        while (!transient.Advance())
        {
        }

        // From t = 1 to 2, e = ±(sin 2t - sin²(t - 1)) under r and n. Under d it is zero until 1, and its first zero
        // is that of ∫ sin 2t less its echoes.
        var time = transient.Log.Last.Time + transient.Period * Math.PI;
        Near(0, input == LoopInput.Disturbance
            ? Echoes(time) : Math.Sin(2 * time) - Math.Pow(Math.Sin(time - 1), 2), 1e-7, 1);
        Assert.InRange(time, 1.2, 4);

        static double Echoes(double t) =>
            Math.Pow(Math.Sin(t - 1), 2)
            - ((t - 2) / 2 - Math.Sin(2 * (t - 2)) / 4)
            + (Math.Pow(t - 3, 2) - Math.Pow(Math.Sin(t - 3), 2)) / 4;
    }

    [Fact]
    public void WhichOrbitsAttractDoesNotChangeWithATinyDelay()
    {
        // The lead in the trigger makes the two-reset solution repel over a part of the band.
        var loop = new ResetLoop
        {
            Reset = ResetElement.FromBase(1 / (S + 1), 0),
            Cs = (5 * S + 1) / (S / 5 + 1),
            Plant = 10 * (S / 2 + 1) / (S + 1).Pow(2) / (S / 20 + 1),
        };
        static bool Attracts(ResetLoop loop, Frequency frequency)
        {
            var model = new ContinuousTime(loop);
            var kernel = Kernel.At(TimeModel.Of(model)!, model.Closed.Forced(frequency.RadiansPerSecond, default));
            return Attractor.Of(kernel, kernel.Complete(ResetInstants.ClosedForm(kernel)!), 1) is not null;
        }

        var delayed = loop with { C4 = TransferFunction.Delay(1e-9) };
        var verdicts = Frequency.LogSpaced(Rad(0.5), Rad(8), 15).Select(x => (Attracts(loop, x), Attracts(delayed, x)));
        Assert.Equal([(false, false), (true, true)], verdicts.Distinct().Order());
    }

    [Theory]
    [InlineData(0.02)]
    [InlineData(0.2)]
    public void AnInnerLoopWithADelayEqualsTheSameFeedbackOutside(double hertz)
    {
        // Under a disturbance e = -y, so feedback round the plant is a path in parallel with the element. The plant is
        // unstable, so a second copy of its poles in the inner loop would show.
        var (plant, damper) = (TransferFunction.Delay(0.05) / (S * S - 0.1 * S + 1), (2 * S + 1) / (S / 20 + 1));
        var outside = new ResetLoop { Reset = ResetElement.FromBase(0.8 / S, 0), C2 = damper, Plant = plant };
        var inside = outside with { C2 = 0, Plant = LinearSystem.Divide(plant, LinearSystem.Add(1, plant * damper)) };
        var options = new ClosedLoopOptions { Input = LoopInput.Disturbance };
        var (expected, actual) =
            (ClosedLoop.Solve(outside, Hz(hertz), options), ClosedLoop.Solve(inside, Hz(hertz), options));
        Near(expected.Error.Harmonic(3), actual.Error.Harmonic(3), 1e-8);
        Near(expected.Error.Peak, actual.Error.Peak, 1e-8);
    }

    [Fact]
    public void OnlyAResponseThatGrowsIsUnstable()
    {
        var held = CglpPid with { Plant = Stage * TransferFunction.Delay(6e-4) };
        Assert.Equal(ResponseStatus.Ok, ClosedLoop.Solve(held, Hz(100)).Status);
        Assert.Equal(
            ResponseStatus.NotApplicable,
            ClosedLoop.Solve(held, Hz(100), new() { Method = ClosedLoopMethod.Zhang }).Status);
        Assert.Equal(
            ResponseStatus.Unstable,
            ClosedLoop.Solve(CglpPid with { Plant = Stage * TransferFunction.Delay(3e-3) }, Hz(100)).Status);
    }
}
