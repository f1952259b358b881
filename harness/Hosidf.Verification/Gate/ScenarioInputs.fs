/// The samples of a scenario's inputs, made from its description without the engine's code.
module internal Hosidf.Verification.ScenarioInputs

open System
open System.Numerics
open MathNet.Numerics.IntegralTransforms
open Hosidf.Engine
open Hosidf.ReferenceSim

/// A time this near to a sample, in samples, is that sample.
[<Literal>]
let Rounding = 1e-7

let private moveOf (source: MoveSource) =
    Move(source.Distance, Array.ofSeq source.Bounds)

/// A derivative of a recording at a sample, as central differences of central differences.
let rec private difference (values: float[]) (order: int) (sample: int) : float =
    match order with
    | 0 -> values[Math.Clamp(sample, 0, values.Length - 1)]
    | _ when order % 2 = 1 ->
        (difference values (order - 1) (sample + 1)
         - difference values (order - 1) (sample - 1))
        / 2.0
    | _ ->
        let at = difference values (order - 2)
        (at (sample + 1) - at sample) - (at sample - at (sample - 1))

/// A source's derivative of some order, at a time in samples from its start.
let private derivative (rate: float) (source: PlannedSource) : int -> float -> float =
    match source with
    | :? MoveSource as given ->
        let move = moveOf given
        fun order time -> move.At(order, time / rate, Rounding / rate)
    | :? StepSource as step -> fun order _ -> if order = 0 then step.Height else 0.0
    | :? SineSource as sine ->
        fun order time ->
            sine.Amplitude
            * pown sine.Frequency.RadiansPerSecond order
            * Double.SinPi(2.0 * sine.Frequency.Hertz * time / rate + float order / 2.0)
    | _ ->
        let values = Array.ofSeq (source :?> RecordedSource).Values

        fun order time ->
            let before, part = int time, time - floor time

            pown rate order
            * Double.Lerp(difference values order before, difference values order (before + 1), part)

/// The sum of gains times derivatives of the sources that are not random, which all start so much later.
let private planned (rate: float) (count: int) (sources: seq<Source>) (delay: float) (gains: float list) =
    let sum = Array.zeroCreate<float> count

    for source in Seq.choose tryUnbox<PlannedSource> sources do
        let at, start = derivative rate source, (source.StartSeconds + delay) * rate

        let start =
            if abs (start - round start) < Rounding then
                round start
            else
                start

        for order, gain in List.indexed gains do
            if gain <> 0.0 then
                for k in int (min (float count) (ceil start)) .. count - 1 do
                    sum[k] <- sum[k] + gain * at order (float k - start)

    sum

/// The inputs without their random parts.
let ofRun (rate: float) (count: int) (scenario: Scenario) : RunInputs =
    let gains = scenario.Feedforward

    {
        Reference = planned rate count scenario.Reference gains.LeadSeconds [ 1.0 ]
        Feedforward =
            [ gains.Position; gains.Velocity; gains.Acceleration; gains.Jerk; gains.Snap ]
            |> planned rate count scenario.Reference 0.0
        Disturbance = planned rate count scenario.Disturbance 0.0 [ 1.0 ]
        Noise = planned rate count scenario.Noise 0.0 [ 1.0 ]
    }

let private sourcesOf (scenario: Scenario) =
    Seq.concat [ scenario.Reference; scenario.Disturbance; scenario.Noise ]

let isRandom (scenario: Scenario) : bool =
    sourcesOf scenario |> Seq.exists (fun source -> source :? RandomSource)

/// The samples of a run, unless the engine is free to choose them.
let length (rate: float) (scenario: Scenario) : int option =
    let ofRecordings =
        [
            for file in Seq.choose tryUnbox<RecordedSource> (sourcesOf scenario) ->
                file.Values.Count + int (round (file.StartSeconds * rate))
        ]

    match Option.ofNullable scenario.Seconds with
    | Some seconds -> Some(int (round (seconds * rate)))
    | None -> List.tryHead (List.sortDescending ofRecordings)

