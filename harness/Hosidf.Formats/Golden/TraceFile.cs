using System.Globalization;
using System.Numerics;
using Hosidf.Engine;
using Hosidf.Formats.Results;
using Hosidf.Measurements.Files;
using static System.FormattableString;

namespace Hosidf.Formats.Golden;

/// <summary>The stored form of a trace: TOML with one harmonic a line, rounded so that it diffs well.</summary>
public static class TraceFile
{
    internal const int Version = 2;

    private const string DateFormat = "yyyy-MM-dd";

    /// <summary>The text to store.</summary>
    public static string Write(GoldenTrace trace)
    {
        var (_, origin, rig, loop, excitation, signals) = trace;
        var header =
            trace.IsMeasured ? "A measured golden trace." : "A simulated golden trace. It is not a measurement.";
        var phase = excitation.Phase is { } radians ? Invariant($"\nphase = {Math.Round(radians, 7) + 0.0:g8}") : "";
        return Invariant($"""
            # {header}
            version = {Version}
            provenance = "{GoldenTrace.NameOf(origin.Provenance)}"
            date = "{origin.Date.ToString(DateFormat, CultureInfo.InvariantCulture)}"
            source = {TomlText.Quoted(origin.SourceFile)}
            source_sha256 = "{origin.SourceHash}"

            [rig]
            name = {TomlText.Quoted(rig.Name)}
            rate_hz = {rig.RateHz:g10}
            controller_rate_hz = {rig.ControllerRateHz:g10}
            resolution = {rig.Resolution:g10}
            delay = {rig.DelaySeconds:g10}
            drift = {rig.Drift:g10}

            [loop]
            {(loop.IsFile ? "file" : "bundled")} = {TomlText.Quoted(loop.Reference)}
            hash = "{loop.Hash}"

            [excitation]
            input = "{ResultNames.Of(excitation.Input)}"
            hz = {excitation.Frequency.Hertz:g10}
            amplitude = {excitation.Amplitude:g7}
            periods = {excitation.Periods}{phase}

            # Each signal is divided by the amplitude. A harmonic is [order, real, imaginary, standard error].
            # The waveform is the mean period at even steps, from the rising zero of the excitation.
            {string.Join("\n\n", signals.Select(Section).Concat(Section(trace.Samples)))}

            """).ReplaceLineEndings("\n");
    }

    /// <summary>Reads the text of a trace. <paramref name="file"/> names it, in messages too.</summary>
    /// <exception cref="InputException">The text is not a trace of a version that this tool knows.</exception>
    public static GoldenTrace Parse(string toml, string file)
    {
        var root = TomlTable.Parse(toml, file, Version).Only(
            ["version", "provenance", "date", "source", "source_sha256", "rig", "loop", "excitation", "samples",
                .. GoldenTrace.SignalKeys]);
        var signals = new OrderedDictionary<string, ResultSignal>(
            GoldenTrace.SignalKeys.Where(root.Has).Select(key => KeyValuePair.Create(key, Signal(root.Table(key)))));
        return new(
            Path.GetFileNameWithoutExtension(file),
            Origin(root),
            Rig(root.Table("rig").Only("name", "rate_hz", "controller_rate_hz", "resolution", "delay", "drift")),
            Loop(root.Table("loop").Only("bundled", "file", "hash")),
            Excitation(root.Table("excitation").Only("input", "hz", "amplitude", "periods", "phase")),
            signals.Count > 0 ? signals : throw root.Error("e", "A trace needs one of [e], [y] and [u]."))
        {
            Samples = root.Has("samples") ? Samples(root.Table("samples").Only("e", "u")) : null,
        };
    }

    /// <summary>The day that a text such as 2025-03-31 names, or null.</summary>
    public static DateOnly? ParseDate(string text) =>
        DateOnly.TryParseExact(text, DateFormat, CultureInfo.InvariantCulture, default, out var date) ? date : null;

    /// <summary>The key <c>drift</c> of a trace or a plan.</summary>
    internal static double Drift(TomlTable table) =>
        (table.OptionalNumber("drift") ?? RigSettings.UsualDrift) is var drift
        && RigSettings.DriftFault(drift) is { } fault
            ? throw table.Error("drift", fault)
            : drift;

