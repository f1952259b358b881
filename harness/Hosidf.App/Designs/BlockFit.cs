using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using Hosidf.Analysis.Identification;
using Hosidf.Engine;
using Hosidf.Measurements.Files;

namespace Hosidf.App.Designs;

/// <summary>
/// The fit of a measured block, as a model that can take its place. In a sampled loop a measured plant has the hold
/// and the latency in it, while a model gets them added. So they are taken out of the data first.
/// </summary>
/// <param name="Clock">That of a sampled loop, if the block is its plant.</param>
internal sealed record BlockFit(MeasuredResponse Data, Sampling? Clock, FitOptions Options)
{
    /// <summary>Every move of a slider asks again. The fits go when their response does.</summary>
    private static readonly ConditionalWeakTable<MeasuredResponse, ConcurrentDictionary<BlockFit,
        FitResult>> Known = [];

    public bool IsKnown => Known.GetOrCreateValue(Data).ContainsKey(this);

    /// <param name="name">The response's file.</param>
    /// <exception cref="InputException">The response has too few points for the options.</exception>
    public FitResult Find(string name, CancellationToken cancellation) => Known.GetOrCreateValue(Data)
        .GetOrAdd(this, _ => Fitting.Fit(Clock is null ? Data : WithoutHold(), name, Options, cancellation));

    /// <summary>What the model has of the hold and the latency, which decides whether they count twice.</summary>
    public static string OfHold(Sampling? clock) => clock is null
        ? "If the table was measured on a clock, set the rate first: else its hold and latency are in the model."
        : "The model leaves out the hold and the latency, and its curve has them.";

    /// <summary>The factor of the hold and the latency, without their aliases. It is 1 without a clock.</summary>
    public Complex Hold(Frequency frequency)
    {
        if (Clock is null)
        {
            return 1;
        }

        var half = frequency.RadiansPerSecond / Clock.Rate.Hertz / 2;
        return Math.Sin(half) / half * Complex.Exp(new(0, -half - frequency.RadiansPerSecond * Clock.LatencySeconds));
    }

    private MeasuredResponse WithoutHold() => new(
        Data.Frequencies,
        Data.Values.Zip(Data.Frequencies, (value, at) => value / Hold(at)),
        Data.Uncertainties?.Zip(Data.Frequencies, (deviation, at) => deviation / Hold(at).Magnitude));
}

/// <summary>The settings of a fit, as they are typed. Each may be empty.</summary>
internal sealed record FitFields(string Order = "", string FromHz = "", string ToHz = "")
{
    /// <exception cref="FieldException">A field is wrong.</exception>
    public FitOptions ToOptions() => new()
    {
        Order = Order.OrNull() is null ? null : FieldText.Count("order", Order, 0, FitOptions.MostPoles, "poles"),
        From = FromHz.OrNull() is null ? null : FieldText.Hertz("fromHz", FromHz),
        To = ToHz.OrNull() is null ? null : FieldText.Hertz("toHz", ToHz),
    };
}
