namespace Hosidf.Engine;

/// <summary>x' = A x + B u, y = C x + D u, with one input and one output.</summary>
internal sealed record StateSpace(Matrix A, double[] B, double[] C, double D)
{
    public int Order => B.Length;

    /// <summary>The cascade of a block's sections, without its delay.</summary>
    public static StateSpace Of(TransferFunction block) =>
        block.Sections.Aggregate(Constant(block.Gain), (chain, section) => chain.Then(Of(section)));

    /// <summary>This system, with its output feeding <paramref name="next"/>.</summary>
    public StateSpace Then(StateSpace next)
    {
        var a = new Matrix(Order + next.Order);
        for (var column = 0; column < Order; column++)
        {
            A.Column(column).CopyTo(a.Column(column));
            Matrix.AddScaled(a.Column(column)[Order..], C[column], next.B);
        }

        for (var column = 0; column < next.Order; column++)
        {
            next.A.Column(column).CopyTo(a.Column(Order + column)[Order..]);
        }

        return new(a, [.. B, .. next.B.Select(b => b * D)], [.. C.Select(c => c * next.D), .. next.C], D * next.D);
    }

    private static StateSpace Constant(double gain) => new(new Matrix(0), [], [], gain);

    private static StateSpace Of(Section s)
    {
        if (s.Order == 0)
        {
            return Constant(s.B0 / s.A0);
        }

        if (s.Order == 1)
        {
            var (pole, through) = (-s.A0 / s.A1, s.B1 / s.A1);
            return new(new Matrix(1) { [0, 0] = pole }, [1 / s.A1], [s.B0 - through * s.A0], through);
        }

        // The second state is the first one's rate over the natural frequency, so both are about as large.
        var natural = s.A0 == 0 ? 1 : Math.Sqrt(Math.Abs(s.A0 / s.A2));
        var d = s.B2 / s.A2;
        var a = new Matrix(2) { [0, 1] = natural, [1, 0] = -s.A0 / s.A2 / natural, [1, 1] = -s.A1 / s.A2 };
        return new(a, [0, 1 / (s.A2 * natural)], [s.B0 - d * s.A0, (s.B1 - d * s.A1) * natural], d);
    }
}
