/// Holds what `frf` and `fit` make of a simulated recording to the plant that was recorded.
module internal Hosidf.Verification.RecordingChecks

open System
open System.Globalization
open System.Numerics
open System.Text.RegularExpressions
open System.Threading
open Hosidf.Engine
open Hosidf.ReferenceSim

/// What became of a mode in the excited band.
type Fate =
    | Resolved
    | WarnedOf
    | Lost

/// What one recording shows.
type RecordingTrial =
    {
        Seed: int
        /// The kind of excitation.
        Kind: string
        Description: string
        /// The frequency of each point, and its error in stated standard deviations. None if `frf` refuses.
        Errors: (float * float)[]
        /// The frequency of each mode in the excited band.
        Modes: (float * Fate) list
        /// Good, poor, or wrong with the reason.
        Fit: Result<string, string>
    }

/// The truth must lie within so many stated standard deviations.
[<Literal>]
let Deviations = 4.0

/// A table or a model that misses a resonance by this share, beyond its uncertainty, has lost it.
[<Literal>]
let private MostMiss = 0.25

/// No root of a fit is further than this factor from the band.
[<Literal>]
let private Sane = 1e4

/// A loop that has a clock and settles. Seeds 140 apart have the same kind of plant.
let private trueLoop (seed: int) (dice: Dice) (cancellation: CancellationToken) =
    let kind =
        Seq.initInfinite (fun step -> seed / 6 + 140 * step)
        |> Seq.find (fun kind -> kind % 11 < 4 && kind % 3 > 0)

    TrueLoop.ofSeed kind dice cancellation

/// The frequencies in Hz of the plant's resonances.
let private modes (truth: TrueLoop) =
    truth.Recipe.Plant
    |> List.choose (function
        | Mode(_, natural, _)
        | Resonance(natural, _) -> Some(natural * truth.Recipe.CrossoverHz)
        | _ -> None)

let private isWarnedOf (estimate: ResponseEstimate) (hertz: float) =
    let number (text: Group) =
        Double.Parse(text.Value, CultureInfo.InvariantCulture)

    estimate.Warnings
    |> Seq.collect (fun warning -> Regex.Matches(warning, @"from (\S+) to (\S+) Hz"))
    |> Seq.exists (fun range -> number range.Groups[1] <= hertz && hertz <= number range.Groups[2])

/// Whether a response is near the truth at a frequency in a table's band, by the uncertainty of the points around it.
let private isNear (table: MeasuredResponse) (hertz: float) (exact: Complex) (response: LinearSystem) =
    match table.Frequencies |> Seq.tryFindIndex (fun at -> at.Hertz >= hertz) with
    | None
    | Some 0 -> false
    | Some above ->
        let deviation = max table.Uncertainties[above - 1] table.Uncertainties[above]

        (response.ResponseAt(Frequency.FromHertz hertz) - exact).Magnitude
        <= MostMiss * exact.Magnitude + Deviations * deviation

/// A fit that is not called poor has sane roots, and is near the truth at the points and at each resolved mode.
let private judgeFit (table: MeasuredResponse) (places: (float * Complex)[]) (cancellation: CancellationToken) =
    let fit = ModelFitter.Fit(table, null, cancellation)
    let low, high = Seq.head table.Frequencies, Seq.last table.Frequencies

    let isWild (root: Complex) =
        root <> Complex.Zero
        && (root.Magnitude < low.RadiansPerSecond / Sane
            || root.Magnitude > high.RadiansPerSecond * Sane)

    match
        places
        |> Array.tryFind (fun (hertz, exact) -> not (isNear table hertz exact fit.Model))
    with
    | _ when Seq.append fit.Poles fit.Zeros |> Seq.exists isWild -> Error "The fit has a root far outside the band."
    | _ when fit.IsPoor -> Ok "poor"
    | Some(hertz, _) -> Error $"The fit misses the plant at {Decimals.brief hertz} Hz, and is not called poor."
    | None -> Ok "good"

/// The true loop of a seed, and its recording.
let recording (seed: int) (cancellation: CancellationToken) : TrueLoop * RecordedPlant =
    let dice = Dice seed
    let truth = trueLoop seed dice cancellation
    truth, RecordedPlant.ofSeed seed truth dice

let ofSeed
    (estimator: RecordedPlant -> ResponseEstimate)
    (cancellation: CancellationToken)
    (seed: int)
    : RecordingTrial =
    let truth, recorded = recording seed cancellation
    let rate, (low, high) = truth.Model.Stage.RateHz, recorded.Input.Band

    let exact (hertz: float[]) =
        VirtualStage.HeldResponse(truth.Model.Loop.Plant, truth.Model.Stage, hertz)
        |> Array.zip hertz

    let refused =
        {
            Seed = seed
            Kind = recorded.Input.Kind
            Description = recorded.Description
            Errors = [||]
            Modes = []
            Fit = Ok "none"
        }

    match RecordedPlant.tryEstimate estimator recorded with
    | None -> refused
    | Some estimate ->
        let table = estimate.ToResponse()
        let points = exact [| for at in table.Frequencies -> at.Hertz |]

        let peaks =
            modes truth
            |> List.filter (fun hertz -> hertz > low * rate && hertz < high * rate)
            |> Array.ofList
            |> exact

        let resolved =
            peaks |> Array.filter (fun (hertz, value) -> isNear table hertz value table)

        { refused with
            Errors =
                points
                |> Array.mapi (fun i (hertz, value) ->
                    hertz, (table.Values[i] - value).Magnitude / table.Uncertainties[i])
            Modes =
                [
                    for peak in peaks ->
                        fst peak,
                        if Array.contains peak resolved then Resolved
                        elif isWarnedOf estimate (fst peak) then WarnedOf
                        else Lost
                ]
            Fit = judgeFit table (Array.append points[1..] resolved) cancellation
        }
