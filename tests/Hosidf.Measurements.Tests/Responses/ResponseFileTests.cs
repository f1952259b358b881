using Hosidf.Measurements.Files;
using Hosidf.Measurements.Responses;
using Hosidf.Measurements.Tests.Mat;
using Hosidf.Measurements.Tests.Xlsx;
using static Hosidf.Measurements.Tests.TestFiles;

namespace Hosidf.Measurements.Tests.Responses;

public class ResponseFileTests
{
    // Every file here holds 10 at 1 Hz, and -0.1i at 2 Hz.
    [Theory]
    [InlineData("frequency (Hz),real,imag\n1,10,0\n2,0,-0.1\n", "")]
    [InlineData("Im(G);Re(G);f [kHz]\n-0,1;0;0,002\n0;10;0,001\n", "")]
    [InlineData("freq_hz,mag_db,phase_deg,mag_std,coherence\n1,20,0,1,1\n2,-20,270,1,1\n2,-20,270,1,1\n", "")]
    [InlineData(
        "w (rad/s),|G| (abs),arg (rad)\n6.283185307179586,10,0\n12.566370614359172,0.1,-1.5707963267948966\n", "")]
    [InlineData("Hz\tdB\tdeg\n1\t20\t0\n2\t-20\t-90\n", "")]
    [InlineData("Frequency,Gain,Phase\nHz,,°\n1,20,0\n2,-20,-90\n", "")]
    [InlineData("f_hz,G\n1,10+0i\n2,(0-1e-1j)\n", "")]
    [InlineData("f,mag,phase\n1,10,0\n2,0.1,-90\n", "frequency_unit=Hz magnitude_unit=abs phase_unit=deg")]
    [InlineData("1 10 0\n2 0 -0.1\n", "frequency=1 real=2 imag=3 frequency_unit=Hz")]
    [InlineData("f (Hz),re (um/V),im (um/V)\n1,10,0\n2,0,-0.1\n", "magnitude_unit=abs")]
    [InlineData("f (Hz),re,im\n1,1e4,0\n2,0,-100\n", "magnitude_unit=mm/V")]
    [InlineData("# f_hz H\n (1.0e+00+0.0e+00j)  (1.0e+01+0.0e+00j)\n (2.0e+00+0.0e+00j)  (0.0e+00-1.0e-01j)\n", "")]
    [InlineData(",f_hz,H\n0,1,(10+0j)\n1,2,-0.1j\n", "")]
    [InlineData("Freq.\tV(out)\n1\t(2.0e+01dB,0.0e+00°)\n2\t(-2.0e+01dB,-9.0e+01°)\n", "")]
    [InlineData("Freq.\tV(out)\n1.0e+00\t1.0e+01,0.0e+00\n2.0e+00\t0.0e+00,-1.0e-01\n", "")]
    [InlineData(
        "---Setup---\nPoints: 2\nFrequency (Hz),TR1: Gain (Real),TR1: Gain (Imag),TR1: Gain (dB)\n"
            + "1,10,0,20\n2,0,-0.1,-20\n",
        "")]
    public void One_response_saved_in_many_ways_reads_the_same(string text, string options) =>
        Assert.Empty(AssertResponse(Response(text, options)).Warnings);

    [Theory]
    [InlineData("t (s),w,u,y")]
    [InlineData("time,amplitude,phase,x")]
    public void A_recording_over_time_is_sent_to_frf(string header) =>
        Refused("hosidf frf FILE --from", () => Response($"{header}\n0,1,2,3\n1,2,3,4\n2,1,1,1"));

    [Fact]
    public void It_is_read_from_a_workbook_and_from_complex_MATLAB_arrays()
    {
        var m = new MatBuilder();
        var arrays =
            m.File(m.Narrow("fs", 100), m.Doubles("H", [1, 1, 2], [10, 0], [0, -0.1]), m.Narrow("frequency_hz", 1, 2));
        var sheet = WorkbookReaderTests.Workbook([["f (Hz)", "re", "im"], [1, 10, 0], [2, 0, -0.1]]);

        AssertResponse(ResponseFile.Read(new MemoryStream(arrays), "f"));
        AssertResponse(ResponseFile.Read(new MemoryStream(sheet), "f"));
    }

    [Theory]
    [InlineData("f (Hz),re,im\n0,1,0\n1,10,0\n2,0,-0.1\n", "0 Hz is left out")]
    [InlineData("f_hz,mag_db,phase_deg\n0,-Inf,0\n1,20,0\n2,-20,-90\n", "0 Hz is left out")]
    [InlineData("f_hz,mag_db,phase_deg\n0,,\n1,20,0\n2,-20,-90\n", "0 Hz is left out")]
    [InlineData("f_hz,mag_db,phase_deg\n2,-20,-90\n1,20,0\n0,#NUM!,0\n", "0 Hz is left out")]
    [InlineData("f (Hz),Amplitude (V),phase (deg)\n1,10,0\n2,0.1,-90\n", "V is no ratio")]
    [InlineData("f (Hz),re (mm/V),im (mm/V)\n1,1e4,0\n2,0,-100\n", "multiplied by 0.001 to give m/V")]
    public void A_change_to_the_data_is_reported(string text, string warning) =>
        Assert.Contains(warning, Assert.Single(AssertResponse(Response(text, "")).Warnings));

