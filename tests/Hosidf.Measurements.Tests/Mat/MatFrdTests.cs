using static Hosidf.Measurements.Tests.TestFiles;

namespace Hosidf.Measurements.Tests.Mat;

public class MatFrdTests
{
    [Theory]
    [InlineData(false, "")]
    [InlineData(true, "response=G")]
    [InlineData(false, "response=G(1,1)")]
    public void The_only_response_needs_no_key(bool isBigEndian, string options) =>
        Assert.Empty(
            AssertResponse(Response(new FrdBuilder { IsBigEndian = isBigEndian }.File("G"), options)).Warnings);

    [Fact]
    public void One_of_several_outputs_is_named_as_MATLAB_indexes_it()
    {
        var bytes = new FrdBuilder { Values = [1, 10, 1, new(0, -0.1)] }.File("frf", "Pv");

        AssertResponse(Response(bytes, "response=frf.Pv(2,1)"));
        Refused("The response could be 'frf.Pv(1,1)', 'frf.Pv(2,1)'", () => Response(bytes));
    }

    // The delays add up to 0.25 s, which turns 10i at 1 Hz into 10, and 0.1i at 2 Hz into -0.1i.
    [Theory]
    [InlineData("", 0, 1, 1)]
    [InlineData("milliseconds", 0, 1e-3, 1000)]
    [InlineData("", 0.01, 1, 100)]
    public void Delays_are_in_the_time_unit_or_in_samples(string timeUnit, double step, double seconds, double count)
    {
        var frd = new FrdBuilder
        {
            Frequencies = [Math.Tau * seconds, 2 * Math.Tau * seconds],
            Values = [1, new(0, 10), 1, new(0, 0.1)],
            Delays = (0.125 * count, [7, 0.0625 * count], [9, 0.0625 * count]),
            TimeUnit = timeUnit,
            SampleTime = step,
        };

        AssertResponse(Response(frd.File("G"), "response=G(2,1)"));
    }

    [Fact]
    public void The_unit_of_the_output_is_converted_aloud() => Warned(
        "multiplied by 0.001",
        AssertResponse(
            Response(new FrdBuilder { Values = [1e4, new(0, -100)], OutputUnit = "mm" }.File("G"))).Warnings);

    [Theory]
    [InlineData("frd", "frdata(chgFreqUnit(absorbDelay(G), 'Hz'))")]
    [InlineData("idfrd", "Save frd(G)")]
    [InlineData("zpk", "tfdata(G, 'v'), times exp(-s*T) for its delay T = totaldelay(G)")]
    [InlineData("timeseries", "G.Time")]
    [InlineData("table", "writetable(G")]
    public void An_object_that_is_not_read_is_named_with_how_to_export_it(string className, string advice)
    {
        var m = new MatBuilder();

        Refused(advice, () => Open(m.File(m.Object("G", className))));
    }

    [Fact]
    public void The_advice_for_an_frd_of_Octave_is_in_its_own_words()
    {
        var m = new MatBuilder();
        var bytes = m.File(m.Object("G", "frd"));
        "MATLAB 5.0 MAT-file, written by Octave 7.3.0"u8.CopyTo(bytes);

        Refused("[response, w] = frdata(G, 'vector'); frequency_hz = w/(2*pi)", () => Open(bytes));
    }
}
