namespace Hosidf.Cli.Tests.Commands;

/// <summary><c>--set</c> and <c>--case</c>, each against a file in which the change is written out.</summary>
public sealed class LoopChangeTests : IDisposable
{
    private const string Loop = """
        version = 1

        [blocks]
        plant = "1 / (m*s^2 + 5*s + 900)"
        c3 = "kp * m * (1 + s/200) / (1 + s/2000)"

        [params]
        m = 2
        kp = 1e5

        [reset]
        base = "1 / (s/500 + 1)"
        gamma = 0.3

        [tune]
        cases = [{ m = 3 }, { kp = 8e4 }]
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--set kp=5e4", "kp = 1e5", "kp = 5e4")]
    [InlineData("--set m=2*1.5", "m = 2\n", "m = 3\n")]
    [InlineData("--set gamma=-0.2", "gamma = 0.3", "gamma = -0.2")]
    [InlineData("--case 0", "m = 2", "m = 2")]
    [InlineData("--case 1", "(m*s^2", "(3*s^2")]
    [InlineData("--case 2", "kp = 1e5", "kp = 8e4")]
    [InlineData("--case 1 --set kp=5e4", "(m*s^2 + 5*s + 900)\"\nc3 = \"kp", "(3*s^2 + 5*s + 900)\"\nc3 = \"5e4")]
    public void AChangeGivesWhatTheEditedFileGives(string flags, string old, string edited)
    {
        var (given, written) = (folder.Save("a.toml", Loop), folder.Save("b.toml", Loop.Replace(old, edited)));

        foreach (var verb in new[] { "closed", "simulate" })
        {
            double Peak(string more, string path) => ToolRun.Of($"{verb} --hz 60 --json {more}", path).AssertDone()
                .Points[0].Number("peak", "e");
            Assert.Equal(1, Peak(flags, given) / Peak("", written), 1e-9);
        }
    }

    [Fact]
    public void ACaseKeepsTheGainThatTheCrossoverGave()
    {
        var path = folder.Save("a.toml", Loop.Replace("version = 1", "version = 1\ncrossover_hz = 50"));

        double Gain(string flags) =>
            ToolRun.Of($"open --hz 50 --json {flags}", path).AssertDone().Points[0].Harmonics("l")[0].Magnitude;

        var s = new System.Numerics.Complex(0, 2 * Math.PI * 50);
        Assert.Equal(1, Gain(""), 1e-9);
        Assert.Equal(((2 * s * s + 5 * s + 900) / (3 * s * s + 5 * s + 900)).Magnitude, Gain("--case 1"), 1e-9);
    }

    [Theory]
    [InlineData("--set kq=1", "with --set kq=1: 'kq' is not a parameter")]
    [InlineData("--set gamma=2", "with --set gamma=2")]
    [InlineData("--set crossover_hz=x", "with --set crossover_hz=x")]
    [InlineData("--set lead_deg=20", "'lead_deg' is not a parameter")]
    [InlineData("--set kp", "is not NAME=VALUE")]
    [InlineData("--set kp=1 --set kp=2", "gives kp twice")]
    [InlineData("--case 3", "The cases are 1 to 2")]
    public void AWrongChangeIsRefused(string flags, string words) =>
        ToolRun.Of($"closed --hz 60 {flags}", folder.Save("a.toml", Loop)).AssertRefused(words);

    [Fact]
    public void AChangeNeedsALoop() => ToolRun.Of("verify --set gamma=0").AssertRefused("--set needs a LOOP");
}
