using System.Globalization;
using System.Text.Json;
using Hosidf.Formats.Golden;
using Hosidf.Formats.Results;
using Hosidf.Library.Text;
using static Hosidf.Library.Text.TextTable;

namespace Hosidf.Library.Gating;

/// <summary>Golden traces, each with where it came from.</summary>
internal sealed class TraceList(TraceSet set) : StudyResult(null)
{
    public static string Day(GoldenTrace trace) => trace.Origin.Date.ToString("O", CultureInfo.InvariantCulture);

    public override string ToString()
    {
        var table = new TextTable("trace", "provenance", "rig", "date", "loop", "input", "Hz", "amplitude", "periods")
        {
            TextColumns = 6,
        };
        foreach (var trace in set.Traces)
        {
            var (input, frequency, amplitude, periods) = trace.Excitation;
            table.Add(
                trace.Name,
                GoldenTrace.NameOf(trace.Origin.Provenance),
                trace.Rig.Name,
                Day(trace),
                trace.Loop.Reference,
                ResultNames.Of(input),
                Plain(frequency.Hertz),
                Number(amplitude, 3),
                Plain(periods));
        }

        return $"{table}\n{set.Census}\n";
    }

    public override void WriteJson(Stream stream) =>
        JsonText.Write(stream, null, json => json.Objects("traces", set.Traces, trace => WriteTrace(json, trace)));

    private static void WriteTrace(Utf8JsonWriter json, GoldenTrace trace)
    {
        json.WriteString("name", trace.Name);
        json.WriteString("provenance", GoldenTrace.NameOf(trace.Origin.Provenance));
        json.WriteString("rig", trace.Rig.Name);
        json.WriteString("date", Day(trace));
        json.WriteString("loop", trace.Loop.Reference);
        json.WriteString("input", ResultNames.Of(trace.Excitation.Input));
        json.WriteNumber("hz", trace.Excitation.Frequency.Hertz);
        json.WriteNumber("amplitude", trace.Excitation.Amplitude);
        json.WriteNumber("periods", trace.Excitation.Periods);
        json.WriteNumber("rateHz", trace.Rig.RateHz);
        json.WriteNumber("controllerRateHz", trace.Rig.ControllerRateHz);
        json.WriteNumber("resolution", trace.Rig.Resolution);
        json.WriteNumber("delay", trace.Rig.DelaySeconds);
        json.WriteNumber("drift", trace.Rig.Drift);
        json.WriteString("source", trace.Origin.SourceFile);
        json.WriteString("sourceSha256", trace.Origin.SourceHash);
    }
}
