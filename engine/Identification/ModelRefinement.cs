using System.Numerics;
using static Hosidf.Engine.LeastSquares;

namespace Hosidf.Engine;

/// <summary>
/// Levenberg-Marquardt on a model's gain, delay and factors, under the robust loss of <see cref="FitMeasure"/>. Roots
/// at the origin stay there, a stable pole stays stable, and the delay stays at or above zero.
/// </summary>
internal static class ModelRefinement
{
    /// <summary>A step that gains less chi-squared than this, and less than this share of it, is the last.</summary>
    private const double LeastGain = 1e-3;

    private const double FirstDamping = 1e-6;
    private const double MostDamping = 1e4;

    /// <summary>A coefficient that would change its sign, and so make a pole unstable, keeps this share.</summary>
    private const double Retreat = 0.1;

    /// <summary>No measurement tells a damping below this from none.</summary>
    private const double Undamped = 1e-9;

    /// <summary>The relative change of the response from which a slope is taken, where no formula gives it.</summary>
    private const double Nudge = 1e-6;

    public static PoleZeroModel Refine(PoleZeroModel model, FitData data, int steps, CancellationToken cancellation)
    {
        var residuals = model.Residuals(data);
        var damping = FirstDamping;
        for (var step = 0; step < steps && damping < MostDamping; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var measure = FitMeasure.Of(residuals, model.Parameters);
            var loss = measure.Loss(residuals);
            Factor[] factors = [.. Factors(model.Zeros, 1, data), .. Factors(model.Poles, -1, data)];
            var (normal, slope) = NormalEquations(model, factors, data, residuals, measure);
            for (; damping < MostDamping; damping *= 10)
            {
                var trial = Moved(model, factors, Step(normal, slope, damping, Floors(model, factors)), data);
                var after = trial?.Residuals(data);
                if (after is not null && measure.Loss(after) is var left && left < loss)
                {
                    (model, residuals, damping) = (trial!, after, damping / 10);
                    steps = loss - left < LeastGain * Math.Min(loss, 10 * measure.Correlated) ? 0 : steps;
                    break;
                }
            }
        }

        return model;
    }

    /// <summary>Real roots that are close share a quadratic, so that they are free to become a complex pair.</summary>
    private static IEnumerable<Factor> Factors(Complex[] roots, int power, FitData data)
    {
        Factor From(params Complex[] group)
        {
            var coefficients = Polynomial.Expand(1, group.Select(PoleZeroModel.Factor));

            // The gain is a parameter, so one coefficient is held: the one that matters most in the band.
            var held = Math.Abs(coefficients[^1]) > 1 ? coefficients.Length - 1 : 0;
            int[] free = [.. Enumerable.Range(0, coefficients.Length).Where(k => k != held)];
            var floors = Array.ConvertAll(coefficients, coefficient =>
                power < 0 && group.All(root => root.Real < 0) ? Retreat * coefficient : double.NegativeInfinity);
            if (power < 0 && held > 0 && floors[0] > 0)
            {
                floors[0] = Math.Max(
                    floors[0], coefficients[^1] / Math.Pow(VectorFitting.Far * data.Top, coefficients.Length - 1));
            }

            if (power < 0 && group[0] is { Imaginary: > 0, Real: < 0, Magnitude: var size })
            {
                floors[1] = Math.Max(floors[1], 2 * size * Math.Max(Undamped, data.LeastDamping(size)));
            }

            return new(coefficients, free, power, floors);
        }

        double Seen(Complex root) => Math.Clamp(root.Magnitude, data.Bottom, data.Top);
        var reals = roots.Where(root => root.Imaginary == 0 && root != 0).OrderBy(root => root.Real).ToArray();
        for (var i = 0; i < reals.Length; i++)
        {
            var pairs = i + 1 < reals.Length && reals[i].Real * reals[i + 1].Real > 0
                && Seen(reals[i]) / Seen(reals[i + 1]) is > 0.5 and < 2;
            yield return pairs ? From(reals[i], reals[++i]) : From(reals[i]);
        }

        foreach (var root in roots.Where(root => root.Imaginary > 0))
        {
            yield return From(root);
        }
    }

