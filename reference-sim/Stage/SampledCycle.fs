namespace Hosidf.ReferenceSim

open System
open System.Numerics

/// The samples of a steady state over a whole number of common periods, which starts a multiple of itself from rest.
type internal SampledCycle =
    {
        Period: CommonPeriod
        /// For each `Tap`.
        Values: float[][]
        ResetsAt: int[]
        /// False if the samples are only a stretch of a response that never repeats.
        Repeats: bool
        /// How far it may still be from the steady state, relative to each signal's peak.
        Unsettled: float
    }

    member this.Length: int = this.Values[0].Length

    /// The periods of the input in it.
    member this.Turns: int = this.Length / this.Period.Length * this.Period.Turns

module internal SampledCycle =
    /// A time this near to a sample, in samples, is that sample's.
    [<Literal>]
    let private Rounding = 1e-6

    /// A peak varies by up to about this share with the order in which the resets move on to their next samples.
    [<Literal>]
    let private LeastLongRunError = 1e-3

    let private figures (cycle: SampledCycle) (hertz: float) (turns: Lazy<Complex[]>) (tap: Tap) =
        let values, period = cycle.Values[int tap], cycle.Period

        let harmonic (order: int) =
            let stride = int (int64 order * int64 period.Turns % int64 period.Length)

            Complex(0.0, 2.0 / float values.Length)
            * CommonPeriod.line turns.Value stride values

        // Between the samples the controller's outputs are held, and the others are joined by straight lines.
        let valueAt (seconds: float) =
            let samples = seconds * hertz * float period.Length / float period.Turns
            let position = HybridSystem.wrapWithin (float values.Length) (samples + Rounding)
            let index = int position

            let share =
                if tap = Tap.U || tap = Tap.M || position % 1.0 < 2.0 * Rounding then
                    0.0
                else
                    position % 1.0 - Rounding

            Double.Lerp(values[index], values[(index + 1) % values.Length], share)

        {
            HarmonicOf = harmonic
            Average = lazy (Array.average values)
            Largest = lazy (Dense.largest values)
            MeanSquare = lazy (Dense.dot values values / float values.Length)
            ValueAt = valueAt
        }

    let signals (cycle: SampledCycle) (hertz: float) : Figures[] =
        Array.map (figures cycle hertz (lazy (CommonPeriod.turns cycle.Period))) (Enum.GetValues<Tap>())

    /// The phases of the first of the densest runs of resets that fills so many periods. Most come in pairs.
    let private busiestPhases (cycle: SampledCycle) (periods: int) =
        let resets = cycle.ResetsAt

        let mean = float resets.Length * float periods / float cycle.Turns

        let count =
            int (
                if mean < 2.0 * float periods then
                    ceil mean
                else
                    2.0 * ceil (mean / 2.0)
            )

        let sample (index: int) =
            int64 resets[index % resets.Length]
            + int64 (index / resets.Length) * int64 cycle.Length

        let spans =
            Array.init resets.Length (fun first -> sample (first + count) - sample first)

        let span = int64 cycle.Period.Length * int64 periods

        if resets.Length = 0 then
            [||]
        else
            let densest = Array.min spans
            let first = spans |> Array.findIndex (fun length -> length <= densest + 1L)

            Array.init count (fun i ->
                Math.Tau * float (sample (first + i) * int64 cycle.Period.Turns % span)
                / float cycle.Period.Length)
            |> Array.sort

    let private isSymmetric (cycle: SampledCycle) =
        let halfOn (sample: int) =
            (sample + cycle.Length / 2) % cycle.Length

        cycle.ResetsAt.Length = 0
        || (cycle.Length % 2 = 0
            && cycle.Turns % 2 = 1
            && Array.sort (Array.map halfOn cycle.ResetsAt) = cycle.ResetsAt)

    /// How far the peaks, the RMS values and the first harmonics of two runs lie apart, relative to their sizes.
    let distance (one: SampledCycle) (other: SampledCycle) : float =
        let relative (gap: float) (left: float, right: float) =
            if gap = 0.0 then 0.0 else gap / min left right

        let ones, others = signals one 1.0, signals other 1.0

        List.max
            [
                for tap in [ Tap.E; Tap.Y; Tap.U ] do
                    let left, right = ones[int tap], others[int tap]
                    let peaks = left.Largest.Value, right.Largest.Value

                    for sizes in [ peaks; sqrt left.MeanSquare.Value, sqrt right.MeanSquare.Value ] do
                        relative (abs (fst sizes - snd sizes)) sizes

                    relative (left.HarmonicOf 1 - right.HarmonicOf 1).Magnitude peaks
            ]

    /// `spread` is the `distance` from runs with other fractions, where the sine is not commensurate with the rate.
    let steadyState
        (hertz: float)
        (ofElement: Lazy<SampledCycle>)
        (cycle: SampledCycle, spread: Lazy<float>)
        : SteadyState =
        let isExact = cycle.Repeats && cycle.Period.IsExact

        let periods =
            if isExact && cycle.Length > cycle.Period.Length then
                cycle.Turns
            else
                1

        let scatter =
            if isExact then
                0.0
            elif cycle.Repeats then
                max LeastLongRunError (4.0 * Math.Tau / float cycle.Period.Length)
            else
                1.0 / sqrt (float cycle.Turns)

        let repetition =
            {
                Signals = signals cycle hertz
                PeriodsOfInput = periods
                Phases = busiestPhases cycle periods
                ChangesSign = isSymmetric cycle
                RelativeError = lazy (1e-14 + cycle.Unsettled + max scatter (2.0 * spread.Value))
                OfElement = lazy ((signals ofElement.Value hertz)[int Tap.M])
                Sampled = if isExact then Some(cycle.Length, cycle.ResetsAt) else None
            }

        SteadyState(repetition, 1.0)
