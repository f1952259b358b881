/// Records random plants under noise, chirps, multisines, hammers and steps, and sums up how `frf` and `fit` did.
module internal Hosidf.Verification.RecordingsCampaign

open Hosidf.Engine
open Hosidf.Verification.RecordingChecks

let private finding (sample: RecordingTrial) (what: string) : Finding =
    { Finding.Of(Verdict.Failed, $"recording {sample.Seed}, of {sample.Description}: {what}") with
        Reproduce = [| $"hosidf verify --measured 1 --seed {sample.Seed}" |]
    }

let private lostModes (sample: RecordingTrial) =
    [
        for hertz, fate in sample.Modes do
            if fate = Lost then
                finding sample $"the mode at {Decimals.brief hertz} Hz is lost, and no warning says so."
    ]

let private pointsOutside (sample: RecordingTrial) =
    [
        for hertz, error in sample.Errors do
            if not (error <= Deviations) then
                finding sample $"the point at {Decimals.brief hertz} Hz is off by %.1f{error} standard deviations."
    ]

let private wrongFit (sample: RecordingTrial) =
    match sample.Fit with
    | Error reason -> [ finding sample reason ]
    | Ok _ -> []

let private refusal (sample: RecordingTrial) =
    [
        if Array.isEmpty sample.Errors then
            finding sample "it gives no response."
    ]

let private outcomes (sample: RecordingTrial) =
    [
        $"recording: {sample.Kind}"
        $"""fit: {Result.defaultValue "wrong" sample.Fit}"""
        for _, fate in sample.Modes do
            match fate with
            | Resolved -> "mode: resolved"
            | WarnedOf -> "mode: named in a warning"
            | Lost -> "mode: lost"
    ]

let private summarise (options: GateOptions) (subject: string) (samples: RecordingTrial list) : CheckResult =
    let allowed (key: string) = options.Tolerances["random", key]

    let errors =
        [
            for sample in samples do
                yield! Seq.map snd sample.Errors
        ]

    let share (name: string) (limit: float) (faults: RecordingTrial -> Finding list) (whole: int) =
        let found = List.collect faults samples

        {
            Name = name
            Error = float found.Length / float (max 1 whole)
            Tolerance = System.Nullable limit
        },
        found

    let shares =
        [|
            share "lost modes" 0.0 lostModes (List.sumBy _.Modes.Length samples)
            share "points outside the uncertainty" (allowed "outside") pointsOutside errors.Length
            share "wrong fits" (allowed "misfitted") wrongFit samples.Length
            share "refused recordings" (allowed "misfitted") refusal samples.Length
        |]

    // An uncertainty that is far too large would pass the rest. Of honest ones, 22% of the errors are under a half.
    let overstated: Measure =
        {
            Name = "points within half their uncertainty"
            Error =
                float (errors |> List.filter (fun error -> error < 0.5)).Length
                / float (max 1 errors.Length)
            Tolerance = System.Nullable(allowed "overstated")
        }

    let findings =
        [|
            for measure, found in shares do
                if measure.Share > 1.0 then
                    yield! found
            if overstated.Share > 1.0 then
                Finding.Of(Verdict.Failed, $"{subject}: the stated uncertainty is far larger than the errors.")
        |]

    { CheckResult.Of("recordings", subject, errors.Length, [| yield! Array.map fst shares; overstated |], findings) with
        Outcomes = CheckedPoint.countBy id (List.collect outcomes samples)
    }

/// Checks the recordings of `count` seeds from `seed` on. The estimator is a parameter so that tests can seed a fault.
let run (estimator: RecordedPlant -> ResponseEstimate) (options: GateOptions) (seed: int, count: int) : GateResult =
    let hasLost (sample: RecordingTrial) = not (lostModes sample).IsEmpty

    Seeds.run
        options
        (seed, count)
        (ofSeed estimator options.Cancellation >> List.singleton, hasLost)
        (summarise options)

/// A plant's table from a recording under its own controller, so that the verdicts on it rest on the estimate too. A
/// loop without a clock, or that diverges, cannot be recorded, and gets a stepped sine. So does one whose estimate
/// warns of a gap, since its user would measure again.
let measure (truth: TrueLoop) (dice: Dice) : Measurement =
    let hasGap (warning: Warning) =
        List.contains warning.Code [ "weak-lines"; "sparse-points"; "unresolved-mode"; "not-at-rest" ]

    let recording (_: int) =
        let recorded = RecordedPlant.ofSeed (dice.Below 4) truth dice

        RecordedPlant.tryEstimate (fun all -> all.Estimate()) recorded
        |> Option.filter (fun estimate -> not (Seq.exists hasGap estimate.CodedWarnings))
        |> Option.map (fun estimate ->
            {
                Response = estimate.ToResponse()
                Description = recorded.Description
            })

    Seq.init (if truth.IsStable && truth.Recipe.Clock.IsSome then 3 else 0) recording
    |> Seq.tryPick id
    |> Option.defaultWith (fun () -> SteppedSine.measure truth dice)
