namespace Hosidf.Engine;

/// <summary>
/// The response to noise, a chirp, a hammer or a step, by the local rational method on the spectrum of the whole
/// record. The spectrum is halved into bands until a <see cref="LocalModel"/> explains each.
/// </summary>
internal static class BroadbandEstimate
{
    public const int LeastSamples = 256;

    private const double DefaultThreshold = 1e-3;

    /// <summary>The widest and the narrowest band, as shares of its frequency.</summary>
    private const double Widest = 0.3, Narrowest = 0.001;

    /// <summary>The widest band has from this many bins to that many, which bounds the memory.</summary>
    private const int FirstBins = 8 * LocalBand.LeastBins, MostBins = 1 << 12;

    /// <summary>An excitation within this first share of the record is hard to tell from an initial state.</summary>
    private const double Early = 0.25;

    /// <summary>Estimates that are this many standard deviations apart disagree.</summary>
    private const double Apart = 4;

    /// <summary>The start at rest is given up if it makes more than this share of the points disagree.</summary>
    private const double MostDisagreeing = 0.03;

    /// <summary>Motion before the excitation is worth a warning from this share of the response.</summary>
    private const double Unsettled = 0.01;

    /// <summary>What is left of a tone spoils this many bins on each side.</summary>
    private const double ToneReach = 3;

    /// <summary>Above this share of its strongest level, the excitation was meant to give a response.</summary>
    private const double Meant = 0.03;

    public static (EstimatedPoint[] Points, List<Warning> Warnings) Of(
        Experiment experiment, double? threshold, CancellationToken cancellation)
    {
        var recorded = experiment.Input.Count;
        var count = recorded - recorded % RecordSpectra.PartsOf(recorded);
        double[] Samples(IReadOnlyList<double> signal) =>
            signal is double[] all && all.Length == count ? all : [.. signal.Take(count)];
        var (input, output) = (Samples(experiment.Input), Samples(experiment.Output));
        var named = experiment.Excitation is { } given ? Samples(given) : null;
        var start = RecordStart.Of(input, named);
        (output, var tones) = SteadyTones.Without(output, start.Pretrigger);
        input = SteadyTones.Without(input, start.Pretrigger).Signal;
        var excitation = start.Windowed(named ?? input) ?? named;

        var bands = WidestBands(count / 2).ToArray();
        var (cells, early) = FromAnyState(RecordSpectra.Of(input, output, excitation, null), bands, cancellation);
        List<Warning> warnings = [];
        if (early.Length > 0)
        {
            var padded = RecordSpectra.Of(input, output, excitation, start);
            var fromRest = Cells(padded, early, cancellation);
            var agrees = Agree(cells, fromRest);
            var slowest = cells.Concat(fromRest).Where(cell => cell.Noise > 0)
                .MinBy(cell => Math.Abs(cell.Bin - 2.0 * count / Math.Max(1, start.Pretrigger)));
            double Unrest(LocalPoint cell) =>
                start.Unrest(output, cell.Bin / count, (cell.Bin < slowest!.Bin ? slowest : cell).Noise / count);
            var widened = Array.ConvertAll(fromRest, cell =>
                cell.IsUsable ? cell.Widened(Unrest(cell)) : cell);
            cells = agrees ? [.. bands.SelectMany(band => new[] { cells, widened }
                .Select(all => Array.FindAll(all, cell => cell.Bin >= band.From - 0.5 && cell.Bin < band.To - 0.5))
                .MaxBy(some => some.Sum(cell => cell.Information))!)] : cells;
            if (!agrees || widened.Zip(fromRest).Any(pair => pair.First.Outcome != pair.Second.Outcome
                || pair.First.Uncertainty > 2 * pair.Second.Uncertainty + Unsettled * pair.Second.Value.Magnitude))
            {
                warnings.Add(Warning.Of(
                    "not-at-rest",
                    "The record does not start at rest, which costs precision where the excitation comes early. "
                    + "Let the system settle, and start recording before the excitation."));
            }
        }

        // No tone is taken out exactly.
        cells = Array.ConvertAll(cells, cell => tones.Exists(cycles => Math.Abs(cycles * count - cell.Bin) < ToneReach)
            ? cell with { Outcome = LocalOutcome.PickUp }
            : cell);

        // A step's spectrum falls with frequency, though it excites all alike.
        var isStep = start.Pretrigger > 0 && IsStep(named ?? input);
        double Level(LocalPoint cell) => cell.Level * (isStep ? cell.Bin : 1);
        var strongest = cells.Max(Level);
        var kept =
            Array.FindAll(cells, cell => cell.IsUsable && Level(cell) > (threshold ?? DefaultThreshold) * strongest);
        if (kept.Length < 2)
        {
            throw new ArgumentException("The signals follow the excitation in no band. It must be noise, a chirp, "
                + "a blow or a step, and well above the noise. A step needs samples before it.");
        }

        var binHertz = experiment.Rate.Hertz / count;
        var meant = Array.FindAll(cells, cell => (cell.Bin >= kept[0].Bin && cell.Bin <= kept[^1].Bin)
            || (Level(cell) > Math.Max(Meant, threshold ?? 0) * strongest && cell.To > LocalBand.LeastBins));
        warnings.AddRange(Gaps(meant, [.. kept], binHertz));
        if (tones.Count > 0)
        {
            var hum =
                Scatter.List([.. tones.Order().Select(cycles => Frequency.FromHertz(cycles * experiment.Rate.Hertz))]);
            warnings.Add(
                Warning.Of("pick-up", $"Pick-up that was there before the excitation is taken out, at {hum}."));
        }

        if (named is null)
        {
            warnings.Add(Warning.Of(
                "no-excitation",
                "The input is taken as the excitation. In closed loop that biases the response: name the excitation."));
        }

        return (
            Array.ConvertAll(kept, cell =>
                new EstimatedPoint(cell.Bin * binHertz, cell.Value, cell.Uncertainty, cell.Coherence)
                { InputGain = cell.InputGain }),
            warnings);
    }

