using System.Numerics;

namespace Hosidf.Engine.Tests.Design;

public class TunerTests
{
    private static readonly TransferFunction S = TransferFunction.S;
    private static readonly TuningOptions Brief = new() { Effort = 0.2 };

    /// <summary>k/(s(s + 1)), with the highest crossover that has 45 degrees: k = √2, at 1 rad/s.</summary>
    private static readonly TuningProblem Servo = new()
    {
        Variables = [new("k", 0.01, 100) { Start = 0.5 }],
        Loops = x => [new ResetLoop { Plant = x[0] / (S * (S + 1)) }],
        Goal = new(DesignMetric.Crossover),
        Limits = [new(new(DesignMetric.PhaseMargin), 45)],
        From = Frequency.FromHertz(0.01),
        To = Frequency.FromHertz(10),
    };

    /// <summary>The same plant behind a resetting lag and a lead.</summary>
    private static readonly TuningProblem WithReset = Servo with
    {
        Variables = [new("k", 0.1, 30) { Start = 1 }, new("gamma", -0.5, 1) { Start = 0.5, IsOfResets = true }],
        Loops = x =>
        [
            new ResetLoop
            {
                Plant = 1 / (S * (S + 1)),
                C3 = x[0] * (S / 2 + 1) / (S / 20 + 1),
                Reset = ResetElement.FromBase(1 / (S / 2 + 1), x[1]),
            },
        ],
        Limits = [new(new(DesignMetric.PeakError), 1.6)],
        From = Frequency.FromHertz(0.1),
        To = Frequency.FromHertz(2),
    };

    private static double DensePeak(Func<Complex, Complex> response) =>
        Enumerable.Range(0, 400_000).Max(i => response(new(0, 0.06 * Math.Pow(1000, i / 4e5))).Magnitude);

    [Fact]
    public void It_finds_a_known_optimum_in_five_digits()
    {
        var best = Tuner.Run(Servo).Best;

        Assert.InRange(best.Values[0], 1.4140, Math.Sqrt(2));
        Assert.Equal(Math.Round(best.Values[0], 4), best.Values[0]);
        Assert.Equal(1 / Math.Tau, best.Goal!.Value, 1e-4);
    }

    [Fact]
    public void The_limits_hold_for_every_case()
    {
        var best = Tuner.Run(Servo with { Loops = x => [.. Servo.Loops(x), .. Servo.Loops([2 * x[0]])] }).Best;

        Assert.InRange(best.Values[0], 0.7069, Math.Sqrt(0.5));
        Assert.Equal((0, 1), (best.Goal!.Case, best.Limits[0].Case));
    }

    [Fact]
    public void A_narrow_peak_between_grid_points_keeps_its_limit()
    {
        var problem = Servo with
        {
            Loops = x => [new ResetLoop { Plant = x[0] / (S * (S + 1)) / (S * S / 400 + S / 10_000 + 1) }],
            Limits = [new(new(DesignMetric.PeakOutput), 3)],
        };

        var k = Tuner.Run(problem, Brief).Best.Values[0];

        Assert.InRange(DensePeak(s => 1 / (1 + s * (s + 1) * (s * s / 400 + s / 10_000 + 1) / k)), 2.97, 3);
    }

    [Fact]
    public void The_base_linear_loop_keeps_its_margin()
    {
        var problem = Servo with
        {
            Loops = x => [new ResetLoop { Plant = x[0] / (S * (S + 1) * (S + 1)) }],
            Limits = [],
            BaseMargin = 0.25,
        };

        var k = Tuner.Run(problem, Brief).Best.Values[0];

        Assert.InRange(1 / DensePeak(s => 1 / (1 + k / (s * (s + 1) * (s + 1)))), 0.25, 0.251);
    }

