using System.Numerics;
using System.Text.Json;
using Hosidf.Engine;
using Hosidf.Formats.Loops;
using Hosidf.Measurements;

namespace Hosidf.Cli.Tests.Commands;

public sealed class FitCommandTests : IDisposable
{
    private static readonly TransferFunction S = TransferFunction.S;

    private static readonly TransferFunction Plant = -4e3 * (1 - (S / (Math.Tau * 300))) * TransferFunction.Delay(2e-4)
        / (S * S * ((S / (Math.Tau * 120)).Pow(2) + (0.06 * S / (Math.Tau * 120)) + 1));

    private static readonly IReadOnlyList<Frequency> Grid =
        Frequency.LogSpaced(Frequency.FromHertz(2), Frequency.FromHertz(1000), 120);

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_text_names_each_factor()
    {
        var run = ToolRun.Of("fit", Response()).AssertDone();

        Assert.Contains(
            """
            factor                      Hz  damping
            integrator                   0
            integrator                   0
            mode                    120.00   0.0300
            non-minimum-phase zero  300.00

            Delay: 200.0 us
            """,
            run.Out);
        Assert.Contains(
            "plant = \"-4000 * (1 - s/(2*pi*300)) / s^2 / (1 + 2*0.03*s/(2*pi*120) + (s/(2*pi*120))^2)"
                + " * exp(-s*0.0002)\"",
            run.Out);
        Assert.Equal("", run.Error);
    }

    [Fact]
    public void The_expression_and_the_roots_are_both_the_model()
    {
        var json = ToolRun.Of("fit --json", Response()).AssertDone().Json;

        var pasted = LoopFile.Load(folder.Save("loop.toml", $"[blocks]\nplant = \"{json.GetProperty("expression")}\""));
        Assert.All(Grid, at =>
        {
            var s = new Complex(0, at.RadiansPerSecond);
            Complex Product(string name) => json.List(name).Aggregate(Complex.One, (product, root) =>
                product * (s - new Complex(Number(root, "re"), Number(root, "im"))));
            var zpk =
                Number(json, "gain") * Product("zeros") / Product("poles") * Complex.Exp(-s * Number(json, "delay"));
            Assert.InRange(((zpk / Plant.ResponseAt(at)) - 1).Magnitude, 0, 1e-7);
            Assert.InRange(((pasted.Loop.Plant.ResponseAt(at) / Plant.ResponseAt(at)) - 1).Magnitude, 0, 1e-6);
        });
    }

    [Theory]
    [InlineData("inside")]
    [InlineData("lowest")]
    public void A_stray_point_of_a_sparse_response_brings_no_mode(string place)
    {
        // Simulated multisine measurements of a stage with modes at 13.3 and 900 Hz.
        var path = Checkout.PathOf($"tests/data/stray-points/simulated-{place}.csv");
        var poles = ToolRun.Of("fit --json", path).AssertDone().Json.List("poles");

        var modes = poles.Where(pole => Number(pole, "im") > 0);
        Assert.Equal([13, 900], modes.Select(pole => (int)Math.Round(Number(pole, "hz"))));
    }

    [Fact]
    public void The_noisy_stage_gives_both_modes_and_its_delay()
    {
        var json = ToolRun.Of("fit --json", Checkout.PathOf("examples/field/noisy-stage.csv")).AssertDone().Json;

        Assert.Equal([13.3, 13.3, 950, 950], json.List("poles").Select(pole => Number(pole, "hz")), (a, b) =>
            Math.Abs((a / b) - 1) < 2e-3);
        Assert.Equal(150e-6, Number(json, "delay"), 1e-6);
    }

    [Fact]
    public void Exact_data_with_a_long_delay_get_no_warning() =>
        Assert.Equal("", ToolRun.Of("fit", Checkout.PathOf("tests/data/recordings/long-delay.csv")).AssertDone().Error);

    [Fact]
    public void Friction_at_the_lowest_points_brings_no_root_far_below_them()
    {
        // A simulated linear motor with Dahl friction, measured from 2 Hz.
        var json = ToolRun.Of("fit --json", Checkout.PathOf("tests/data/recordings/presliding.csv")).AssertDone().Json;

        Assert.All(
            json.List("poles").Concat(json.List("zeros")), root => Assert.True(Number(root, "hz") is 0 or > 2e-3));
    }

    [Fact]
    public void It_writes_a_plot_and_a_MAT_file()
    {
        ToolRun.Of("fit --out", folder.PathOf("fit.svg"), Response()).AssertDone();
        ToolRun.Of("fit --hz 2:20 --order 2 --out", folder.PathOf("fit.mat"), Response()).AssertDone();

        Assert.Contains("residual", File.ReadAllText(folder.PathOf("fit.svg")));
        using var file = MeasurementFile.Open(folder.PathOf("fit.mat"));
        Assert.Equal(Grid.Select(at => at.Hertz).Where(hertz => hertz <= 20), file.Read("frequency_hz")[0].Values);
    }

    [Fact]
    public void A_poor_fit_says_so() =>
        Assert.Contains("The fit is poor", ToolRun.Of("fit --order 1", Response()).AssertDone().Error);

    [Theory]
    [InlineData("--hz 100", "FROM:TO")]
    [InlineData("--hz 100:10", "FROM below TO")]
    [InlineData("--hz 2000:3000", "has 0 of those from 2 Hz to 1000 Hz")]
    [InlineData("--order 61", "limit of 60")]
    [InlineData("--order 1.5", "whole number")]
    [InlineData("--real gain", "no channel 'gain'")]
    public void Bad_usage_is_refused(string flags, string message) =>
        ToolRun.Of($"fit {flags}", Response()).AssertRefused(message);

    private static double Number(JsonElement parent, string name) => parent.GetProperty(name).GetDouble();

    private string Response() => folder.Save("plant.csv", "frequency (Hz),re,im\n" + string.Concat(Grid.Select(at =>
        FormattableString.Invariant($"{at.Hertz},{Plant.ResponseAt(at).Real},{Plant.ResponseAt(at).Imaginary}\n"))));
}
