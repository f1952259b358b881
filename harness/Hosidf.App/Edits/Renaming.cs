using Hosidf.App.Designs;
using Hosidf.Formats;
using Hosidf.Formats.Loops.Expressions;

namespace Hosidf.App.Edits;

/// <summary>Gives the parameter at <paramref name="Index"/> another name, in all its uses too.</summary>
internal sealed record Renaming(Design Design, int Index, string Name)
{
    /// <exception cref="FieldException">The name is taken, or is none.</exception>
    public Edited Apply()
    {
        var name = Name.Trim();
        var old = Design.Parameters.ElementAtOrDefault(Index)?.Name.Trim()
            ?? throw new FieldException(null, "There is no such parameter.");
        var problem = name == old ? null
            : !IsName(name) ? $"{Spelling.Quote(name)} is no name. Begin with a letter, and add letters, digits or _."
            : name is "s" or "pi" or "π" ? $"{Spelling.Quote(name)} has a meaning of its own."
            : Design.Parameters.Any(other => other.Name.Trim() == name) ? $"There is a {Spelling.Quote(name)} already."
            : null;
        if (problem is not null)
        {
            throw new FieldException(null, problem);
        }

        var design = old.Length == 0 ? Design : Design.WithExpressions(text => Syntax.Rename(text, old, name));
        var names = Design.NewNames?.ToDictionary() ?? [];
        names[names.FirstOrDefault(one => one.Value == old).Key ?? old] = name;
        names = names.Where(one => one.Key != one.Value && one.Key.Length > 0).ToDictionary();
        return new(design with
        {
            NewNames = names.Count > 0 ? names : null,
            Parameters = [.. design.Parameters.Select((one, index) => index == Index ? one with { Name = name } : one)],
        });
    }

    private static bool IsName(string text) =>
        ExpressionText.TryParse(text) is NameSyntax { Name: var name } && name == text;
}
