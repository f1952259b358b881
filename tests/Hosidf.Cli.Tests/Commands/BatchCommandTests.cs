using System.Globalization;
using System.Text;
using System.Text.Json;

namespace Hosidf.Cli.Tests.Commands;

public sealed class BatchCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AResultIsTheJsonOfItsCommand()
    {
        var answer = Assert.Single(Batch("""{"id": [7], "args": ["closed", "closed-example", "--hz", 100]}"""));

        Assert.Equal(("[7]", 0), (answer.GetProperty("id").GetRawText(), answer.GetProperty("exit").GetInt32()));
        Assert.Equal(
            ToolRun.Of("closed closed-example --hz 100 --json").Out.TrimEnd(),
            answer.GetProperty("result").GetRawText());
    }

    [Theory]
    [InlineData("closed", "A request is one line of JSON")]
    [InlineData("""{"args": "closed"}""", "A request is one line of JSON")]
    [InlineData("""{"args": ["\ud800"]}""", "A request is one line of JSON")]
    [InlineData("""{"args": ["closed", "no-such.toml"]}""", "no-such.toml")]
    [InlineData("""{"args": ["closed", "cglp-pid", "--hertz"]}""", "--hertz")]
    [InlineData("""{"args": ["batch"]}""", "never ends")]
    public void ABadRequestGetsItsErrorAndTheNextItsAnswer(string request, string words)
    {
        var answers = Batch(request, "", Request("new"));

        Assert.Equal([2, 0], answers.Select(answer => answer.GetProperty("exit").GetInt32()));
        Assert.Contains(words, answers[0].List("errors")[0].GetString());
        Assert.Equal(JsonValueKind.Null, answers[0].GetProperty("result").ValueKind);
        Assert.Equal(ToolRun.Of("new").Out, answers[1].GetProperty("text").GetString());
    }

    [Fact]
    public void CancellingEndsTheEarlierRequestsAndNoLaterOne()
    {
        var answers = Batch(
            Request("verify", "--random", "10000"), """{"cancel": true}""", Request("open", "cglp-pid", "--hz", "9"));

        Assert.Equal([130, 0], answers.Select(answer => answer.GetProperty("exit").GetInt32()));
    }

    [Fact]
    public void ARewrittenMeasurementIsReadAgain()
    {
        var loop = folder.Save("a.toml", "version = 1\n[blocks]\nplant = { frf = \"plant.csv\" }\nc3 = \"1\"\n");
        using var output = new MemoryStream();
        IEnumerable<string> Requests()
        {
            foreach (var (gain, answered) in new[] { (2, 0), (2, 1), (3, 2) })
            {
                Assert.True(SpinWait.SpinUntil(() => output.ToArray().Count(b => b == '\n') == answered, 60_000));
                var rows = Enumerable.Range(1, 40).Select(hz => string.Create(
                    CultureInfo.InvariantCulture, $"{hz},{gain},0\n"));
                folder.Save("plant.csv", "hz,real,imag\n" + string.Concat(rows));
                yield return Request("open", loop, "--hz", "5");
            }
        }

        Assert.Equal(
            [2, 2, 3],
            Batch(Requests(), output).Select(answer =>
                Math.Round(answer.GetProperty("result").List("points")[0].Harmonics("l")[0].Magnitude, 9)));
    }

    private static string Request(params string[] args) => JsonSerializer.Serialize(new { args });

    private static JsonElement[] Batch(params string[] lines) => Batch(lines, new());

    private static JsonElement[] Batch(IEnumerable<string> lines, MemoryStream output)
    {
        using var input = new Lines(lines.GetEnumerator());
        var terminal = new Terminal(output, TextWriter.Null, isInteractive: false) { In = input };
        Assert.Equal(ExitCode.Done, Tool.Run(["batch"], terminal, CancellationToken.None));
        var answers = Encoding.UTF8.GetString(output.ToArray()).TrimEnd('\n').Split('\n');
        return [.. answers.Select(answer => JsonElement.Parse(answer))];
    }

    private sealed class Lines(IEnumerator<string> lines) : TextReader
    {
        public override string? ReadLine() => lines.MoveNext() ? lines.Current : null;
    }
}
