using System.Numerics;
using static Hosidf.Engine.LeastSquares;

namespace Hosidf.Engine;

/// <summary>
/// A band of bins with its local fit, which covers a margin on both sides too. The band is cut into cells, and each
/// gives one point: the three-point estimate S_yw / S_uw over the cell. The fit only takes out the leakage and the
/// response's shape, so the points have independent noise, and show what the fit may have missed.
/// </summary>
internal sealed class LocalBand
{
    /// <summary>
    /// The narrowest band, and its window, which leaves a dozen bins to the noise beside three poles.
    /// </summary>
    public const int LeastBins = 8, LeastWindow = 24;

    /// <summary>Below this bin, no window lies on both sides of a point.</summary>
    public const int FirstBin = 3;

    /// <summary>
    /// The widths of a cell as shares of its frequency: if it is precise, if it is fair, and at most.
    /// </summary>
    private const double Narrow = 0.012, Wide = 0.08, Widest = 0.25;

    /// <summary>Those relative uncertainties.</summary>
    private const double Precise = 0.002, Fair = 0.1;

    /// <summary>
    /// A cell ends where the response has changed by this share, which interpolation follows to 0.2%.
    /// </summary>
    private const double MostChange = 0.1;

    /// <summary>The input's power along the excitation, in bins of its other power. Chance gives about 3.</summary>
    private const double LeastDrive = 40;

    /// <summary>
    /// If taking out the leakage multiplies a cell's variance by more than this, the two are too alike. Any slight
    /// error of the leakage's model would then pass for a response.
    /// </summary>
    private const double MostInflation = 10;

    /// <summary>
    /// The same holds if a polynomial of this degree, some terms more than the model's, leaves under this share of the
    /// excitation. That is so for one that comes just after the record's start or just before its end.
    /// </summary>
    private const int LeakageDegree = 6;

    private const double LeastDistinct = 0.3;

    /// <summary>A quarter of a band with less than this share of the window's excitation makes it uneven.</summary>
    private const double Faint = 0.15;

    /// <summary>A residue of this many standard deviations is really there.</summary>
    private const double Significant = 4.5;

    /// <summary>A pole whose half-power width is under twice this many bins needs points between the bins.</summary>
    private const double Sharp = 3;

    /// <summary>A tone does not decay, but may wander by this many bins. It spoils <see cref="ToneReach"/>.</summary>
    private const double ToneWidth = 1, ToneReach = 2;

    private readonly RecordSpectra spectra;
    private readonly int from, to, first;
    private readonly Complex[] input, output, excitation, instrument;
    private readonly bool isDistinct;
    private readonly LocalFit? inputFit, fit;

    public LocalBand(RecordSpectra spectra, int from, int to)
    {
        var (bins, step) = (spectra.Input.Length, spectra.Oversampling);
        var count = Math.Min(bins - step * (FirstBin - 1), Math.Max((to - from) * 3 / 2, LeastWindow * step));
        (this.spectra, this.from, this.to) = (spectra, from, to);
        first = Math.Clamp((from + to - count) / 2, step * (FirstBin - 1), bins - count);
        Complex[] edge = [.. Enumerable.Range(first, count).Select(spectra.Edge)];

        // A signal's jump from its last sample to its first is leakage too, and no power that a cell could use.
        Complex[] Window(Complex[] spectrum)
        {
            var jump = edge.Select((step, i) => spectrum[first + i] * Inverse(step)).Aggregate(Complex.Add) / count;
            return [.. edge.Select((step, i) => spectrum[first + i] - jump * step)];
        }

        (input, output, excitation) = (Window(spectra.Input), Window(spectra.Output), Window(spectra.Excitation));
        isDistinct = ShareBeyondPolynomial([.. edge.Select((step, i) => spectra.Plain(first + i) * Inverse(step))])
            > LeastDistinct;
        var isOwn = spectra.Excitation == spectra.Input;
        inputFit = isOwn ? null : LocalFit.Of(edge, excitation, input, excitation, step);
        instrument = inputFit?.Model.Output(excitation) ?? input;
        fit = isOwn || inputFit is not null ? LocalFit.Of(edge, input, output, instrument, step) : null;
        Cost = fit?.Cost(from - first, to - first) ?? double.PositiveInfinity;
    }

    /// <summary>See <see cref="LocalFit.Cost"/>.</summary>
    public double Cost { get; }

    /// <summary>Whether halves could do better.</summary>
    public bool IsInDoubt =>
        fit is not null && isDistinct && (fit.HasMisfit || input.Length <= LocalFit.FewBins * spectra.Oversampling);

