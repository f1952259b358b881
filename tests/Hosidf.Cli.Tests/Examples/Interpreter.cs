using System.ComponentModel;
using System.Diagnostics;

namespace Hosidf.Cli.Tests.Examples;

/// <summary>Runs an example as its user would, with the tool that was built for the tests.</summary>
internal static class Interpreter
{
    public static (int Code, string Out, string Error) Run(string folder, string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["HOSIDF"] = $"dotnet \"{Path.Combine(AppContext.BaseDirectory, "Hosidf.Cli.dll")}\"" },
        };
        try
        {
            using var process = Process.Start(start)!;
            var errors = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return (process.ExitCode, output, errors.Result);
        }
        catch (Win32Exception missing)
        {
            return (-1, "", $"{program}: {missing.Message}");
        }
    }
}

/// <summary>A test that is skipped if this command fails, unless HOSIDF_REQUIRE_TOOLS is 1.</summary>
internal sealed class NeedsFactAttribute : FactAttribute
{
    public NeedsFactAttribute(string program, params string[] arguments) =>
        Skip = Environment.GetEnvironmentVariable("HOSIDF_REQUIRE_TOOLS") == "1"
            || Interpreter.Run(".", program, arguments).Code == 0
                ? null
                : $"This needs: {program} {string.Join(' ', arguments)}";
}
