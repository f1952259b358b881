namespace Hosidf.Engine;

/// <summary>Something that limits a result: a sentence for a person, and a code for a script.</summary>
public sealed record Warning
{
    private Warning(string code, string message) => (Code, Message) = (code, message);

    /// <summary>Names the cause, as <c>multiple-resets</c> does. It never changes, and the manual lists it.</summary>
    public string Code { get; }

    /// <summary>The sentence. Its wording may change.</summary>
    public string Message { get; }

    /// <summary>Makes a warning.</summary>
    /// <param name="code">Words in lower case, joined by hyphens.</param>
    /// <param name="message">The sentence.</param>
    public static Warning Of(string code, string message) => new(code, message);

    /// <summary>The sentence.</summary>
    public override string ToString() => Message;

    internal static string[] Messages(IEnumerable<Warning> warnings) => [.. warnings.Select(one => one.Message)];
}
