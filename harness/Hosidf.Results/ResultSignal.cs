using System.Numerics;
using Hosidf.Engine;

namespace Hosidf;

/// <summary>A periodic signal: predicted, simulated or recorded. A size that is not known is NaN.</summary>
public sealed record ResultSignal
{
    internal ResultSignal(IReadOnlyList<Complex> harmonics, double peak, double rms, double mean) =>
        (Harmonics, Peak, Rms, Mean) = (harmonics, peak, rms, mean);

    /// <summary>The engine's signal, whose sizes are worked out when they are first read.</summary>
    internal ResultSignal(string key, Signal source) =>
        (Key, Harmonics, Source, At) = (key, source.Harmonics, source, source.At);

    /// <summary>Its name: e, y or u in closed loop, and cr or l in open loop.</summary>
    public string Key { get; internal init; } = "";

    /// <summary>One H_n for each of the point's orders. It stands for |H_n| sin(nωt + arg H_n).</summary>
    public IReadOnlyList<Complex> Harmonics { get; internal init; }

    /// <summary>The largest absolute value.</summary>
    public double Peak => Source?.Peak ?? field;

    /// <summary>The root of the mean square.</summary>
    public double Rms => Source?.Rms ?? field;

    /// <summary>The mean, which is zero unless the two half periods differ.</summary>
    public double Mean => Source?.Mean ?? field;

    /// <summary>What the uncertainty of measured blocks, or the scatter of a recording, does to the signal.</summary>
    public SignalSpread? Uncertainty { get => field ?? FindUncertainty?.Invoke(); internal init; }

    internal Func<SignalSpread?>? FindUncertainty { get; init; }

    /// <summary>The value at a phase ωt. A point that stands alone leaves it out.</summary>
    internal Func<double, double>? At { get; init; }

    /// <summary>The mean period of a recording. Point i of n lies at the phase ωt = 2πi / n.</summary>
    internal IReadOnlyList<double> Waveform { get; init; } = [];

    private Signal? Source { get; }

    internal static ResultSignal OfHarmonics(IReadOnlyList<Complex> harmonics) =>
        new(harmonics, double.NaN, double.NaN, double.NaN);

    internal static ResultSignal Recorded(Complex[] harmonics, double[] standardErrors, double[] waveform) =>
        OfHarmonics(harmonics) with { Uncertainty = new(standardErrors, double.NaN), Waveform = waveform };
}

/// <summary>The standard deviations of a signal.</summary>
public sealed record SignalSpread
{
    internal SignalSpread(IReadOnlyList<double> harmonics, double peak) => (Harmonics, Peak) = (harmonics, peak);

    internal SignalSpread(SignalUncertainty source) => (Harmonics, Source) = (source.Harmonics, source);

    /// <summary>That of each harmonic, as a distance in the complex plane.</summary>
    public IReadOnlyList<double> Harmonics { get; internal init; }

    /// <summary>That of the peak.</summary>
    public double Peak => Source?.Peak ?? field;

    private SignalUncertainty? Source { get; }
}
