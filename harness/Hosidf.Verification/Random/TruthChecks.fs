/// Holds what the engine says of a measured loop to the simulator on the true plant.
module internal Hosidf.Verification.TruthChecks

open Hosidf
open Hosidf.Engine
open Hosidf.ReferenceSim

/// What a user would take from an answer.
type Claim =
    /// That the loop is stable, or that it diverges. It may never be wrong.
    | Stability
    /// The values or the resets of a steady state. Noise puts a few of them outside their uncertainty.
    | Value

type Sample =
    {
        Seed: int
        Claim: Claim
        Point: CheckedPoint
        /// What each side found, in words.
        Outcome: string
    }

/// The truth must lie within so many stated standard deviations.
[<Literal>]
let private Deviations = 4.0

/// Multiples of the crossover, between which one frequency each is drawn. Each part stops at the table's ends.
let private parts = [ 0.1; 0.5; 1.2; 3.0 ]

let private baseLinear (truth: TrueLoop) (claims: StabilityClaims) =
    let said, evidence =
        match claims.BaseLinear with
        | _ when claims.HBeta = StabilityVerdict.Certified && not truth.IsStable ->
            "certified", Contradicted "H-beta is certified, but the true base-linear loop diverges."
        | StabilityVerdict.Certified when truth.IsStable -> "certified", Confirmed
        | StabilityVerdict.Certified ->
            "certified", Contradicted "The base-linear loop is certified, but with the true plant it diverges."
        | StabilityVerdict.Unstable when truth.IsStable ->
            "unstable", Contradicted "The base-linear loop is called unstable, but with the true plant it settles."
        | StabilityVerdict.Unstable -> "unstable", Confirmed
        | _ -> "withheld", Blocked $"The engine withholds its verdict. {claims.BaseLinearReason}"

    $"""stability: engine {said}, truth {if truth.IsStable then "stable" else "unstable"}""", evidence

let private closed (tested: LoopUnderTest) (hertz: float) (answer: Answer) (truth: SteadyStateResult) =
    let diverges = truth.Outcome = Outcome.Diverged

    match answer with
    | Ok _ when diverges -> Stability, Contradicted "The engine gives a steady state, but the true loop diverges."
    | Error(ResponseStatus.Unstable, reason) when truth.HasState ->
        Stability, Contradicted $"The true loop settles, but the engine calls it unstable: {reason}"
    | _ when diverges || truth.IsOutOfBudget -> Value, Inapplicable(Simulated.noSteadyState truth)
    | Ok predicted when truth.HasState ->
        Value, Compared(Agreement.withinUncertainty tested (hertz, Deviations) predicted truth.State)
    | Ok _ -> Value, Contradicted $"The engine gives an answer. {Simulated.noSteadyState truth}"
    | Error _ when not truth.HasState -> Value, Inapplicable(Simulated.noSteadyState truth)
    | Error((ResponseStatus.NoSteadyState | ResponseStatus.Chattering), reason) ->
        Value, Contradicted $"The true loop settles, which the engine denies: {reason}"
    | Error(_, reason) -> Value, Blocked $"The engine has no answer: {reason}"

let private region (isInside: bool) (truth: SteadyStateResult) =
    let said = if isInside then "inside a" else "outside every"

    if truth.Outcome = Outcome.Diverged then
        Stability, Contradicted $"The engine counts it {said} multiple-reset region, but the true loop diverges."
    elif not truth.HasState then
        Value, Inapplicable(Simulated.noSteadyState truth)
    elif (truth.State.ResetPhases.Length > 2 * truth.State.Periods) = isInside then
        Value, Confirmed
    else
        Value, Contradicted $"The engine counts it {said} multiple-reset region, and the true loop does not."

let ofSeed (predictor: Predictor) (options: GateOptions) (seed: int) : Sample list =
    let dice = Dice seed
    let measured = MeasuredLoop.ofSeed seed dice options.Cancellation
    let truth, loaded = measured.Truth, measured.Loaded
    let tested = LoopUnderTest.Of(truth.Model.Loaded, predictor, options)

    let sample (verb: string, place: (LoopInput * float) option) (outcome: string) (claim: Claim, evidence: Evidence) =
        let input, hertz = defaultArg place (LoopInput.Reference, truth.Recipe.CrossoverHz)
        let at = $"--input {ResultNames.Of input} --hz {Decimals.shortest hertz}"

        {
            Seed = seed
            Claim = claim
            Outcome = outcome
            Point =
                {
                    Loop = loaded.Source
                    Hertz = Option.map snd place
                    Input = place |> Option.fold (fun _ -> fst >> ResultNames.Of) ""
                    Evidence = evidence
                    Reproduce =
                        [
                            $"hosidf verify --measured 1 --seed {seed} --save ."
                            $"""hosidf {verb} {loaded.Source} {if place.IsSome then at else ""}""".TrimEnd()
                            if place.IsSome then
                                tested.Command("simulate", at)
                            else
                                tested.Command("stability", "")
                        ]
                }
        }

    let atFrequency (input: LoopInput, hertz: float) =
        let simulated = tested.Simulated.Closed(input, hertz)

        let answer =
            ClosedLoopOptions(Input = input)
            |> predictor.Closed loaded.Loop (Frequency.FromHertz hertz)

        [
            closed tested hertz answer simulated
            |> sample ("closed", Some(input, hertz)) $"closed: {Outcomes.ofBoth answer simulated}"

            if input = LoopInput.Reference then
                match predictor.Regions loaded.Loop [ hertz ] options.Cancellation with
                | regions, [] ->
                    let claim, evidence = region (not regions.IsEmpty) simulated
                    let outcome = if evidence.IsContradicted then "wrong" else "right"

                    if not evidence.IsInapplicable then
                        sample ("resets", Some(input, hertz)) $"resets: {outcome}" (claim, evidence)
                | _ -> ()
        ]

    let inBand (multiple: float) =
        System.Math.Clamp(multiple * truth.Recipe.CrossoverHz, 1.05 * loaded.Band.From.Hertz, loaded.Band.To.Hertz)

    let places =
        [
            for index, (low, high) in List.indexed (List.pairwise parts) ->
                GateJobs.inputs[(seed / 3 + index) % 3], tested.Near(dice.LogUniform(inBand low, inBand high))
        ]

    let claims = predictor.Stability loaded.Loop

    // To conclude nothing of the resets is to withhold no verdict, and a free run that fails is the simulator's fault.
    let withResets =
        match StabilityRuns.check tested claims with
        | outcome, Blocked reason -> outcome, Inapplicable reason
        | found -> found

    [
        for outcome, evidence in [ baseLinear truth claims; withResets ] ->
            sample ("stability", None) outcome (Stability, evidence)
    ]
    @ (places
       // An unstable loop diverges under any input as a rule, and is slow to simulate where its resets hold it.
       |> List.filter (fun (input, _) -> truth.IsStable || input = LoopInput.Reference)
       |> List.collect atFrequency)
