using System.Numerics;
using System.Text.Json;
using Hosidf.Tests.Shared;
using static Hosidf.Engine.Tests.Sampled.SampledLoops;

namespace Hosidf.Engine.Tests.Sampled;

public class SampledClosedLoopTests
{
    private static readonly SmallLoop Small = new(0.01, 0.1, -0.3, 2);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void It_matches_values_from_a_recursion_in_NumPy(bool isTable)
    {
        using var stream = File.OpenRead(Checkout.PathOf("tests/data/sampled/values.json"));
        var rows = JsonDocument.Parse(stream).RootElement.EnumerateArray();
        foreach (var group in rows.GroupBy(row => row.GetProperty("loop").GetString()!))
        {
            var model = Named(group.Key);
            var loop = isTable ? Tabulated(model, model.Sampling!.Rate.Hertz / 2) : model;
            Assert.Equal(StabilityVerdict.Certified, CompiledLoop.Create(loop, default).BaseLinear.Verdict);
            Assert.All(group, row => Matches(loop, row));
        }
    }

    [Theory]
    [InlineData(0.00123606798)]
    [InlineData(0.0100002)]
    [InlineData(0.0309016994)]
    [InlineData(0.271828183)]
    public void A_frequency_that_slides_over_the_samples_has_the_means_of_a_long_run(double hertz)
    {
        var (e, u) = Small.Run(hertz, 1_000_000);
        var response = ClosedLoop.Solve(Small.Loop, Hz(hertz));
        var error = Math.Min(response.TruncationError!.Value, 1e-3);
        Assert.Null(response.ResetSamples);
        Assert.Equal(ResponseStatus.Ok, response.Status);
        foreach (var (signal, values) in new[] { (response.Error, e), (response.Control, u) })
        {
            var scale = signal.Harmonic(1).Magnitude;
            Assert.All(response.Orders.Take(3), n =>
                Near(SmallLoop.Harmonic(values, hertz, n), signal.Harmonic(n), error, scale));
            Near(values[500_000..].Max(Math.Abs), signal.Peak, 1e-3);
        }
    }

    [Theory]
    [InlineData(176.54321, false)]
    [InlineData(1779.34567, true)]
    [InlineData(2000, false)]
    public void It_warns_where_the_jitter_of_the_resets_outweighs_the_harmonics(double hertz, bool warns) =>
        Assert.Equal(
            warns,
            ClosedLoop.Solve(Named("cglp-pid"), Hz(hertz)).Warnings
                .Any(warning => warning.Contains("jitter", StringComparison.Ordinal)));

    [Fact]
    public void Every_common_period_gives_the_samples_of_the_recursion_whatever_their_symmetry()
    {
        var (loop, seen) = (new SmallLoop(0.08, 0.1, -0.6, 1), new HashSet<string>());
        foreach (var samples in Enumerable.Range(5, 140))
        {
            var response = ClosedLoop.Solve(loop.Loop, Hz(1.0 / samples));
            if (response.ResetSamples is not null)
            {
                var (e, _) = loop.Run(1.0 / samples, 20_000);
                seen.Add(response.Periods > 1 ? "subharmonic"
                    : response.Orders is [1, 2, ..] ? "unequal" : "symmetric");
                Assert.All(Enumerable.Range(19_000, 1000), k =>
                    Near(e[k], response.Error.At(Math.Tau * k / samples), 1e-9, 1));
                Near(e[10_000..].Max(Math.Abs), response.Error.Peak, 1e-9);
            }
        }

        Assert.Equal(["subharmonic", "symmetric", "unequal"], seen.Order());
    }

    [Fact]
    public void The_jitter_of_the_clock_is_no_subharmonic() =>
        Assert.Equal(ResponseStatus.Ok, ClosedLoop.Solve(Named("cglp-pid"), Hz(Math.Pow(10, 0.25))).Status);

    [Fact]
    public void Resets_can_hold_an_unstable_loop_or_fail_to()
    {
        var (held, lost) = (new SmallLoop(0.02, 0, 0, 1), new SmallLoop(0.02, 1.2, 0, 1));
        var response = ClosedLoop.Solve(held.Loop, Hz(0.05));
        Near(SmallLoop.Harmonic(held.Run(0.05, 40_000).Error, 0.05, 1), response.Error.Harmonic(1), 1e-9);
        Assert.Contains("only the resets can hold it", Assert.Single(response.Warnings), StringComparison.Ordinal);
        Assert.Equal(ResponseStatus.Unstable, ClosedLoop.Solve(held.Loop.WithoutResets(), Hz(0.05)).Status);
        Assert.True(Math.Abs(lost.Run(0.05, 2000).Error[^1]) > 1e50);
        Assert.Equal(ResponseStatus.Unstable, ClosedLoop.Solve(lost.Loop, Hz(0.05)).Status);
    }

