using static Hosidf.Measurements.Tests.TestFiles;

namespace Hosidf.Measurements.Tests.Tables;

public class TwinCatHeaderTests
{
    private const string Title = """
        Name|Scope Project
        File|C:\Scope\run 1.csv
        Starttime of export|133500000000000000|Mittwoch, 17. Januar 2024|21:20:00.000


        """;

    public static TheoryData<string> Separators => ["\t", " ", ";", ",", ":", ".", "|", "~"];

    [Theory]
    [MemberData(nameof(Separators))]
    public void A_name_may_hold_the_separator_where_each_channel_has_its_time(string separator)
    {
        string[] names = separator == "\t" ? ["motor current", "y"] : [$"motor{separator}current", $"Axis{separator}1"];
        using var file = Open((Title + $"""
            Name|{names[0]}|Name|{names[1]}
            Data-Type|REAL64|Data-Type|REAL64
            SampleTime[ms]|1|SampleTime[ms]|1

            0|100|0|200
            1|101|1|202
            2|102|2|204
            EOF
            """).Replace("|", separator));

        Assert.Equal([100, 101, 102], AssertDoubled(file, 3, names[0], names[1]).Signals[0].Values);
    }

    [Theory]
    [MemberData(nameof(Separators))]
    public void Channels_may_share_a_time(string separator) => AssertDoubled(
        Open((Title + "Name|u|y\nSampleTime[ms]|1|1\n\n0|1|2\n1|3|6\n2|2|4\n").Replace("|", separator)), 3);

    [Theory]
    [InlineData(Title + "Name|motor current|position|setpoint\nData-Type|REAL64|REAL64|REAL64\n\n")]
    [InlineData(Title + "Name|motor current|position|setpoint\n\n")]
    public void Names_that_cannot_be_told_apart_are_refused(string header) => Refused(
        "f:5: A name holds a blank", () => Open((header + "0|100|200|300\n1|101|201|301\n").Replace('|', ' ')));
}
