namespace Hosidf.Cli.Tests.Commands;

public sealed class ExportCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private string Loop => folder.Save("my-stage.toml", ToolRun.Of("new cglp-pid").Out + "[sampling]\nrate_hz = 1e4\n");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_name_comes_from_the_flag_the_output_or_the_loop_file()
    {
        Assert.Contains("double ctl_step(ctl_state *state, ", ToolRun.Of("export --to c --name ctl", Loop).Out);
        Assert.StartsWith("function u = my_stage(", ToolRun.Of("export --to matlab", Loop).Out);
        ToolRun.Of("export", Loop, "--out", folder.PathOf("axis.m")).AssertDone();
        Assert.StartsWith("function u = axis(", File.ReadAllText(folder.PathOf("axis.m")));
    }

    [Fact]
    public void What_cannot_be_exported_is_refused()
    {
        ToolRun.Of("export cglp-pid --to c").AssertRefused("[sampling]");
        ToolRun.Of("export --name 2nd", Loop).AssertRefused("cannot name the controller");
        ToolRun.Of("export --to matlab --name end", Loop).AssertRefused("cannot name the controller");
        ToolRun.Of("export --to json", Loop, "--out", folder.PathOf("a.h")).AssertRefused("must end in .json");
        ToolRun.Of("export", Loop, "--out", folder.PathOf("my-ctl.m")).AssertRefused("save it as my_ctl.m");
        ToolRun.Of("export --to st --name Step", Loop).AssertRefused("Try controller_Step");
        ToolRun.Of("export --to json --precision single", Loop).AssertRefused("the exact ones");
    }

    [Fact]
    public void The_extension_and_the_precision_choose_the_code_and_its_vectors()
    {
        var (block, vectors, source) = (folder.PathOf("a.st"), folder.PathOf("a.csv"), folder.PathOf("a.c"));
        ToolRun.Of("export --precision single", Loop, "--out", block, "--vectors", vectors).AssertDone();
        ToolRun.Of("export", Loop, "--out", source).AssertDone();
        Assert.Contains("force : REAL;", File.ReadAllText(block));
        Assert.StartsWith("error,feedforward,force\n", File.ReadAllText(vectors));
        Assert.Contains("\ndouble a_update(", File.ReadAllText(source));
    }
}
