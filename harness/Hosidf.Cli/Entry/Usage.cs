using System.CommandLine;
using System.CommandLine.Parsing;
using Hosidf.Formats.Loops;

namespace Hosidf.Cli.Entry;

/// <summary>Finds the first mistake on a command line, and says what was probably meant.</summary>
internal static class Usage
{
    /// <summary>The command to run.</summary>
    /// <exception cref="UsageException">The command line is wrong.</exception>
    public static ToolCommand Check(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var mistake = command is ToolCommand ? UnknownOption(parsed) ?? Surplus(parsed) : NoCommand(parsed);
        mistake ??= parsed.Errors is [var first, ..] ? Reworded(first) : WithoutArgument(parsed);
        return mistake is null
            ? (ToolCommand)command
            : throw new UsageException($"{mistake}\nSee '{FullName(command)} --help'.");
    }

    private static string NoCommand(ParseResult parsed)
    {
        var names = parsed.CommandResult.Command.Subcommands.Select(command => command.Name).ToArray();
        var list = $" The commands are {string.Join(", ", names)}.";
        return parsed.UnmatchedTokens is [var word, ..]
            ? $"Unknown command {Spelling.Quote(word)}.{Spelling.Suggest(word, names) ?? list}"
            : $"A command is missing.{list}";
    }

    /// <summary>The parser takes a mistyped flag for an argument, and would blame the word after it.</summary>
    private static string? UnknownOption(ParseResult parsed)
    {
        var values = parsed.CommandResult.Children.OfType<OptionResult>().SelectMany(option => option.Tokens);
        var flag = parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
            .Where(token => token.Type == TokenType.Argument && !values.Contains(token))
            .Select(token => token.Value.Split('=')[0])
            .FirstOrDefault(word => word is ['-' or '–' or '—', _, ..]);
        var known = parsed.CommandResult.Command.Options.Select(option => option.Name);

        // A word processor turns two hyphens into a dash.
        return flag is null
            ? null
            : $"Unknown option {Spelling.Quote(flag)}.{Spelling.Suggest($"--{flag.TrimStart('-', '–', '—')}", known)}";
    }

    private static string? Surplus(ParseResult parsed) => parsed.UnmatchedTokens is [var word, ..]
        ? $"Unexpected {Spelling.Quote(word)}. Write a list without spaces, and a path with spaces in quotes."
        : null;

    private static string? WithoutArgument(ParseResult parsed) => (
        from argument in parsed.CommandResult.Command.Arguments
        where parsed.GetResult(argument) is not { Tokens: [_, ..] }
        from flag in (argument as IHasFlags)?.Flags ?? []
        where parsed.GetResult(flag) is { Implicit: false }
        select $"{flag.Name} needs a {argument.Name}.").FirstOrDefault();

    private static string Reworded(ParseError error) => error.SymbolResult switch
    {
        ArgumentResult { Tokens: [], Parent: CommandResult, Argument: var argument } =>
            $"{argument.Name} is missing. {argument.Description}",
        OptionResult { IdentifierTokenCount: > 1, Option.Name: var name } => $"{name} is given more than once.",
        OptionResult { Tokens: [], Implicit: false, Option: var option } =>
            $"{option.Name} needs a value. {option.Description}",
        _ => error.Message,
    };

    private static string FullName(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{FullName(parent)} {command.Name}" : command.Name;
}
