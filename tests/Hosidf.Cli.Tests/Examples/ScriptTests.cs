namespace Hosidf.Cli.Tests.Examples;

/// <summary>The packages for Python and MATLAB.</summary>
public class ScriptTests
{
    private const string Python = "/usr/bin/python3";

    [NeedsFact(Python, "-c", "import scipy")]
    public void The_Python_package_passes_its_tests() =>
        Passes(Checkout.PathOf("harness/clients/python"), Python, "-B", "-m", "unittest", "discover", "-s", "tests");

    [NeedsFact("octave-cli", "--eval", "pkg load control")]
    public void The_MATLAB_package_passes_its_tests_in_Octave() =>
        Passes(Checkout.PathOf("harness/clients/matlab/tests"), "octave-cli", "--quiet", "test_client.m");

    [NeedsFact("octave-cli", "--eval", "pkg load control")]
    public void The_Octave_example_gives_a_design_that_keeps_its_limits_and_its_code()
    {
        using var folder = new ScratchFolder();

        Passes(folder.PathOf(""), "octave-cli", "--quiet", Checkout.PathOf("examples/matlab/design.m"));

        ToolRun.Of("check", folder.PathOf("tuned.toml")).AssertDone();
        Assert.Contains("stage_step", File.ReadAllText(folder.PathOf("stage.h")));
    }

    private static void Passes(string folder, string program, params string[] arguments)
    {
        var (code, output, error) = Interpreter.Run(folder, program, arguments);
        Assert.True(code == 0, output + error);
    }
}
