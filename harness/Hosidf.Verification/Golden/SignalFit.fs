/// Averages a recorded signal over the periods of its excitation. An Error is a cause fit for users.
module internal Hosidf.Verification.Golden.SignalFit

open System
open System.Numerics
open Hosidf

let private storedOrders = 9

/// More orders are fitted than stored, so that the higher ones do not leak into the stored ones.
let private fittedOrders = 25

let private mostWaveformPoints = 100

let private mean (values: Complex[]) : Complex =
    Array.fold (+) Complex.Zero values / float values.Length

let private squared (value: Complex) : float = value.Magnitude ** 2.0

let private standardError (values: Complex[]) : float =
    let centre, count = mean values, float values.Length

    sqrt (
        Array.sumBy (fun value -> squared (value - centre)) values
        / (count * (count - 1.0))
    )

/// For each order from 0, its value in each period, relative to the excitation in that period.
let private harmonics (excitation: Excitation) (samples: float[]) : Complex[][] =
    let highest = min fittedOrders (int (0.4 * excitation.SamplesPerPeriod))
    let fit = PeriodFit(excitation.SamplesPerPeriod, highest)

    let ofPeriod (period: Period) =
        fit.Solve(Array.sub samples period.Start period.Length)
        |> Array.mapi (fun n found ->
            found
            / Complex.FromPolarCoordinates(period.Sine.Magnitude, float n * period.Sine.Phase))

    excitation.Periods |> Array.map ofPeriod |> Array.transpose

/// A fit gives less weight to the samples at which a period overlaps itself, and so misjudges a spike that always
/// falls there. This adds the Fourier sums of what the mean fit leaves, in which every sample counts alike.
let private unbiased (excitation: Excitation) (samples: float[]) (fitted: Complex[]) : Complex[] =
    let sums, rotations =
        Array.create fitted.Length Complex.Zero, Array.create fitted.Length Complex.One

    for period in excitation.Periods do
        for k in 0 .. period.Length - 1 do
            let turn =
                Complex.FromPolarCoordinates(1.0, period.Sine.Phase + Math.Tau * float k / excitation.SamplesPerPeriod)

            let mutable left =
                samples[period.Start + k] / period.Sine.Magnitude - fitted[0].Real

            for n in 1 .. fitted.Length - 1 do
                rotations[n] <- rotations[n - 1] * turn
                left <- left - (fitted[n] * rotations[n]).Imaginary

            for n in 1 .. fitted.Length - 1 do
                sums[n] <- sums[n] + left * Complex.Conjugate rotations[n]

    let scale = Complex(0.0, 2.0 / float (excitation.Periods |> Array.sumBy _.Length))
    Array.map2 (fun (value: Complex) (sum: Complex) -> value + scale * sum) fitted sums

let private waveform (excitation: Excitation) (samples: float[]) : float[] =
    let points = min mostWaveformPoints (int (Math.Round excitation.SamplesPerPeriod))

    let at (point: int) (period: Period) =
        let turns = float point / float points - period.Sine.Phase / Math.Tau
        let offset = (turns - floor turns) * excitation.SamplesPerPeriod
        let k = period.Start + int offset

        Double.Lerp(samples[k], samples[k + 1], offset - floor offset)
        / period.Sine.Magnitude

    Array.init points (fun point -> Array.averageBy (at point) excitation.Periods)

/// The relative change of the first harmonic from the earlier periods to the later ones, if a steady state cannot
/// explain it. One can explain noise, and a reset that slides through a sample as the excitation beats with the clock.
let private drift (excitation: Excitation) (first: Complex[]) : float option =
    let earlier, later = Array.splitAt (first.Length / 2) first
    let change, size = (mean later - mean earlier).Magnitude, (mean first).Magnitude

    // From neighbours, so that the drift itself does not count as noise.
    let variance =
        first |> Array.pairwise |> Array.averageBy (fun (a, b) -> squared (b - a) / 2.0)

    let noise = 2.0 * sqrt (variance / float first.Length)

    if change > max (5.0 * noise) (size * Math.Tau / excitation.SamplesPerPeriod) then
        Some(change / size)
    else
        None

/// Refuses a channel that is constant or clipped during the periods.
let requireIntact (excitation: Excitation) (samples: float[]) : Result<unit, string> =
    let last = (Array.last excitation.Periods).Start + int excitation.SamplesPerPeriod
    let used = samples[excitation.Periods[0].Start .. last]

    if Array.forall ((=) used[0]) used then
        Error $"The signal stays at %g{used[0]}. Check the channel, and that the amplitude is above the sensor's step."
    else
        match Clipping.limit used with
        | Some limit -> Error $"The signal is clipped at %g{limit}. Lower the amplitude, or widen the channel's range."
        | None -> Ok()

let fit (excitation: Excitation) (samples: float[]) : Result<ResultSignal, string> =
    requireIntact excitation samples
    |> Result.bind (fun () ->
        let orders = harmonics excitation samples

        match drift excitation orders[1] with
        | Some change ->
            Error(
                $"The signal has not settled: its first harmonic still changes by %.1f{100.0 * change}%%. "
                + "Record for longer, or skip more."
            )
        | None ->
            let values = unbiased excitation samples (Array.map mean orders)
            let last = min storedOrders (orders.Length - 1)
            let errors = Array.map standardError orders[1..last]
            Ok(ResultSignal.Recorded(values[1..last], errors, waveform excitation samples)))
