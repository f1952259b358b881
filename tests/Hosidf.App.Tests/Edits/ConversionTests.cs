using System.Numerics;
using Hosidf.App.Designs;
using Hosidf.App.Edits;
using Hosidf.Engine;

namespace Hosidf.App.Tests.Edits;

public sealed class ConversionTests : IDisposable
{
    private readonly Uploads uploads = new();

    public void Dispose() => uploads.Dispose();

    private Edited Convert(Design design, string block, string form) =>
        new Conversion(design, block, form).Apply(uploads, CancellationToken.None);

    [Fact]
    public void An_expression_becomes_its_polynomials_and_comes_back_with_its_parameters()
    {
        var design = Samples.Design(
            "crossover_hz = 1\n[params]\nk = 3\n[blocks]\nc3 = 'k*(s + 2)/(s*(s + 5))'\nplant = 1");

        var ratio = Convert(design, "c3", "coefficients").Design;

        var (num, den) = (Numbers(ratio.Blocks["c3"].Num), Numbers(ratio.Blocks["c3"].Den));
        Assert.Equal([3, 6, 1, 5, 0], num.Concat(den).Select(value => Math.Round(value / den[0], 9)));
        Assert.Equal("k*(s + 2)/(s*(s + 5))", Convert(ratio, "c3", "expression").Design.Blocks["c3"].Expression);
    }

    [Fact]
    public void Polynomials_become_an_expression_that_keeps_their_names()
    {
        var design = Samples.Design("[params]\nk = 3\n[blocks]\nplant = { num = ['k + 1', 2], den = [1, 0, '-k'] }");

        Assert.Equal(
            "((k + 1)*s + 2) / (s^2 - k)", Convert(design, "plant", "expression").Design.Blocks["plant"].Expression);
    }

    [Fact]
    public void Polynomials_refuse_a_delay()
    {
        var design = new Design().With("plant", "exp(-s)/s");

        Assert.Contains("delay", Assert.Throws<FieldException>(() => Convert(design, "plant", "coefficients")).Message);
    }

    [Fact]
    public void A_wrong_block_only_changes_its_form()
    {
        var fields = Convert(new Design().With("plant", "1/(s +"), "plant", "coefficients").Design.Blocks["plant"];

        Assert.Equal(("coefficients", "1/(s +", ""), (fields.Form, fields.Expression, fields.Num));
    }

    [Fact]
    public void A_measured_block_becomes_its_fit()
    {
        var edited =
            Convert(new Design().WithBlock("plant", uploads.Measured(Samples.StageCsv())), "plant", "expression");

        var plant = edited.Design.Evaluate(uploads).Loop.Plant.ResponseAt(Frequency.FromHertz(77));
        Assert.Equal(0, (plant / Samples.Stage(77) - 1).Magnitude, 1e-5);
        Assert.StartsWith("This is a fit of stage.csv", edited.Note);
    }

    [Fact]
    public void The_fit_of_a_plant_that_was_measured_through_the_controller_leaves_the_hold_out()
    {
        // A mass behind a hold of T and a latency of T is T^2 (z + 1) / (2 z (z - 1)^2).
        var table = Samples.Csv("frequency (Hz),real,imag", 200, 500, hertz =>
        {
            var z = Complex.Exp(new(0, Math.Tau * hertz * 1e-4));
            var held = 1e-8 * (z + 1) / (2 * z * (z - 1) * (z - 1));
            return [hertz, held.Real, held.Imaginary];
        });
        var design = new Design { Sampling = new("1e4", "1e-4") }.WithBlock("plant", uploads.Measured(table));

        var plant = Convert(design, "plant", "expression").Design.Evaluate(uploads).Loop.Plant;

        Assert.Equal(0, (plant.ResponseAt(Frequency.FromRadiansPerSecond(2000)) * -4e6 - 1).Magnitude, 1e-3);
    }

    [Fact]
    public void A_new_CgLp_keeps_gamma_and_asks_for_a_lead_that_it_can_give()
    {
        var design = Convert(Opening.Bundled("cglp-pid") with { Gamma = "0.8" }, "reset", "cglp").Design;

        Assert.Equal(0.8, design.Evaluate(uploads).Loop.Reset.Gamma[0]);
    }

    [Theory]
    [InlineData("expression")]
    [InlineData("coefficients")]
    [InlineData("matrices")]
    public void A_CgLp_keeps_its_lead_in_every_form(string form)
    {
        var design = Samples.Design(
            "[reset]\ncglp = { hz = 100, lead_deg = 20, corner_hz = 70 }\ngamma = 0\n[blocks]\nplant = 1");

        var loop = Convert(design, "reset", form).Design.Evaluate(uploads).Loop;

        var first = OpenLoop.Solve(loop, Frequency.FromHertz(100)).Element.Harmonic(1);
        Assert.Equal(20, double.RadiansToDegrees(first.Phase), 1e-6);
    }

    [Fact]
    public void Matrices_whose_states_change_say_so()
    {
        var design = Samples.Design(
            "[reset]\na = [[0, 1], [-100, -14]]\nb = [0, 100]\nc = [1, 0]\ngamma = [0, 1]\n[blocks]\nplant = 1");

        Assert.Contains("reset differently", Convert(design, "reset", "expression").Note);
        Assert.Null(Convert(design with { Gamma = "0, 0" }, "reset", "expression").Note);
    }

    [Fact]
    public void Matrices_on_separate_lines_survive_a_round_trip()
    {
        var design = Samples.Design(
            "[reset]\na = [[-1]]\nb = [0, 100]\nc = [1, 0]\ngamma = [0, 1]\n[blocks]\nplant = 1");
        design = design with { Reset = design.Reset with { A = "0 1\n-100 -14" } };

        var back = Convert(Convert(design, "reset", "expression").Design, "reset", "matrices").Design;

        Assert.Equal(design.Reset.A, back.Reset.A);
        Assert.Equal([-100, -14], back.Evaluate(uploads).Loop.Reset.A[1]);
    }

    [Fact]
    public void An_older_model_does_not_come_back_over_a_mistake()
    {
        var ratio = Convert(Samples.Design("[params]\nk = 3\n[blocks]\nplant = 'k/s'"), "plant", "coefficients");
        var wrong = ratio.Design.WithBlock("plant", ratio.Design.Block("plant") with { Num = "3 +" });

        Assert.Contains("no longer follows k", ratio.Note);
        Assert.Throws<FieldException>(() => Convert(wrong, "plant", "expression"));
    }

    [Fact]
    public void A_new_CgLp_starts_at_the_crossover_and_says_what_it_replaces()
    {
        var edited = Convert(Opening.Bundled("cglp-pid") with { After = "1" }, "reset", "cglp");

        Assert.Equal("120", edited.Design.Cglp.Hz);
        Assert.Contains("replaces the element and its filter 1", edited.Note);
    }

    private static double[] Numbers(string list) => [.. ListText.Split(list).Select(Text.Display.Read)];
}
