namespace Hosidf.Engine;

/// <summary>
/// Follows a loop on after its run, with its sines and random sources off and its other inputs held. A run of a
/// fraction of a second cannot tell a slow decay from a limit cycle or a slow divergence, and this can.
/// </summary>
internal static class Aftermath
{
    /// <summary>Each stretch that is judged is twice as long as the last, and there are at most so many.</summary>
    private const int Stretches = 9;

    /// <summary>An error that swings by this share of the run's peak, or less, has come to rest.</summary>
    private const double Rest = 1e-4;

    /// <summary>A swing of this share of the reference, or less, is the rounding of the position.</summary>
    private const double Rounding = 1e-11;

    /// <summary>A swing that changes by less than this factor from one stretch to the next keeps its size.</summary>
    private const double Steady = 1.3;

    /// <summary>
    /// The fewest periods that make an oscillation, and the share of its swing that marks each of them.
    /// </summary>
    private const double FewestPeriods = 4, Hysteresis = 0.25;

    /// <param name="runner">The loop at the end of its run.</param>
    /// <param name="inputs">Its inputs.</param>
    /// <param name="next">The sample after the run.</param>
    /// <param name="first">The length of the first stretch, in samples.</param>
    /// <param name="peak">The run's largest error.</param>
    /// <param name="cancellation">Ends the work.</param>
    /// <returns>The status, and for a limit cycle half its swing and its periods in a sample.</returns>
    public static (ScenarioStatus Status, double Size, double Ratio) Of(
        LoopRunner runner, ScenarioInputs inputs, long next, long first, double peak, CancellationToken cancellation)
    {
        List<Swing> swings = [];
        for (var length = first; swings.Count < Stretches; next += length, length *= 2)
        {
            var swing = Follow(runner, inputs, (next, length), swings.LastOrDefault(), cancellation);
            if (runner.HasOverflowed)
            {
                return (ScenarioStatus.Diverges, 0, 0);
            }

            // An encoder hunts by a step, however large the run's error was.
            var rest = runner.Resolution > 0 ? Math.Min(Rest * peak, runner.Resolution / 100) : Rest * peak;
            if (swing.Size <= rest + Rounding * Math.Abs(inputs.Signals[(int)LoopInput.Reference][0]))
            {
                return (ScenarioStatus.Ok, 0, 0);
            }

            swings.Add(swing);
        }

        // A drift doubles its swing with the stretch. A slow creep towards rest does so too, but ends no farther out.
        var (older, old, last) = (swings[^3], swings[^2], swings[^1]);
        return last.Size > Steady * old.Size && old.Size > Steady * older.Size
            && last.Peak > Steady * Math.Max(peak, old.Peak)
                ? (ScenarioStatus.Diverges, 0, 0)
            : Steady * last.Size > old.Size && Steady * last.Size > older.Size && last.Periods >= FewestPeriods
                ? (ScenarioStatus.LimitCycle, last.Size, last.Periods / last.Span)
            : (ScenarioStatus.Ok, 0, 0);
    }

    /// <summary>The stretch before gives the middle and the size by which this one's periods are counted.</summary>
    private static Swing Follow(
        LoopRunner runner, ScenarioInputs inputs, (long From, long Length) stretch, Swing before,
        CancellationToken cancellation)
    {
        var (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
        var (below, above) = (before.Middle - Hysteresis * before.Size, before.Middle + Hysteresis * before.Size);
        var (isLow, rises, firstRise, lastRise) = (false, 0, 0L, 0L);
        for (var done = 0L; done < stretch.Length && !runner.HasOverflowed; done += inputs.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            var count = (int)Math.Min(ScenarioInputs.Stretch, stretch.Length - done);
            inputs.FillPlanned(stretch.From + done, count, withSines: false);
            runner.Run(inputs);
            for (var k = 0; k < count; k++)
            {
                var error = runner.Error[k];
                (low, high) = (error < low ? error : low, error > high ? error : high);
                if (isLow && error > above)
                {
                    (firstRise, lastRise, rises) = (rises == 0 ? done + k : firstRise, done + k, rises + 1);
                }

                isLow = error < below || (isLow && !(error > above));
            }
        }

        return new((low + high) / 2, (high - low) / 2, rises - 1, lastRise - firstRise);
    }

    /// <param name="Middle">Halfway between the least and the greatest error.</param>
    /// <param name="Size">Half the distance between them.</param>
    /// <param name="Periods">The whole periods of the error.</param>
    /// <param name="Span">The samples that they take.</param>
    private readonly record struct Swing(double Middle, double Size, double Periods, double Span)
    {
        public double Peak => Math.Abs(Middle) + Size;
    }
}
