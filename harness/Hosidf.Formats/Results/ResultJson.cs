using System.Text.Json;
using Hosidf.Engine;

namespace Hosidf.Formats.Results;

/// <summary>Writes the members of results as JSON, in the shapes of docs/commands.md.</summary>
public static class ResultJson
{
    public static void Write(Utf8JsonWriter json, ResultTable table)
    {
        json.WriteString("method", table.Method);
        json.Text("input", table.Input is { } input ? ResultNames.Of(input) : null);
        Origin(json, table.Sampling, table.Notes);
        if (table.Margins is { } margins)
        {
            Margins(json, margins);
        }

        var names = table.Signals;

        // The points pass only once, since a long sweep does not keep them.
        List<double> peaks = [];
        json.Objects("points", table.Points, point =>
        {
            Point(json, point, names);
            peaks.Add(ResultTable.PeakError(point));
        });
        Peak(json, "pseudoSensitivityPeak", table.FindPeak?.Invoke(peaks));
    }

    public static void Write(Utf8JsonWriter json, RegionsResult result)
    {
        json.WriteString("input", ResultNames.Of(result.Input));
        Origin(json, result.Sampling, []);
        json.Objects("regions", result.Regions, region =>
        {
            json.Number("fromHz", region.From.Hertz);
            json.Number("toHz", region.To.Hertz);
        });
        json.Objects("undecided", result.Undecided, point => Point(json, point, []));
    }

    public static void Write(Utf8JsonWriter json, StabilityResult result)
    {
        json.Objects("conditions", result.Conditions, entry =>
        {
            json.WriteString("id", entry.Id);
            json.WriteString("name", entry.Condition.Name);
            json.WriteString("verdict", ResultNames.Of(entry.Condition.Verdict));
            json.WriteString("reason", entry.Condition.Reason);
            result.WriteNumbers(json, entry.Id);
        });
        json.WriteString("conclusion", result.Conclusion);
        json.WriteString("summary", result.Report.Summary);
        if (result.Report.Vector is { } vector)
        {
            json.List("nsvDegrees", [vector.FromDegrees, vector.ToDegrees], json.Value);
            json.Number("nsvMarginDegrees", vector.MarginDegrees);
        }

        json.Number("hBetaMarginDegrees", result.Report.HBetaMarginDegrees);
        if (result.Report.Witness is { } witness)
        {
            json.WriteStartObject("witness");
            json.Number("rho", witness.Rho);
            json.Number("beta", witness.Beta);
            json.WriteEndObject();
        }
    }

    public static void Write(Utf8JsonWriter json, ResultTrace trace)
    {
        json.WriteString("method", trace.Method);
        json.WriteString("status", trace.Status);
        json.Text("reason", trace.Reason);
        Origin(json, trace.Sampling, trace.Notes);
        Pade(json, trace.Pade);
        json.List("seconds", trace.Seconds, json.Value);
        json.WriteStartObject("signals");
        foreach (var signal in trace.Signals)
        {
            json.List(signal.Key, signal.Values, json.Value);
        }

        json.WriteEndObject();
        json.List("resetSeconds", trace.ResetSeconds, json.Value);
        json.Number("overshoot", trace.Step?.Overshoot);
        json.Number("settling", trace.Step?.SettlingSeconds);
    }

    private static void Origin(Utf8JsonWriter json, Sampling? sampling, IReadOnlyList<string> notes)
    {
        if (sampling is not null)
        {
            json.WriteStartObject("sampling");
            json.Number("rateHz", sampling.Rate.Hertz);
            json.Number("latency", sampling.LatencySeconds);
            json.WriteString("element", ResultNames.Of(sampling.Element));
            json.WriteEndObject();
        }

        if (notes.Count > 0)
        {
            json.List("notes", notes, json.WriteStringValue);
        }
    }

    private static void Peak(Utf8JsonWriter json, string name, SensitivityPeak? peak)
    {
        if (peak is not null)
        {
            json.WriteStartObject(name);
            json.Number("hz", peak.Frequency.Hertz);
            json.Number("value", peak.Value);
            json.WriteBoolean("complete", peak.IsComplete);
            json.Warnings(peak.Warnings);
            Peak(json, "baseLinear", peak.BaseLinear);
            json.WriteEndObject();
        }
    }

