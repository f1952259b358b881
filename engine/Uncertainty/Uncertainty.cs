using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// Carries the uncertainty of measured blocks into results, to first order and without solving again. Where a response
/// states none, its scatter stands in. The error of interpolating between its points is included.
/// </summary>
/// <remarks>
/// An error of the plant at the input's frequency acts as a change of the input, which scales and shifts the whole
/// steady state. An error at a harmonic passes through the base-linear loop, and moves the resets a little. On a clock
/// it may move one to the next sample. None of this covers a change in the number of resets. For the other blocks the
/// result errs on the large side.
/// </remarks>
public static class Uncertainty
{
    /// <summary>The uncertainty of the open loop's output, or null without an answer or a measured block.</summary>
    /// <param name="loop">The loop that was solved.</param>
    /// <param name="response">Its response.</param>
    public static SignalUncertainty? Of(ResetLoop loop, OpenLoopResponse response)
    {
        if (!response.HasAnswer || CompiledLoop.OpenLoopOf(loop).Time is not { IsMeasured: true } time)
        {
            return null;
        }

        var blocks = TimeBase.Part(time, static time => new Blocks(time.Loop, null));
        var (omega, output) = (response.Frequency.RadiansPerSecond, response.Output);
        var (front, trigger) = (blocks.C1.At(omega), blocks.Cs.At(omega));
        double[] own = [.. response.Orders.Select((order, i) => output.Harmonics[i].Magnitude * Sum(
            blocks.Plant.At(order * omega), blocks.C3.At(order * omega), order == 1 ? blocks.C2.At(omega) : 0))];
        double[] harmonics = [.. response.Orders.Select((order, i) =>
            Sum(own[i], output.Harmonics[i].Magnitude * Shifted(order) * Sum(front, trigger)))];
        return new(output, harmonics, Sum(front, trigger) / Math.Sqrt(2), Sum(own) / Math.Sqrt(2));
    }

