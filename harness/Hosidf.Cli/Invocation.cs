using System.CommandLine;
using Hosidf.Formats.Loops;

namespace Hosidf.Cli;

/// <summary>One run of a command: what was typed, where to write, and the token that Ctrl+C cancels.</summary>
internal sealed record Invocation(ParseResult Parsed, Terminal Terminal, CancellationToken Cancellation)
{
    /// <summary>What the earlier requests of a batch have read, or null outside one.</summary>
    public ResponseCache? Responses { get; init; }

    public bool IsInBatch => Responses is not null;

    public T? Value<T>(Option<T> option) => Parsed.GetValue(option);

    public T? Value<T>(Argument<T> argument) => Parsed.GetValue(argument);

    public bool IsGiven(Option option) => Parsed.GetResult(option) is { Implicit: false };

    /// <summary>Refuses any of <paramref name="dependants"/> without <paramref name="needed"/>.</summary>
    public void Require(Option needed, params Option[] dependants)
    {
        if (!IsGiven(needed) && Array.Find(dependants, IsGiven) is { } given)
        {
            throw new UsageException($"{given.Name} needs {needed.Name}.");
        }
    }

    /// <summary>Refuses <paramref name="option"/> together with any of <paramref name="others"/>.</summary>
    public void Exclude(Option option, params Option[] others)
    {
        if (IsGiven(option) && Array.Find(others, IsGiven) is { } other)
        {
            throw new UsageException($"{option.Name} cannot be combined with {other.Name}.");
        }
    }
}