    [Theory]
    [InlineData(0.002, StabilityVerdict.Certified)]
    [InlineData(0.009, StabilityVerdict.Unstable)]
    public void A_delay_of_hundreds_of_samples_is_solved_by_its_echo(double gain, StabilityVerdict verdict)
    {
        // An integrator behind a delay of d samples is stable up to a gain of about π / (2d + 1).
        var loop = new SmallLoop(gain * 1e-3, gain, 0, 200);
        Assert.Equal(verdict, CompiledLoop.Create(loop.Loop, default).BaseLinear.Verdict);
        if (verdict == StabilityVerdict.Certified)
        {
            var expected = SmallLoop.Harmonic(loop.Run(0.002, 400_000).Error, 0.002, 3);
            Near(expected, ClosedLoop.Solve(loop.Loop, Hz(0.002)).Error.Harmonic(3), 1e-9, 1);
        }
    }

    [Fact]
    public void Parallel_integrators_are_stable_and_a_cancelled_one_is_not_certified()
    {
        var parallel = Small.Loop with { C2 = 0.1 + 0.001 / S };
        var cancelled = Small.Loop with { Reset = ResetElement.None, C3 = 0.01 * S / (S + 1) };
        Assert.Equal(StabilityVerdict.Certified, CompiledLoop.Create(parallel, default).BaseLinear.Verdict);
        Assert.Equal(StabilityVerdict.NotCertified, CompiledLoop.Create(cancelled, default).BaseLinear.Verdict);
    }

    [Fact]
    public void A_slow_mode_does_not_keep_the_cycle_from_being_exact()
    {
        // The plant's mode at 0.02 Hz takes millions of samples to die away, and the controller hardly touches it.
        var loop = Named("cglp-pid");
        var ring = (S * S + 0.002 * S + 0.016) / (S * S + 0.004 * S + 0.016);
        var slow = ClosedLoop.Solve(loop with { C1 = ring, C3 = (TransferFunction)loop.C3 / ring }, Hz(100));
        Assert.Null(slow.TruncationError);
        Near(ClosedLoop.Solve(loop, Hz(100)).Error.Harmonic(3), slow.Error.Harmonic(3), 1e-4);
    }

    [Fact]
    public void A_table_that_ends_early_says_how_much_it_may_miss()
    {
        var model = Named("cglp-pid");
        var (exact, cut) = (ClosedLoop.Solve(model, Hz(130)), ClosedLoop.Solve(Tabulated(model, 1500), Hz(130)));
        Assert.InRange(cut.TruncationError!.Value, 1e-5, 0.02);
        Near(exact.Error.Harmonic(1), cut.Error.Harmonic(1), cut.TruncationError.Value);
        Assert.Equal(11, cut.Orders[^1]);
        Assert.Equal(ResponseStatus.OutOfBand, ClosedLoop.Solve(Tabulated(model, 50), Hz(20)).Status);
    }

    [Fact]
    public void A_table_serves_a_loop_without_resets()
    {
        var linear = Named("cglp-pid").WithoutResets();
        var (model, table) = (ClosedLoop.Solve(linear, Hz(130)), ClosedLoop.Solve(Tabulated(linear, 4999), Hz(130)));
        Near(model.Error.Harmonic(1), table.Error.Harmonic(1), 1e-9);
        Assert.Empty(table.Warnings);
    }

    [Fact]
    public void A_linear_loop_peaks_at_a_sample()
    {
        var linear = Small with { Gamma = 1 };
        var response = ClosedLoop.Solve(linear.Loop, Hz(0.2), new() { Method = ClosedLoopMethod.Zhang });
        Near(linear.Run(0.2, 4000).Error[3000..].Max(Math.Abs), response.Error.Peak, 1e-12);
    }

    [Theory]
    [InlineData(100, ClosedLoopMethod.Zhang, "continuous time")]
    [InlineData(100, ClosedLoopMethod.DescribingFunction, "continuous time")]
    [InlineData(5000, ClosedLoopMethod.Exact, "half the sample rate")]
    public void What_does_not_cover_a_sampled_loop_says_so(double hertz, ClosedLoopMethod method, string reason)
    {
        var response = ClosedLoop.Solve(Named("cglp-pid"), Hz(hertz), new() { Method = method });
        Assert.Equal(ResponseStatus.NotApplicable, response.Status);
        Assert.Contains(reason, response.Reason, StringComparison.Ordinal);
    }

    private static void Matches(ResetLoop loop, JsonElement row)
    {
        var input = (LoopInput)"rdn".IndexOf(row.GetProperty("input").GetString()!, StringComparison.Ordinal);
        var response = ClosedLoop.Solve(loop, Hz(row.GetProperty("hz").GetDouble()), new() { Input = input });
        Assert.Equal(ResponseStatus.Ok, response.Status);
        Assert.Equal(row.GetProperty("resetSamples").EnumerateArray().Select(k => k.GetInt32()), response.ResetSamples);
        foreach (var (key, signal) in new[] { ("e", response.Error), ("y", response.Output), ("u", response.Control) })
        {
            Complex[] expected = [.. row.GetProperty("harmonics").GetProperty(key).EnumerateArray()
                .Select(pair => new Complex(pair[0].GetDouble(), pair[1].GetDouble()))];
            Assert.All(expected, (value, i) =>
                Near(value, signal.Harmonic(1 + 2 * i), 1e-9, expected.Max(Complex.Abs)));
            Near(row.GetProperty("peak").GetProperty(key).GetDouble(), signal.Peak, 1e-9);
        }
    }
}
