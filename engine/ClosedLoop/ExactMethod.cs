namespace Hosidf.Engine;

/// <summary>The true steady state of a loop in continuous time.</summary>
internal static class ExactMethod
{
    public static ClosedLoopResponse Solve(
        LoopModel model, Frequency frequency, BaseResponse forced, int harmonics, CancellationToken cancellation)
    {
        var solution = Find(model, forced, onlyCounts: false, cancellation);
        if (solution is not { Orbit: { } orbit, Kernel: { } kernel, Paths: { } paths })
        {
            return new ClosedLoopResponse(frequency, solution.Failure!)
            {
                FindWarnings = Warner(model, isCutOff: false, solution.Notes),
            };
        }

        var wanted = orbit.IsSymmetric ? harmonics : 2 * harmonics - 1;
        var count = model.Closed.OrdersInBand(forced.Omega, orbit.Step, wanted);
        using var table = new HarmonicTable(paths, forced.Omega, orbit.Step, count, LoopSignal.State);
        var state = new OrbitState(orbit, paths, kernel.Forced, count, kernel.TracerOf(orbit).Trace)
        {
            TriggerNoise = kernel.Noise,
        };
        return new ClosedLoopResponse(frequency, state, table.LoopHarmonics(orbit, kernel.Forced))
        {
            FindWarnings = Warner(model, count < wanted, solution.Notes),
            EstimateTruncation = Constant(solution.Error),
        };
    }

    /// <summary>Whether the loop resets more than twice a period, or null if that cannot be told.</summary>
    public static bool? ResetsRepeatedly(LoopModel model, BaseResponse forced, CancellationToken cancellation) =>
        Find(model, forced, onlyCounts: true, cancellation).ResetsRepeatedly;

    private static Solution Find(
        LoopModel model, BaseResponse forced, bool onlyCounts, CancellationToken cancellation) =>
        model.IsMeasured
            ? MeasuredSolution.Find(model, forced, onlyCounts, cancellation)
            : Solution.Find(model, forced, onlyCounts, cancellation);

    // A result keeps these functions, so they are made where they cannot keep the kernel alive.
    private static Func<IEnumerable<Warning>> Warner(LoopModel model, bool isCutOff, IReadOnlyList<Warning> notes) =>
        () => ClosedLoopWarnings.For(model, isCutOff).Concat(notes);

    private static Func<double?>? Constant(double? error) => error is null ? null : () => error;
}
