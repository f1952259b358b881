using System.Globalization;
using System.Numerics;
using Hosidf.Engine;
using Hosidf.Formats.Golden;
using static Hosidf.Formats.Tests.Refusals;

namespace Hosidf.Formats.Tests.Golden;

public class TraceFileTests
{
    [Fact]
    public void A_trace_of_version_1_opens()
    {
        var trace = TraceFile.Parse(SampleTraces.VersionOne, "folder/a.toml");

        Assert.Equal("a (simulated)", trace.Label);
        Assert.Equal(new RigSettings("virtual stage", 1e4, 1e-7, 1e-4), trace.Rig);
        Assert.Equal(new TraceExcitation(LoopInput.Reference, Frequency.FromHertz(200), 2e-5, 199), trace.Excitation);
        Assert.Equal(("cglp-pid", false), (trace.Loop.Reference, trace.Loop.IsFile));
        Assert.Equal(["e", "y", "u"], trace.Signals.Keys);
        Assert.Equal(new Complex(1.390227, 0.723771), trace.Signals["e"].Harmonics[0]);
        Assert.Equal(5.7e-05, trace.Signals["e"].Uncertainty!.Harmonics[0]);
        Assert.Equal(50, trace.Signals["e"].Waveform.Count);
    }

    [Fact]
    public void A_trace_comes_back_as_written_in_any_locale_and_with_any_line_ends()
    {
        var trace = SampleTraces.Named("a", "Bühne \"2\"\n\\", Provenance.Measured);
        trace = trace with { Rig = trace.Rig with { ControllerRateHz = 12345.5 } };
        var usual = CultureInfo.CurrentCulture;
        var comma = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (comma.NumberFormat.NumberDecimalSeparator, comma.NumberFormat.NegativeSign) = (",", "\u2212");
        try
        {
            CultureInfo.CurrentCulture = comma;
            var back = TraceFile.Parse(TraceFile.Write(trace).ReplaceLineEndings("\r\n"), "a.toml");

            Assert.Equal(trace with { Signals = back.Signals }, back);
            Assert.Equal(trace.Signals["u"].Harmonics, back.Signals["u"].Harmonics);
            Assert.Equal(trace.Signals["u"].Uncertainty!.Harmonics, back.Signals["u"].Uncertainty!.Harmonics);
            Assert.Equal(trace.Signals["u"].Waveform, back.Signals["u"].Waveform);
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    [Fact]
    public void Version_2_keeps_the_drift_the_phase_and_the_sign_of_a_tiny_error()
    {
        var old = SampleTraces.Named("a");
        var trace = old with
        {
            Rig = old.Rig with { Drift = 0.1 },
            Excitation = old.Excitation with { Phase = -0.25 },
            Samples = new([1.5, -1e-20, 0], [300, 2, -1]),
        };
        var back = TraceFile.Parse(TraceFile.Write(trace), "a.toml");

        Assert.Equal((trace.Rig, trace.Excitation), (back.Rig, back.Excitation));
        Assert.Equal([.. trace.Samples.E, .. trace.Samples.U], back.Samples!.E.Concat(back.Samples.U));
    }

    [Theory]
    [InlineData("version = 1", "version = 3\nnews = 1", "a.toml:2: version: The file has format 3")]
    [InlineData("delay =", "drift = 5\ndelay =", "rig.drift: The drift is a share")]
    [InlineData("[e]", "[samples]\ne = [1, 2]\nu = [1]\n[e]", "samples.u: e and u have the same")]
    [InlineData("provenance = \"simulated\"", "", "provenance: The key is missing")]
    [InlineData("provenance = \"simulated\"", "provenance = \"real\"", "'real' is not one of simulated, measured")]
    [InlineData("resolution", "resolutoin", "rig.resolutoin: Unknown key. Did you mean 'resolution'?")]
    [InlineData("hz = 200", "hz = nan", "excitation.hz: Give a number")]
    [InlineData("  [3, ", "  [4, ", "e.harmonics: The orders run 1, 2, 3")]
    [InlineData("  [3, ", "  [", "e.harmonics: Give a list of rows, each of 4 numbers")]
    public void A_damaged_or_newer_trace_is_refused(string old, string changed, string words) =>
        Refused(words, () => TraceFile.Parse(SampleTraces.VersionOne.Replace(old, changed), "a.toml"));
}
