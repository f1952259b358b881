using System.Numerics;
using Hosidf.Analysis.Plots;
using Hosidf.Analysis.Sweeps;
using static Hosidf.Library.Text.TextTable;

namespace Hosidf.Library.Text;

/// <summary>The short table of a sweep, one row a frequency, with its title and legend.</summary>
internal static class SweepText
{
    private const string Unknown = "-";

    public static string Of(ResultTable table, bool everyCrossover)
    {
        // Only the printed harmonics are kept, so that a long sweep still takes little memory.
        table = table.WithOrders([1, 3, 5]).Solved();
        ResultPoint[] points = [.. table.Points];
        Column[] columns = [.. Columns(table), .. Extras(table, points)];
        var rows = new TextTable(["Hz", .. columns.Select(column => column.Title)]);
        foreach (var point in points)
        {
            string[] cells = point.HasAnswer
                ? [.. columns.Select(column => column.Cell(point))]
                : [$"no answer: {point.Status}"];
            rows.Add([Plain(point.Frequency.Hertz), .. cells]);
        }

        string?[] notes =
        [
            Legend(table),
            .. columns.Select(column => column.Legend),
            table.Sampling is null ? null : "Peaks and RMS are over the samples.",
            ErrorText(table, points),
            points.MaxBy(point => point.Pade?.PhaseErrorDegrees)?.Pade is { } pade ? PadeText(pade) : null,
            .. table.Notes.Select(Printable),
            table.Peak is { } peak ? PeakText(peak) : null,
            table.Margins is null ? null : MarginsText(table.Margins, everyCrossover),
        ];
        return $"{Title(table)}\n\n{rows}\n{string.Join('\n', notes.OfType<string>())}\n";
    }

    /// <summary>The start of a heading: the loop's name, and its clock if it has one.</summary>
    public static string Subject(string loopName, Sampling? sampling) =>
        Printable(ResultFigures.Subject(loopName, sampling));

    public static string InWords(LoopInput input) => input switch
    {
        LoopInput.Reference => "reference r",
        LoopInput.Disturbance => "disturbance d",
        _ => "noise n",
    };

    public static string PadeText(PadeNote pade) =>
        $"The delay is a Pade approximant of order {Plain(pade.Order)}, "
        + $"with a phase error of {Number(pade.PhaseErrorDegrees, 2)} deg at {pade.Frequency}.";

    private static string Title(ResultTable table) => $"{Subject(table.LoopName, table.Sampling)}: " + table switch
    {
        { Input: { } input, IsSimulated: true } => $"simulated closed loop, {InWords(input)} = sin(wt)",
        { Input: { } input } => $"closed loop by method {table.Method}, {InWords(input)} = sin(wt)",
        _ => $"{(table.IsSimulated ? "simulated " : "")}open loop, e = sin(wt)",
    };

    private static string Legend(ResultTable table) => table.Input switch
    {
        null => "Cr_n and L_n are the harmonics of the reset element and of the output y.",
        LoopInput.Reference => "S_n and T_n are the harmonics of e and y. Peak e is the pseudo-sensitivity.",
        _ => $"{table.Signals[0].Symbol}_n and Y_n are the harmonics of e and y.",
    };

    private static Column[] Columns(ResultTable table)
    {
        Column Size(int signal, int order) => new(
            $"|{table.Signals[signal].Symbol}_{Plain(order)}|",
            point => point.Harmonic(signal, order) is { } value ? Number(value.Magnitude) : Unknown);
        Column Phase(int signal) => new("deg", point => Degrees(point.Signals[signal].Harmonics[0]));
        Column Peak(int signal, string name) => new($"peak {name}", point => Number(point.Signals[signal].Peak));
        Column[] Sizes(int signal) =>
        [
            Peak(signal, table.Signals[signal].Key),
            new($"rms {table.Signals[signal].Key}", point => Number(point.Signals[signal].Rms)),
        ];
        Column resets = new("resets", point => Plain(point.ResetPhases.Count));

        return table.Input is null
            ? [Size(0, 1), Phase(0), Size(0, 3), Size(1, 1), Phase(1), Size(1, 3), Size(1, 5), Peak(1, "y")]
            : [resets, Size(0, 1), Phase(0), Size(0, 3), Size(1, 1), .. Sizes(0), .. Sizes(1), .. Sizes(2)];
    }

