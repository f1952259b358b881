using System.Numerics;

namespace Hosidf.Engine;

/// <summary>The first harmonic of a sampled HIGS, as a mean over the phases of the clock.</summary>
internal static class HigsAverage
{
    /// <summary>The output has kinks and no jumps, so the error falls with the square of the phases.</summary>
    private const int Phases = 32;

    /// <summary>Below this angle of a sample, what the clock changes is in proportion to the angle.</summary>
    private const double Fine = Math.PI / 128;

    /// <param name="higs">The element.</param>
    /// <param name="omega">The angular frequency of its input.</param>
    /// <param name="angle">The input's phase from one sample to the next.</param>
    public static Complex FirstHarmonic(Higs higs, double omega, double angle)
    {
        if (angle < Fine)
        {
            var continuous = higs.Harmonic(omega, 1);
            return continuous + angle / Fine * (FirstHarmonic(higs, omega, Fine) - continuous);
        }

        // The clipping at each zero wipes out most of the past, so a lead-in of one period is enough.
        var (law, sum) = (new HigsLaw(higs, angle / omega), Complex.Zero);
        var turn = Complex.FromPolarCoordinates(1, angle);
        for (var offset = 0.5; offset < Phases; offset++)
        {
            var (phase, h) = (offset / Phases * angle - Math.Tau, 0.0);
            for (var z = Complex.FromPolarCoordinates(1, phase); phase < Math.PI; phase += angle, z *= turn)
            {
                h = law.After(0, (h + (law.Leak - 1) * higs.Gain * z.Imaginary) / law.Leak, z.Imaginary);
                sum += phase >= 0 ? h * Complex.Conjugate(z) : 0;
            }
        }

        return sum * new Complex(0, 2 * angle / Math.PI / Phases);
    }
}
