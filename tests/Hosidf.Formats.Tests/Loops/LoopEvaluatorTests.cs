using System.Numerics;
using Hosidf.Engine;
using Hosidf.Formats.Loops;
using static Hosidf.Formats.Tests.Loops.TestLoops;

namespace Hosidf.Formats.Tests.Loops;

public class LoopEvaluatorTests
{
    private static readonly Frequency One = Frequency.FromRadiansPerSecond(1);

    [Fact]
    public void Blocks_that_are_left_out_take_their_defaults()
    {
        var loaded = Load(Plant);
        var loop = loaded.Loop;

        Assert.Equal<Complex>(
            [1, 0, 1, 1, 1], new[] { loop.C1, loop.C2, loop.C3, loop.C4, loop.Cs }.Select(c => c.ResponseAt(One)));
        Assert.Same(ResetElement.None, loop.Reset);
        Assert.Equal(("my", 1, 1000), (loaded.Name, loaded.Band.From.Hertz, loaded.Band.To.Hertz));
    }

    [Fact]
    public void Each_key_sets_its_own_block()
    {
        var loop = Load(
            "[blocks]\nc1 = 2\nc2 = 3\nc3 = 4\nc4 = 5\ncs = 6\nplant = { num = [14], den = [0, \"1 + 1\"] }").Loop;

        Assert.Equal<Complex>(
            [2, 3, 4, 5, 6, 7],
            new[] { loop.C1, loop.C2, loop.C3, loop.C4, loop.Cs, loop.Plant }.Select(c => c.ResponseAt(One)));
    }

    [Fact]
    public void Parameters_may_come_in_any_order()
    {
        var loaded = Load(
            "band_hz = [0.5, \"k\"]\n[params]\nlag = \"k/s\"\nk = \"2*h\"\nh = 3\n[blocks]\nplant = \"lag\"");

        Assert.Equal(-6, loaded.Loop.Plant.ResponseAt(One).Imaginary, 1e-14);
        Assert.Equal(new Dictionary<string, double> { ["k"] = 6, ["h"] = 3 }, loaded.NumericParameters);
        Assert.Equal((0.5, 6), (loaded.Band.From.Hertz, loaded.Band.To.Hertz));
    }

    [Fact]
    public void A_long_chain_of_parameters_needs_no_stack()
    {
        var chain = string.Concat(Enumerable.Range(0, 20_000).Select(i => $"p{i} = \"p{i + 1} + 1\"\n"));

        Assert.Equal(20_000, Load($"[params]\n{chain}p20000 = 0\n{Plant}").NumericParameters["p0"]);
    }

    [Theory]
    [InlineData("base = \"5/(s^2 + 2*s + 3)\"")]
    [InlineData("base = { num = [5], den = [1, 2, 3] }")]
    [InlineData("a = [[-2, -3], [1, 0]]\nb = [1, 0]\nc = [0, 5]")]
    [InlineData("a = [[-2, -3], [1, 0]]\nb = [[1], [0]]\nc = [[0, 5]]\nd = [[0]]")]
    public void A_base_takes_the_controller_form_of_tf2ss(string element)
    {
        var reset = Load($"[reset]\ngamma = -0.5\n{element}\n{Plant}").Loop.Reset;

        Assert.Equal(
            [-2, -3, 1, 0, 1, 0, 0, 5, 0, -0.5, 1],
            reset.A.SelectMany(row => row).Concat([.. reset.B, .. reset.C, reset.D, .. reset.Gamma])
                .Select(value => Math.Round(value, 13)));
    }

    [Fact]
    public void A_measured_block_comes_from_the_resolver_and_narrows_the_band()
    {
        var measured = new MeasuredResponse([Frequency.FromHertz(5), Frequency.FromHertz(2000)], [1, 2]);

        var loaded = LoopDocument.Parse("[blocks]\nplant = { frf = \"stage\" }", "my.toml")
            .Evaluate(block => block.Reference == "stage" ? measured : throw new ArgumentException(block.Reference));

        Assert.Same(measured, loaded.Loop.Plant);
        Assert.Equal((5, 1000), (loaded.Band.From.Hertz, loaded.Band.To.Hertz));
    }

    [Theory]
    [InlineData("[blocks]\nc3 = 1", "blocks.plant", 1, "no plant")]
    [InlineData(Plant + "c3 = \"s + 1\"", "blocks.c3", 3, "roll-off")]
    [InlineData(Plant + "c4 = \"exp(s*0.1)\"", "blocks.c4", 3, "negative delay")]
    [InlineData(Plant + "c1 = { frf = \"x\" }", "blocks.c1", 3, "No response is called x")]
    [InlineData(Plant + "c1 = { num = [1], den = [0] }", "blocks.c1", 3, "zero")]
    [InlineData(Plant + "c3 = \"Kp\"\n[params]\nkp = 1", "blocks.c3", 3, "Did you mean 'kp'?")]
    [InlineData(Plant + "c3 = \"1/s^200\"", "blocks", 1, "limit of 200 states")]
    [InlineData(Plant + "[params]\na = \"b\"\nb = \"a\"", "params.a", 4, "a -> b -> a")]
    [InlineData(Plant + "[params]\ns = \"tf('s')\"", "params.s", 4, "built in")]
    [InlineData(Plant + "[reset]\nbase = \"1/s\"", "reset.gamma", 3, "needs gamma")]
    [InlineData(Plant + "[reset]\nbase = \"1/s\"\ngamma = -1", "reset.gamma", 5, "(-1, 1]")]
    [InlineData(Plant + "[reset]\nbase = \"1/s\"\ngamma = [0, 0]", "reset.gamma", 5, "1 state")]
    [InlineData(Plant + "[reset]\nbase = \"s\"\ngamma = 0", "reset.base", 4, "improper")]
    [InlineData(Plant + "[reset]\nbase = \"1/s\"\na = 0\ngamma = 0", "reset.base", 4, "not both")]
    [InlineData(Plant + "[reset]\na = [[0]]\nb = [1]\ngamma = 0", "reset.c", 3, "a, b and c")]
    [InlineData(Plant + "[reset]\na = [[0, 1]]\nb = [1]\nc = [1]\ngamma = 0", "reset.a", 4, "square")]
    [InlineData("band_hz = [10, 1]\n" + Plant, "band_hz", 1, "rising")]
    public void A_fault_is_laid_at_its_field(string toml, string key, int line, string cause)
    {
        var error = Refusal(toml);

        Assert.Equal((key, line), (error.Key, error.Line));
        Assert.Contains(cause, error.Problem);
    }
}
