/// Looks for the one change of the loop file's controller that explains a recording.
module internal Hosidf.Verification.Golden.Diagnosis

open System
open Hosidf.Engine
open Hosidf.Verification.Golden.RigLoop

/// A controller that the rig may have run.
type Suspect =
    {
        Loop: ResetLoop
        /// What differs, as the end of a sentence.
        Cause: string
        Misfit: float
    }

/// A change explains a recording if it leaves no more than this share of the misfit.
let private explained = 0.2

let percent (share: float) : string =
    match 100.0 * share with
    | value when value >= 10.0 -> $"%.0f{value}%%"
    | value when value < 1e-4 && value > 0.0 -> "under 0.0001%"
    | value -> $"%.2g{value}%%"

/// A factor in words, as in "20% stronger".
let strength (factor: float) : string =
    percent (Math.Round(abs (factor - 1.0), 3))
    + (if factor > 1.0 then " stronger" else " weaker")

/// The lowest point of a function with one valley, by golden sections.
let private lowest (cost: float -> float) (low: float) (high: float) : float =
    let golden = (3.0 - sqrt 5.0) / 2.0

    // The interval runs from either end, with the best point at its golden section.
    let rec narrow (rounds: int) (near: float) (far: float) (best: float, least: float) =
        let trial = far - golden * (far - near)

        match rounds with
        | 0 -> best
        | _ ->
            match cost trial with
            | value when value < least -> narrow (rounds - 1) best far (trial, value)
            | _ -> narrow (rounds - 1) trial near (best, least)

    let first = low + golden * (high - low)
    narrow 20 low high (first, cost first)

let private withGamma (misfit: ResetLoop -> float) (loop: ResetLoop) : (ResetLoop * string) list =
    let stated = loop.Reset.Gamma |> Seq.filter ((<>) 1.0) |> List.ofSeq

    match stated with
    | [] -> []
    | _ when not (isNull loop.Reset.Higs) -> []
    | _ ->
        let shifted (shift: float) =
            loop.WithGamma(fun gamma -> min 1.0 (gamma + shift))

        let shift =
            lowest (shifted >> misfit) (-0.99 - List.min stated) (1.0 - List.max stated)

        let values =
            stated
            |> List.map (fun gamma -> $"%g{Math.Round(gamma + shift, 2) + 0.0}")
            |> String.concat ", "

        [ shifted shift, $"the controller matches with gamma = {values}" ]

let private withGain (misfit: ResetLoop -> float) (loop: ResetLoop) : (ResetLoop * string) list =
    let scaled (logarithm: float) =
        loop.With(c3 = times loop.C3 (TransferFunction.Constant(exp logarithm)))

    let best = lowest (scaled >> misfit) -1.0 1.0
    [ scaled best, $"the controller is {strength (exp best)}" ]

let private withOtherRule (loop: ResetLoop) : (ResetLoop * string) list =
    match loop.Sampling with
    | null -> []
    | clock ->
        let rule, cause =
            match clock.Element with
            | ElementRule.Tustin -> ElementRule.ZeroOrderHold, "the element is held, not Tustin"
            | _ -> ElementRule.Tustin, "the element is Tustin, not held"

        [
            loop.With(sampling = Sampling(Rate = clock.Rate, LatencySeconds = clock.LatencySeconds, Element = rule)),
            cause
        ]

/// The best single change that takes away most of the misfit, or failing that the other rule with one more.
let find (misfit: ResetLoop -> float) (triesGain: bool) (loop: ResetLoop) : Suspect option =
    let tuned (loop: ResetLoop) =
        withGamma misfit loop @ (if triesGain then withGain misfit loop else [])

    let limit = explained * misfit loop

    let best (changes: (ResetLoop * string) list) =
        changes
        |> List.map (fun (loop, cause) ->
            {
                Loop = loop
                Cause = cause
                Misfit = misfit loop
            })
        |> List.filter (fun suspect -> suspect.Misfit <= limit)
        |> List.sortBy _.Misfit
        |> List.tryHead

    best (withOtherRule loop @ tuned loop)
    |> Option.orElseWith (fun () ->
        best
            [
                for other, first in withOtherRule loop do
                    for changed, second in tuned other -> changed, $"{first}, and {second}"
            ])
