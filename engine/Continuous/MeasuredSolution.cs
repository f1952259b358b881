namespace Hosidf.Engine;

/// <summary>
/// The steady state of a loop with a measured block: that of its <see cref="FittedLoop"/>, solved again with the data.
/// </summary>
internal static class MeasuredSolution
{
    /// <summary>With a larger error bound than this, a point has no answer.</summary>
    private const double LargestError = 0.1;

    /// <summary>An error bound above this is worth tracing the signals, to hold it against their true size.</summary>
    private const double WorthTracing = 3e-3;

    /// <summary>So many harmonics of the residual cost less than tracing a signal does.</summary>
    private const int CheapHarmonics = 32;

    /// <summary>What lies above the band gets a warning if it can change a signal by more than this part.</summary>
    private const double WorthMentioning = 1e-3;

    private static readonly Warning Extrapolated = Warning.Of(
        "extrapolated",
        "Above the measured band a fitted model stands in; the error bound allows it to be wrong by its own size.");

    private static readonly Warning Uncertain = Warning.Of(
        "reset-count-uncertain",
        "The trigger nearly has other zeros here, within the error of the data, so the number of resets is uncertain.");

    private static readonly Warning PoorFit = Warning.Of(
        "poor-fit", "Which steady state the loop reaches is judged on a fitted model, and the fit is poor.");

    private static readonly Failure TooShort = new(
        ResponseStatus.OutOfBand, "The harmonics above the measured band could change the answer by over 10%.");

    private static readonly Failure Unlike = new(
        ResponseStatus.NotSolved,
        "The exact method follows a fitted model in time, and the fit is too poor for that. See hosidf fit.");

    public static Solution Find(
        FittedLoop fittedLoop, StabilityVerdict verdict, BaseResponse forced, bool onlyCounts,
        CancellationToken cancellation)
    {
        // Only beside a poor fit can the verdict be another than the fit's.
        if ((verdict, fittedLoop.Model.Realisation?.Growth)
            is (StabilityVerdict.Certified, > 0) or (StabilityVerdict.Unstable, < 0))
        {
            return new(Unlike);
        }

        var ownForced = fittedLoop.Model.Closed.Forced(forced.Omega, forced.Input);
        var fitted = Solution.Find(fittedLoop.Model, ownForced, onlyCounts, cancellation);
        var isPoor = Array.Exists(fittedLoop.Fits, fit => fit.IsPoor);
        Warning[] notes = isPoor ? [.. fitted.Notes, PoorFit] : [.. fitted.Notes];
        return fitted.Orbit is null
            ? fitted with { Failure = isPoor ? Unlike : fitted.Failure }
            : Corrected(fittedLoop, fitted with { Notes = notes }, forced);
    }

    private static Solution Corrected(FittedLoop fittedLoop, Solution fitted, BaseResponse forced)
    {
        var guess = fitted.Orbit!;
        var spacing = guess.Step * guess.Omega / guess.Periods;
        var lastInBand =
            forced.Omega + Math.Floor((fittedLoop.Measured.Closed.Band.To - forced.Omega) / spacing) * spacing;
        double Unknown(int signal) => fittedLoop.ShareAbove(lastInBand + spacing / 2, guess, signal);

        var sizes = Array.ConvertAll(forced.Phasors, phasor => phasor.Magnitude);
        for (var signal = LoopSignal.Control; signal < sizes.Length; signal++)
        {
            if (Unknown(signal) + fittedLoop.ResidualAbove(CheapHarmonics * spacing, guess, signal) > WorthTracing
                * sizes[signal])
            {
                sizes[signal] = Math.Max(sizes[signal], fitted.Kernel!.TracerOf(guess).Trace(signal).Peak());
            }
        }

        var residual = FitResidualSeries.Of(fittedLoop, guess, sizes);
        var kernel = fitted.Kernel!.Corrected(forced, residual);
        var solved = !kernel.IsWellConditioned(guess.HalfPeriods) ? null
            : guess.HasTwoResets ? ResetInstants.ClosedForm(kernel)
            : ResetInstants.Refine(kernel, guess);
        var orbit = solved is null ? null : kernel.Complete(solved);
        var holds = orbit is not null && TriggerCheck.Clearance(kernel, orbit) is not null;
        double Relative(Func<int, double> size, int signal) => size(signal) / (sizes[signal] + 1e-300);
        double Worst(Func<int, double> size) =>
            Enumerable.Range(LoopSignal.Control, sizes.Length - LoopSignal.Control)
                .Max(signal => Relative(size, signal));
        double LeftOut(int signal) => Unknown(signal) + (holds
            ? fittedLoop.ResidualAbove(residual.End, guess, signal)
            : fittedLoop.ResidualAbove(0, guess, signal)
                + (forced[signal].Phasor - fitted.Kernel.Forced[signal].Phasor).Magnitude);

        var error = Worst(LeftOut);
        Warning[] above = Worst(Unknown) > WorthMentioning ? [Extrapolated] : [];
        Warning[] doubt =
            !holds ? [Failure.FitAlone] : fitted.Clearance < Relative(LeftOut, kernel.Trigger) ? [Uncertain] : [];
        var answer = fitted with { Error = error, Notes = [.. above, .. doubt, .. fitted.Notes] };
        return !(error < LargestError) ? new(TooShort) { HasExtraZeros = fitted.HasExtraZeros }
            : holds ? answer with { Orbit = orbit, Kernel = kernel, Paths = fittedLoop.Measured.Closed }
            : answer;
    }
}