/// The time from which settling, MA and MSD count.
let moveEnd (rate: float) (scenario: Scenario) : float =
    let lasting (source: PlannedSource) =
        match source with
        | :? MoveSource as move -> Some (moveOf move).Seconds
        | :? StepSource -> Some 0.0
        | :? RecordedSource as file ->
            let values = List.ofSeq file.Values |> List.rev
            let still = values |> List.takeWhile ((=) values.Head) |> List.length

            if still > 1 then
                Some(float (values.Length - still) / rate)
            else
                None
        | _ -> None

    let ends (delay: float) (sources: seq<Source>) =
        Seq.choose tryUnbox<PlannedSource> sources
        |> Seq.choose (fun source -> lasting source |> Option.map ((+) (source.StartSeconds + delay)))

    Seq.append scenario.Disturbance scenario.Noise
    |> ends 0.0
    |> Seq.append (ends scenario.Feedforward.LeadSeconds scenario.Reference)
    |> Seq.fold max 0.0
    |> defaultArg (Option.ofNullable scenario.EndSeconds)

/// The power of a random source in each of so many equal bands up to half the rate, from a few points in each.
let private powers (rate: float) (lines: int) (source: RandomSource) : float[] =
    let width = rate / 2.0 / float lines

    let inBands (density: float -> float) =
        Array.init lines (fun line ->
            let points = if line < 256 then 32 else 2

            Seq.init points (fun i -> density ((float line + (float i + 0.5) / float points) * width))
            |> Seq.average
            |> (*) width)

    match source with
    | :? ShapedSource as shaped ->
        let factors (all: seq<#seq<float>>) =
            [| for factor in all -> Array.ofSeq factor |]

        let shape =
            { Block.Constant 1.0 with
                Numerators = factors shaped.Shape.Numerator
                Denominators = factors shaped.Shape.Denominator
            }

        let relative = inBands (fun hertz -> pown (shape.ResponseAt hertz).Magnitude 2)
        Array.map ((*) (shaped.Rms * shaped.Rms / Array.sum relative)) relative
    | _ ->
        let table = source :?> TabulatedSource
        let hertz, values = Array.ofSeq table.Hertz, Array.ofSeq table.Densities

        inBands (fun at ->
            let found = Array.BinarySearch(hertz, at)

            match (if found >= 0 then found else ~~~found - 1) with
            | i when i < 0 || i >= hertz.Length - 1 -> 0.0
            | i when
                hertz[i + 1] > 1.25 * hertz[i]
                && List.min [ hertz[i]; values[i]; values[i + 1] ] > 0.0
                ->
                values[i]
                * (at / hertz[i]) ** Math.Log(values[i + 1] / values[i], hertz[i + 1] / hertz[i])
            | i -> Double.Lerp(values[i], values[i + 1], (at - hertz[i]) / (hertz[i + 1] - hertz[i])))

/// Makes signals of so many samples, a power of two, with the spectrum of some sources: one sine in the middle of each
/// band, with a random phase. So many sines add up to a Gaussian signal, and its power has no error of chance.
let random (rate: float) (count: int) (sources: seq<Source>) : Noise -> float[] =
    let bands =
        [
            for source in Seq.choose tryUnbox<RandomSource> sources -> powers rate (count / 2) source
        ]

    fun (noise: Noise) ->
        let lines = Array.zeroCreate<Complex> count

        for powers in bands do
            for line in 0 .. powers.Length - 1 do
                let phase = Math.Tau * Math.ScaleB(float (noise.NextBits() >>> 11), -53)
                lines[line] <- lines[line] + Complex.FromPolarCoordinates(sqrt (2.0 * powers[line]), phase)

        if not bands.IsEmpty then
            Fourier.Inverse(lines, FourierOptions.NoScaling)

        lines
        |> Array.mapi (fun k value -> (value * Complex.FromPolarCoordinates(1.0, Math.PI * float k / float count)).Real)