    private static void Margins(Utf8JsonWriter json, Margins margins)
    {
        json.WriteStartObject("margins");
        json.Number("fromHz", margins.From.Hertz);
        json.Number("toHz", margins.To.Hertz);
        json.Objects("gainCrossovers", margins.GainCrossovers, crossover =>
        {
            json.Number("hz", crossover.Frequency.Hertz);
            json.Number("phaseMarginDegrees", crossover.PhaseMarginDegrees);
        });
        json.Objects("phaseCrossovers", margins.PhaseCrossovers, crossover =>
        {
            json.Number("hz", crossover.Frequency.Hertz);
            json.Number("gainMarginDecibels", crossover.GainMarginDecibels);
        });
        json.Number("phaseMarginDegrees", margins.PhaseMargin?.PhaseMarginDegrees);
        json.Number("gainMarginUpDecibels", margins.GainMarginUp?.GainMarginDecibels);
        json.Number("gainMarginDownDecibels", margins.GainMarginDown?.GainMarginDecibels);
        json.Number("modulusMargin", margins.ModulusMargin);
        json.Number("modulusHz", margins.ModulusFrequency?.Hertz);
        json.Number("delayMarginSeconds", margins.DelayMarginSeconds);
        json.Warnings(margins.CodedWarnings);
        json.WriteEndObject();
    }

    private static void Point(Utf8JsonWriter json, ResultPoint point, IReadOnlyList<SignalName> names)
    {
        json.Number("hz", point.Frequency.Hertz);
        json.WriteString("status", point.Status);
        if (point.HasAnswer)
        {
            Numbers(json, point, names);
        }
        else
        {
            json.WriteString("reason", point.Reason);
        }

        json.Warnings(point.Warnings);
    }

    private static void Numbers(Utf8JsonWriter json, ResultPoint point, IReadOnlyList<SignalName> names)
    {
        void EachSignal(string member, Action<string, ResultSignal> write)
        {
            json.WriteStartObject(member);
            for (var i = 0; i < names.Count; i++)
            {
                write(names[i].Key, point.Signals[i]);
            }

            json.WriteEndObject();
        }

        json.Number("periods", point.Periods);
        json.WriteNumber("resets", point.ResetPhases.Count);
        json.List("orders", point.Orders, json.WriteNumberValue);
        EachSignal("harmonics", (key, signal) => json.List(key, signal.Harmonics, harmonic =>
        {
            json.WriteStartArray();
            json.Value(harmonic.Real);
            json.Value(harmonic.Imaginary);
            json.WriteEndArray();
        }));
        EachSignal("peak", (key, signal) => json.Number(key, signal.Peak));
        EachSignal("rms", (key, signal) => json.Number(key, signal.Rms));
        EachSignal("mean", (key, signal) => json.Number(key, signal.Mean));
        if (point.Signals[^1].Uncertainty is not null)
        {
            json.WriteStartObject("uncertainty");
            EachSignal("harmonics", (key, signal) =>
            {
                if (signal.Uncertainty is { } spread)
                {
                    json.List(key, spread.Harmonics, json.Value);
                }
            });
            EachSignal("peak", (key, signal) => json.Number(key, signal.Uncertainty?.Peak));
            json.WriteEndObject();
        }

        json.List("resetPhases", point.ResetPhases, json.Value);
        if (point.ResetSamples is { } samples)
        {
            json.List("resetSamples", samples, json.WriteNumberValue);
        }

        json.Number("sigma2", point.Sigma2);
        json.Number("resetShift", point.ResetShift);
        json.Number("resetRisk", point.ResetRisk);
        json.Number("gamma", point.Gamma);
        json.Number("errorEstimate", point.ErrorEstimate);
        Pade(json, point.Pade);
    }

    private static void Pade(Utf8JsonWriter json, PadeNote? pade)
    {
        if (pade is not null)
        {
            json.WriteStartObject("pade");
            json.WriteNumber("order", pade.Order);
            json.Number("hz", pade.Frequency.Hertz);
            json.Number("phaseErrorDegrees", pade.PhaseErrorDegrees);
            json.WriteEndObject();
        }
    }
}