    /// <summary>The columns that only some sweeps have.</summary>
    private static IEnumerable<Column> Extras(ResultTable table, ResultPoint[] points)
    {
        static string Ratio(double? value) => value is { } ratio && double.IsFinite(ratio) ? Fixed(ratio, 3) : Unknown;
        static string Spread(double? value) => value is { } spread ? Number(spread, 2) : Unknown;

        if (table.HasUncertainty)
        {
            const string Legend = "+- is the standard deviation that the measured data leave, from noise and spacing.";
            yield return table.Input is null
                ? new("+- L_1", point => Spread(point.Uncertainty(1, 1)), Legend)
                : new("+- peak e", point => Spread(point.Signals[0].Uncertainty?.Peak), Legend);
        }

        // In a loop without resets these are all zero.
        var resets = Array.Exists(points, point => point.ResetPhases.Count > 0);
        if (resets && Array.Exists(points, point => point.ResetRisk is not null))
        {
            yield return new("sigma2", point => Ratio(point.Sigma2));
            yield return new("shift", point => Ratio(point.ResetShift));
            yield return new(
                "risk",
                point => Ratio(point.ResetRisk),
                "sigma2 is the RMS that higher harmonics add to e. The resets shift by that part of half a period,\n"
                + "and extra resets begin at a risk of 1.");
        }

        if (Array.Exists(points, point => point.Periods > 1))
        {
            yield return new(
                "periods",
                point => Plain(point.Periods ?? 1),
                "The response repeats after so many periods of the input, and the resets are those of all of them.");
        }
    }

    private static string? ErrorText(ResultTable table, ResultPoint[] points) =>
        points.Max(point => point.ErrorEstimate) is not { } error ? null
        : table.IsSimulated ? $"Estimated relative error: at most {Number(error, 2)}."
        : (table.Input is null ? "The peak's" : "The method's")
            + $" own relative error is at most about {Number(error, 2)}."
            + (table.HasUncertainty ? " The error of the measured data comes on top." : "");

    private static string PeakText(SensitivityPeak peak)
    {
        static string At(SensitivityPeak peak) => $"{Number(peak.Value)} ({Fixed(20 * Math.Log10(peak.Value), 2)} dB)"
            + $" at {Number(peak.Frequency.Hertz)} Hz";
        return $"\nPeak of the pseudo-sensitivity: {At(peak)}{(peak.IsComplete ? "" : ", where there is an answer")}\n"
            + $"Without the resets:             {(peak.BaseLinear is { } linear ? At(linear) : "no steady state")}";
    }

    private static string Degrees(Complex value) =>
        value == 0 ? Unknown : Fixed(double.RadiansToDegrees(value.Phase), 1);

    private static string MarginsText(Margins margins, bool everyCrossover)
    {
        var lines = MarginLines.Nearest(margins).Select(line => $"  {line.Name,-13} {line.Value}");
        string[] all =
            [.. margins.GainCrossovers.Select(MarginLines.Text), .. margins.PhaseCrossovers.Select(MarginLines.Text)];
        var shown = new object?[] { margins.PhaseMargin, margins.GainMarginUp, margins.GainMarginDown }
            .Count(margin => margin is not null);
        string[] rest = everyCrossover
            ? ["", "Every crossover:", .. all.DefaultIfEmpty("none").Select(line => $"  {line}")]
            : all.Length > shown ? [$"These are the nearest of {Plain(all.Length)} crossovers. --crossovers lists all."]
            : [];
        return $"\nMargins of L_1 C4, from {Plain(margins.From.Hertz)} to {Plain(margins.To.Hertz)} Hz:\n"
            + string.Join('\n', [.. lines, .. rest]);
    }

    private sealed record Column(string Title, Func<ResultPoint, string> Cell, string? Legend = null);
}