    private static string Section(KeyValuePair<string, ResultSignal> named)
    {
        var (key, signal) = named;

        // Digits far below the signal's size are rounding error, which would differ from machine to machine.
        var size = signal.Harmonics.Max(harmonic => harmonic.Magnitude);
        string Rounded(double value, int digits)
        {
            var step = size > 0 ? Math.Pow(10, Math.Floor(Math.Log10(size)) - digits + 1) : 1;
            return Invariant($"{(Math.Round(value / step) * step) + 0.0:g12}");
        }

        var harmonics = signal.Harmonics.Select((harmonic, i) => Invariant($"  [{i + 1}, ")
            + $"{Rounded(harmonic.Real, 7)}, {Rounded(harmonic.Imaginary, 7)}, "
            + $"{Rounded(signal.Uncertainty!.Harmonics[i], 7)}],\n");
        var waveform = List(signal.Waveform.Select(value => Rounded(value, 5)));
        return $"[{key}]\nharmonics = [\n{string.Concat(harmonics)}]\nwaveform = {waveform}";
    }

    // Each number keeps its own digits, since the sign of a small error decides a reset.
    private static string[] Section(ControllerSamples? samples) => samples is null
        ? []
        : ["# A stretch of the controller's input and output, sample by sample.\n[samples]\n"
            + $"e = {List(samples.E.Select(value => Invariant($"{value + 0.0:g7}")))}\n"
            + $"u = {List(samples.U.Select(value => Invariant($"{value + 0.0:g6}")))}"];

    internal static string List(IEnumerable<string> values) =>
        $"[\n{string.Concat(values.Chunk(10).Select(row => $"  {string.Join(", ", row)},\n"))}]";

    internal static TraceOrigin Origin(TomlTable root) => new(
        root.Choice("provenance", Enum.GetValues<Provenance>(), GoldenTrace.NameOf),
        ParseDate(root.Text("date")) ?? throw root.Error("date", "Write a day as \"2025-03-31\"."),
        root.Text("source"),
        root.Text("source_sha256"));

    private static RigSettings Rig(TomlTable rig) =>
        new(rig.Text("name"), rig.Positive("rate_hz"), rig.NotNegative("resolution"), rig.NotNegative("delay"))
        {
            ControllerRateHz = rig.Positive(rig.Has("controller_rate_hz") ? "controller_rate_hz" : "rate_hz"),
            Drift = Drift(rig),
        };

    private static TraceLoop Loop(TomlTable loop) => loop.Has("file") && loop.Has("bundled")
        ? throw loop.Error("file", "Give either file or bundled.")
        : new(loop.Text(loop.Has("file") ? "file" : "bundled"), loop.Has("file"), loop.Text("hash"));

    private static TraceExcitation Excitation(TomlTable excitation) => new(
        excitation.Choice("input", Enum.GetValues<LoopInput>(), ResultNames.Of),
        Frequency.FromHertz(excitation.Positive("hz")),
        excitation.Positive("amplitude"),
        excitation.Whole("periods", 2, int.MaxValue))
    {
        Phase = excitation.OptionalNumber("phase"),
    };

    private static ControllerSamples Samples(TomlTable table) =>
        (table.Numbers("e"), table.Numbers("u")) is var (e, u) && e.Length == u.Length
            ? new(e, u)
            : throw table.Error("u", "e and u have the same number of samples.");

    private static ResultSignal Signal(TomlTable table)
    {
        var rows = table.Only("harmonics", "waveform").Rows("harmonics", 4);
        return rows.Index().All(row => row.Item[0] == row.Index + 1 && row.Item[3] >= 0)
            ? ResultSignal.Recorded(
                [.. rows.Select(row => new Complex(row[1], row[2]))],
                [.. rows.Select(row => row[3])],
                table.Numbers("waveform"))
            : throw table.Error("harmonics", "The orders run 1, 2, 3 and so on, and no standard error is negative.");
    }
}
