using Hosidf.Analysis.Sweeps;
using Hosidf.Engine;
using Hosidf.Formats.Golden;
using Hosidf.Formats.Loops;
using MathNet.Numerics.Statistics;

namespace Hosidf.Reports.Pages;

/// <summary>What sines say of the bundled designs, beside what scenarios say.</summary>
internal static class ScenariosPage
{
    private const int Points = 60;
    private const string Move = "Move", Step = "Step", Standstill = "Standstill";

    /// <summary>
    /// The stage's mass and stiffness are 1.263e-4 and 0.8824, in its own units. Both are fed 3% low.
    /// </summary>
    private const string Scenarios = $$"""
        [scenarios.{{Move}}]
        reference = { distance = 1e-3, velocity = 0.05, acceleration = 5, jerk = 2000 }
        feedforward = { position = "0.97*0.8824", acceleration = "0.97*1.263e-4", lead = 1e-4 }
        seconds = 0.2
        band = 1e-7
        window = 0.005

        [scenarios.{{Step}}]
        reference = { step = 1 }
        seconds = 0.2
        band = 0.02

        [scenarios.{{Standstill}}]
        disturbance = { rms = 1e-6, shape = "lowpass(30)" }
        noise = { rms = 3e-9 }
        """;

    private static readonly string[] Designs = ["pid", "cglp-pid", "shaped-cglp-pid", "pci-pid", "sosre", "sore"];

    private static readonly (string Name, Func<Design, double> Of)[] OfSines =
    [
        ("peak `e` under `r`", design => design.UnderReference),
        ("peak `e` under `d`", design => design.UnderDisturbance),
    ];

    private static readonly (string Name, Func<Design, double> Of)[] OfScenarios =
    [
        ("move: settling (ms)", design => 1e3 * (design.In(Move)?.SettlingSeconds ?? double.NaN)),
        ("MA (nm)", design => 1e9 * (design.In(Move)?.Ma ?? double.NaN)),
        ("MSD (nm)", design => 1e9 * (design.In(Move)?.Msd ?? double.NaN)),
        ("step: overshoot (%)", design => 100 * (design.In(Step)?.Overshoot ?? double.NaN)),
        ("settling (ms)", design => 1e3 * (design.In(Step)?.SettlingSeconds ?? double.NaN)),
        ("standstill: RMS (nm)", design => 1e9 * (design.In(Standstill)?.RmsError ?? double.NaN)),
    ];

    public static Page Of(CancellationToken cancellation)
    {
        var designs = Array.ConvertAll(Designs, name => Design.Of(name, cancellation));
        var page = new Page("scenarios", "Sines beside scenarios");
        page.Say(
            $"The bundled designs for the paper's stage run at {Digits.Short(PublishedFigures.Bundled.RateHz)} Hz, "
            + "with ideal hardware. Each gets sines, and these three scenarios. No figure is measured.");
        page.Say($"```toml\n{Scenarios}\n```");
        page.Heading("The figures");
        page.Say($"A peak under sines is the largest of about {Digits.Whole(Points)} frequencies from 2 to 1000 Hz.");
        (string Name, Func<Design, double> Of)[] all = [.. OfSines, .. OfScenarios];
        page.Table(
            ["design", .. all.Select(figure => figure.Name)],
            designs.Select(design =>
                (string[])[design.Name, .. all.Select(figure => Digits.Short(figure.Of(design), 3))]));

        page.Heading("Do the sines rank them alike?");
        page.Say("Each entry is Spearman's rank correlation over the designs that have both figures. At 1 the sine "
            + "puts them in the scenario's order. With so few designs, anything below 0.8 can be chance.");
        double Rank(Func<Design, double> sine, Func<Design, double> scenario)
        {
            // Rounded as in the table, so that a last bit breaks no tie.
            var pairs = designs.Select(design => (First: sine(design), Second: scenario(design)))
                .Where(pair => double.IsFinite(pair.First + pair.Second)).ToArray();
            return Correlation.Spearman(
                pairs.Select(pair => Digits.Round(pair.First, 3)), pairs.Select(pair => Digits.Round(pair.Second, 3)));
        }

        page.Table(
            ["sine", .. OfScenarios.Select(figure => figure.Name)],
            OfSines.Select(sine =>
                (string[])[sine.Name, .. OfScenarios.Select(x => Digits.Fixed(Rank(sine.Of, x.Of), 2))]));
        page.Findings.Add(
            $"Over {Digits.Whole(designs.Length)} designs, the rank correlation of the pseudo-sensitivity's peak "
            + $"with the settling time after a move is {Digits.Fixed(Rank(OfSines[0].Of, OfScenarios[0].Of), 2)}, "
            + $"and with the overshoot of a step {Digits.Fixed(Rank(OfSines[0].Of, OfScenarios[3].Of), 2)}.");
        return page;
    }

    private sealed record Design(
        string Name,
        double UnderReference,
        double UnderDisturbance,
        IReadOnlyDictionary<(string Scenario, int Case), ScenarioResult> Runs)
    {
        public static Design Of(string name, CancellationToken cancellation)
        {
            var written = LoopVariants.Evaluate(LoopDocument.Parse($"{BundledLoops.Text(name)}\n{Scenarios}", name));
            var loop = LoopVariants.Sampled(written, PublishedFigures.Bundled.RateHz, SamplingPage.LatencySeconds);
            var study = new Study(loop);
            Frequency[] grid =
            [
                .. Frequency.LogSpaced(Frequency.FromHertz(2), Frequency.FromHertz(1000), Points)
                    .Select(at => Frequency.FromHertz(Math.Round(at.Hertz))).Distinct(),
            ];
            double Peak(LoopInput input) => Digits.Worst(
                study.Closed(new() { Frequencies = grid, Harmonics = 1, Input = input }, cancellation).Value.Points
                    .Where(point => point.HasAnswer).Select(point => point.Signals[0].Peak));
            return new(
                name, Peak(LoopInput.Reference), Peak(LoopInput.Disturbance),
                    study.Run(cancellation: cancellation).Value);
        }

        public ScenarioFigures? In(string scenario) => Runs[(scenario, 0)].Figures;
    }
}