    /// <summary>
    /// Whether the excitation all but ends within the window, as at the end of a chirp. What lies beyond is leakage,
    /// and must not be judged by the rest.
    /// </summary>
    public bool IsUneven => isDistinct && new[] { from, to - (to - from) / 4 }.Min(start =>
        spectra.Level(start, start + (to - from) / 4)) < Faint * spectra.Level(first, first + input.Length);

    /// <summary>The band's cells, rising, and the points between bins that a sharp resonance needs.</summary>
    public List<LocalPoint> Points()
    {
        if (fit is null || !isDistinct)
        {
            return [new(from / Scale, to / Scale, (from + to - 1) / 2.0 / Scale, LocalOutcome.TooWeak) { Level =
                spectra.Level(from, to) }];
        }

        fit.AllowForBursts();
        var driven = PowerOf(fit.Model.WithoutLeakage(instrument));
        var isDriven = inputFit is null || driven > 2 * LeastDrive * Scale * inputFit.Variances.Average();
        var (tones, resonances) = SharpPoles(fit);
        var scatter = output.Zip(fit.Model.Output(instrument), (y, explained) => Power(y - explained)).Sum()
            / (Scale * fit.Freedom);
        LocalPoint Point(int start, int end, double bin)
        {
            var near = (int)Math.Clamp(Math.Round(bin), 0, input.Length - 1);
            var cell = end > start ? start..end : near..(near + 1);
            var (value, deviation, inflation) = Estimate(fit, start, end, bin);
            var isUsable = isDriven && deviation < LocalPoint.MostUncertainty * value.Magnitude
                && (end == start || (Weakness(start, end) < 1 && inflation < MostInflation));
            var outcome = tones.Exists(tone => tone > start - ToneReach * Scale && tone < end + ToneReach * Scale)
                ? LocalOutcome.PickUp
                : isUsable ? LocalOutcome.Usable : end > start ? LocalOutcome.TooWeak : LocalOutcome.Unresolved;
            var power = fit.Model.Values[cell].Zip(instrument[cell], (gain, u) => Power(gain * u)).Average();
            return new((first + start) / Scale, (first + end) / Scale, (first + bin) / Scale, outcome)
            {
                Value = value,
                Uncertainty = deviation,
                Noise = fit.Variances[near],
                Coherence = power / (power + scatter),
                InputGain = inputFit?.Model.Values[near] ?? 1,
                Level = spectra.Level(first + cell.Start.Value, first + cell.End.Value),
                Shape = ShapeOf(fit.Model.Response, first, input.Length, Scale),
            };
        }

        List<LocalPoint> points =
            [.. Cells(fit).Select(cell => Point(cell.From, cell.To, (cell.From + cell.To - 1) / 2.0))];

        // Even steps of phase round a resonance, from the fit alone.
        foreach (var (pole, degrees) in resonances.SelectMany(
            pole => Enumerable.Range(-5, 11).Select(k => (pole, 15.0 * k))))
        {
            var (slope, width) = (Math.Tan(double.DegreesToRadians(degrees)), Math.Abs(pole.Imaginary));
            var (bin, apart) = (pole.Real + width * slope, width * (1 + slope * slope) / 6);
            if (points.Exists(cell => cell.IsUsable && Math.Abs((first + bin + 0.5) / Scale - (cell.From + cell.To) / 2)
                    < (cell.To - cell.From) / 2)
                && points.TrueForAll(point =>
                    point.Outcome != LocalOutcome.Usable || Math.Abs(point.Bin * Scale - first - bin) > apart))
            {
                points.Add(Point((int)bin, (int)bin, bin));
            }
        }

        return [.. points.OrderBy(point => point.Bin)];
    }

    private double Scale => spectra.Oversampling;

    /// <summary>It is static so that a point does not keep its band's columns alive.</summary>
    private static Func<double, Complex> ShapeOf(ComplexRatio response, int first, int count, double scale) =>
        bin => response.At(LocalModel.Place(bin * scale - first, count));

    /// <summary>The share of a column's power that is left without its best polynomial, by Gram's recurrence.</summary>
    private static double ShareBeyondPolynomial(Complex[] column)
    {
        var (count, left) = (column.Length, 1.0);
        var (lower, basis, lowerNorm) = (new double[count], Enumerable.Repeat(1.0, count).ToArray(), 1.0);
        for (var degree = 0; degree <= LeakageDegree; degree++)
        {
            var (norm, along) = (Dot(basis, basis), Complex.Zero);
            for (var i = 0; i < count; i++)
            {
                along += basis[i] * column[i];
                (lower[i], basis[i]) = (basis[i], LocalModel.Place(i, count) * basis[i] - norm / lowerNorm * lower[i]);
            }

            (left, lowerNorm) = (left - Power(along) / norm / PowerOf(column), norm);
        }

        return left;
    }