    private static IEnumerable<(int From, int To)> WidestBands(int bins)
    {
        for (var from = LocalBand.FirstBin; from < bins;)
        {
            var width = Math.Clamp((int)(Widest * from), FirstBins, MostBins);
            var to = from + 1.5 * width > bins ? bins : from + width;
            yield return (from, to);
            from = to;
        }
    }

    /// <summary>
    /// The cells that assume nothing of the start, and the bands in which the excitation comes early.
    /// </summary>
    private static (LocalPoint[] Cells, (int From, int To)[] Early) FromAnyState(
        RecordSpectra spectra, (int From, int To)[] bands, CancellationToken cancellation) => (
        Cells(spectra, bands, cancellation),
        Array.FindAll(bands, band => spectra.GroupDelay(band.From, band.To) is > -0.01 and < Early));

    private static LocalPoint[] Cells(RecordSpectra spectra, (int From, int To)[] bands, CancellationToken cancellation)
    {
        var step = spectra.Oversampling;
        (double Cost, LocalBand[] Parts) Best(int from, int to)
        {
            cancellation.ThrowIfCancellationRequested();
            var whole = new LocalBand(spectra, step * from, step * to);
            if (!(whole.IsInDoubt || whole.IsUneven) || to - from < 2 * Math.Max(LocalBand.LeastBins, Narrowest * from))
            {
                return (whole.Cost, [whole]);
            }

            var (low, high) = (Best(from, (from + to) / 2), Best((from + to) / 2, to));
            return whole.IsUneven || low.Cost + high.Cost < whole.Cost
                ? (low.Cost + high.Cost, [.. low.Parts, .. high.Parts])
                : (whole.Cost, [whole]);
        }

        return
        [
            .. bands.AsParallel().AsOrdered().WithCancellation(cancellation)
                .SelectMany(band => Best(band.From, band.To).Parts.SelectMany(part => part.Points())),
        ];
    }

    /// <summary>
    /// Hausman's test: an assumption that holds makes an estimate more precise, and does not move it.
    /// </summary>
    private static bool Agree(LocalPoint[] free, LocalPoint[] fromRest)
    {
        var (compared, disagreeing) = (0, 0);
        foreach (var point in free.Where(point => point.IsUsable && point.To > point.From))
        {
            if (Array.Find(fromRest, cell => cell.From <= point.Bin && point.Bin < cell.To) is { IsUsable: true } other)
            {
                var miss = other.Value + other.Shape(point.Bin) - other.Shape(other.Bin) - point.Value;
                compared++;
                disagreeing += miss.Magnitude > Apart * double.Hypot(point.Uncertainty, other.Uncertainty) ? 1 : 0;
            }
        }

        return disagreeing <= MostDisagreeing * compared;
    }

    /// <summary>Whether a signal ends, and stays, far from where it began.</summary>
    private static bool IsStep(double[] signal) =>
        Math.Abs(signal.TakeLast(signal.Length / 4).Average() - signal[0]) > (signal.Max() - signal.Min()) / 2;

    /// <summary>The runs of cells that give no point, by their cause.</summary>
    private static IEnumerable<Warning> Gaps(LocalPoint[] cells, HashSet<LocalPoint> kept, double binHertz)
    {
        List<(LocalOutcome Cause, string Range)> gaps = [];
        for (var first = 0; first < cells.Length; first++)
        {
            if (cells.Skip(first).TakeWhile(cell => !kept.Contains(cell)).ToArray() is [var low, ..] run)
            {
                var from = first > 0 ? cells[first - 1].Bin : low.From;
                var to = cells.ElementAtOrDefault(first + run.Length)?.Bin ?? run[^1].To;
                var cause = run.Max(cell => cell.Outcome);
                gaps.Add((cause, ResponseDoubts.Range(from * binHertz, to * binHertz)));
                first += run.Length;
            }
        }

        return gaps.GroupBy(
            gap => gap.Cause == LocalOutcome.Usable ? LocalOutcome.TooWeak : gap.Cause, gap => gap.Range)
            .Select(group => (group.Key, Ranges: string.Join(", ", group))).Select(group => group.Key switch
            {
                LocalOutcome.PickUp => Warning.Of(
                    "pick-up",
                    $"Left out for pick-up that the excitation does not explain, as of the mains: {group.Ranges}."),
                LocalOutcome.Unresolved => Warning.Of(
                    "unresolved-mode", $"A resonance is not resolved {group.Ranges}. Record for longer."),
                _ => Warning.Of(
                    "weak-lines",
                    $"There is too little signal for an estimate {group.Ranges}. A mode there would not show."),
            });
    }
}
