using static System.FormattableString;

namespace Hosidf.Engine;

/// <summary>Runs a loop through a scenario, beside the loop without its resets under the very same inputs.</summary>
internal sealed class ScenarioSolver
{
    /// <summary>A fit's gain is taken to be right within so many standard deviations.</summary>
    private const double Deviations = 2;

    /// <summary>A figure that may be off by this share gets a warning.</summary>
    private const double Noticeable = 0.1;

    /// <summary>A loop whose RMS error at its limit is so many times the linear one has lost control.</summary>
    private const double OutOfControl = 10;

    private readonly Scenario scenario;
    private readonly SampledTime model;
    private readonly HeldModel plant;
    private readonly RunPlan plan;
    private readonly CancellationToken cancellation;

    private ScenarioSolver(
        Scenario scenario, SampledTime model, HeldModel plant, bool isRough, CancellationToken cancellation)
    {
        (this.scenario, this.model, this.plant, this.cancellation) = (scenario, model, plant, cancellation);
        plan = new(scenario, model.Rate, Math.Tau * model.Rate / model.Bandwidth, isRough);
    }

    public static ScenarioResult Solve(
        Scenario scenario, ResetLoop loop, ScenarioOptions options, CancellationToken cancellation)
    {
        var compiled = CompiledLoop.Create(loop, cancellation);
        var modelled = ModelledLoop.Of(compiled);
        if (modelled.Model is not SampledTime { Closed.Plant: HeldModel plant } model)
        {
            return new(ScenarioStatus.NotSolved)
            {
                Reason = modelled.Model is null
                    ? $"A measured plant is run as its fit. {modelled.Refusal}"
                    : "A plant with a delay inside a sum or a feedback has no finite state to run.",
            };
        }

        var solver = new ScenarioSolver(scenario, model, plant, options.IsRough, cancellation);
        var result = solver.Solve(options, compiled.BaseLinear);
        if (!compiled.Time.IsMeasured || options.IsRough)
        {
            return result;
        }

        var note = Invariant($"The plant is run as its fit, whose RMS error is {100 * modelled.Error:G2}%.");
        var doubt = Deviations * compiled.Fits.Values.Max(fit => fit.Covariance.Spread(model.Bandwidth / 4, -1, 1));
        return result with
        {
            Warnings = [.. result.Warnings, Warning.Of("run-on-fit", note), .. solver.GainWarning(options, doubt)],
        };
    }

    /// <summary>
    /// Feedforward cancels nearly all of a move's force, so the error that is left hangs on the last percent of the
    /// plant's gain.
    /// </summary>
    private IEnumerable<Warning> GainWarning(ScenarioOptions options, double doubt)
    {
        double Rms(double gain)
        {
            var (controller, hardware) = (model.Closed.Controller, options.Hardware);
            var scaled = plant.System with { C = [.. plant.System.C.Select(c => gain * c)], D = gain * plant.System.D };
            var antiWindup = AntiWindup.Of(model.Loop, controller, hardware);
            return Math.Sqrt(PlannedPower(
                new(scenario, plan, () => new(controller, plant, scaled, hardware, antiWindup, jumps: true), false)));
        }

        if (scenario.Feedforward != new Feedforward() && Rms(1) is var nominal
            && Math.Max(Math.Abs(Rms(1 + doubt) - nominal), Math.Abs(Rms(1 - doubt) - nominal)) / nominal
                is > Noticeable and var change)
        {
            yield return Warning.Of(
                "feedforward-hangs-on-gain",
                Invariant($"The measurement gives the plant's gain to {100 * doubt:G2}%, which changes the error ")
                + Invariant($"under this feedforward by up to {100 * change:F0}%. Measure it better."));
        }
    }

