using Hosidf.Measurements.Files;
using static Hosidf.Measurements.Tests.TestFiles;

namespace Hosidf.Measurements.Tests.Files;

public sealed class InputFileTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_file_that_another_program_writes_and_lets_others_read_is_read()
    {
        var path = folder.Save("run.csv", "x\n1\n");
        using var excel = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Read);

        Assert.Equal("x\n1\n", InputFile.ReadText(path, SizeLimit.MeasurementFile));
    }

    [Fact]
    public void A_file_that_is_locked_says_so()
    {
        var path = folder.Save("run.csv", "x\n1\n");
        using var excel = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None);

        Refused("has locked the file. Close it there", () => MeasurementFile.Open(path));
    }
}
