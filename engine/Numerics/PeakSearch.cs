namespace Hosidf.Engine;

/// <summary>A value of a function, and where it has it.</summary>
internal readonly record struct FunctionValue(double At, double Value);

/// <summary>The best sample of a hump, with its neighbours. At an end of the range it is its own neighbour.</summary>
internal readonly record struct Bracket(FunctionValue Below, FunctionValue Best, FunctionValue Above)
{
    /// <summary>
    /// The logarithm of the lower neighbour's place over the best one's, and likewise of the upper's.
    /// </summary>
    public (double Left, double Right) Spans => (Math.Log(Below.At / Best.At), Math.Log(Above.At / Best.At));

    /// <summary>The slopes from the lower neighbour and to the upper one, relative to the best value.</summary>
    public (double Rise, double Fall) Slopes =>
        ((Below.Value / Best.Value - 1) / Spans.Left, (Above.Value / Best.Value - 1) / Spans.Right);

    public Bracket With(FunctionValue trial) => (trial.Value > Best.Value, trial.At < Best.At) switch
    {
        (true, true) => new(Below, trial, Best),
        (true, false) => new(Best, trial, Above),
        (false, true) => this with { Below = trial },
        _ => this with { Above = trial },
    };
}

/// <summary>
/// Finds the largest values of a function of frequency, or of time, from samples in which NaN is a gap. Each hump is
/// climbed by a rule that picks the next trial from a <see cref="Bracket"/>, or null to stop.
/// </summary>
internal static class PeakSearch
{
    /// <summary>The highest so many humps are refined, since a grid need not rank them rightly.</summary>
    private const int Humps = 3;

    /// <summary>A hump whose best sample is below this part of the best of all is taken to stay below it.</summary>
    private const double Contender = 0.7;

    /// <summary>
    /// The relative width at which a dear search ends. A smooth peak is then good to about its square.
    /// </summary>
    private const double Resolution = 5e-4;

    /// <summary>The relative error that a parabola or a pair of slopes may leave in a peak.</summary>
    private const double Tolerance = 3e-5;

    /// <summary>Frequencies are tried at so many digits, so that a user can ask for the very same one.</summary>
    private const int Digits = 5;

    private const double GoldenSection = 0.381966011250105;

    /// <summary>The steps that narrow a bracket to rounding error, that estimate a top, and that pin it down.</summary>
    private const int GoldenSteps = 40, ParabolicSteps = 3, HalvingSteps = 16;

    /// <summary>A resonance is excited by the input itself, and by the lowest harmonics of a slower one.</summary>
    public static IReadOnlyList<int> ExcitingOrders { get; } = [1, 3, 5];

    /// <summary>The places of the values that top their neighbours, the highest first.</summary>
    public static IEnumerable<int> Summits(IList<double> values) => Enumerable.Range(0, values.Count)
        .Where(i => values[i] > double.NegativeInfinity && !(i > 0 && values[i - 1] >= values[i])
            && !(i + 1 < values.Count && values[i + 1] > values[i]))
        .OrderByDescending(i => values[i]);

    /// <summary>
    /// The top of the hump round one point of a grid, to rounding error, for a function that is cheap.
    /// </summary>
    public static FunctionValue Top(IList<double> grid, int place, Func<double, double> function) => Climb(
        BracketOf(grid, place, i => function(grid[i])), function, GoldenSteps, bracket => Golden(bracket));

    /// <summary>The tops of the highest so many humps of a cheap function.</summary>
    public static IEnumerable<FunctionValue> Tops(
        IList<double> grid, IList<double> values, Func<double, double> function, int count) =>
        Summits(values).Take(count).Select(place => Top(grid, place, function));

    /// <summary>The frequencies of the samples that are the best of a hump in contention, the highest first.</summary>
    public static double[] Contenders(SortedList<double, double> samples) =>
        Summits(samples.Values).Take(Humps).ToArray() is var summits
            ? [.. summits.Where(
                i => samples.Values[i] > 0 && samples.Values[i] >= Contender * samples.Values[summits[0]])
                .Select(i => samples.Keys[i])]
            : [];

    /// <summary>
    /// Adds samples round each contender by golden sections. They need no smoothness, and the error jumps where the
    /// number of resets changes.
    /// </summary>
    public static void Refine(SortedList<double, double> samples, Func<double, double> size) =>
        Climb(samples, size, int.MaxValue, bracket =>
            bracket.Above.At / bracket.Below.At < 1 + Resolution ? null : Rounded(Golden(bracket)));

    /// <summary>Adds a few samples at the tops of parabolas, which is enough for a broad and smooth hump.</summary>
    public static void Estimate(SortedList<double, double> samples, Func<double, double> size) =>
        Climb(samples, size, ParabolicSteps, bracket =>
        {
            var ((left, right), (rise, fall)) = (bracket.Spans, bracket.Slopes);
            var bend = (rise - fall) / (right - left);
            var top = (fall / bend + right) / 2;
            return bend * top * top > Tolerance ? Rounded(bracket.Best.At * Math.Exp(top)) : null;
        });

    /// <summary>
    /// Adds samples until the slope on one side of each contender leaves no room for more on the other. That also finds
    /// the top of a sharp resonance, and of a hump that ends in a jump.
    /// </summary>
    public static void Pin(SortedList<double, double> samples, Func<double, double> size)
    {
        Refine(samples, size);
        Climb(samples, size, HalvingSteps, bracket =>
            (bracket.Spans, bracket.Slopes) is var ((left, right), (rise, fall))
            && Math.Max(fall * left, rise * right) > Tolerance
                ? bracket.Best.At * Math.Exp((right > -left ? right : left) / 2)
                : null);
    }

    public static double Rounded(double hertz)
    {
        var decimals = Digits - 1 - (int)Math.Floor(Math.Log10(hertz));
        var scale = Math.Pow(10, Math.Abs(decimals));
        return decimals >= 0 ? Math.Round(hertz * scale) / scale : Math.Round(hertz / scale) * scale;
    }

    private static double Golden(Bracket bracket) => bracket.Spans is var (left, right)
        ? bracket.Best.At * Math.Exp(GoldenSection * (-left > right ? left : right))
        : 0;

    private static Bracket BracketOf(IList<double> grid, int place, Func<int, double> value)
    {
        FunctionValue At(int i) => new(grid[i], value(i));
        return new(At(Math.Max(0, place - 1)), At(place), At(Math.Min(grid.Count - 1, place + 1)));
    }

    private static void Climb(
        SortedList<double, double> samples, Func<double, double> size, int steps, Func<Bracket, double?> next)
    {
        foreach (var summit in Contenders(samples))
        {
            var bracket = BracketOf(samples.Keys, samples.IndexOfKey(summit), i => samples.Values[i]);
            Climb(bracket, trial => samples[trial] = size(trial), steps, next);
        }
    }

    private static FunctionValue Climb(
        Bracket bracket, Func<double, double> function, int steps, Func<Bracket, double?> next)
    {
        for (var step = 0; step < steps && next(bracket) is { } trial; step++)
        {
            if (!(trial > bracket.Below.At && trial < bracket.Above.At) || trial == bracket.Best.At)
            {
                break;
            }

            bracket = bracket.With(new(trial, function(trial)));
        }

        return bracket.Best;
    }
}
