using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// Fits a plant that was measured through a hold. The data are its response times the hold's, plus its aliases from
/// above half the rate. A fit that distrusts the points with large aliases gives the model's structure, and its numbers
/// are then refined on its exact response through the hold.
/// </summary>
/// <param name="band">The points, all below half the rate.</param>
/// <param name="rate">The rate of the hold.</param>
/// <param name="held">A model's response through the hold at those points.</param>
/// <param name="cancellation">Stops the fit.</param>
internal sealed class FitBehindHold(
    MeasuredResponse band, Frequency rate, Func<TransferFunction, Complex[]> held, CancellationToken cancellation)
{
    /// <summary>A fit that misses the data by more standard deviations than this, in RMS, may lack a mode.</summary>
    private const double MostDeviations = 1.5;

    /// <summary>How far off the aliases of such a fit may be, as a share of themselves.</summary>
    private const double AliasDoubt = 0.03;

    private const int MostSteps = 30;

    private readonly double[] noise = new Scatter(band).Deviations;

    public FittedModel Best()
    {
        // Of a plant that rolls off, the nearest alias is at most (f / (rate - f))^2 of the response.
        var unknown = band.Values.Zip(
            band.Frequencies, (value, at) => value.Magnitude * Math.Pow(at.Hertz / (rate.Hertz - at.Hertz), 2));
        var first = Round(new Complex[noise.Length], [.. unknown]);
        if (first.Deviations <= MostDeviations)
        {
            return first.Fit;
        }

        var model = first.Fit.Model;
        Complex[] aliases = [.. held(model).Select((all, i) => all - Hold(i) * model.ResponseAt(band.Frequencies[i]))];
        var second = Round(aliases, Array.ConvertAll(aliases, alias => AliasDoubt * alias.Magnitude));
        return second.Deviations < first.Deviations ? second.Fit : first.Fit;
    }

    private (FittedModel Fit, double Deviations) Round(Complex[] aliases, double[] doubts)
    {
        var continuous = new MeasuredResponse(
            band.Frequencies,
            band.Values.Select((value, i) => (value - aliases[i]) / Hold(i)),
            noise.Select((deviation, i) => double.Hypot(deviation, doubts[i]) / Hold(i).Magnitude));
        var scaled = FitData.Of(band, noise);
        var data = scaled with
        {
            Observed = model =>
                Array.ConvertAll(held(model.InUnitsOf(scaled).ToTransferFunction()), value => value / scaled.Size),
        };
        var start = ModelFitter.Fit(continuous, null, cancellation).Roots.ScaledTo(data);
        var refined =
            ModelRefinement.Refine(start with { Delay = data.FreeDelay(start.Delay) }, data, MostSteps, cancellation);
        var fit = new FittedModel(band, refined.InUnitsOf(data), FitQuality.Of(refined, data, band.Frequencies));
        var misses = refined.Residuals(data).Where((_, i) => !fit.Outliers.Contains(band.Frequencies[i]));
        return (fit, Math.Sqrt(misses.Average(LeastSquares.Power)));
    }

    /// <summary>The response of the zero-order hold at a point.</summary>
    private Complex Hold(int point)
    {
        var ratio = band.Frequencies[point].Hertz / rate.Hertz;
        return Complex.FromPolarCoordinates(double.SinPi(ratio) / (Math.PI * ratio), -Math.PI * ratio);
    }
}
