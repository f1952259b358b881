using System.Numerics;
using Hosidf.Engine;
using Hosidf.Formats.Loops;

namespace Hosidf.Cli.Tests.Commands;

public sealed class FrfCommandTests : IDisposable
{
    private const string Frf = "frf --from u --to y --period 8";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_table_is_in_SI_units()
    {
        var run = ToolRun.Of(Frf, Recording()).AssertDone();

        Assert.Equal(
            """
            y (mm) / u (V) in m per V: 2 periods, sampled at 1000 Hz

             Hz  magnitude (dB)  phase (deg)  uncertainty (%)  coherence
            125         -40.000       -45.00            0.000     1.0000
            375         -40.000      -135.00            0.000     1.0000

            """,
            run.Out);
        Assert.Equal("", run.Error);
    }

    [Theory]
    [InlineData("stage.csv")]
    [InlineData("stage.mat")]
    public void Its_output_loads_as_a_plant_unchanged(string name)
    {
        ToolRun.Of($"{Frf} --out", folder.PathOf(name), Recording()).AssertDone();

        var loaded = LoopFile.Load(folder.Save("loop.toml", $"[blocks]\nplant = {{ frf = \"{name}\" }}"));

        var plant = Assert.IsType<MeasuredResponse>(loaded.Loop.Plant);
        Assert.Equal([125, 375], plant.Frequencies.Select(frequency => frequency.Hertz));
        Assert.InRange((plant.Values[0] - Complex.FromPolarCoordinates(0.01, -Math.PI / 4)).Magnitude, 0, 1e-15);
        Assert.Empty(loaded.Warnings);
    }

    [Fact]
    public void The_flags_choose_periods_lines_and_units()
    {
        var path = Recording("time,u (V),y (counts)");

        ToolRun.Of(Frf, path).AssertRefused("Give --time-unit or --rate");
        ToolRun.Of($"{Frf} --rate 80", path).AssertRefused("--to-unit 1");
        var json = ToolRun.Of($"{Frf} --rate 80 --to-unit 1 --skip 0 --threshold 0.6 --json", path).AssertDone().Json;

        var point = Assert.Single(json.GetProperty("points").EnumerateArray());
        Assert.Equal((3, 10), (json.GetProperty("periods").GetInt32(), point.GetProperty("hz").GetDouble()));
        Assert.Equal(20, point.GetProperty("magnitudeDb").GetDouble(), 1e-12);
    }

    [Theory]
    [InlineData("frf --from u --to y", "--period")]
    [InlineData("frf --from u --to z --period 8", "There is no channel 'z'")]
    [InlineData("frf --from u --to y --period 2", "at least 3 samples")]
    [InlineData("frf --from u --to y --period 8.5", "whole number")]
    [InlineData("frf --from u --to y --period 6", "does not repeat every 6 samples")]
    [InlineData(Frf + " --skip 2", "at least two more")]
    [InlineData(Frf + " --skip 0.5", "whole number")]
    [InlineData(Frf + " --threshold 2", "at most 1")]
    [InlineData("frf --from u --to y --skip 1", "--skip needs --period")]
    [InlineData(Frf + " --add-excitation", "needs --excitation")]
    [InlineData(Frf + " --add-excitation --excitation y", "differ in unit")]
    [InlineData(Frf + " --rate 0", "above zero")]
    public void Bad_usage_is_refused(string line, string message) =>
        ToolRun.Of(line, Recording()).AssertRefused(message);

    [Fact]
    public void A_controller_output_without_the_injected_noise_is_caught_and_mended()
    {
        // y[k] = 0.99 y[k-1] + 0.01 (u + w)[k-1], under u = -30 y.
        var (random, y, rows) = (new Random(1), 0.0, new List<string> { "w,u,y" });
        for (var k = 0; k < 20_000; k++)
        {
            var (w, u) = (random.NextDouble() - 0.5, -30 * y);
            rows.Add(FormattableString.Invariant($"{w},{u},{y}"));
            y = (0.99 * y) + (0.01 * (u + w));
        }

        var (line, path) =
            ("frf --excitation w --from u --to y --rate 1000", folder.Save("run.csv", string.Join('\n', rows)));

        Assert.Contains("give --add-excitation", ToolRun.Of(line, path).AssertDone().Error);
        var mended = ToolRun.Of($"{line} --add-excitation --json --out", folder.PathOf("plot.svg"), path).AssertDone();
        Assert.DoesNotContain("warning", mended.Error);
        Assert.Contains("Coherence", File.ReadAllText(folder.PathOf("plot.svg")));
        Assert.All(mended.Points, point =>
        {
            var z = Complex.FromPolarCoordinates(1, Math.Tau * point.GetProperty("hz").GetDouble() / 1000);
            var value = new Complex(point.GetProperty("re").GetDouble(), point.GetProperty("im").GetDouble());
            Assert.InRange(((value * (z - 0.99) / 0.01) - 1).Magnitude, 0, 0.01);
        });
    }

    [Theory]
    [InlineData("mode-at-100hz", 100, 50)]
    [InlineData("pulse", 41.8, 3.51)]
    public void A_simulated_recording_gives_its_plant(string name, double hertz, double gain) =>
        Assert.Equal(gain, GainAt(Checkout.PathOf($"tests/data/recordings/{name}.csv"), hertz), 0.01 * gain);

    [Fact]
    public void A_linear_chirp_gives_the_resonance_that_it_passes_at_its_start()
    {
        // The paper's stage, from 1 to 1000 Hz in 10 s at 5 kHz, by central differences.
        var (random, y, before, rows) = (new Random(1), 0.0, 0.0, new List<string> { "t (s),u,y" });
        for (var k = 0; k < 50_000; k++)
        {
            var t = k / 5000.0;
            var u = double.SinPi(2 * (t + (49.95 * t * t)));
            rows.Add(FormattableString.Invariant($"{t},{u},{y + (3e-5 * (random.NextDouble() - 0.5))}"));
            var force = (6.615e5 * u) - (5.837e5 * y) - (279.4 * 5000 * (y - before));
            (y, before) = ((2 * y) - before + (force / 83.57 / 25e6), y);
        }

        Assert.Equal(4.56, GainAt(folder.Save("chirp.csv", string.Join('\n', rows)), 11.55), 0.03);
    }

    [Fact]
    public void The_recording_is_never_overwritten() =>
        ToolRun.Of($"{Frf} --out", Recording(), Recording()).AssertRefused("is an input");

    private double GainAt(string recording, double hertz)
    {
        var run = ToolRun.Of("frf --from u --to y --out", folder.PathOf("plant.csv"), recording).AssertDone();
        Assert.DoesNotContain("pick-up", run.Error);
        var plant = LoopFile.Load(folder.Save("loop.toml", "[blocks]\nplant = { frf = 'plant.csv' }")).Loop.Plant;
        return plant.ResponseAt(Frequency.FromHertz(hertz)).Magnitude;
    }

    /// <summary>Two sines, and an output that is ten times the input of one sample before.</summary>
    private string Recording(string header = "time (ms),u (V),y (mm)")
    {
        static double Input(int n) => Math.Sin(Math.Tau * n / 8) + (0.5 * Math.Cos(Math.Tau * 3 * n / 8));
        var rows =
            Enumerable.Range(0, 24).Select(n => FormattableString.Invariant($"{n},{Input(n)},{10 * Input(n - 1)}\n"));
        return folder.Save("run.csv", $"{header}\n{string.Concat(rows)}");
    }
}
