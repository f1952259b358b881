using System.CommandLine;
using Hosidf.Formats.Loops;

namespace Hosidf.Cli.Options;

/// <summary><c>LOOP</c>: a path, or the name of a bundled loop.</summary>
internal sealed class LoopArgument : Argument<string>, IHasFlags
{
    private readonly LoopChangeFlags changes = new();

    public LoopArgument()
        : base("LOOP") => Description = "A loop file, or the name of a bundled loop such as cglp-pid.";

    public Option[] Flags => changes.All;

    /// <summary>Whether the command designs a controller for a case, and does not keep the one of the file.</summary>
    public bool IsRedesigned { get; init; }

    /// <param name="outputs">The files that the command writes, which may not be the loop's own.</param>
    public Study Load(Invocation call, params OutOption[] outputs)
    {
        var study = changes.Load(call, call.Value(this)!, IsRedesigned);
        Array.ForEach(outputs, output => output.Check(call, LoopFile.Inputs(study.Loaded)));
        return study;
    }
}

/// <summary><c>LOOP...</c>: any number of them, each with the same changes.</summary>
internal sealed class LoopsArgument : Argument<string[]>, IHasFlags
{
    private readonly LoopChangeFlags changes = new();

    public LoopsArgument(string usual)
        : base("LOOP") =>
        (Arity, Description) = (ArgumentArity.ZeroOrMore, $"Loop files, or names of bundled loops. {usual}");

    public Option[] Flags => changes.All;

    /// <summary>The loops that are named, or null for none.</summary>
    public Study[]? Load(Invocation call) => call.Value(this) is [_, ..] names
        ? [.. names.Distinct().Select(name => changes.Load(call, name, isRedesigned: false))]
        : null;
}

/// <summary><c>--set</c> and <c>--case</c>.</summary>
internal sealed class LoopChangeFlags
{
    private readonly Option<string[]> set = new("--set")
    {
        HelpName = "NAME=VALUE",
        Description = "Another value for a parameter, gamma, crossover_hz, lead_deg or corner_hz. Repeat it for more.",
    };

    private readonly Flag number = new("--case", "N", "Take this entry of cases under [tune], counted from 1.");

    public Option[] All => [set, number];

    public Study Load(Invocation call, string name, bool isRedesigned)
    {
        Dictionary<string, string> values = [];
        foreach (var text in call.Value(set) ?? [])
        {
            if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [not "" and var key, not "" and var value])
            {
                throw new UsageException($"{set.Name}: {Spelling.Quote(text)} is not NAME=VALUE, as in gamma=0.2.");
            }

            values[key] = values.ContainsKey(key) ? throw new UsageException($"{set.Name} gives {key} twice.") : value;
        }

        var loaded = LoopFile.Load(name, call.Responses);
        loaded = values.Count > 0 ? loaded.WithValues(values) : loaded;
        loaded = number.Count(call, int.MaxValue, "cases", least: 0) is { } chosen
            ? loaded.InCase(chosen, keepsController: !isRedesigned)
            : loaded;
        call.Terminal.Warn(loaded.CodedWarnings);
        return new(loaded);
    }
}