    [Fact]
    public void A_weight_and_a_range_shape_a_goal()
    {
        // The weighted error of k/s is 1/|s + k|, which is largest at the lower end of the range.
        var from = Frequency.FromRadiansPerSecond(3);
        var problem = Servo with
        {
            Variables = [new("k", 1, 4)],
            Loops = x => [new ResetLoop { Plant = x[0] / S }],
            Goal = new(DesignMetric.RmsError) { From = from, Weight = 1 / S },
        };

        var goal = Tuner.Run(problem, Brief).Best.Goal!;

        Assert.Equal(0.2 / Math.Sqrt(2), goal.Value, 1e-4);
        Assert.Equal(from, goal.Frequency);
    }

    [Fact]
    public void Without_a_feasible_design_it_names_the_limit_in_the_way()
    {
        // By Bode's integral, this loop's sensitivity passes 1 somewhere.
        var best =
            Tuner.Run(Servo with { Limits = [.. Servo.Limits, new(new(DesignMetric.PeakError), 0.9)] }, Brief).Best;

        Assert.False(best.IsFeasible);
        Assert.Equal([1], best.BrokenLimits);
    }

    [Fact]
    public void An_unstable_loop_is_never_feasible() => Assert.Contains(
        "not shown to be stable",
        Tuner.Run(Servo with { Loops = x => [new ResetLoop { Plant = -x[0] / S }] }, Brief).Best.Fault);

    [Fact]
    public void A_frequency_without_a_steady_state_is_never_feasible()
    {
        var problem = Servo with
        {
            Loops = x => [new ResetLoop { Plant = x[0] / (S * (S + 1)), Sampling = new() { Rate = Servo.To } }],
        };

        Assert.Contains("no steady state", Tuner.Run(problem, new() { Effort = 0.02 }).Best.Fault);
    }

    [Fact]
    public void A_seed_gives_one_result_which_is_no_worse_than_the_linear_design()
    {
        var options = new TuningOptions { Seed = 7, Effort = 0.05 };

        var (first, second) = (Tuner.Run(WithReset, options), Tuner.Run(WithReset, options));

        Assert.Equal(first.Best.Values, second.Best.Values);
        Assert.True(first.Best.IsFeasible && first.Best.Goal!.Value >= first.Linear!.Goal!.Value);
        var k = first.Linear.Values[0];
        Assert.InRange(DensePeak(s => 1 / (1 + k / (s * (s + 1) * (s / 20 + 1)))), 1.59, 1.6);
    }

    [Fact]
    public void A_stopped_search_gives_its_best_so_far()
    {
        using var stop = new CancellationTokenSource();
        void Watch(TuningProgress progress)
        {
            if (!progress.IsLinear)
            {
                stop.Cancel();
            }
        }

        var result = Tuner.Run(WithReset, new() { Effort = 0.1, Progress = Watch }, stop.Token);

        Assert.False(result.IsComplete);
        Assert.True(result.Best.IsFeasible && result.Best.Goal!.Value >= result.Start!.Goal!.Value);
    }

    [Fact]
    public void A_stop_gives_the_last_goal_that_was_shown_and_that_beats_the_start()
    {
        using var stop = new CancellationTokenSource();
        double? shown = null;
        void Watch(TuningProgress progress)
        {
            if (progress is { IsLinear: false, Fraction: > 0.5 } && !stop.IsCancellationRequested)
            {
                shown = progress.Goal;
                stop.Cancel();
            }
        }

        var problem = WithReset with
        {
            Variables = [new("k", 0.1, 30) { Start = 0.3 }, WithReset.Variables[1]],
            Loops = x => [WithReset.Loops(x)[0] with { Sampling = new() { Rate = Frequency.FromHertz(50) } }],
        };
        var result = Tuner.Run(problem, new() { Effort = 0.05, Progress = Watch }, stop.Token);

        Assert.Equal(shown, result.Best.Goal!.Value);
        Assert.True(result.Best.IsFeasible && shown > 1.5 * result.Start!.Goal!.Value);
    }

    [Fact]
    public void A_range_that_falls_is_refused() =>
        Assert.Throws<ArgumentException>(() => Tuner.Run(Servo with { Variables = [new("k", 2, 1)] }));
}
