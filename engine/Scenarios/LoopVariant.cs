using static System.FormattableString;

namespace Hosidf.Engine;

/// <summary>One loop in the runs of a scenario: with its resets or without, and with its hardware or without.</summary>
/// <param name="scenario">The scenario.</param>
/// <param name="plan">Its runs.</param>
/// <param name="atRest">Makes the loop at rest.</param>
/// <param name="keepsTraces">Whether to keep the first run and the spectrum.</param>
internal sealed class LoopVariant(Scenario scenario, RunPlan plan, Func<LoopRunner> atRest, bool keepsTraces)
{
    private readonly List<RunFigures> runs = [];
    private readonly ScenarioTrace? trace = keepsTraces ? new() : null;
    private readonly Periodogram? periodogram = keepsTraces && scenario.IsStationary && plan.Segment >= 16
        ? new(plan.Segment)
        : null;

    private LoopRunner? runner;
    private bool hasOverflowed;

    /// <summary>The error's mean square in each part of each run, with the part's samples.</summary>
    public (double Power, long Count)[] Powers =>
        [.. runs.SelectMany(run => run.Parts).Select(part => (part.Squares / part.Count, part.Count))];

    public void StartRun()
    {
        runner = atRest();
        runs.Add(new(scenario, plan.Rate, plan.Samples, plan.Parts, runs is [] ? trace : null));
        periodogram?.Restart();
    }

    /// <summary>Takes the next stretch, which counts unless it is a part of the start-up.</summary>
    public void Run(ScenarioInputs inputs, bool counts)
    {
        if (!hasOverflowed)
        {
            runner!.Run(inputs);
            hasOverflowed = runner.HasOverflowed;
        }

        if (counts && !hasOverflowed)
        {
            runs[^1].Add(runner!, inputs);
            periodogram?.Add(runner!.Error.AsSpan(0, inputs.Count));
        }
    }

    /// <summary>The result, once all runs are made.</summary>
    /// <param name="inputs">The inputs, with which the last run is followed on.</param>
    /// <param name="comesToRest">Whether the loop is known to come to rest, so that it need not be followed.</param>
    /// <param name="exact">The same runs of the loop without resets and hardware, and its true mean square.</param>
    /// <param name="cancellation">Ends the work.</param>
    public ScenarioResult Result(
        ScenarioInputs inputs, bool comesToRest, (LoopVariant Runs, double Power)? exact,
            CancellationToken cancellation)
    {
        if (hasOverflowed)
        {
            return new(ScenarioStatus.Diverges) { Reason = "The error overflows within the run.", Trace = trace };
        }

        var figures = scenario.IsRandom ? Mean(exact) : runs[0].Figures;
        var (status, size, ratio) = comesToRest
            ? default
            : Aftermath.Of(runner!, inputs, plan.Samples, plan.Stretch, runs[^1].Figures.PeakError, cancellation);

        // Hunting that is lost in the response to the lasting inputs is not what the run ends in.
        var isMasked =
            scenario.Sources.Any(source => source is RandomSource or SineSource) && 4 * size < runs[^1].LatePeak;
        var hertz = ratio * plan.Rate;
        var result = new ScenarioResult(ScenarioStatus.Ok)
        {
            Figures = figures,
            Trace = trace,
            Spectrum = periodogram?.Spectrum(plan.Rate, figures.RmsError * figures.RmsError),
        };
        return status switch
        {
            ScenarioStatus.Diverges => result.Diverging(scenario, "The error goes on growing after the run."),
            ScenarioStatus.LimitCycle when !isMasked => result with
            {
                Status = status,
                LimitCycle = (size, Frequency.FromHertz(hertz)),
                Reason =
                    Invariant($"It ends in a limit cycle of +-{size:0.##e0} in the error, at {hertz:G4} Hz."),
                Figures = size > scenario.Band ? figures with { SettlingSeconds = null } : figures,
            },
            _ => result,
        };
    }

    private ScenarioFigures Mean((LoopVariant Runs, double Power)? exact)
    {
        var all = runs.ConvertAll(run => run.Figures);
        var (power, error) = MeanSquare(exact is { Runs.hasOverflowed: false } ? exact : null);
        return new()
        {
            PeakError = all.Average(run => run.PeakError),
            RmsError = Math.Sqrt(power),
            StandardError = power > 0 ? error / (2 * Math.Sqrt(power)) : 0,
            PeakForce = all.Average(run => run.PeakForce),
            SettlingSeconds =
                all.TrueForAll(run => run.SettlingSeconds is not null) ? all.Average(run => run.SettlingSeconds) : null,
            Overshoot = all.Average(run => run.Overshoot),
            Ma = all.Average(run => run.Ma),
            Msd = all.Average(run => run.Msd),
            Resets = all.Average(run => run.Resets),
            Saturated = all.Average(run => run.Saturated),
        };
    }

    /// <summary>
    /// The mean square and its standard error. The linear loop is a control variate: by how much its runs miss their
    /// true value tells, through a regression, by how much these do.
    /// </summary>
    private (double Power, double Error) MeanSquare((LoopVariant Runs, double Power)? exact)
    {
        if (exact?.Runs == this)
        {
            return (exact.Value.Power, 0);
        }

        var parts = Powers;
        var total = (double)parts.Sum(part => part.Count);
        double[] weights = [.. parts.Select(part => part.Count / total)];
        (double Mean, double[] Deviations) Centred((double Power, long Count)[] powers)
        {
            var mean = powers.Zip(weights, (part, weight) => weight * part.Power).Sum();
            return (mean, [.. powers.Zip(weights, (part, weight) => Math.Sqrt(weight) * (part.Power - mean))]);
        }

        var (own, rest) = Centred(parts);
        var plain = (own, Math.Sqrt(Matrix.Dot(rest, rest) / (parts.Length - 1)));
        var (truth, (other, along)) = (exact?.Power ?? 0, Centred(exact?.Runs.Powers ?? []));
        if (Matrix.Dot(along, along) is not (> 0 and var spread))
        {
            return plain;
        }

        var slope = Matrix.Dot(rest, along) / spread;
        Matrix.AddScaled(rest, -slope, along);
        var (power, leverage) = (own - slope * (other - truth), 1 + Math.Pow(other - truth, 2) / spread);
        return power > 0 ? (power, Math.Sqrt(leverage * Matrix.Dot(rest, rest) / (parts.Length - 2))) : plain;
    }
}
