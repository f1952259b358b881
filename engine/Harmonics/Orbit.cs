using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// A reset: its time, the change of each reset state, and the loop's state after it where that is known.
/// </summary>
internal readonly record struct Jump(double Time, double[] Size, double[]? StateAfter = null);

/// <summary>
/// The jumps of a steady state, in order of time. They cover half a period if the orbit is symmetric, so that each
/// comes again with the other sign, and a whole period if not. The methods differ only in how they find this.
/// </summary>
internal sealed record Orbit(double Omega, bool IsSymmetric, Jump[] Jumps)
{
    /// <summary>The distance between the orders that can occur.</summary>
    public int Step => IsSymmetric ? 2 : 1;

    /// <summary>The time that <see cref="Jumps"/> covers.</summary>
    public double Span => Math.Tau / Step / Omega;

    public int ResetsPerPeriod => Step * Jumps.Length;

    public static Orbit WithoutResets(double omega) => new(omega, IsSymmetric: true, []);

    /// <summary>
    /// Two resets a period, where the trigger's phasor is real, with jumps that follow these phasors.
    /// </summary>
    public static Orbit AtZerosOf(Complex trigger, double omega, Complex[] jumpPhasors)
    {
        var rotation = Complex.Conjugate(trigger) / trigger.Magnitude;
        var size = new double[jumpPhasors.Length];
        for (var j = 0; j < size.Length; j++)
        {
            size[j] = (jumpPhasors[j] * rotation).Imaginary;
        }

        return new(omega, IsSymmetric: true, [new Jump(rotation.Phase / omega, size)]);
    }

    /// <summary>
    /// The jump with this number in the endless train, counted from the first of <see cref="Jumps"/>.
    /// </summary>
    public (double Time, double[] Size, int Sign) Numbered(int index)
    {
        var turns = (int)Math.Floor((double)index / Jumps.Length);
        var jump = Jumps[index - turns * Jumps.Length];
        return (jump.Time + turns * Span, jump.Size, IsSymmetric && turns % 2 != 0 ? -1 : 1);
    }

    /// <summary>ωt of each reset in a period, rising from 0.</summary>
    public double[] Phases()
    {
        var phases = new double[ResetsPerPeriod];
        for (var i = 0; i < phases.Length; i++)
        {
            var phase = Numbered(i).Time * Omega;
            phase -= Math.Tau * Math.Floor(phase / Math.Tau);
            phases[i] = phase is > 0 and < Math.Tau ? phase : 0;
        }

        Array.Sort(phases);
        return phases;
    }
}
