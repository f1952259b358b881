namespace Hosidf.Engine;

/// <summary>Works out the figures of one run as its samples come, and keeps them only for a trace.</summary>
internal sealed class RunFigures(Scenario scenario, double rate, long samples, int parts, ScenarioTrace? trace)
{
    private readonly MovingWindow? window = scenario.WindowAt(rate) is { } length ? new((int)length) : null;
    private readonly long firstJudged = (long)scenario.FirstSampleAt(rate);
    private readonly double[] squares = new double[parts];
    private readonly long[] counts = new long[parts];
    private Settling settling = new(scenario.Band ?? 0, scenario.StepHeight ?? 1);
    private double peakError, peakForce, latePeak;
    private long taken, resets, saturated;

    /// <summary>The sum of the error's squares in each of the run's parts, and its samples.</summary>
    public IEnumerable<(double Squares, long Count)> Parts => squares.Zip(counts).Where(part => part.Second > 0);

    /// <summary>The largest error in about the last quarter of the run.</summary>
    public double LatePeak => latePeak;

    public ScenarioFigures Figures => new()
    {
        PeakError = peakError,
        RmsError = Math.Sqrt(squares.Sum() / taken),
        PeakForce = peakForce,
        SettlingSeconds = scenario.Band is null ? null : settling.After(scenario.MoveEndSeconds * rate) / rate,
        Overshoot = scenario.StepHeight is null ? null : settling.Overshoot,
        Ma = window?.LargestMean,
        Msd = window?.LargestDeviation,
        Resets = resets,
        Saturated = saturated,
    };

    public void Add(LoopRunner runner, ScenarioInputs inputs)
    {
        var errors = runner.Error.AsSpan(0, inputs.Count);
        var (watch, peak, force, power) = (settling, 0.0, peakForce, 0.0);
        for (var k = 0; k < errors.Length; k++)
        {
            var (size, push) = (Math.Abs(errors[k]), Math.Abs(runner.Force[k]));
            (peak, force, power) = (size > peak ? size : peak, push > force ? push : force, power + size * size);
            watch.Add(taken + k, errors[k]);
        }

        var part = (int)(taken * parts / samples);
        (settling, peakError, peakForce) = (watch, Math.Max(peakError, peak), force);
        (squares[part], counts[part]) = (squares[part] + power, counts[part] + errors.Length);
        latePeak = 4 * (taken + errors.Length) > 3 * samples ? Math.Max(latePeak, peak) : 0;
        window?.Add(errors[(int)Math.Clamp(firstJudged - taken, 0, errors.Length)..], trace?.Means, trace?.Deviations);
        trace?.Add(runner, inputs);
        (resets, saturated) = (resets + runner.Resets.Count, saturated + runner.Saturated.Count);
        taken += errors.Length;
    }
}
