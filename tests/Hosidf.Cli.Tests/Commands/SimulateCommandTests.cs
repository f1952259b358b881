using System.Numerics;

namespace Hosidf.Cli.Tests.Commands;

public sealed class SimulateCommandTests : IDisposable
{
    private const string Integrator = "[blocks]\nplant = '2/s'";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_output_says_that_it_is_simulated()
    {
        var text = ToolRun.Of("simulate cglp-pid --hz 100").AssertDone().Out;
        Assert.Contains("simulated", text.Split('\n')[0]);
        Assert.Contains("Estimated relative error", text);

        foreach (var extension in new[] { "csv", "json", "mat" })
        {
            string[] paths = [folder.PathOf($"out.{extension}"), folder.PathOf($"trace.{extension}")];
            ToolRun.Of("simulate cglp-pid --hz 100", "--out", paths[0], "--trace", paths[1]).AssertDone();
            Assert.All(paths, path => Assert.Contains("simulated", File.ReadAllText(path).Replace("\0", "")));
        }
    }

    [Theory]
    [InlineData("open open-example --hz 4", "simulate --open open-example --hz 4")]
    [InlineData("closed sensor-filter --input n --hz 60", "simulate sensor-filter --input n --hz 60")]
    [InlineData("closed pci-pid --hz 20", "simulate pci-pid --hz 20")]
    public void Sizes_and_waveforms_agree_with_the_engine(string engine, string simulator)
    {
        var predicted = ToolRun.Of($"{engine} --json --trace", folder.PathOf("a.json")).AssertDone().Points[0];
        var simulated = ToolRun.Of($"{simulator} --json --trace", folder.PathOf("b.json")).AssertDone().Points[0];

        foreach (var signal in simulated.At("peak").EnumerateObject())
        {
            var tolerance = 1e-8 * signal.Value.GetDouble();
            Near.Equal(signal.Value.GetDouble(), predicted.Number("peak", signal.Name), tolerance, signal.Name);
            Near.Equal(simulated.Number("rms", signal.Name), predicted.Number("rms", signal.Name), tolerance);
        }

        foreach (var signal in folder.Json("b.json").At("signals").EnumerateObject())
        {
            var (expected, actual) = (signal.Value.Numbers(), folder.Json("a.json").Numbers("signals", signal.Name));
            Assert.Equal(expected.Length, actual.Length);
            var difference = expected.Zip(actual, (a, b) => Math.Abs(a - b)).Max();
            Near.Equal(0, difference, 1e-8 * expected.Max(Math.Abs), $"waveform of {signal.Name}");
        }
    }

    [Fact]
    public void Resets_can_be_clocked()
    {
        // A Clegg integrator that resets at 60 and 240 degrees gives m = 1/2 - cos(wt) between them. Its first
        // harmonic is -j from the cosine, and (2/pi) exp(-j pi/3) from the square wave.
        var path = folder.Save("a.toml", "[reset]\nbase = '2*pi/s'\ngamma = 0\n[blocks]\nplant = 1");

        var point = ToolRun.Of("simulate --open --hz 1 --reset-at 60,240 --json", path).AssertDone().Points[0];

        var expected = Complex.FromPolarCoordinates(2 / Math.PI, -Math.PI / 3) - Complex.ImaginaryOne;
        Near.Equal(expected, point.Harmonics("cr")[0], 1e-12);
    }

    [Fact]
    public void A_step_response_is_its_closed_form()
    {
        var path = folder.Save("a.toml", Integrator);

        var trace = ToolRun.Of("simulate --step --seconds 1.5 --samples 4 --json", path).AssertDone().Json;

        Assert.Equal(4, trace.Numbers("seconds").Length);
        Assert.All(trace.Numbers("signals", "y").Index(), y => Assert.Equal(1 - Math.Exp(-y.Index), y.Item, 1e-12));
        Assert.Contains("0.9502", ToolRun.Of("simulate --step --seconds 1.5", path).AssertDone().Out);
    }

    [Fact]
    public void A_sine_from_rest_is_its_closed_form()
    {
        var path = folder.Save("a.toml", Integrator);

        ToolRun.Of("simulate --open --hz 1 --seconds 0.5", path, "--out", folder.PathOf("t.json")).AssertDone();

        Assert.Equal(2 / Math.PI, folder.Json("t.json").Numbers("signals", "y")[^1], 1e-12);
    }

    [Fact]
    public void A_delay_is_reported_with_the_error_of_its_approximant()
    {
        // The approximant of order 1 turns the phase by 2 atan(wT/2) in place of wT.
        var path = folder.Save("a.toml", "[blocks]\nplant = 'exp(-s*0.1)/(s + 1)'");

        var run = ToolRun.Of("simulate --hz 1 --pade 1 --json", path).AssertDone();

        var expected = double.RadiansToDegrees(0.2 * Math.PI - 2 * Math.Atan(0.1 * Math.PI));
        Assert.Equal(expected, run.Points[0].Number("pade", "phaseErrorDegrees"), 1e-9);
        Assert.Contains("misses the delay", run.Error);
        Assert.Contains("Pade approximant of order 1,", ToolRun.Of("simulate --hz 1 --pade 1", path).Out);
    }

    [Theory]
    [InlineData("simulate --hz 1")]
    [InlineData("simulate --step --seconds 1000")]
    public void Divergence_is_named_and_fails(string line)
    {
        var run = ToolRun.Of(line, folder.Save("a.toml", "[blocks]\nplant = '1/(s - 10)'"));

        Assert.Equal(1, run.Code);
        Assert.Contains("(unstable)", run.Error);
    }

    [Theory]
    [InlineData("--open --input d", "cannot be combined")]
    [InlineData("--step", "--seconds 0.05")]
    [InlineData("--step --seconds 1 --hz 5", "cannot be combined")]
    [InlineData("--seconds 1", "one frequency")]
    [InlineData("--seconds 0 --step", "above zero")]
    [InlineData("--seconds 1 --step --samples 1e9", "limit of 2,000,000 samples")]
    [InlineData("--seconds 1 --hz 5 --reset-at 0,180", "cannot be combined")]
    [InlineData("--hz 5 --reset-at pi", "not a number")]
    [InlineData("--hz 5 --pade 41", "limit of 40")]
    public void Flags_that_do_not_fit_are_refused(string flags, string words) =>
        ToolRun.Of($"simulate cglp-pid {flags}").AssertRefused(words);

    [Fact]
    public void A_clock_past_the_limit_is_refused() => ToolRun
        .Of($"simulate cglp-pid --hz 5 --reset-at {string.Join(',', Enumerable.Range(0, 10_001))}")
        .AssertRefused("limit of 10,000 resets a period");
}
