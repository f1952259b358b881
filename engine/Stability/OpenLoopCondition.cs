using static Hosidf.Engine.Judgement;

namespace Hosidf.Engine;

/// <summary>
/// The paper's condition for the element on its own: the eigenvalues of A_ρ e^(A_R δ) lie inside the unit circle for
/// every time δ between resets.
/// </summary>
internal static class OpenLoopCondition
{
    private const int MostTimes = 20_000;
    private const string Map = "A_rho exp(A_R pi/w)";

    public static Judgement Check(ResetElement element)
    {
        if (element.ResetStates.Length == 0)
        {
            return Array.Exists(element.Poles, Eigensystem.Grows)
                ? Unstable($"Nothing resets, and the element has an unstable pole.")
                : Certified($"Nothing resets, so the element is linear.");
        }

        double Radius(double time) =>
            Eigensystem.Radius(element.Law.AfterFlow(element.Exponential.At(time)));
        var times = Times(element).Take(MostTimes).ToArray();
        var radii = Array.ConvertAll(times, Radius);
        var (worst, radius) = (times[0], radii[0]);
        for (var i = 1; i < times.Length; i++)
        {
            var isCrest = i + 1 < times.Length && radii[i] > Math.Max(0.8, radii[i - 1]) && radii[i] >= radii[i + 1];
            var (time, value) = isCrest ? PeakSearch.Top(times, i, Radius) : new(times[i], radii[i]);
            (worst, radius) = value > radius ? (time, value) : (worst, radius);
            if (radius > 2)
            {
                break;
            }
        }

        var at = Frequency.FromHertz(0.5 / worst);
        return radius > 1 + 1e-9 ? Unstable($"An eigenvalue of {Map} has the size {radius:G4} at {at}.")
            : !(radius < 1 - 1e-13) ? NotCertified($"An eigenvalue of {Map} lies on the unit circle.")
            : times.Length == MostTimes ? NotCertified($"The element is damped too lightly to test every frequency.")
            : Certified($"The eigenvalues of {Map} lie inside the unit circle at every frequency.");
    }

    /// <summary>
    /// From well below the fastest mode until the slowest has died, with 20 or more times to an oscillation.
    /// </summary>
    private static IEnumerable<double> Times(ResetElement element)
    {
        var rates = element.Poles.Select(pole => pole.Magnitude).Where(rate => rate > 0).ToArray();
        var fastest = rates.Length > 0 ? rates.Max() : Math.Max(element.Dynamics.Norm(), 1);
        var end = element.Poles.Max(pole =>
            pole.Real < 0 ? 40 / -pole.Real : pole == 0 ? 1e9 / fastest : 1e3 / pole.Magnitude);
        end = element.Poles.Where(Eigensystem.Grows).Select(pole => 200 / pole.Real).Append(end).Min();
        for (var time = 1e-2 / fastest; time < end;)
        {
            yield return time;
            var alive = element.Poles.Where(pole => pole.Real * time > -40).Select(pole => Math.Abs(pole.Imaginary));
            time += Math.Min(0.05 * time, 0.3 / alive.DefaultIfEmpty().Max());
        }
    }
}
