using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// A hybrid integrator-gain system. Its output h integrates ω_h z, but stays between 0 and k_h z. Its base-linear
/// element is the lag with the same two asymptotes, k_h / (1 + s k_h / ω_h).
/// </summary>
public sealed class Higs
{
    internal Higs(Frequency integrator, double gain, TransferFunction after) =>
        (Integrator, Gain, After) = (integrator, gain, after);

    /// <summary>ω_h, at which the integrator's gain is 1.</summary>
    public Frequency Integrator { get; }

    /// <summary>k_h.</summary>
    public double Gain { get; }

    /// <summary>The linear filter behind it.</summary>
    internal TransferFunction After { get; }

    /// <summary>The pole of the base-linear lag, in rad/s.</summary>
    internal double Corner => Integrator.RadiansPerSecond / Gain;

    /// <summary>The phase of a sine at which the integrator meets k_h z, which it then follows to the zero.</summary>
    internal double SwitchPhase(double omega) => 2 * Math.Atan(omega / Corner);

    /// <summary>An odd harmonic of h under z = sin(ωt), in closed form.</summary>
    internal Complex Harmonic(double omega, int order)
    {
        static Complex Integral(int turns, double from, double to) => Complex.FromPolarCoordinates(
            turns == 0 ? to - from : 2 * Math.Sin(turns * (to - from) / 2) / turns, turns * (to + from) / 2);

        var (meets, below, above) = (SwitchPhase(omega), 1 - order, -1 - order);
        var integrating = Integral(-order, 0, meets) - (Integral(below, 0, meets) + Integral(above, 0, meets)) / 2;
        var following = (Integral(below, meets, Math.PI) - Integral(above, meets, Math.PI)) / new Complex(0, 2);
        return new Complex(0, 2 * Gain / Math.PI) * (Corner / omega * integrating + following);
    }
}

/// <summary>
/// A HIGS on a clock: h[k] = h[k-1] + ω_h T z[k], clipped to lie between 0 and k_h z[k]. The state flows as its lag
/// does by the backward Euler rule, which is that sum over 1 + T ω_h / k_h. So the law has a jump at every sample.
/// </summary>
internal sealed class HigsLaw(Higs higs, double period) : JumpLaw
{
    /// <summary>The factor by which the lag's step falls short of the integrator's.</summary>
    public double Leak { get; } = 1 + period * higs.Corner;

    public override int[] States { get; } = [0];

    public override bool JumpsAtEverySample => true;

    public override double After(int index, double before, double trigger) =>
        Math.Clamp(Leak * before, Math.Min(0, higs.Gain * trigger), Math.Max(0, higs.Gain * trigger));

    public override JumpCondition Start() => new Modes(this);

    public override void Write(ILawCode code)
    {
        var (h, z, bound) = (code.State(0), code.Trigger, code.Product(higs.Gain, code.Trigger));
        code.Heading("The HIGS: this factor makes the step above h + wh T z, which stays between 0 and kh z.");
        code.Assign(h, code.Product(Leak, h));
        code.If($"{z} >= 0.0 && {h} > {bound}", (h, bound));
        code.If($"{z} >= 0.0 && {h} < 0.0", (h, "0.0"));
        code.If($"{z} < 0.0 && {h} < {bound}", (h, bound));
        code.If($"{z} < 0.0 && {h} > 0.0", (h, "0.0"));
    }

    private sealed class Modes(HigsLaw law) : JumpCondition
    {
        private bool wasClipped;

        public override bool Fires(long sample, double trigger) => true;

        public override bool IsReset(double before, double trigger) =>
            wasClipped != (wasClipped = law.After(0, before, trigger) != law.Leak * before);
    }
}
