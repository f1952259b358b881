namespace Hosidf.Engine;

/// <summary>
/// A move from rest to rest within bounds on its derivatives: a step that is smoothed by one moving average for each
/// bound. A short move does not reach every bound. It then keeps the highest derivative on for as long as all bounds
/// allow, then the next, and so on down to the velocity.
/// </summary>
public sealed class MoveSource : PlannedSource
{
    private const int HighestOrder = 4;

    private static readonly string[] Names = ["velocity", "acceleration", "jerk", "snap"];

    /// <summary>The polynomial pieces, each with its start and the position and its derivatives there.</summary>
    private readonly List<(double Start, double[] Derivatives)> pieces = [];
    private readonly double[] widths;

    /// <summary>Plans a move.</summary>
    /// <param name="distance">The distance, which may be negative.</param>
    /// <param name="bounds">The largest velocity and, as far as wanted, acceleration, jerk and snap.</param>
    /// <exception cref="ArgumentException">
    /// The distance is zero, or there are not one to four positive bounds.
    /// </exception>
    public MoveSource(double distance, params double[] bounds)
    {
        if (Finite(distance, "distance") == 0 || bounds.Length is 0 or > HighestOrder)
        {
            throw new ArgumentException("A move needs a distance other than zero, and from one to four bounds.");
        }

        if (Array.FindIndex(bounds, bound => !(bound > 0 && double.IsFinite(bound))) is >= 0 and var wrong)
        {
            throw new ArgumentException($"The {Names[wrong]} of a move must be above zero. The distance has the sign.");
        }

        (Distance, Bounds, widths) = (distance, [.. bounds], Plan([Math.Abs(distance), .. bounds]));
        if (!Array.TrueForAll([.. widths, Seconds], double.IsNormal))
        {
            throw new ArgumentException("The bounds of the move are too far apart to plan it.");
        }

        Lay(0, Math.CopySign(bounds[^1], distance), new double[HighestOrder + 1], 0);
        pieces.Add((Seconds, [distance, 0, 0, 0, 0]));
    }

    /// <summary>The distance.</summary>
    public double Distance { get; }

    /// <summary>The bounds, from the velocity's up.</summary>
    public IReadOnlyList<double> Bounds { get; }

    /// <summary>The time that the move takes.</summary>
    public double Seconds => widths.Sum();

    internal override double? End => StartSeconds + Seconds;

    private protected override void AddFrom(Span<double> values, double first, double rate, ReadOnlySpan<double> gains)
    {
        Span<double> terms = stackalloc double[HighestOrder + 1];
        for (var (i, k) = (0, 0); i < pieces.Count - 1 && k < values.Length; i++)
        {
            // A sample on the edge of two pieces belongs to the later one.
            var (start, derivatives) = pieces[i];
            var end = (int)Math.Clamp(Math.Ceiling(pieces[i + 1].Start * rate - Rounding - first), 0, values.Length);
            for (var power = 0; power < terms.Length; power++)
            {
                terms[power] =
                    Matrix.Dot(gains[..Math.Min(gains.Length, terms.Length - power)], derivatives.AsSpan(power));
            }

            for (; k < end; k++)
            {
                values[k] += Taylor(terms, (first + k) / rate - start);
            }
        }

        var atRest = (int)Math.Clamp(Math.Ceiling(Seconds * rate - Rounding - first), 0, values.Length);
        AddConstant(values[atRest..], gains[0] * Distance);
    }

    private static double Taylor(ReadOnlySpan<double> derivatives, double time)
    {
        var sum = 0.0;
        for (var order = derivatives.Length - 1; order >= 0; order--)
        {
            sum = derivatives[order] + sum * (time / (order + 1));
        }

        return sum;
    }

    /// <summary>
    /// The widths of the averages, the widest first. Each is at least the sum of those after it, and the peak of a
    /// derivative is the last bound times the widths from its place on.
    /// </summary>
    /// <param name="bounds">The distance, and then the bounds.</param>
    private static double[] Plan(double[] bounds)
    {
        var widths = new double[bounds.Length - 1];
        for (var place = widths.Length - 1; place >= 0; place--)
        {
            bool Fits(double width)
            {
                var (sum, peak) =
                    (widths[(place + 1)..].Sum(), widths[(place + 1)..].Aggregate(bounds[^1], (a, b) => a * b));
                for (var i = place; i >= 0; i--, width = sum)
                {
                    (sum, peak) = (sum + width, peak * width);
                    if (i < place && peak > bounds[i])
                    {
                        return false;
                    }
                }

                return true;
            }

            var (low, high) = (0.0, widths[(place + 1)..].Aggregate(bounds[place] / bounds[^1], (a, b) => a / b));
            for (low = Fits(high) ? high : 0; (low + high) / 2 is var middle && middle > low && middle < high;)
            {
                (low, high) = Fits(middle) ? (middle, high) : (low, middle);
            }

            widths[place] = low;
        }

        return widths;
    }

    /// <summary>
    /// Lays the pieces that raise one derivative: those that raise the next, a stretch in which that is constant, and
    /// their mirror image. Returns the time at their end, and leaves the derivatives there.
    /// </summary>
    private double Lay(int order, double top, double[] derivatives, double time)
    {
        var isLast = order == widths.Length - 1;
        time = isLast ? time : Lay(order + 1, top, derivatives, time);

        // What is zero is set to zero, or a long stretch would integrate its rounding error.
        derivatives.AsSpan(order + 2).Clear();
        derivatives[order + 1] = isLast ? top : derivatives[order + 1];
        pieces.Add((time, [.. derivatives]));
        var length = Math.Max(0, widths[order] - widths[(order + 1)..].Sum());
        for (var i = 0; i <= order; i++)
        {
            derivatives[i] = Taylor(derivatives.AsSpan(i), length);
        }

        return isLast ? time + length : Lay(order + 1, -top, derivatives, time + length);
    }
}
