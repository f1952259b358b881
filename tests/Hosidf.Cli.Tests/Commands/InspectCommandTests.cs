namespace Hosidf.Cli.Tests.Commands;

public sealed class InspectCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_table_lists_each_channel()
    {
        var run = ToolRun.Of("inspect", folder.Save("run.csv", "time (ms),e (nm)\n0,100\n0.1,-300\n")).AssertDone();

        Assert.EndsWith(
            """
            run.csv: text

            channel    unit  count  rate (Hz)  first  last
            time (ms)  ms        2      10000      0   0.1
            e (nm)     nm        2      10000    100  -300

            """,
            run.Out);
    }

    [Fact]
    public void The_JSON_has_null_for_what_is_not_known_and_warnings_stay_out_of_it()
    {
        var run = ToolRun.Of("inspect --json", folder.Save("run.csv", "a,b\n1.5,1\nNaN,2\n")).AssertDone();

        Assert.Equal(
            """{"name":"a","count":2,"rateHz":null,"unit":null,"first":1.5,"last":null,"isComplex":false}""",
            run.Json.GetProperty("channels")[0].GetRawText());
        Assert.Contains("run.csv:3: 'a' holds 'NaN'", run.Error);
    }

    [Fact]
    public void The_flag_that_a_message_asks_for_works()
    {
        var path = folder.Save("run.csv", "a;b\n1,250;2\n");

        ToolRun.Of("inspect", path).AssertRefused("--decimal comma");
        Assert.Contains("1.25", ToolRun.Of("inspect --decimal comma", path).AssertDone().Out);
    }

    [Fact]
    public void Bad_input_is_refused()
    {
        var path = folder.Save("run.csv", "1,2\n");

        ToolRun.Of("inspect", folder.PathOf("none.csv")).AssertRefused("none.csv: There is no such file.");
        ToolRun.Of("inspect", folder.Root).AssertRefused("This is a folder");
        ToolRun.Of("inspect --encoding morse", path).AssertRefused("'morse' is not a known encoding");
        ToolRun.Of("inspect --separator dots", path).AssertRefused("'dots' is not a separator");
    }
}
