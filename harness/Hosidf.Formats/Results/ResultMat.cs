using System.Numerics;
using Hosidf.Engine;
using Hosidf.Measurements.Mat;

namespace Hosidf.Formats.Results;

/// <summary>Writes results as MAT files of plain arrays, under the names of the paper's app.</summary>
public static class ResultMat
{
    /// <summary>A MAT file stores by column, so the whole sweep is held in memory.</summary>
    public static void Write(Stream stream, ResultTable table)
    {
        table = table.Solved();
        var points = table.Points.ToArray();
        var orders = points.SelectMany(point => point.Orders).Distinct().Order().ToArray();
        double[] Column(Func<ResultPoint, double?> value) =>
            Array.ConvertAll(points, point => (point.HasAnswer ? value(point) : null) ?? double.NaN);

        var mat = Start(stream, table.LoopName, table.Sampling, table.Notes);
        mat.Write("method", table.Method);
        mat.Write("input_signal", table.Input is { } input ? ResultNames.Of(input) : "");
        mat.Write("hz", Array.ConvertAll(points, point => point.Frequency.Hertz));
        mat.Write("orders", Array.ConvertAll(orders, order => (double)order));
        foreach (var (signal, name) in table.Signals.Index())
        {
            mat.Write(
                $"{name.Symbol}n", Matrix(points, orders, (point, n) => point.Harmonic(signal, n) ?? Complex.NaN));
            mat.Write($"peak_{name.Key}", Column(point => point.Signals[signal].Peak));
            mat.Write($"rms_{name.Key}", Column(point => point.Signals[signal].Rms));
            mat.Write($"mean_{name.Key}", Column(point => point.Signals[signal].Mean));
            if (table.HasUncertainty)
            {
                var spreads = Matrix(points, orders, (point, n) => point.Uncertainty(signal, n) ?? double.NaN);
                mat.Write($"{name.Symbol}n_uncertainty", spreads);
                mat.Write($"peak_{name.Key}_uncertainty", Column(point => point.Signals[signal].Uncertainty?.Peak));
            }
        }

        mat.Write("resets", Column(point => point.ResetPhases.Count));
        mat.Write("error_estimate", Column(point => point.ErrorEstimate));
        if (table.Input is not null)
        {
            mat.Write("periods", Column(point => point.Periods ?? 1));
            mat.Write("sigma2", Column(point => point.Sigma2));
            mat.Write("reset_shift", Column(point => point.ResetShift));
            mat.Write("reset_risk", Column(point => point.ResetRisk));
        }

        if (Array.Exists(points, point => point.ResetSamples is not null))
        {
            // The lists differ in length, so each entry names the row of its frequency.
            var samples =
                points.SelectMany((point, row) => (point.ResetSamples ?? []).Select(k => (Row: row + 1.0, k)));
            mat.Write("reset_samples", samples.Select(sample => (double)sample.k).ToArray());
            mat.Write("reset_sample_rows", samples.Select(sample => sample.Row).ToArray());
        }

        if (Array.Exists(points, point => point.Pade is not null))
        {
            mat.Write("pade_order", Column(point => point.Pade?.Order));
            mat.Write("pade_phase_error_deg", Column(point => point.Pade?.PhaseErrorDegrees));
        }

        mat.WriteLines("status", Array.ConvertAll(points, point => point.Status));
        mat.WriteLines("reason", Array.ConvertAll(points, point => point.Reason ?? ""));
        Warning[] warnings = [.. points.SelectMany(point => point.Warnings).Distinct()];
        mat.WriteLines("warnings", Array.ConvertAll(warnings, warning => warning.Message));
        mat.WriteLines("warning_codes", Array.ConvertAll(warnings, warning => warning.Code));
        if (table.Margins is { } margins)
        {
            Margins(mat, margins);
        }

        Peak(mat, "pseudo_sensitivity_peak", table.Peak);
        Peak(mat, "base_linear_peak", table.Peak?.BaseLinear);
    }

    public static void Write(Stream stream, RegionsResult result)
    {
        var mat = Start(stream, result.LoopName, result.Sampling, []);
        mat.Write("input_signal", ResultNames.Of(result.Input));
        mat.Write("from_hz", result.Regions.Select(region => region.From.Hertz).ToArray());
        mat.Write("to_hz", result.Regions.Select(region => region.To.Hertz).ToArray());
        mat.Write("undecided_hz", result.Undecided.Select(point => point.Frequency.Hertz).ToArray());
    }

    public static void Write(Stream stream, ResultTrace trace)
    {
        var mat = Start(stream, trace.LoopName, trace.Sampling, trace.Notes);
        mat.Write("method", trace.Method);
        mat.Write("status", trace.Status);
        mat.Write("reason", trace.Reason ?? "");
        mat.Write("t", trace.Seconds);
        foreach (var signal in trace.Signals)
        {
            mat.Write(signal.Key, signal.Values);
        }

        mat.Write("reset_times", trace.ResetSeconds);
    }

    // `version` and `input` are functions in MATLAB, which `load` would hide.
    public static MatWriter Start(Stream stream, string loopName, Sampling? sampling, IReadOnlyList<string> notes)
    {
        var mat = new MatWriter(stream);
        mat.Write("format_version", ResultNames.FormatVersion);
        mat.Write("loop", loopName);
        if (sampling is not null)
        {
            mat.Write("rate_hz", sampling.Rate.Hertz);
        }

        if (notes.Count > 0)
        {
            mat.WriteLines("notes", [.. notes]);
        }

        return mat;
    }

    private static void Peak(MatWriter mat, string name, SensitivityPeak? peak)
    {
        if (peak is not null)
        {
            mat.Write(name, peak.Value);
            mat.Write($"{name}_hz", peak.Frequency.Hertz);
        }
    }

    private static T[,] Matrix<T>(ResultPoint[] points, int[] orders, Func<ResultPoint, int, T> entry)
    {
        var matrix = new T[points.Length, orders.Length];
        for (var row = 0; row < points.Length; row++)
        {
            for (var column = 0; column < orders.Length; column++)
            {
                matrix[row, column] = entry(points[row], orders[column]);
            }
        }

        return matrix;
    }

    private static void Margins(MatWriter mat, Margins margins)
    {
        var (gain, phase) = (margins.GainCrossovers, margins.PhaseCrossovers);
        mat.Write("gain_crossover_hz", gain.Select(crossover => crossover.Frequency.Hertz).ToArray());
        mat.Write("phase_margin_deg", gain.Select(crossover => crossover.PhaseMarginDegrees).ToArray());
        mat.Write("phase_crossover_hz", phase.Select(crossover => crossover.Frequency.Hertz).ToArray());
        mat.Write("gain_margin_db", phase.Select(crossover => crossover.GainMarginDecibels).ToArray());
        mat.Write("nearest_phase_margin_deg", margins.PhaseMargin?.PhaseMarginDegrees ?? double.NaN);
        mat.Write("gain_margin_up_db", margins.GainMarginUp?.GainMarginDecibels ?? double.NaN);
        mat.Write("gain_margin_down_db", margins.GainMarginDown?.GainMarginDecibels ?? double.NaN);
        mat.Write("modulus_margin", margins.ModulusMargin ?? double.NaN);
        mat.Write("delay_margin_s", margins.DelayMarginSeconds ?? double.NaN);
    }
}
