using System.CommandLine;

namespace Hosidf.Cli.Options;

/// <summary><c>--json</c>.</summary>
internal sealed class JsonOption : Option<bool>
{
    public JsonOption()
        : base("--json") => Description = "Print JSON in place of the table.";
}
