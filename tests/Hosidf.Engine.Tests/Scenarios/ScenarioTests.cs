using static Hosidf.Engine.Tests.Sampled.SampledLoops;

namespace Hosidf.Engine.Tests;

public class ScenarioTests
{
    private static readonly ScenarioOptions Traced = new() { KeepsTraces = true };

    /// <summary>
    /// Without a plant the error is the reference, and without a controller the force the feedforward.
    /// </summary>
    private static readonly ResetLoop Open = At(new() { Plant = 0, C3 = 0 }, 1000, 0);

    /// <summary>y[k+1] = y[k] + e[k] / 2, so the error halves with each sample.</summary>
    private static readonly ResetLoop Halving = At(new() { Plant = 1 / S, C3 = 500 }, 1000, 0);

    // A move that reaches every bound lasts the sum of its widths. One that reaches only its last has that on for a
    // time t, and covers a t^2, 2 j t^3 or 8 s t^4 in 2 t, 4 t or 8 t.
    [Theory]
    [InlineData(6, new[] { 2.0, 4, 20, 400 }, 3 + 0.5 + 0.2 + 0.05)]
    [InlineData(-4, new[] { 100.0, 1 }, 4)]
    [InlineData(2, new[] { 100.0, 100, 8 }, 2)]
    [InlineData(8, new[] { 100.0, 100, 100, 16 }, 4)]
    public void AMoveTakesTheTimeThatItsBoundsAllow(double distance, double[] bounds, double seconds) =>
        Assert.Equal(seconds, new MoveSource(distance, bounds).Seconds, 1e-12);

    [Fact]
    public void RandomMovesKeepTheirBoundsAndArrive()
    {
        var random = new Random(3);
        for (var trial = 0; trial < 40; trial++)
        {
            double[] bounds =
                [.. Enumerable.Range(1, 2 + trial % 3).Select(n => Math.Pow(60, n * random.NextDouble()))];
            var move = new MoveSource(trial % 2 == 0 ? 1 : -0.1, bounds);
            Feedforward[] reading =
                [new() { Velocity = 1 }, new() { Acceleration = 1 }, new() { Jerk = 1 }, new() { Snap = 1 }];
            var runs = bounds.Select((_, i) => new Scenario
            {
                Reference = [move],
                Feedforward = reading[i],
                Seconds = move.Seconds + 0.01,
            }.Run(Open, Traced)).ToArray();

            Assert.All(runs, (run, i) => Assert.InRange(run.Figures!.PeakForce, 0, bounds[i] * (1 + 1e-9)));
            Assert.Equal(bounds[^1], runs[^1].Figures!.PeakForce, 1e-9 * bounds[^1]);
            Assert.Equal(move.Distance, runs[0].Trace!.Force.Sum() / 1000, 1e-3);
            var position = runs[0].Trace!.Reference;
            Assert.InRange(position.Zip(position.Skip(1), (a, b) => Math.Abs(b - a)).Max(), 0, bounds[0] / 999.999);
        }
    }

    [Fact]
    public void ALongMoveCruisesWithoutDrift()
    {
        var move = new MoveSource(100, 1, 1e3, 1e7, 1e12);

        var trace = new Scenario { Reference = [move], Seconds = 101 }.Run(Open, Traced).Trace!;

        Assert.Equal(90 - (1e-3 + 1e-4 + 1e-5) / 2, trace.Reference[90_000], 1e-12);
    }

    [Fact]
    public void TheFiguresOfAGeometricDecayHaveTheirClosedForms()
    {
        var scenario =
            new Scenario { Reference = [new StepSource(-2)], Seconds = 0.1, Band = 0.1, WindowSeconds = 0.002 };

        var figures = scenario.Run(Halving).Figures!;

        Assert.Equal((2, 0.005, 0, 1000),
            (figures.PeakError, figures.SettlingSeconds, figures.Overshoot, figures.PeakForce));
        Assert.Equal(Math.Sqrt(4 / 0.75 / 100), figures.RmsError, 1e-14);
        Assert.Equal((1.5, 0.5), (figures.Ma, figures.Msd));
        Assert.Null((scenario with { Band = 1e-9, Seconds = 0.01 }).Run(Halving).Figures!.SettlingSeconds);
    }

