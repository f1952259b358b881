using System.Globalization;
using Hosidf.Measurements.Files;
using static System.FormattableString;

namespace Hosidf.Formats.Golden;

/// <summary>
/// A golden trace of a move: the controller's samples while a rig ran one scenario of a loop file. It is stored in the
/// folder <c>moves</c> of a set of traces.
/// </summary>
/// <param name="Name">The file's name without <c>.toml</c>.</param>
/// <param name="Origin">Show its provenance wherever the trace shows.</param>
/// <param name="Rig">The user's text: escape it.</param>
/// <param name="Loop">The loop that the rig ran.</param>
/// <param name="Scenario">The name of the scenario.</param>
/// <param name="E">The error that the controller saw.</param>
public sealed record MoveTrace(string Name, TraceOrigin Origin, string Rig, TraceLoop Loop, string Scenario, double[] E)
{
    /// <summary>More samples would take the file past the size that is read.</summary>
    public const int MostSamples = 20_000;

    private const int Version = 1;

    /// <summary>The sample at which the scenario's time is 0. Those before it show the rig at rest.</summary>
    public int Start { get; init; }

    /// <summary>As <see cref="RigSettings.Drift"/>.</summary>
    public double Drift { get; init; } = RigSettings.UsualDrift;

    /// <summary>The feedback alone or, beside <see cref="Feedforward"/>, the whole force after its limit.</summary>
    public double[]? U { get; init; }

    public double[]? Feedforward { get; init; }

    /// <summary>The name with the provenance, as in "scan (measured)".</summary>
    public string Label => $"{Name} ({GoldenTrace.NameOf(Origin.Provenance)})";

    /// <summary>The moves of a set's folder, in the order of their names.</summary>
    /// <exception cref="InputException">A file is not the trace of a move.</exception>
    public static MoveTrace[] In(string folder) => !Directory.Exists(Path.Combine(folder, "moves")) ? [] :
    [
        .. Directory.GetFiles(Path.Combine(folder, "moves"), "*.toml").Order(StringComparer.Ordinal)
            .Where(path => !Path.GetFileName(path).StartsWith('.'))
            .Select(path => Parse(TomlTable.ReadFile(path), path)),
    ];

    /// <exception cref="InputException">The text is not the trace of a move, of a version that is known.</exception>
    public static MoveTrace Parse(string toml, string file)
    {
        var root = TomlTable.Parse(toml, file, Version).Only(
            "version", "provenance", "date", "source", "source_sha256", "rig", "drift", "loop", "samples");
        var loop = root.Table("loop").Only("file", "hash", "scenario");
        var samples = root.Table("samples").Only("start", "e", "u", "feedforward");
        var e = samples.Numbers("e");
        double[]? Beside(string key) => !samples.Has(key) ? null
            : samples.Numbers(key) is var values && values.Length == e.Length ? values
            : throw samples.Error(key, "Every signal has as many samples as e.");
        return new(
            Path.GetFileNameWithoutExtension(file),
            TraceFile.Origin(root),
            root.Text("rig"),
            new(loop.Text("file"), IsFile: true, loop.Text("hash")),
            loop.Text("scenario"),
            e)
        {
            Start = samples.Whole("start", 0, e.Length - 1),
            Drift = TraceFile.Drift(root),
            U = Beside("u"),
            Feedforward = Beside("feedforward"),
        };
    }

    public string PathIn(string folder) => Path.Combine(folder, "moves", $"{Name}.toml");

    public string ToToml()
    {
        static string Samples(string key, double[]? values) => values is null
            ? ""
            : $"{key} = {TraceFile.List(values.Select(value => Invariant($"{value + 0.0:g8}")))}\n";
        return Invariant($"""
            # A {GoldenTrace.NameOf(Origin.Provenance)} golden trace of a move.
            version = {Version}
            provenance = "{GoldenTrace.NameOf(Origin.Provenance)}"
            date = "{Origin.Date.ToString("O", CultureInfo.InvariantCulture)}"
            source = {TomlText.Quoted(Origin.SourceFile)}
            source_sha256 = "{Origin.SourceHash}"
            rig = {TomlText.Quoted(Rig)}
            drift = {Drift:g10}

            [loop]
            file = {TomlText.Quoted(Loop.Reference)}
            hash = "{Loop.Hash}"
            scenario = {TomlText.Quoted(Scenario)}

            # The scenario's time is 0 at the sample `start`, counted from 0.
            [samples]
            start = {Start}

            """).ReplaceLineEndings("\n") + Samples("e", E) + Samples("u", U) + Samples("feedforward", Feedforward);
    }
}
