namespace Hosidf.Engine;

/// <summary>
/// Finds the multipliers with the largest least slack over some frequencies, by the ellipsoid method. Those that reach
/// a given slack form a convex set, so each trial that falls short rules out a half space. Its variables are μ, β and
/// the weights other than the first, which is 1.
/// </summary>
internal sealed class SlackSearch
{
    /// <summary>The search ends when no multipliers can add this to the slack, or this share of a large one.</summary>
    private const double Accuracy = 1e-5;

    /// <summary>The largest weight of one state over another's, where their jumps move the trigger alike.</summary>
    private const double WidestRatio = 1e4;

    private readonly double[] gamma;
    private readonly JumpResponse[] responses;

    /// <summary>For each state, the RMS of the trigger's differences after its jump, over that of the first.</summary>
    private readonly double[] scales;
    private readonly double unit;
    private readonly (int Row, int Column)[] entries;
    private readonly double[] centre;
    private readonly Matrix axes;

    private SlackSearch(double[] gamma, JumpResponse[] responses)
    {
        (this.gamma, this.responses) = (gamma, responses);
        var rising = responses.OrderBy(response => response.Angle).ToArray();
        double Rms(int state) => Math.Sqrt(rising.Zip(rising.Skip(1), (low, high) =>
            (high.Angle - low.Angle) / Math.PI * low.DifferenceGain * Math.Pow(low.Trigger[state].Magnitude, 2)).Sum());
        var states = Enumerable.Range(0, gamma.Length).ToArray();
        var sizes = Array.ConvertAll(states, state => Rms(state) is > 1e-100 and var size ? size : 1);
        (unit, scales) = (sizes[0], Array.ConvertAll(sizes, size => size / sizes[0]));
        entries = [.. states.SelectMany(row => states[row..].Select(column => (row, column))).Skip(1)];
        centre = [1, .. new double[gamma.Length], .. entries.Select(entry => entry.Row == entry.Column ? 1.0 : 0)];
        axes = new Matrix(centre.Length);
    }

    /// <summary>The best form, and its least slack.</summary>
    /// <param name="gamma">The γ of each reset state.</param>
    /// <param name="responses">Finite responses.</param>
    public static (SlackForm Form, double Slack) Best(double[] gamma, JumpResponse[] responses) =>
        new SlackSearch(gamma, responses).Run();

    private static (JumpResponse At, double Slack) Worst(SlackForm form, ReadOnlySpan<JumpResponse> among)
    {
        var (worst, least) = (among[0], double.PositiveInfinity);
        foreach (var response in among)
        {
            var slack = form.SlackAt(response);
            (worst, least) = slack < least ? (response, slack) : (worst, least);
        }

        return (worst, least);
    }

    private (SlackForm Form, double Slack) Run()
    {
        var best = Trial().Form!;
        var (first, slack) = Worst(best, responses);

        // Most trials already fall short at one of the frequencies that were worst lately.
        var (suspects, scans) = (Enumerable.Repeat(first, 3 * centre.Length).ToArray(), 0);

        // The form's mean over frequency is 1 - β²/(4μ) - μ, which bounds the multipliers that beat this trial.
        var reach = 4 * Math.Sqrt(centre.Length) * (1 + Math.Abs(slack)) * (gamma.Length > 1 ? WidestRatio : 1);
        for (var i = 0; i < centre.Length; i++)
        {
            axes[i, i] = i <= gamma.Length ? reach : WidestRatio;
        }

        double Target() => slack + Accuracy * Math.Max(1, Math.Abs(slack));
        var isLeft = true;
        for (var step = 0; isLeft && step < 60 * centre.Length * (centre.Length + 1); step++)
        {
            if (Trial() is not ({ } form, _))
            {
                isLeft = CutToValid();
                continue;
            }

            var (at, value) = Worst(form, suspects);
            if (value >= Target())
            {
                (at, value) = Worst(form, responses);
                suspects[++scans % suspects.Length] = at;
                (best, slack) = value > slack ? (form, value) : (best, slack);
            }

            var (weights, beta, mu) = form.Slopes(at, Target());
            isLeft = Cut(Gradient(weights, beta, mu), Target() - value);
        }

        return (best, slack);
    }

    private (SlackForm? Form, double[] Direction) Trial()
    {
        var weights = new Matrix(gamma.Length) { [0, 0] = 1 };
        foreach (var (k, (row, column)) in entries.Index())
        {
            weights[row, column] = weights[column, row] = centre[1 + gamma.Length + k] * scales[row] * scales[column];
        }

        double[] beta = [.. scales.Select((scale, i) => centre[1 + i] * scale / unit)];
        return centre[0] > 0 ? SlackForm.Of(gamma, weights, beta, centre[0] / (unit * unit)) : (null, []);
    }

    /// <summary>Cuts towards a positive μ, or towards positive weights.</summary>
    private bool CutToValid()
    {
        var (direction, square) = (Trial().Direction, new Matrix(gamma.Length));
        if (direction is [])
        {
            return Cut(Matrix.UnitVector(centre.Length, 0), -centre[0]);
        }

        square.AddOuter(1, direction, direction);
        return Cut(Gradient(square, new double[gamma.Length], 0), 0);
    }

    private double[] Gradient(Matrix weights, double[] beta, double mu) =>
    [
        mu / (unit * unit),
        .. beta.Select((slope, i) => slope * scales[i] / unit),
        .. entries.Select(at => scales[at.Row] * scales[at.Column]
            * (weights[at.Row, at.Column] + (at.Row == at.Column ? 0 : weights[at.Column, at.Row]))),
    ];

    /// <summary>
    /// Shrinks the ellipsoid round its part in which a linear function rises by a shortfall. False if there is none.
    /// </summary>
    private bool Cut(double[] gradient, double shortfall)
    {
        var normal = axes.ApplyLeft(gradient);
        var length = Math.Sqrt(Matrix.Dot(normal, normal));
        var (depth, size) = (shortfall / length, (double)centre.Length);
        if (!(depth < 1))
        {
            return false;
        }

        normal = Array.ConvertAll(normal, entry => entry / length);
        var along = axes.Apply(normal);
        var across = size * Math.Sqrt((1 - depth * depth) / (size * size - 1));
        Matrix.AddScaled(centre, (1 + size * depth) / (size + 1), along);
        axes.Add(across - 1, axes).AddOuter(size * (1 - depth) / (size + 1) - across, along, normal);
        return true;
    }
}