    [Fact]
    public void MsdIsNotLostBesideAnOffset()
    {
        Source[] reference = [new StepSource(1e6), new SineSource(Hz(50), 1e-3)];

        var figures = new Scenario { Reference = reference, Seconds = 1, WindowSeconds = 0.1 }.Run(Open).Figures!;

        Near(1e-3 / Math.Sqrt(2), figures.Msd!.Value, 1e-6);
    }

    [Fact]
    public void ARecordingIsDifferentiatedForItsFeedforward()
    {
        var parabola = new RecordedSource(Enumerable.Range(0, 100).Select(k => 3e-6 * k * k), Hz(1000));
        var scenario =
            new Scenario { Reference = [parabola], Feedforward = new() { Acceleration = 2, LeadSeconds = 0.0015 } };

        var trace = scenario.Run(Open, Traced).Trace!;

        Assert.Equal(100, trace.Force.Count);
        Assert.Equal(12, trace.Force[50], 1e-9);
        Assert.Equal(3e-6 * (48 * 48 + 49 * 49) / 2, trace.Reference[50], 1e-15);
    }

    // White noise n gives y[k+1] = y[k] / 2 - n[k] / 2, whose variance is a third of the noise's.
    [Theory]
    [InlineData(0)]
    [InlineData(1e-9)]
    public void WhiteNoiseGivesTheVarianceOfItsRecursion(double resolution)
    {
        Source[] halves = [new ShapedSource(1), new TabulatedSource([0, 500], [0.004, 0.004])];

        var result = new Scenario { Noise = halves }
            .Run(Halving, Traced with { Hardware = new() { Resolution = resolution } });

        Near(1, result.Figures!.RmsError, 1e-7);
        Near(1, result.Parts[LoopInput.Noise].Rms, 1e-7);
        Near(1, Math.Sqrt(result.Trace!.Error.Average(error => error * error)), 0.04);

        // Half of the power of 1/|z - 1/2|^2 lies below the angle 2 atan(1/3).
        var spectrum = result.Spectrum!;
        var median = spectrum.Hertz.Where((_, i) => spectrum.Cumulative[i] > Math.Sqrt(0.5)).First();
        Near(1000 * Math.Atan(1.0 / 3) / Math.PI, median, 0.06);
    }

    [Fact]
    public void ANarrowPeakKeepsItsPowerAndTheSignalIsGaussian()
    {
        var shape = 1 / (S * S / 1e4 + 2e-5 * S / 100 + 1);
        var narrow = new Scenario { Reference = [new ShapedSource(2, shape)] }.Run(Open);
        var wide = new Scenario { Reference = [new ShapedSource(2)], Seconds = 200 }.Run(Open, Traced).Trace!.Error;

        Near(2, narrow.Figures!.RmsError, 1e-6);
        Near(4, wide.Average(x => x * x), 0.02);
        Near(3 * 16, wide.Average(x => x * x * x * x), 0.05);
    }

    [Fact]
    public void TheStandardErrorIsTheScatterOverSeeds()
    {
        var loop = At(PciPid, 2000, 0);
        var scenario = new Scenario { Disturbance = [new ShapedSource(1, 1 / Lead(100))] };

        var runs = Enumerable.Range(1, 12)
            .Select(seed => scenario.Run(loop, new() { Seed = seed, WithBaseLinear = false }).Figures!).ToArray();

        var mean = runs.Average(run => run.RmsError);
        var scatter = Math.Sqrt(runs.Sum(run => Math.Pow(run.RmsError - mean, 2)) / 11);
        Assert.InRange(scatter / runs.Average(run => run.StandardError!.Value), 0.5, 1.7);
    }