    /// <summary>Cells that are narrow where the response changes, and wide where noise needs averaging.</summary>
    private List<(int From, int To)> Cells(LocalFit fit)
    {
        var (values, step) = (fit.Model.Values, spectra.Oversampling);
        List<(int From, int To)> cells = [];
        var (start, last) = (from - first, to - first);
        double power = 0, noise = 0, inputNoise = 0, change = 0;
        for (var i = start; i < last; i++)
        {
            var here = Power(instrument[i]);
            (power, noise, inputNoise) =
                (power + here, noise + here * fit.Variances[i], inputNoise + here * (inputFit?.Variances[i] ?? 0));
            change += i > 0 ? Math.Sqrt(Power(values[i] - values[i - 1]) / Power(values[i])) : 0;
            var share = Math.Sqrt(step * noise / Power(values[(start + i) / 2])) / power;
            var width = (i + 1.0 - start) / (first + start);
            var isEnough = (width >= Narrow && share < Precise) || (width >= Wide && share < Fair)
                || (change > Math.Max(MostChange, 3 * share) && share < 1.5 * Fair);
            if ((i + 1 - start) % step == 0
                && ((isEnough && 2 * LeastDrive * step * inputNoise < power * power) || width >= Widest
                    && i - start >= 3 * step))
            {
                cells.Add((start, i + 1));
                (start, power, noise, inputNoise, change) = (i + 1, 0, 0, 0, 0);
            }
        }

        // What is left joins the last cell, unless it is about as wide.
        if (start < last && cells.Count > 0 && 3 * (last - start) < 2 * (start - cells[^1].From))
        {
            cells[^1] = (cells[^1].From, last);
        }
        else if (start < last)
        {
            cells.Add((start, last));
        }

        return cells;
    }

    /// <summary>Above 1, too little of a cell's input follows the excitation for a ratio.</summary>
    private double Weakness(int start, int end) =>
        inputFit is null ? 0
            : LeastDrive * Scale * inputFit.Variances[start..end].Average() / PowerOf(instrument[start..end]);

    /// <summary>
    /// The response at a place in the window, corrected by what the fit leaves in the cell around it.
    /// </summary>
    private (Complex Value, double Deviation, double Inflation) Estimate(LocalFit fit, int start, int end, double bin)
    {
        var x = LocalModel.Place(bin, input.Length);
        var cross = Enumerable.Range(start, end - start)
            .Aggregate(Complex.Zero, (sum, i) => sum + Complex.Conjugate(instrument[i]) * input[i]);
        var weights = Array.ConvertAll(instrument[start..end], value => Complex.Conjugate(value) / cross);
        var value = weights.Select((weight, i) => weight * fit.Model.Residuals[start + i])
            .Aggregate(fit.Model.Response.At(x), (sum, term) => sum + term);
        var sensitivity = fit.Model.Sensitivity(x, start, weights);
        var variance = fit.VarianceOf(sensitivity);
        var inflation =
            variance / Scale / weights.Select((weight, i) => Power(weight) * fit.Variances[start + i]).Sum();
        if (spectra.Rest is { } rest)
        {
            // The level at rest is a mean of a few noisy samples, and its error is a step at the start.
            var step = Complex.Zero;
            for (var i = 0; i < sensitivity.Length; i++)
            {
                step += sensitivity[i] * spectra.Step(first + i);
            }

            variance += Power(step) / Math.Max(1, rest.Pretrigger)
                * (fit.Variances.Average() / spectra.Samples + Power(value * rest.InputNoise));
        }

        return (value, Math.Sqrt(variance), inflation);
    }

    /// <summary>The tones, and the resonances that are only a few bins wide, in bins from the window's first.</summary>
    private (List<double> Tones, List<Complex> Resonances) SharpPoles(LocalFit fit)
    {
        (List<double> Tones, List<Complex> Resonances) found = ([], []);
        foreach (var pole in fit.Model.Response.Poles().Where(pole => Math.Abs(pole.Real) < 1))
        {
            bool Shows(bool inLeakage) => fit.Model.Residue(pole, inLeakage) is var (value, sensitivity)
                && Power(value) > Significant * Significant * fit.VarianceOf(sensitivity);
            var inBins = (pole + 1) * (input.Length - 1) / 2;
            var width = Math.Abs(inBins.Imaginary) / Scale;
            if (width < ToneWidth && !Shows(inLeakage: false) && Shows(inLeakage: true))
            {
                found.Tones.Add(inBins.Real);
            }
            else if (width < Sharp)
            {
                found.Resonances.Add(inBins);
            }
        }

        return found;
    }
}
