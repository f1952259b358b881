using System.Numerics;

namespace Hosidf.Engine;

/// <summary>The models that are one step simpler than a given one. Their gains are still to be set.</summary>
internal static class SimplerModels
{
    /// <summary>A root this many times above the band changes the magnitude in it by about 0.1% at most.</summary>
    private const double FarAbove = 20;

    private const int Nearby = 15;

    public static IEnumerable<PoleZeroModel> Of(PoleZeroModel model, FitData data) =>
        Edits(model, data).Select(edit => Apply(model, edit, data)).Append(model with { Delay = 0 })
            .Where(simpler => simpler.IsProper && simpler != model);

    /// <summary>
    /// The model without the modes that pass through an outlier or two: so narrow, and with a zero so close, that they
    /// are lost in noise at the next point.
    /// </summary>
    public static PoleZeroModel WithoutNeedles(PoleZeroModel model, FitData data)
    {
        foreach (var pole in model.Poles.Where(pole => pole.Imaginary > 0))
        {
            var below = data.Omega.Count(omega => omega < pole.Imaginary);
            var above = Math.Clamp(below, 1, data.Count - 1);

            // Points beside a true resonance are distrusted too, so in the band the noise is that of a wider stretch.
            var nearby = below == above
                ? Enumerable.Range(above - Nearby, 2 * Nearby).Where(i => i >= 0 && i < data.Count)
                : [Math.Min(below, above)];
            var noise = Quantiles.Of([.. nearby.Select(i => data.Noise[i] / data.Values[i].Magnitude)], 0.25);
            var gap = data.Omega[above] - data.Omega[above - 1];
            var zero = Array.Find(model.Zeros, zero => zero.Imaginary > 0 && (zero - pole).Magnitude < 3 * noise * gap);
            model =
                zero != 0 && Math.Abs(pole.Real) < gap / 2 ? Apply(model, new([zero], [pole], [], []), data) : model;
        }

        return model;
    }

    /// <summary>
    /// The model with the roots that lie far above the band folded into its delay and its gain, and
    /// with those far below it at the origin.
    /// </summary>
    public static PoleZeroModel WithoutFarRoots(
        PoleZeroModel model, FitData data, bool keepsOrder, double far = FarAbove)
    {
        bool IsFar(Complex root) => root.Magnitude > far * data.Top;
        var edits = model.Zeros.Where(IsFar).Select(zero => new Edit([zero], [], [], []))
            .Concat(model.Poles.Where(pole => IsFar(pole) && !keepsOrder).Select(pole => new Edit([], [pole], [], [])));
        foreach (var edit in edits)
        {
            // A lead can be folded only into a delay that is at least as long.
            var folded = Apply(model, edit, data);
            var isAtInfinity = edit.OldZeros is [var zero] && zero.Magnitude > VectorFitting.Far * data.Top;
            model = folded.IsProper && (folded.Delay > 0 || isAtInfinity) ? folded.WithBestGain(data) : model;
        }

        bool IsSlow(Complex root) => root != 0 && root.Magnitude < data.Bottom / VectorFitting.Far;
        Complex[] AtOrigin(Complex[] roots) =>
            [.. roots.SelectMany(root => IsSlow(root) ? new Complex[PoleZeroModel.Degree([root])] : [root])];
        return model.Zeros.Concat(model.Poles).Any(IsSlow)
            ? Apply(
                model with { Zeros = AtOrigin(model.Zeros), Poles = AtOrigin(model.Poles) }, new([], [], [], []), data)
            : model;
    }

    private static IEnumerable<Edit> Edits(PoleZeroModel model, FitData data)
    {
        foreach (var zero in model.Zeros.Where(zero => zero != 0))
        {
            foreach (var others in Replacements(zero, data))
            {
                yield return new([zero], [], others, []);
            }

            // Above the band, a zero on the other side and another delay may fit as well, and then simplify further.
            if (zero.Magnitude > data.Top / 2)
            {
                yield return new([zero], [], [PoleZeroModel.Mirrored(zero)], []);
            }
        }

        foreach (var pole in model.Poles)
        {
            foreach (var others in pole == 0 ? [] : Replacements(pole, data))
            {
                yield return new([], [pole], [], others);
            }

            if (pole.Real > 0)
            {
                yield return new([], [pole], [], [PoleZeroModel.Mirrored(pole)]);
            }

            // A zero on the pole cancels it. A zero opposite to it makes an all-pass, which a delay may replace.
            double Distance(Complex zero) =>
                Math.Min((zero - pole).Magnitude, (PoleZeroModel.Mirrored(zero) - pole).Magnitude);
            if (model.Zeros.Length > 0 && model.Zeros.MinBy(Distance) is var zero)
            {
                var excess = PoleZeroModel.Degree([zero]) - PoleZeroModel.Degree([pole]);
                yield return new([zero], [pole], excess > 0 ? [Real(zero)] : [], excess < 0 ? [Real(pole)] : []);
            }
        }
    }

    /// <summary>A root may leave by the origin or by infinity, and a complex pair may become one real root.</summary>
    private static IEnumerable<Complex[]> Replacements(Complex root, FitData data)
    {
        if (root.Magnitude > data.Top / 10)
        {
            yield return [];
        }

        if (root.Magnitude < 10 * data.Bottom)
        {
            yield return root.Imaginary > 0 ? [0, 0] : [0];
        }

        if (root.Imaginary > 0 && root.Magnitude < data.Bottom)
        {
            yield return [0, 2 * root.Real];
        }

        if (root.Imaginary > 0 && root.Magnitude > data.Top)
        {
            yield return [Real(root)];
        }
    }

    private static Complex Real(Complex root) => Math.CopySign(root.Magnitude, root.Real);

    /// <summary>
    /// Below a root r, its factor turns the phase as a delay of 1/r does, so the delay takes that over.
    /// </summary>
    private static PoleZeroModel Apply(PoleZeroModel model, Edit edit, FitData data)
    {
        double Lag(Complex[] roots) => PoleZeroModel.WithConjugates(roots).Sum(root => (1 / root).Real);
        Complex[] involved = [.. edit.OldZeros, .. edit.OldPoles];
        var lag =
            involved.All(root => root.Magnitude > data.Top / 10) && !edit.NewZeros.Concat(edit.NewPoles).Contains(0)
            ? Lag(edit.OldZeros) - Lag(edit.OldPoles) - Lag(edit.NewZeros) + Lag(edit.NewPoles)
            : 0;
        static Complex[] Replaced(Complex[] roots, Complex[] old, Complex[] added) =>
            [.. roots.Where((_, i) => old.Length == 0 || i != Array.IndexOf(roots, old[0])), .. added];
        List<Complex> zeros = [.. Replaced(model.Zeros, edit.OldZeros, edit.NewZeros)];
        List<Complex> poles = [.. Replaced(model.Poles, edit.OldPoles, edit.NewPoles)];
        while (zeros.Contains(0) && poles.Remove(0))
        {
            zeros.Remove(0);
        }

        return new([.. zeros], [.. poles], model.Gain, Math.Max(0, model.Delay + lag));
    }

    /// <summary>At most one zero and one pole go, and others take their place.</summary>
    private sealed record Edit(Complex[] OldZeros, Complex[] OldPoles, Complex[] NewZeros, Complex[] NewPoles);
}
