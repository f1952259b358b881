using System.Numerics;

namespace Hosidf.Engine;

/// <summary>A response that was measured through the controller, which is the held plant already.</summary>
/// <param name="plant">The response.</param>
/// <param name="rate">The sample rate in Hz.</param>
/// <param name="beyond">A model that continues it outside its band. Without one, a mass on a spring does.</param>
internal sealed class MeasuredHeldPlant(LinearSystem plant, double rate, HeldPlant? beyond) : HeldPlant
{
    private readonly double lowest = plant.Band.From * (1 + 1e-9), highest = plant.Band.To * (1 - 1e-9);
    private readonly (Complex Below, Complex Above) steps = beyond is null ? default
        : (Step(plant, beyond, plant.Band.From * (1 + 1e-9), rate), Step(
            plant, beyond, plant.Band.To * (1 - 1e-9), rate));

    public override (double From, double To) Band => (plant.Band.From / rate, Math.Min(plant.Band.To / rate, Math.PI));

    public override Complex At(CirclePoint z)
    {
        var omega = z.Angle * rate;
        if (omega < plant.Band.From)
        {
            return beyond?.At(z) * (1 + steps.Below * omega / lowest) ?? MassOnSpring(omega / lowest);
        }

        // What is left over at the top rolls off as a mass does, and is gone where a response must be real.
        var fade = Math.Pow(highest / omega, 2) * (Math.PI * rate - omega) / (Math.PI * rate - highest);
        return omega <= plant.Band.To ? plant.At(omega)
            : beyond?.At(z) * (1 + steps.Above * fade) ?? plant.At(highest) * fade;
    }

    /// <summary>The part by which the response differs from the model at an end of the band.</summary>
    private static Complex Step(LinearSystem plant, HeldPlant model, double omega, double rate) =>
        plant.At(omega) / model.At(new(omega / rate)) - 1;

    /// <summary>The mass, spring and damper that fit the band's first octave.</summary>
    private Complex MassOnSpring(double part)
    {
        var octave = Math.Min(2, highest / lowest);
        var (first, second) = (1 / plant.At(lowest), 1 / plant.At(octave * lowest));
        var mass = (first.Real - second.Real) / (octave * octave - 1);
        return 1 / new Complex(first.Real + mass * (1 - part * part), first.Imaginary * part);
    }
}
