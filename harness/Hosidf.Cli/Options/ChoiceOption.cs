using System.CommandLine;
using Hosidf.Formats.Loops;

namespace Hosidf.Cli.Options;

/// <summary>An option that takes one of a few words. The first is the default.</summary>
internal class ChoiceOption<T> : Option<string>
{
    private readonly T[] choices;
    private readonly string[] words;

    public ChoiceOption(string name, string description, T[] choices, Func<T, string> word)
        : base(name)
    {
        this.choices = choices;
        words = Array.ConvertAll(choices, choice => word(choice));
        HelpName = string.Join('|', words);
        Description = $"{description} The default is {words[0]}.";
    }

    public T Choice(Invocation call)
    {
        var typed = call.Value(this) ?? words[0];
        return Array.IndexOf(words, typed.ToLowerInvariant()) is >= 0 and var index
            ? choices[index]
            : throw new UsageException($"{Name}: {Spelling.Quote(typed)} is not one of {string.Join(", ", words)}.");
    }
}
