namespace Hosidf.Verification.Studies

open System
open Hosidf.Engine
open Hosidf.Formats.Results

/// One kind of error against N_h.
type ErrorCurve =
    {
        /// One for each of the study's counts.
        Errors: float[]
        /// Below this, an error may be rounding.
        Floor: float
        /// Between the last two counts whose errors are above the floor, on logarithmic axes. NaN without two such.
        Slope: float
    }

/// How the series of one method approaches one signal.
type SeriesErrors =
    {
        Signal: string
        Method: string
        /// The RMS of the difference over the RMS of the signal.
        Rms: ErrorCurve
        /// The largest difference over the peak of the signal.
        Peak: ErrorCurve
        /// From the reset states to the signal. Null if nothing resets, or a block on the way is measured.
        RelativeDegree: Nullable<int>
    }

/// The prediction error against the number of harmonics, at one frequency.
type ConvergenceStudy =
    {
        Counts: int[]
        /// Whether the end of a measured band leaves out the longer series.
        IsCutShort: bool
        Series: SeriesErrors[]
        /// The methods that have no answer, each with its reason.
        Missing: (string * string)[]
    }

/// Measures series against the whole signal.
module Convergence =
    let private allCounts = [| 1; 2; 3; 5; 10; 20; 50; 100; 200 |]

    /// The fewest integrations between a state that resets and the element's output.
    let private elementDegree (element: ResetElement) =
        let states = [ 0 .. element.Order - 1 ]

        let timesA (row: float[]) =
            [|
                for j in states -> states |> List.sumBy (fun i -> row[i] * element.A[i][j])
            |]

        Array.ofSeq element.C
        |> Seq.unfold (fun row -> Some(row, timesA row))
        |> Seq.truncate element.Order
        |> Seq.tryFindIndex (fun row -> states |> List.exists (fun i -> element.Gamma[i] <> 1.0 && row[i] <> 0.0))

    let private relativeDegree (loop: ResetLoop) (signal: string) =
        let add (degree: int option) (block: LinearSystem) =
            match block with
            | :? TransferFunction as model -> Option.map ((+) model.RelativeDegree) degree
            | _ -> None

        match signal with
        | "m" -> []
        | "u" -> [ loop.C3 ]
        | "y" -> [ loop.C3; loop.Plant ]
        | _ -> [ loop.C3; loop.Plant; loop.C4 ]
        |> List.fold add (elementDegree loop.Reset)
        |> Option.toNullable

    let private curve (counts: int[]) (floor: float) (errors: float[]) =
        let slope =
            match
                Array.zip counts errors
                |> Array.filter (fun (_, error) -> error > floor)
                |> List.ofArray
                |> List.rev
            with
            | (high, last) :: (low, before) :: _ -> log (last / before) / log (float high / float low)
            | _ -> nan

        {
            Errors = errors
            Floor = floor
            Slope = slope
        }

    /// By Parseval's identity. What lies past the last known order follows from the RMS, unless rounding swamps it.
    let private rmsError (truth: Periodic) : Periodic -> float =
        let known = Array.init truth.LastOrder (fun i -> truth.Harmonic.Invoke(i + 1))
        let power (value: Numerics.Complex) = 0.5 * value.Magnitude ** 2.0
        let total = truth.Rms.Value ** 2.0
        let rest = total - truth.Mean ** 2.0 - Array.sumBy power known
        let beyond = if rest > 1e-8 * total then rest else 0.0

        fun series ->
            let missed =
                known
                |> Seq.mapi (fun i value ->
                    if i < series.LastOrder then
                        value - series.Harmonic.Invoke(i + 1)
                    else
                        value)
                |> Seq.sumBy power

            sqrt ((missed + beyond + (series.Mean - truth.Mean) ** 2.0) / total)

    /// A long series is worst within a ripple of a reset, so the samples crowd there. None lies on a jump.
    let private peakError (resets: float[]) (truth: Periodic) : Periodic -> float =
        let phases =
            [|
                for i in 0..511 -> Math.Tau * (float i + 0.382) / 512.0
                for reset in resets do
                    for offset in 1e-8 :: [ for k in 0..15 -> 1e-3 * 1.35 ** float k ] do
                        yield! [ reset - offset; reset + offset ]
            |]

        let values = Array.map truth.At.Invoke phases

        fun series ->
            (Array.map2 (fun phase value -> abs (series.At.Invoke phase - value)) phases values
             |> Array.max)
            / truth.Peak.Value

    /// A measured band cuts the reference short too, and a series near that end would look better than it is.
    let private longest (truth: Periodic) = max 1 (truth.LastOrder / 6)

    let private study
        (loop: ResetLoop)
        (truth: Waveforms)
        (signals: string list)
        (methods: (string * (int -> Waveforms)) list)
        =
        let counts =
            allCounts
            |> Array.filter (fun count -> truth.Exists && count <= longest truth.Signals["y"])

        let answers = [ for name, solve in methods -> name, Array.map solve counts ]

        let reason (steadies: Waveforms[]) =
            Seq.append [ truth ] steadies
            |> Seq.tryFind (_.Exists >> not)
            |> Option.map _.Reason

        let measure (signal: string) =
            let whole = truth.Signals[signal]
            let rms, peak = rmsError whole, peakError truth.ResetPhases whole

            [|
                for name, steadies in answers do
                    if (reason steadies).IsNone then
                        let series = steadies |> Array.map (fun steady -> steady.Signals[signal])

                        {
                            Signal = signal
                            Method = name
                            Rms = curve counts 1e-9 (Array.map rms series)
                            Peak = curve counts 1e-8 (Array.map peak series)
                            RelativeDegree = relativeDegree loop signal
                        }
            |]

        {
            Counts = counts
            IsCutShort = counts.Length < allCounts.Length
            Series =
                Array.ofList signals
                |> Array.filter (fun signal -> truth.Exists && truth.Signals[signal].Rms.Value > 0.0)
                |> Array.collect measure
            Missing =
                [|
                    for name, steadies in answers do
                        for cause in Option.toList (reason steadies) -> name, cause
                |]
        }

    /// Theorem 1, for y and m.
    [<CompiledName "Open">]
    let openLoop (yardstick: Yardstick) (frequency: Frequency) : ConvergenceStudy =
        [ ResultNames.OpenLoop, Predicted.openSeries yardstick.Loaded frequency ]
        |> study yardstick.Loaded.Loop (yardstick.Open frequency) [ "y"; "m" ]

    /// Every method, for e and u under a reference.
    [<CompiledName "Closed">]
    let closedLoop (yardstick: Yardstick) (frequency: Frequency) : ConvergenceStudy =
        let solve (method: ClosedLoopMethod) (count: int) =
            ClosedLoopOptions(Method = method, Harmonics = count)
            |> Predicted.closedWith _.Series yardstick.Loaded frequency

        [
            for method in Enum.GetValues<ClosedLoopMethod>() -> ResultNames.Of method, solve method
        ]
        |> study yardstick.Loaded.Loop (yardstick.Closed(frequency, LoopInput.Reference)) [ "e"; "u" ]
