using System.Numerics;
using System.Runtime.CompilerServices;

namespace Hosidf.Engine;

/// <summary>
/// The spectra of a whole record, below half the rate. Each is that of a signal which keeps its last value, so an
/// offset, a drift and a step need no care of their own.
/// </summary>
/// <param name="Input">U.</param>
/// <param name="Output">Y.</param>
/// <param name="Excitation">W, which is the same array as U where the input is its own instrument.</param>
/// <param name="Rest">
/// Null if the record may start in any state. From rest, only its end leaks, and the record is padded to twice its
/// length. That gives the end's leakage a sign that alternates from bin to bin, unlike any early excitation.
/// </param>
internal sealed record RecordSpectra(Complex[] Input, Complex[] Output, Complex[] Excitation, RecordStart? Rest)
{
    /// <summary>The bins that together hold one independent value of the noise.</summary>
    public int Oversampling => Rest is null ? 1 : 2;

    /// <summary>The samples in the record.</summary>
    public required int Samples { get; init; }

    /// <summary>From the excitation's first value to its last.</summary>
    private double Swing { get; init; }

    /// <summary>
    /// A record is transformed in this many interleaved parts, which keeps the transform's memory small. Its length
    /// must be a multiple.
    /// </summary>
    public static int PartsOf(int samples) => samples < 1 << 16 ? 2 : 16;

    /// <param name="input">The samples of the input.</param>
    /// <param name="output">Those of the output.</param>
    /// <param name="excitation">Those of the instrument, if that is not the input.</param>
    /// <param name="rest">The rest from which the record starts, if one is assumed.</param>
    public static RecordSpectra Of(double[] input, double[] output, double[]? excitation, RecordStart? rest)
    {
        var length = rest is null ? input.Length : 2 * input.Length;
        var transform = new ChirpTransform(input.Length / PartsOf(input.Length));
        var (terms, delays, parts) =
            (new Complex[transform.Length], new Complex[length / 2], length / transform.Length);
        for (var k = 0; k < delays.Length; k++)
        {
            delays[k] = Complex.FromPolarCoordinates(1, -Math.Tau * k / length);
        }

        Complex[] Spectrum(double[] signal, bool jumps)
        {
            var value = rest?.FromRest(signal, jumps) ?? (i => signal[i]);
            var before = rest is null ? signal[0] : 0;
            var spectrum = new Complex[delays.Length];
            for (var first = parts - 1; first >= 0; first--)
            {
                for (int n = 0, i = first; n < terms.Length; n++, i += parts)
                {
                    terms[n] = i < signal.Length ? value(i) - (i > 0 ? value(i - 1) : before) : 0;
                }

                AddPart(spectrum, delays, transform.Sums(terms));
            }

            for (var k = 1; k < spectrum.Length; k++)
            {
                spectrum[k] *= Step(k, length);
            }

            return spectrum;
        }

        var u = Spectrum(input, jumps: true);
        return new(u, Spectrum(output, jumps: false), excitation is null ? u : Spectrum(excitation, jumps: true), rest)
        {
            Samples = input.Length,
            Swing = (excitation ?? input)[^1] - (excitation ?? input)[0] + (rest?.Jump ?? 0),
        };
    }

    /// <summary>The RMS over some bins of the excitation's plain DFT.</summary>
    public double Level(int from, int to) => Math.Sqrt(
        Enumerable.Range(from, to - from).Average(k => LeastSquares.Power(Plain(k))));

    /// <summary>The plain DFT of the excitation at a bin.</summary>
    public Complex Plain(int bin) => Excitation[bin] - Swing * Edge(bin);

    /// <summary>The spectrum of a unit step at the first sample.</summary>
    public Complex Step(int bin) => Step(bin, Oversampling * Samples);

    /// <summary>That of a unit step at the end of the record. Leakage is this times a smooth function.</summary>
    public Complex Edge(int bin) => Rest is null || bin % 2 == 0 ? Step(bin) : -Step(bin);

    /// <summary>
    /// The time at which the excitation passes through these bins, as a share of the record from -1/2 to 1/2, or null
    /// if it is there all the time.
    /// </summary>
    public double? GroupDelay(int from, int to)
    {
        const double concentrated = 0.7;
        var (turn, power) = (Complex.Zero, 0.0);
        for (var k = from; k < to - 1; k++)
        {
            var (here, next) = (Excitation[k] / Step(k), Excitation[k + 1] / Step(k + 1));
            turn += here * Complex.Conjugate(next);
            power += (LeastSquares.Power(here) + LeastSquares.Power(next)) / 2;
        }

        return turn.Magnitude > concentrated * power ? Oversampling * turn.Phase / Math.Tau : null;
    }

    private static Complex Step(int bin, int length) => new(0.5, -0.5 / double.TanPi((double)bin / length));

    /// <summary>One step of Horner's rule in the delay of a sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddPart(Complex[] spectrum, Complex[] delays, Complex[] sums)
    {
        for (int k = 0, line = 0; k < spectrum.Length; k++, line = line + 1 < sums.Length ? line + 1 : 0)
        {
            spectrum[k] = spectrum[k] * delays[k] + Complex.Conjugate(sums[line]);
        }
    }
}