    [Fact]
    public void AntiWindupDoesNotDependOnWhereTheIntegratorIsWritten()
    {
        var (pi, lead) = (1 + 20 / S, Lead(10) / Lead(200));
        var plain = At(new() { Plant = 4000 / (S * S) }, 1000, 0);
        ResetLoop[] loops =
        [
            plain with { C3 = pi * lead },
            plain with { C1 = pi * lead },
            plain with { C1 = -1, C3 = -pi * lead },
            plain with { Reset = ResetElement.FromBase(pi * lead, 1) },
            plain with { Reset = ResetElement.FromBase(pi * lead - 20 / S, 1), C2 = 20 / S },
        ];
        var scenario = new Scenario { Reference = [new StepSource(1)], Seconds = 2 };
        var options = Traced with { Hardware = new() { Saturation = (-0.1, 0.2) } };

        // By hand: a parallel integrator that skips a sample, beside the rest of the partial fractions.
        var rest = SampledController.Of(plain with { C3 = pi * lead - 20 / S });
        foreach (var trace in loops.Select(loop => scenario.Run(loop, options).Trace!))
        {
            var (others, integral) = (rest.Run(trace.Error), 0.0);
            foreach (var (k, error) in trace.Error.Index())
            {
                var wanted = others[k] + integral + 0.01 * error;
                Assert.Equal(Math.Clamp(wanted, -0.1, 0.2), trace.Force[k], 1e-8);
                integral += (wanted > 0.2 && error > 0) || (wanted < -0.1 && error < 0) ? 0 : 0.02 * error;
            }

            Assert.InRange(trace.SaturatedSamples.Count, 50, 1500);
        }
    }

    [Fact]
    public void ALimitCycleHasItsSizeAndItsFrequency()
    {
        // A gain that is far too high makes the limit a relay: y moves by 1 each sample, up and down.
        var relay = Halving with { C3 = 1e9 };
        var options = new ScenarioOptions { Hardware = new() { Saturation = (-1000, 1000) } };

        var result = new Scenario { Reference = [new StepSource(3.5)], Seconds = 0.05, Band = 0.1 }.Run(relay, options);

        Assert.Equal((ScenarioStatus.LimitCycle, null), (result.Status, result.Figures!.SettlingSeconds));
        Near(0.5, result.LimitCycle!.Value.Size, 1e-9);
        Near(500, result.LimitCycle.Value.Frequency.Hertz, 1e-9);
    }

    [Theory]
    [InlineData(2001, 0.01, ScenarioStatus.Diverges)]
    [InlineData(3000, 10, ScenarioStatus.Diverges)]
    [InlineData(1999.9, 0.01, ScenarioStatus.Ok)]
    [InlineData(1e-3, 0.01, ScenarioStatus.Ok)]
    public void TheFateIsThatOfThePoleHoweverShortTheRun(double gain, double seconds, ScenarioStatus status) =>
        Assert.Equal(
            status,
                new Scenario { Reference = [new StepSource(1)], Seconds = seconds }
                    .Run(Halving with { C3 = gain }).Status);

    [Fact]
    public void ADisturbanceThatTheLimitCannotMatchDiverges()
    {
        var options = new ScenarioOptions { Hardware = new() { Saturation = (-1, 1) } };

        var result = new Scenario { Disturbance = [new StepSource(2)], Seconds = 0.1 }.Run(Halving, options);

        Assert.Equal(ScenarioStatus.Diverges, result.Status);
    }

    [Fact]
    public void MemoryDoesNotGrowWithTheRun()
    {
        long Allocated(double seconds)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            new Scenario { Reference = [new SineSource(Hz(7), 1)], Seconds = seconds, WindowSeconds = 0.1 }
                .Run(Halving);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        var brief = Allocated(1);
        Assert.InRange(Allocated(1000), 0, brief + 1_000_000);
    }
}