    /// <summary>The uncertainty of the closed loop's signals, or null without an answer or a measured block.</summary>
    /// <param name="loop">The loop that was solved.</param>
    /// <param name="response">Its response.</param>
    /// <param name="input">The input that it was solved for.</param>
    /// <example>
    /// <code>
    /// var response = ClosedLoop.Solve(loop, Frequency.FromHertz(100));
    /// var band = 2 * Uncertainty.Of(loop, response, LoopInput.Reference)?.Error.Peak;
    /// </code>
    /// </example>
    public static ClosedLoopUncertainty? Of(ResetLoop loop, ClosedLoopResponse response, LoopInput input)
    {
        if (!response.HasAnswer || CompiledLoop.Create(loop, default) is not { Time.IsMeasured: true } compiled)
        {
            return null;
        }

        var (omega, orders, model) = (response.Frequency.RadiansPerSecond, response.Orders, compiled.Completed);
        var blocks = TimeBase.Part(model, _ => new Blocks(loop, compiled.Fits));
        var (e, y, u) = (response.Error.Harmonics, response.Output.Harmonics, response.Control.Harmonics);
        var (plant, others) = (blocks.Plant.At(omega), blocks.Others(omega));

        // The change of the input that does what a relative change of 1 in the plant does, and what that does to y.
        var (asInput, onOutput) = input switch
        {
            LoopInput.Reference => (e[0] - 1, e[0]),
            LoopInput.Disturbance => (u[0] + 1, u[0] + 1),
            _ => (y[0], y[0] + 1),
        };

        var sensitivities = orders.Select(order => 1 / (1 + model.LoopGain(order * omega))).ToArray();
        var shares =
            orders.Select(order => order == 1 ? 0 : Sum(blocks.Plant.At(order * omega), blocks.Others(order * omega)))
            .ToArray();

        // What the harmonics' errors add to the trigger, over its size, is how far they move a reset in radians.
        double Triggering(int i) => (e[i] * Shaping(loop, orders[i] * omega)).Magnitude;
        var jitter = Sum([.. orders.Select((_, i) => Triggering(i) * sensitivities[i].Magnitude * shares[i])])
            / Sum([.. orders.Select((_, i) => Triggering(i))]);
        jitter = model.ResetStates > 0 && double.IsFinite(jitter) ? jitter : 0;

        var whole = Sum(plant * asInput.Magnitude, others * (1 + asInput.Magnitude));
        var slip = response.Slip?.Invoke(FittedResponse.Deviations * Sum(whole, jitter) / Math.Sqrt(2));

        SignalUncertainty OfSignal(int channel, Signal signal, Complex first, Func<Complex, Complex> passed)
        {
            // A reset that slips by a sample does so or not, so half of its effect stands for a standard deviation.
            double[] slipped = [.. orders.Select(order => slip?.Invoke(channel, order) / 2 ?? 0)];
            var fundamental = Sum(plant * first.Magnitude, others * (1 + first.Magnitude));
            double[] own =
                [.. orders.Select((_, i) => (signal.Harmonics[i] * passed(sensitivities[i])).Magnitude * shares[i])];

            // The resets' share of the first harmonic is not known here, and the third harmonic's size stands in for
            // it.
            var fromResets = jitter * 3 * (orders.Count > 1 ? signal.Harmonic(Math.Min(3, orders[^1])).Magnitude : 0);
            double[] harmonics = [.. orders.Select((order, i) => order == 1
                ? Sum(signal.Harmonics[0].Magnitude * fundamental, fromResets, slipped[i])
                : Sum(own[i], slipped[i], signal.Harmonics[i].Magnitude * Shifted(order) * Sum(whole, jitter)))];
            var distortion =
                signal.Harmonics.Skip(1).Sum(harmonic => harmonic.Magnitude) / signal.Harmonics[0].Magnitude;
            var scaling = Sum(fundamental, distortion < 1 ? jitter * distortion : jitter);
            return new(signal, harmonics, scaling / Math.Sqrt(2), Sum([.. own, .. slipped]) / Math.Sqrt(2));
        }

        return new(
            OfSignal(LoopSignal.Error, response.Error, asInput, sensitivity => sensitivity),
            OfSignal(LoopSignal.Output, response.Output, onOutput, sensitivity => sensitivity),
            OfSignal(LoopSignal.Control, response.Control, asInput, sensitivity => 1 - sensitivity));
    }

    /// <summary>
    /// An input times 1 + a has the harmonic n times 1 + Re a + j n Im a. This is the RMS of that over |a|.
    /// </summary>
    private static double Shifted(int order) => Math.Sqrt((1 + (double)order * order) / 2);

    /// <summary>The standard deviation of a sum of independent errors.</summary>
    private static double Sum(params ReadOnlySpan<double> deviations) => Math.Sqrt(Matrix.Dot(deviations, deviations));

    private static Complex Shaping(ResetLoop loop, double omega) => loop.Cs.At(omega) * loop.C1.At(omega);

    /// <summary>The uncertainty of each block of a loop.</summary>
    private sealed class Blocks(ResetLoop loop, IReadOnlyDictionary<MeasuredResponse, FittedResponse>? fits)
    {
        public BlockUncertainty Plant { get; } = new(loop.Plant, fits);

        public BlockUncertainty C1 { get; } = new(loop.C1, fits);

        public BlockUncertainty C3 { get; } = new(loop.C3, fits);

        public BlockUncertainty Cs { get; } = new(loop.Cs, fits);

        public BlockUncertainty C2 { get; } = new(loop.C2, fits);

        private BlockUncertainty C4 { get; } = new(loop.C4, fits);

        /// <summary>All blocks but the plant together.</summary>
        public double Others(double omega) => Sum(C1.At(omega), C2.At(omega), C3.At(omega), C4.At(omega), Cs.At(omega));
    }
}
