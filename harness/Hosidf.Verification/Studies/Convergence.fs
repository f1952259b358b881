namespace Hosidf.Verification.Studies

open System
open Hosidf
open Hosidf.Analysis.Sweeps
open Hosidf.Engine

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

    let private referenceCount = 10 * Array.last allCounts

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

    let private lastOrder (period: ResultPoint) = Seq.last period.Orders

    /// By Parseval's identity. What lies past the last known order follows from the RMS, unless rounding swamps it.
    let private rmsError (key: string) (truth: ResultPoint) : ResultPoint -> float =
        let known = Array.init (lastOrder truth) (fun i -> truth.Harmonic(key, i + 1).Value)
        let power (value: Numerics.Complex) = 0.5 * value.Magnitude ** 2.0
        let total = truth[key].Rms ** 2.0
        let rest = total - truth[key].Mean ** 2.0 - Array.sumBy power known
        let beyond = if rest > 1e-8 * total then rest else 0.0

        fun series ->
            let missed =
                known
                |> Seq.mapi (fun i value -> value - series.Harmonic(key, i + 1).GetValueOrDefault())
                |> Seq.sumBy power

            sqrt ((missed + beyond + (series[key].Mean - truth[key].Mean) ** 2.0) / total)

    /// A long series is worst within a ripple of a reset, so the samples crowd there. None lies on a jump.
    let private peakError (key: string) (truth: ResultPoint) : ResultPoint -> float =
        let phases =
            [|
                for i in 0..511 -> Math.Tau * (float i + 0.382) / 512.0
                for reset in truth.ResetPhases do
                    for offset in 1e-8 :: [ for k in 0..15 -> 1e-3 * 1.35 ** float k ] do
                        yield! [ reset - offset; reset + offset ]
            |]

        let values = Array.map truth[key].At.Invoke phases

        fun series ->
            let at = series[key].At

            (Array.map2 (fun phase value -> abs (at.Invoke phase - value)) phases values
             |> Array.max)
            / truth[key].Peak

    let private study
        (loop: ResetLoop)
        (truth: ResultPoint)
        (signals: string list)
        (methods: (string * (int -> ResultPoint)) list)
        =
        // A measured band cuts the series short. If it cuts the reference too, a series near that end looks too good.
        let reach =
            match truth.HasAnswer, snd methods.Head (Array.last allCounts) with
            | false, _ -> 0
            | true, longest when longest.HasAnswer -> min ((lastOrder longest + 1) / 2) (max 1 (lastOrder truth / 6))
            | true, _ -> 1

        let counts = allCounts |> Array.filter (fun count -> count <= reach)

        let answers = [ for name, solve in methods -> name, Array.map solve counts ]

        let reason (periods: ResultPoint[]) =
            Seq.append [ truth ] periods
            |> Seq.tryFind (_.HasAnswer >> not)
            |> Option.map _.Reason

        let measure (signal: string) =
            let rms, peak = rmsError signal truth, peakError signal truth

            [|
                for name, series in answers do
                    if (reason series).IsNone then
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
                |> Array.filter (fun signal -> truth.HasAnswer && truth[signal].Rms > 0.0)
                |> Array.collect measure
            Missing =
                [|
                    for name, series in answers do
                        for cause in Option.toList (reason series) -> name, cause
                |]
        }

    /// Theorem 1, for y and m.
    [<CompiledName "Open">]
    let openLoop (reference: ReferenceSolution) (frequency: Frequency) : ConvergenceStudy =
        let solve (count: int) =
            Waveforms.Open(reference.Loaded, frequency, count, reference.Cancellation, asSeries = true)

        [ ResultNames.OpenLoop, solve ]
        |> study reference.Loaded.Loop (reference.Open(frequency, referenceCount)) [ "y"; "m" ]

    /// Every method, for e and u under a reference.
    [<CompiledName "Closed">]
    let closedLoop (reference: ReferenceSolution) (frequency: Frequency) : ConvergenceStudy =
        let solve (method: ClosedLoopMethod) (count: int) =
            let options = ClosedLoopOptions(Method = method, Harmonics = count)
            Waveforms.Closed(reference.Loaded, frequency, options, reference.Cancellation, asSeries = true)

        [
            for method in Enum.GetValues<ClosedLoopMethod>() -> ResultNames.Of method, solve method
        ]
        |> study reference.Loaded.Loop (reference.Closed(frequency, LoopInput.Reference, referenceCount)) [ "e"; "u" ]