    [Theory]
    [InlineData("f,re,im", "", "Give frequency_unit = \"Hz\" or frequency_unit = \"rad/s\"")]
    [InlineData("f (Hz),mag,phase (deg)", "", "Give magnitude_unit = \"dB\" or")]
    [InlineData("f (Hz),mag (dB),phase", "", "Give phase_unit = \"deg\" or")]
    [InlineData("f (Hz),phase (deg),mag (abs)", "", "has negative values")]
    [InlineData("f (Hz),re (nm),im (um)", "", "different units")]
    [InlineData("f (Hz),re (dB),im (dB)", "", "cannot be read in 'dB'")]
    [InlineData("a,b,c", "", "No response is recognised among 'a', 'b', 'c'")]
    [InlineData("a,re,im", "", "Name it with frequency = ")]
    [InlineData("f (Hz),re 1,re 2", "imag=3", "The real could be 're 1', 're 2'")]
    [InlineData("f (Hz),re,im", "real=2 imag=2", "two roles")]
    [InlineData("f (Hz),re,im", "real=2 phase=3", "Name either")]
    [InlineData("f (Hz),re,im", "response=2", "'re' must be complex")]
    [InlineData("f (Hz),re,im", "unit=Hz", "'unit' is not one of the options")]
    [InlineData("re,im,f (Hz)", "", "must be positive")]
    [InlineData("f (Hz),re,im\n1,5,5", "", "two values at 1 Hz")]
    [InlineData("f (Hz),re,im\n3,0,0", "", "zero or not finite at 3 Hz")]
    public void What_is_not_clear_is_asked_for(string start, string options, string message) =>
        Refused(message, () => Response($"{start}\n1,10,1\n2,3,-4\n", options));

    [Theory]
    [InlineData("Frequency (Hz),Amplitude (V),Response (dB),Phase (deg)", "'Response (dB)' is taken as the magnitude")]
    [InlineData("f (Hz),Amplitude (mV),Trace 1 (dB),Phase (deg)", "and not 'Amplitude (mV)'")]
    [InlineData("f (Hz),Drive amplitude (dB),Gain (dB),Phase (deg)", "and not 'Drive amplitude (dB)'")]
    [InlineData("f (Hz),Level (dB),Gain (dB),Phase (deg)", "and not 'Level (dB)'")]
    public void A_choice_between_two_likely_columns_is_said_aloud(string header, string warning) =>
        Warned(warning, AssertResponse(Response($"{header}\n1,0.5,20,0\n2,0.5,-20,-90\n")).Warnings);

    [Fact]
    public void A_question_carries_its_option_and_choices_and_can_be_spelt_as_a_flag()
    {
        var bytes = "f (Hz),Amplitude,Trace (dB),Phase (deg)\n1,0.5,20,0\n2,0.5,-20,-90\n"u8.ToArray();

        var question = Assert.Throws<QuestionException>(() => Response(bytes));

        Assert.Equal("magnitude", question.Option);
        Assert.Equal(["Amplitude", "Trace (dB)"], question.Choices);
        Assert.Equal("Phase (deg)", AssertResponse(Response(bytes, "magnitude=3")).Chosen["phase"]);
        Refused("Give --magnitude Amplitude or", () => ResponseFile.Read(new MemoryStream(bytes), "f", asFlags: true));
    }

    [Fact]
    public void Only_the_point_at_0_Hz_may_be_missing()
    {
        var m = new MatBuilder();
        var arrays = m.File(m.Narrow("f_hz", 0, 1, 2), m.Doubles("H", [3, 1], [double.NaN, 10, 0], [0, 0, -0.1]));

        AssertResponse(Response(arrays));
        Refused("f:4: 're' holds 'NaN'", () => Response("f (Hz),re,im\n0,NaN,0\n1,10,0\n2,NaN,-0.1\n3,1,1\n4,1,1\n"));
    }

    [Fact]
    public void The_frequencies_of_a_complex_array_are_real()
    {
        var m = new MatBuilder();
        var bytes = m.File(m.Doubles("a", [3, 2], [0, 1, 2, 1, 10, 0], [0, 0, 0, 0, 0, -0.1]));

        AssertResponse(Response(bytes, "frequency=a(:,1) frequency_unit=Hz"));
    }

    // The magnitudes are 10 and 0.1. With a coherence c of n averages, the relative variance is (1 - c) / (n c).
    [Theory]
    [InlineData("re,im,uncertainty", "10,0,0.5", "0,-0.1,0.02", "", 0.5, 0.02)]
    [InlineData("re (mm/V),im (mm/V),std", "1e4,0,500", "0,-100,20", "", 0.5, 0.02)]
    [InlineData("re,im,variance", "10,0,0.25", "0,-0.1,0.0004", "", 0.5, 0.02)]
    [InlineData("mag (dB),phase (deg),uncertainty (%)", "20,0,5", "-20,-90,20", "", 0.5, 0.02)]
    [InlineData("mag (dB),phase (deg),err (dB)", "20,0,20", "-20,-90,0", "uncertainty=err", 90, 0)]
    [InlineData("re,im,coherence", "10,0,0.8", "0,-0.1,0.5", "averages=25", 1, 0.02)]
    public void An_uncertainty_stays_with_the_response(
        string header, string first, string second, string options, double atOne, double atTwo)
    {
        var file = AssertResponse(Response($"f (Hz),{header}\n1,{first}\n2,{second}\n", options));

        Assert.Equal([atOne, atTwo], file.Response.Uncertainties!, (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Theory]
    [InlineData("re,im,coherence", "", null)]
    [InlineData("re,im,re_std", "", null)]
    [InlineData("re,im,uncertainty", "uncertainty=none", null)]
    [InlineData("re,im,uncertainty (furlong)", "", "The uncertainty is left out")]
    public void A_column_that_is_no_uncertainty_is_not_taken_for_one(string header, string options, string? warning)
    {
        var file = AssertResponse(Response($"f (Hz),{header}\n1,10,0,0.5\n2,0,-0.1,0.5\n", options));

        Assert.Null(file.Response.Uncertainties);
        Assert.Equal(warning is null ? 0 : 1, file.Warnings.Count);
        Warned(warning ?? "", file.Warnings);
    }
}
