using System.Numerics;
using MathNet.Numerics.Statistics;
using static Hosidf.Engine.LeastSquares;

namespace Hosidf.Engine;

/// <summary>
/// Takes hum out of a record with a pretrigger. A tone that starts with the record looks like a resonance that a blow
/// or a step has set ringing. But it does not decay, and it was there before them.
/// </summary>
internal static class SteadyTones
{
    private const int MostTones = 8;

    /// <summary>A line has this many times the median power of <see cref="Neighbours"/> bins around it.</summary>
    private const double Line = 30;

    /// <summary>Lines are sought in this many of the last samples at most.</summary>
    private const int MostSearched = 1 << 18;

    private const int Neighbours = 32;

    /// <summary>A tone's amplitude differs by less than this share between the halves of the stretch.</summary>
    private const double Steady = 0.2;

    /// <summary>
    /// The power that taking a true tone out of the pretrigger may add by chance, in samples of noise.
    /// </summary>
    private const double Chance = 4;

    /// <summary>The signal without its tones, and their frequencies in cycles a sample.</summary>
    public static (double[] Signal, List<double> Tones) Without(double[] signal, int pretrigger)
    {
        List<double> tones = [];
        var length = 1 << BitOperations.Log2((uint)(signal.Length - pretrigger) * 3 / 4);
        var start = signal.Length - length;
        foreach (var cycles in pretrigger > 0 && length > 4 * Neighbours
            ? Lines(signal[^Math.Min(length, MostSearched)..]) : [])
        {
            var amplitude = Amplitude(signal, start, length, cycles);
            var change = Amplitude(signal, start, length / 2, cycles)
                - Amplitude(signal, start + length / 2, length / 2, cycles);
            var rest = signal.Select((value, i) => value - (amplitude * Turn(cycles * i)).Real);
            var (before, after) =
                (signal.Take(pretrigger).PopulationVariance(), rest.Take(pretrigger).PopulationVariance());
            if (change.Magnitude < Steady * amplitude.Magnitude && after < before * (1 + Chance / pretrigger))
            {
                signal = [.. rest];
                tones.Add(cycles);
            }
        }

        return (signal, tones);
    }

    private static Complex Turn(double turns) => Complex.FromPolarCoordinates(1, Math.Tau * turns);

    private static double Hann(int i, int length) => Math.Pow(double.SinPi((i + 0.5) / length), 2);

    /// <summary>The strongest lines of a stretch, each placed between its bins by the shape of Hann's window.</summary>
    private static double[] Lines(double[] stretch)
    {
        var spectrum = new Complex[stretch.Length];
        Fft.Inverse([.. stretch.Select(
            (value, i) => (Complex)((value - stretch[Math.Max(0, i - 1)]) * Hann(i, stretch.Length)))], spectrum);
        var sizes = Array.ConvertAll(spectrum[..(stretch.Length / 2)], value => Math.Sqrt(Power(value)));
        bool IsLine(int k) => sizes[k] > sizes[k - 1] && sizes[k] >= sizes[k + 1] && sizes[k] > Math.Sqrt(Line)
            * Quantiles.Of(sizes.AsSpan(Math.Clamp(k - Neighbours / 2, 0, sizes.Length - Neighbours), Neighbours), 0.5);
        return [.. Enumerable.Range(3, sizes.Length - 6).Where(IsLine).OrderByDescending(k => sizes[k]).Take(MostTones)
            .Select(k => (k + 2 * (sizes[k + 1] - sizes[k - 1]) / (sizes[k - 1] + 2 * sizes[k] + sizes[k + 1]))
                / stretch.Length)];
    }

    /// <summary>
    /// A tone's amplitude and its phase at the first sample, from a stretch of the signal's differences.
    /// </summary>
    private static Complex Amplitude(double[] signal, int start, int length, double cycles)
    {
        var sum = Complex.Zero;
        for (var i = start; i < start + length; i++)
        {
            sum += (signal[i] - signal[i - 1]) * Hann(i - start, length) * Turn(-cycles * i);
        }

        return 4 * sum / length / (1 - Turn(-cycles));
    }
}