    /// <summary>
    /// The parameters are the gain's relative change, the delay, and each factor's free coefficients.
    /// </summary>
    private static (Matrix Normal, double[] Slope) NormalEquations(
        PoleZeroModel model, Factor[] factors, FitData data, Complex[] residuals, FitMeasure measure)
    {
        var (byGain, byDelay, target) = (new Complex[data.Count], new Complex[data.Count], new Complex[data.Count]);
        for (var i = 0; i < data.Count; i++)
        {
            var weight = Math.Sqrt(measure.Weight(residuals[i]));
            byGain[i] = (residuals[i] + data.Values[i] / data.Noise[i]) * weight;
            byDelay[i] = byGain[i] * new Complex(0, -data.Omega[i]);
            target[i] = residuals[i] * -weight;
        }

        Complex[][] columns =
            [byGain, byDelay, .. factors.SelectMany(factor => factor.Derivatives(data.Omega, byGain))];

        // Through a hold, the slopes come from differences. Those of the model itself say how small a step is.
        for (var k = 1; k < columns.Length && data.Observed is not null; k++)
        {
            var step = new double[columns.Length];
            step[k] = Nudge / Math.Sqrt(columns[k].Select((slope, i) => Power(slope) / Power(byGain[i])).Max());
            columns[k] = Moved(model, factors, step, data)?.Residuals(data).Select((after, i) =>
                (after - residuals[i]) * Math.Sqrt(measure.Weight(residuals[i])) / step[k]).ToArray() ?? columns[k];
        }

        var normal = new Matrix(columns.Length);
        for (var row = 0; row < columns.Length; row++)
        {
            for (var column = 0; column <= row; column++)
            {
                normal[row, column] = normal[column, row] = Dot(Rows(columns[row]), Rows(columns[column]));
            }
        }

        return (normal, Array.ConvertAll(columns, column => Dot(Rows(column), Rows(target))));
    }

    /// <summary>The furthest that each parameter may fall in one step.</summary>
    private static double[] Floors(PoleZeroModel model, Factor[] factors) =>
    [
        double.NegativeInfinity,
        -model.Delay,
        .. factors.SelectMany(factor =>
            factor.Free.Select(k => Math.Min(0, factor.Floors[k] - factor.Coefficients[k]))),
    ];

    /// <summary>
    /// The damped step. A parameter that passes its floor is held there, and the rest is solved again.
    /// </summary>
    private static double[] Step(Matrix normal, double[] slope, double damping, double[] floors)
    {
        var all = Enumerable.Range(0, slope.Length).ToArray();
        var scales = Array.ConvertAll(all, k => 1 / Math.Sqrt(normal[k, k]));

        // A model without a delay keeps that structure.
        var isHeld = Array.ConvertAll(all, k => k == 1 && floors[k] == 0);
        while (true)
        {
            var system = new Matrix(slope.Length);
            foreach (var row in all)
            {
                foreach (var column in all)
                {
                    system[row, column] = isHeld[row] ? 0 : normal[row, column] * scales[row] * scales[column];
                }

                system[row, row] = isHeld[row] ? 1 : 1 + damping;
            }

            var right = Array.ConvertAll(all, k => isHeld[k] ? floors[k] / scales[k] : slope[k] * scales[k]);
            var scaled = new LinearSolver(system).Solve(right);
            var step = Array.ConvertAll(all, k => isHeld[k] ? floors[k] : scaled[k] * scales[k]);
            var past = Array.FindAll(all, k => step[k] < floors[k]);
            if (past.Length == 0)
            {
                return step;
            }

            isHeld[past.MaxBy(k => Math.Abs(step[k] / floors[k]))] = true;
        }
    }

    private static PoleZeroModel? Moved(PoleZeroModel model, Factor[] factors, double[] step, FitData data)
    {
        var (gain, next) = (model.Gain * (1 + step[0]), 2);
        var zeros = model.Zeros.Where(root => root == 0).ToList();
        var poles = model.Poles.Where(root => root == 0).ToList();
        foreach (var factor in factors)
        {
            double[] coefficients = [.. factor.Coefficients];
            foreach (var k in factor.Free)
            {
                coefficients[k] += step[next++];
            }

            gain *= Math.Pow(coefficients[0], factor.Power);
            (factor.Power > 0 ? zeros : poles)
                .AddRange(Polynomial.Roots(coefficients).Where(root => !(root.Imaginary < 0)));
        }

        return double.IsNormal(gain)
            ? new([.. zeros], [.. poles.Select(data.Damped)], gain, model.Delay + step[1]) : null;
    }

    /// <summary>A polynomial of degree 1 or 2, above the line if its power is 1 and below it if that is -1.</summary>
    private sealed record Factor(double[] Coefficients, int[] Free, int Power, double[] Floors)
    {
        /// <summary>The derivatives of a model with these values by each free coefficient.</summary>
        public Complex[][] Derivatives(double[] omega, Complex[] values)
        {
            var degree = Coefficients.Length - 1;
            var (c2, c1, c0) = (degree == 2 ? Coefficients[0] : 0, Coefficients[^2], Coefficients[^1]);
            var columns = Array.ConvertAll(Free, _ => new Complex[omega.Length]);
            for (var i = 0; i < omega.Length; i++)
            {
                var w = omega[i];
                var share = values[i] * Inverse(new Complex(c0 - c2 * w * w, c1 * w)) * Power;
                for (var k = 0; k < Free.Length; k++)
                {
                    columns[k][i] = (degree - Free[k]) switch
                    {
                        0 => share,
                        1 => share * new Complex(0, w),
                        _ => share * (-w * w),
                    };
                }
            }

            return columns;
        }
    }
}
