namespace Hosidf.Verification.Golden

open System
open System.Numerics
open MathNet.Numerics.Statistics

/// One period of the excitation.
type internal Period =
    {
        /// The index of its first sample.
        Start: int
        Length: int
        /// The sine, with its phase at that sample.
        Sine: Complex
        /// The RMS of the rest, over the amplitude.
        Distortion: float
    }

/// The steady part of the excitation, cut into periods.
type internal Excitation =
    {
        SamplesPerPeriod: float
        Periods: Period[]
    }

/// Finds the true frequency and phase of a recorded sine. An Error is a cause fit for users.
module internal Excitation =
    [<Literal>]
    let FewestPeriods = 8

    [<Literal>]
    let FewestSamplesPerPeriod = 10.0

    /// How far the frequency may be from the one that was stated.
    let private frequencyTolerance = 0.01

    let private mostDistortion = 0.05
    let private mostAmplitudeChange = 0.05

    /// The places, in samples, at which the signal rises through a quarter of its swing above its centre.
    /// It must have been as far below the centre in between, so noise adds none.
    let private rises (samples: float[]) : float[] =
        let high, low =
            Statistics.Quantile(samples, 0.98), Statistics.Quantile(samples, 0.02)

        let upper, lower = 0.75 * high + 0.25 * low, 0.25 * high + 0.75 * low
        let found = ResizeArray()
        let mutable wasLow = false

        for k in 1 .. samples.Length - 1 do
            if samples[k] < lower then
                wasLow <- true
            elif wasLow && samples[k] > upper then
                found.Add(float k - (samples[k] - upper) / (samples[k] - samples[k - 1]))
                wasLow <- false

        found.ToArray()

    let private cut (samples: float[]) (first: float, last: float) (samplesPerPeriod: float) : Excitation =
        let fit = PeriodFit(samplesPerPeriod, 1)
        // Two samples are kept spare, for rounding and for interpolation.
        let room = min (last + 1.0) (float samples.Length - 3.0) - first

        // Each sample belongs to one period. Otherwise a spike at the border would count twice, or not at all.
        let startOf (index: int) =
            int first + int (float index * samplesPerPeriod + 0.5)

        let period (index: int) =
            let start = startOf index

            let length =
                Math.Clamp(startOf (index + 1) - start, int samplesPerPeriod, int samplesPerPeriod + 1)

            let own = Array.sub samples start length
            let found = fit.Solve own

            {
                Start = start
                Length = length
                Sine = found[1]
                Distortion = fit.Distortion(own, found) / found[1].Magnitude
            }

        {
            SamplesPerPeriod = samplesPerPeriod
            Periods = Array.init (max 0 (int (room / samplesPerPeriod))) period
        }

    /// How far the phase runs ahead of the assumed frequency, from each period to the next.
    let private slips (excitation: Excitation) : float[] =
        [|
            for earlier, later in Array.pairwise excitation.Periods ->
                let assumed =
                    Math.Tau * float (later.Start - earlier.Start) / excitation.SamplesPerPeriod

                Math.IEEERemainder(later.Sine.Phase - earlier.Sine.Phase - assumed, Math.Tau)
        |]

    /// The period that makes the least-squares line through the phases level.
    let private refined (excitation: Excitation) : float =
        let starts = excitation.Periods |> Array.map (fun period -> float period.Start)

        let struct (_, slope) =
            MathNet.Numerics.Fit.Line(starts, Array.scan (+) 0.0 (slips excitation))

        1.0 / (1.0 / excitation.SamplesPerPeriod + slope / Math.Tau)

    let private tooFew (count: int) =
        Error(
            $"Too few periods: {count} are left after the transient, and {FewestPeriods} are needed. "
            + "Record for longer, or skip less."
        )

    let private enough (excitation: Excitation) =
        if excitation.Periods.Length < FewestPeriods then
            tooFew excitation.Periods.Length
        else
            Ok excitation

    let private sinusoidal (excitation: Excitation) =
        match excitation.Periods |> Seq.map _.Distortion |> Statistics.Median with
        | distortion when distortion <= mostDistortion -> Ok excitation
        | distortion ->
            Error $"The excitation is not a sine: its distortion is %.0f{100.0 * distortion}%%. Check its channel."

    /// A lost sample moves the phase by a sample's worth, which the fits on either side of it may share.
    let private unbroken (excitation: Excitation) =
        let steps = slips excitation |> Array.pairwise |> Array.map (fun (a, b) -> a + b)
        let usual = Statistics.Median steps
        let jumps = steps |> Array.map (fun step -> abs (step - usual))
        let oneSample = Math.Tau / excitation.SamplesPerPeriod
        let index, worst = jumps |> Array.indexed |> Array.maxBy snd

        if worst <= max (oneSample / 2.0) (10.0 * Statistics.Median jumps) then
            Ok excitation
        else
            Error(
                $"There is a gap near sample {excitation.Periods[index + 1].Start + 1}: the phase of the excitation "
                + $"jumps by %.1f{worst / oneSample} samples. The logger lost or repeated samples."
            )

    let private steady (excitation: Excitation) =
        let amplitude = excitation.Periods |> Seq.map _.Sine.Magnitude |> Statistics.Median

        let isOff (period: Period) =
            abs (period.Sine.Magnitude / amplitude - 1.0) > mostAmplitudeChange
            || period.Distortion > 2.0 * mostDistortion

        match Array.tryFind isOff excitation.Periods with
        | None -> Ok excitation
        | Some period ->
            Error(
                $"The excitation is not steady near sample {period.Start + 1}. "
                + "Skip a ramp at the start, and cut off one at the end."
            )

    let private asStated (rateHz: float) (statedHz: float) (excitation: Excitation) =
        let hertz = rateHz / excitation.SamplesPerPeriod

        if abs (hertz / statedHz - 1.0) <= frequencyTolerance then
            Ok excitation
        else
            Error(
                $"Wrong frequency: the excitation is at %g{hertz} Hz, not %g{statedHz} Hz. "
                + $"Check the frequency, and the rate of %g{rateHz} Hz."
            )

    /// Silence before and after the sine is left out. So are the first skipSeconds of the samples or, without that,
    /// the first half of the sine.
    let fit
        (samples: float[])
        (rateHz: float)
        (statedHz: float)
        (skipSeconds: float option)
        : Result<Excitation, string> =
        let places = rises samples

        if places.Length < 2 then
            tooFew 0
        else
            let rough =
                places |> Seq.pairwise |> Seq.map (fun (a, b) -> b - a) |> Statistics.Median

            let first, last = places[0], Array.last places

            let span =
                match skipSeconds with
                | Some seconds -> max first (seconds * rateHz), last
                | None -> (first + last) / 2.0, last

            if rough < 0.99 * FewestSamplesPerPeriod then
                Error(
                    $"The excitation repeats every %.1f{rough} samples, and a period needs {FewestSamplesPerPeriod}. "
                    + "Check its channel, or record at a higher rate."
                )
            else
                cut samples span rough
                |> enough
                |> Result.bind sinusoidal
                |> Result.bind unbroken
                |> Result.bind steady
                |> Result.map (refined >> cut samples span >> refined >> cut samples span)
                |> Result.bind (asStated rateHz statedHz)
                |> Result.bind enough