    private ScenarioResult Solve(ScenarioOptions options, Judgement baseLinear)
    {
        var (hardware, controller) = (options.Hardware, model.Closed.Controller);
        var antiWindup = AntiWindup.Of(model.Loop, controller, hardware);
        LoopVariant Variant(bool jumps, Hardware on, bool keepsTraces) =>
            new(scenario, plan, () => new(controller, plant, plant.System, on, antiWindup, jumps), keepsTraces);

        var (resets, isStable) = (model.Closed.ResetStates > 0, baseLinear.Verdict == StabilityVerdict.Certified);
        var own = Variant(jumps: true, hardware, options.KeepsTraces);
        var linear =
            !resets ? own : options.WithBaseLinear ? Variant(jumps: false, hardware, options.KeepsTraces) : null;
        var ideal = !scenario.IsRandom || !isStable ? null
            : hardware.IsIdeal && linear is not null ? linear
            : Variant(jumps: false, Hardware.Ideal, keepsTraces: false);

        var sources = RandomSources();
        var signals = sources.Select((source, input) => source is var (density, grid)
            ? new RandomSignal(density, grid, plan.Block, ((ulong)(uint)options.Seed << 32) + ((ulong)input << 16))
            : null);
        var inputs = new ScenarioInputs(scenario, plan.Rate, [.. signals]);
        Run(inputs, plan.Runs, plan.StartUp, [.. new[] { own, linear, ideal }.OfType<LoopVariant>().Distinct()]);

        var (parts, whole) = ideal is null ? ([], null) : Integrate(sources);
        (LoopVariant, double)? exact = ideal is null
            ? null
            : (ideal, whole!.Rms * whole.Rms + PlannedPower(Variant(jumps: false, Hardware.Ideal, keepsTraces: false)));
        ScenarioResult ResultOf(LoopVariant variant)
        {
            var isLinearAndStable = variant == linear && hardware.IsIdeal && isStable;
            var result = variant.Result(inputs, isLinearAndStable || options.IsRough, exact, cancellation);
            return variant == ideal && scenario.IsStationary ? result with { Spectrum = whole } : result;
        }

        var without = resets && linear is not null ? ResultOf(linear) : null;
        var found = ResultOf(own) with { BaseLinear = without, Parts = parts };
        var times = (found.Figures, exact) is ({ Saturated: > 0 } figures, var (_, power))
            ? figures.RmsError / Math.Sqrt(power)
            : 0;
        var text = Invariant($"At its force limit the loop has {times:F0} times the RMS error of the linear loop. ")
            + "It has lost control, so the figures may grow with the length of the run.";
        return times > OutOfControl ? found with { Warnings = [Warning.Of("runs-away-at-limit", text)] } : found;
    }

    /// <summary>
    /// For each input, the density of its random sources together, and the frequencies of its corners.
    /// </summary>
    private (Func<double, double> Density, double[] Grid)?[] RandomSources() =>
    [
        .. ScenarioInputs.ByInput(scenario).Select(sources => sources.OfType<RandomSource>().ToArray())
            .Select(sources =>
        {
            var densities = Array.ConvertAll(sources, source => source.DensityAt(plan.Rate));
            return sources is []
                ? default((Func<double, double>, double[])?)
                : (densities is [var only] ? only : hertz => densities.Sum(density => density(hertz)),
                    Spectrum.Grid(sources.SelectMany(source => source.Corners), plan.Rate));
        }),
    ];

    private void Run(ScenarioInputs inputs, int runs, long startUp, LoopVariant[] variants)
    {
        for (var run = 0; run < runs; run++)
        {
            Array.ForEach(variants, variant => variant.StartRun());
            for (var first = -startUp; first < plan.Samples; first += inputs.Count)
            {
                cancellation.ThrowIfCancellationRequested();
                var count = (int)Math.Min(ScenarioInputs.Stretch, (first < 0 ? 0 : plan.Samples) - first);
                if (first < 0)
                {
                    inputs.FillStartUp(first + startUp, count, startUp);
                }
                else
                {
                    inputs.Fill(first, count);
                }

                foreach (var variant in variants)
                {
                    variant.Run(inputs, counts: first >= 0);
                }
            }
        }
    }

    /// <summary>The mean square under the sources that are not random. In a linear loop the powers add.</summary>
    private double PlannedPower(LoopVariant linear)
    {
        if (scenario.IsStationary)
        {
            return 0;
        }

        Run(new(scenario, plan.Rate, []), runs: 1, startUp: 0, [linear]);
        return linear.Powers is [var only] ? only.Power : double.NaN;
    }

    /// <summary>
    /// The spectrum of the base-linear loop's error under each input's random sources, and under all.
    /// </summary>
    private (Dictionary<LoopInput, ErrorSpectrum> Parts, ErrorSpectrum? Whole) Integrate(
        (Func<double, double> Density, double[] Grid)?[] sources)
    {
        var (paths, toAngle) = (model.Closed, Math.Tau / plan.Rate);
        var corners = model.CornerFrequencies.Select(omega => omega / plan.Rate).ToArray();
        var lowest = 1e-3 * corners.Append(model.Bandwidth / plan.Rate).Min();
        var turns = AdaptiveGrid.Sample(angle => 1 + paths.LoopGain(angle), Math.Min(lowest, 1e-3), Math.PI, corners);
        double[] grid =
        [
            .. sources.SelectMany(source => source?.Grid ?? [])
                .Concat((turns ?? []).SkipLast(1).Select(point => point.Omega / toAngle)).Distinct().Order(),
        ];
        var (parts, total) = (new Dictionary<LoopInput, ErrorSpectrum>(), new double[grid.Length - 1]);
        foreach (var input in Enum.GetValues<LoopInput>().Where(input => sources[(int)input] is not null))
        {
            cancellation.ThrowIfCancellationRequested();
            var target = input == LoopInput.Reference ? 1 : 0;
            double Density(double hertz) => sources[(int)input]!.Value.Density(hertz)
                * Math.Pow((target - paths.Forced(hertz * toAngle, input)[LoopSignal.Output]).Magnitude, 2);
            double[] powers = [.. grid.Zip(grid.Skip(1), (from, to) => Spectrum.Integral(Density, from, to))];
            parts[input] = new(grid, powers);
            Matrix.AddScaled(total, 1, powers);
        }

        return (parts, new(grid, total));
    }
}
