using System.Numerics;
using Hosidf.Analysis.Sweeps;
using Hosidf.App.Text;
using Hosidf.Engine;

namespace Hosidf.App.Views;

/// <summary>The first harmonic of the loop gain, L_1 C4, in the planes of Nyquist and of Nichols.</summary>
internal static class LoopGainView
{
    /// <summary>A locus reaches this factor beyond either end of the sweep, as a margin may lie there.</summary>
    private const double Beyond = 10;

    private const int FirstPoints = 500;

    /// <summary>A lightly damped mode draws a wide loop in a narrow band, so a longer chord is halved.</summary>
    private const double LongestChord = 0.06;

    /// <summary>So often at most.</summary>
    private const int MostHalvings = 5;

    /// <summary>A smaller gain cannot be seen, and in a measurement it is mostly noise.</summary>
    private const double Faint = 0.02;

    private const int PointsOnACircle = 120;

    public static Chart Nyquist(Setup setup)
    {
        static PlotLine Line(string label, LineRole role, Complex[] values) =>
            new(label, role, values.Select(one => one.Real), values.Select(one => one.Imaginary));
        PlotLine[] lines =
            [.. Loci(setup, Line), Line("", LineRole.Guide, Circle(0, 1)), Line("", LineRole.Point, [-1])];
        var imaginary = new Axis("Imaginary part") { Unit = "j" }.Over(-1.8, 1.1);
        return new(new Axis("Real part").Over(-2.4, 1.1), [imaginary], lines) { IsSquare = true };
    }

    public static Chart Nichols(Setup setup)
    {
        static PlotLine Line(string label, LineRole role, Complex[] values) => new(
            label, role, PhaseBranch.Degrees(values, true, 1), values.Select(one => PlotLines.Decibels(one.Magnitude)));
        PlotLine[] lines = [.. Loci(setup, Line), Line("", LineRole.Point, [-1])];
        return new(Axis.Degrees().Over(-280, -80), [Axis.Decibels().Over(-32, 42)], lines);
    }

    /// <summary>The loop's locus, the base-linear loop's, and the circle round -1 that the first one touches.</summary>
    private static IEnumerable<PlotLine> Loci(Setup setup, Func<string, LineRole, Complex[], PlotLine> line)
    {
        PlotLine Locus(string label, LineRole role, ResetLoop loop)
        {
            var points = Trace(loop, setup.Grid[0].Hertz / Beyond, setup.Grid[^1].Hertz * Beyond);
            return line(label, role, [.. points.Values]) with { Hz = [.. points.Keys] };
        }

        yield return Locus("L₁C₄", LineRole.Own, setup.Loop);
        if (setup.HasResets)
        {
            yield return Locus(PlotLine.BaseLinear, LineRole.Base, setup.Loop.WithoutResets());
        }

        if (setup.Margins.ModulusMargin is > 0 and var radius)
        {
            yield return line($"modulus margin {Display.Number(radius, 3)}", LineRole.Circle, Circle(-1, radius));
        }
    }

    private static SortedList<double, Complex> Trace(ResetLoop loop, double fromHz, double toHz)
    {
        SortedList<double, Complex> points = [];
        void Add(double hertz, int halvings)
        {
            var value = OpenLoop.LoopGain(loop, Frequency.FromHertz(hertz));
            if (halvings > 0 && points.Count > 0 && value.Magnitude > Faint
                && (value - points.Values[^1]).Magnitude > LongestChord * value.Magnitude)
            {
                Add(Math.Sqrt(points.Keys[^1] * hertz), halvings - 1);
                Add(hertz, halvings - 1);
            }
            else
            {
                points[hertz] = value;
            }
        }

        var (from, to) = (Frequency.FromHertz(fromHz), Frequency.FromHertz(toHz));
        foreach (var frequency in Frequency.LogSpaced(from, to, FirstPoints))
        {
            Add(frequency.Hertz, MostHalvings);
        }

        return points;
    }

    private static Complex[] Circle(double centre, double radius) =>
    [
        .. Enumerable.Range(0, PointsOnACircle + 1)
            .Select(step => centre + Complex.FromPolarCoordinates(radius, Math.Tau * step / PointsOnACircle)),
    ];
}
