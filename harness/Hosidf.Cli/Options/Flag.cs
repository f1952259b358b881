using System.CommandLine;

namespace Hosidf.Cli.Options;

/// <summary>An option with one value and no default.</summary>
internal sealed class Flag : Option<string>
{
    public Flag(string name, string value, string description)
        : base(name) => (HelpName, Description) = (value, description);

    /// <summary>The value of a flag that this use of the command cannot do without.</summary>
    public string Needed(Invocation call) => call.Value(this) is { } text && !string.IsNullOrWhiteSpace(text)
        ? text
        : throw new UsageException($"{Name} {HelpName} is missing. {Description}");

    public double? Positive(Invocation call) => call.Value(this) is { } text ? NumberText.Positive(Name, text) : null;

    /// <summary>A whole number up to <paramref name="limit"/>, which counts <paramref name="things"/>.</summary>
    public int? Count(Invocation call, int limit, string things, int least = 1) =>
        call.Value(this) is { } text ? NumberText.Count(Name, text, limit, things, least) : null;

    public double? NotNegative(Invocation call) =>
        call.Value(this) is not { } text ? null
        : NumberText.Finite(Name, text) is >= 0 and var value ? value
        : throw new UsageException($"{Name}: the value cannot be negative.");
}
