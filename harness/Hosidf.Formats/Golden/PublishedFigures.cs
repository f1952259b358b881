using Hosidf.Engine;

namespace Hosidf.Formats.Golden;

/// <summary>The paper's figures for its case study, from <c>golden/published.toml</c>.</summary>
/// <param name="Source">The paper's authors and title.</param>
/// <param name="Frequency">That of the reference in the experiment, and of the third harmonics.</param>
/// <param name="Amplitude">That of the reference, in metres.</param>
/// <param name="RateHz">The stage's sample rate.</param>
/// <param name="Resolution">The step of the stage's encoder, in metres.</param>
/// <param name="PeakErrorTolerance">How far a predicted peak error may be from the paper's, relative to it.</param>
/// <param name="Controllers">In the order of the paper's table.</param>
public sealed record PublishedFigures(
    string Source,
    Frequency Frequency,
    double Amplitude,
    double RateHz,
    double Resolution,
    double PeakErrorTolerance,
    IReadOnlyList<PublishedController> Controllers)
{
    /// <summary>The figures built into the tool.</summary>
    public static PublishedFigures Bundled => field ??= Parse(EmbeddedFile.Text("published"), "published.toml");

    internal static PublishedFigures Parse(string toml, string file)
    {
        var root = TomlTable.Parse(toml, file, newestVersion: 1).Only("version", "source", "experiment", "controllers");
        var experiment = root.Table("experiment")
            .Only("hz", "amplitude", "rate_hz", "resolution", "peak_error_tolerance");
        var controllers = root.Table("controllers");
        return new(
            root.Text("source"),
            Frequency.FromHertz(experiment.Positive("hz")),
            experiment.Positive("amplitude"),
            experiment.Positive("rate_hz"),
            experiment.Positive("resolution"),
            experiment.Positive("peak_error_tolerance"),
            [.. controllers.Keys.Select(loop => Controller(loop, controllers.Table(loop)))]);
    }

    private static PublishedController Controller(string loop, TomlTable table)
    {
        table.Only("crossover_hz", "crossover_above_hz", "phase_margin_deg", "l3", "s3", "peak_error", "peak_control");
        var isLowerBound = table.Has("crossover_above_hz");
        return new(
            loop,
            table.Positive(isLowerBound ? "crossover_above_hz" : "crossover_hz"),
            isLowerBound,
            table.Number("phase_margin_deg"),
            table.OptionalNumber("l3"),
            table.OptionalNumber("s3"),
            table.Positive("peak_error"),
            table.Positive("peak_control"));
    }
}

/// <summary>The paper's figures for one controller.</summary>
/// <param name="Loop">The name of the bundled loop.</param>
/// <param name="CrossoverHz">The gain crossover of L_1.</param>
/// <param name="IsCrossoverLowerBound">Whether the paper says only that the crossover is higher than that.</param>
/// <param name="PhaseMarginDegrees">The phase margin of L_1.</param>
/// <param name="L3">|L_3|, or null for the linear controller.</param>
/// <param name="S3">|S_3|, or null for the linear controller.</param>
/// <param name="PeakError">Measured on the stage, in metres.</param>
/// <param name="PeakControl">Measured on the stage, in volts.</param>
public sealed record PublishedController(
    string Loop,
    double CrossoverHz,
    bool IsCrossoverLowerBound,
    double PhaseMarginDegrees,
    double? L3,
    double? S3,
    double PeakError,
    double PeakControl);
