using System.Collections.ObjectModel;

namespace Hosidf.Formats.Loops;

/// <summary>The <c>[hardware]</c> section.</summary>
/// <param name="Saturation">One limit for both signs, or the lower and the higher.</param>
public sealed record HardwareText(
    string? Resolution = null, IReadOnlyList<string>? Saturation = null, bool? AntiWindup = null)
{
    /// <summary>The section with each expression changed, as when a parameter is renamed.</summary>
    public HardwareText WithExpressions(Func<string, string> change) =>
        new(Resolution is null ? null : change(Resolution), Saturation?.Select(change).ToArray(), AntiWindup);
}

/// <summary>A section <c>[scenarios.NAME]</c>. Each of its tables holds the keys that are given, as text.</summary>
public sealed record ScenarioText(string Name)
{
    internal static readonly string[] InputKeys = ["reference", "disturbance", "noise"];
    internal static readonly string[] SettingKeys = ["seconds", "band", "window", "end"];
    internal static readonly string[] BoundKeys = ["velocity", "acceleration", "jerk", "snap"];
    internal static readonly string[] FeedforwardKeys = ["position", .. BoundKeys, "lead"];

    /// <summary>The keys of a source that name a file, and with them those that are no expressions.</summary>
    internal static readonly string[] FileKeys = ["file", "psd"], NameKeys = [.. FileKeys, "channel"];

    /// <summary>The keys of each kind of source. The first tells the kind.</summary>
    internal static readonly string[][] SourceKeys =
    [
        ["distance", .. BoundKeys, "start"],
        ["step", "start"],
        ["hz", "amplitude", "start"],
        ["file", "channel", "scale", "start"],
        ["rms", "shape"],
        ["psd", "channel", "scale"],
    ];

    /// <summary>The sources of reference, disturbance and noise.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<IReadOnlyDictionary<string, string>>> Inputs { get; init; } =
        ReadOnlyDictionary<string, IReadOnlyList<IReadOnlyDictionary<string, string>>>.Empty;

    public IReadOnlyDictionary<string, string> Feedforward { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>seconds, band, window and end.</summary>
    public IReadOnlyDictionary<string, string> Settings { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>The names of the files that it reads.</summary>
    internal IEnumerable<string> Files => Inputs.Values.SelectMany(sources => sources).SelectMany(source => source)
        .Where(entry => FileKeys.Contains(entry.Key)).Select(entry => entry.Value);

    /// <summary>The section with each expression changed, as when a parameter is renamed.</summary>
    public ScenarioText WithExpressions(Func<string, string> change) => With(key => !NameKeys.Contains(key), change);

    internal ScenarioText WithFiles(Func<string, string> change) => With(FileKeys.Contains, change);

    private ScenarioText With(Func<string, bool> isChanged, Func<string, string> change)
    {
        IReadOnlyDictionary<string, string> Changed(IReadOnlyDictionary<string, string> table) =>
            table.ToDictionary(entry => entry.Key, entry => isChanged(entry.Key) ? change(entry.Value) : entry.Value);
        return this with
        {
            Inputs = Inputs.ToDictionary(
                input => input.Key,
                IReadOnlyList<IReadOnlyDictionary<string, string>> (input) => [.. input.Value.Select(Changed)]),
            Feedforward = Changed(Feedforward),
            Settings = Changed(Settings),
        };
    }
}
