namespace Hosidf.Engine;

/// <summary>
/// e^(At) for any t, from a ladder of e^(A 2^k h) - I that all frequencies share. The bits of t pick the rungs, and a
/// short Taylor series covers the rest. Leaving out the identity keeps slow modes exact through the squarings.
/// </summary>
internal sealed class Exponential
{
    private const int TaylorTerms = 5;

    private readonly Matrix a;
    private readonly int lowestExponent;
    private readonly Lock growth = new();
    private Matrix[] rungs;

    public Exponential(Matrix a)
    {
        this.a = a;
        lowestExponent = -9 - Math.ILogB(Math.Clamp(a.Norm(), 1e-30, 1e300));
        rungs = [Taylor(Math.ScaleB(1, lowestExponent), 2 * TaylorTerms)];
    }

    public Matrix At(double time)
    {
        var result = Taylor(Remainder(time), TaylorTerms).AddToDiagonal(1);
        var scratch = new Matrix(a.Size);
        while (TakeRung(ref time) is { } rung)
        {
            rung.Multiply(result, scratch);
            result.Add(1, scratch);
        }

        return result;
    }

    /// <summary>e^(At) × state.</summary>
    public double[] Apply(double time, ReadOnlySpan<double> state)
    {
        var result = state.ToArray();
        Span<double> scratch = stackalloc double[result.Length];
        var remainder = Remainder(time);
        for (var k = TaylorTerms; k > 0; k--)
        {
            a.Apply(result, scratch);
            state.CopyTo(result);
            Matrix.AddScaled(result, remainder / k, scratch);
        }

        while (TakeRung(ref time) is { } rung)
        {
            rung.Apply(result, scratch);
            Matrix.AddScaled(result, 1, scratch);
        }

        return result;
    }

    private double Remainder(double time) =>
        time - Math.ScaleB(Math.Floor(Math.ScaleB(time, -lowestExponent)), lowestExponent);

    /// <summary>The highest rung that fits in the time, which it shortens; null if none does.</summary>
    private Matrix? TakeRung(ref double time)
    {
        var exponent = double.IsFinite(time) && time > 0 ? Math.ILogB(time) : int.MinValue;
        if (exponent < lowestExponent)
        {
            return null;
        }

        time -= Math.ScaleB(1, exponent);
        var (ladder, index) = (Volatile.Read(ref rungs), exponent - lowestExponent);
        return index < ladder.Length ? ladder[index] : Grow(index);
    }

    private Matrix Grow(int index)
    {
        lock (growth)
        {
            var ladder = rungs.ToList();
            while (ladder.Count <= index)
            {
                ladder.Add((ladder[^1] * ladder[^1]).Add(2, ladder[^1]));
            }

            Volatile.Write(ref rungs, [.. ladder]);
            return ladder[index];
        }
    }

    /// <summary>e^(At) - I by Horner's rule.</summary>
    private Matrix Taylor(double time, int terms)
    {
        var (sum, scratch) = (a.Scaled(time / terms), new Matrix(a.Size));
        for (var k = terms - 1; k > 0; k--)
        {
            a.Multiply(sum.AddToDiagonal(1), scratch);
            sum.Clear().Add(time / k, scratch);
        }

        return sum;
    }
}
