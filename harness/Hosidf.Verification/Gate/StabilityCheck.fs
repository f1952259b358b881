/// What is certified must not diverge, and what is unstable must. "Not certified" claims nothing, and a simulation
/// that fails confirms nothing.
module internal Hosidf.Verification.StabilityCheck

open Hosidf.Engine
open Hosidf.ReferenceSim

let private mustNotDiverge (claim: string) (simulated: SteadyStateResult) =
    match simulated.Outcome with
    | Outcome.Diverged -> Contradicted $"{claim} is certified, but the simulation diverges."
    | Outcome.IllPosed -> Contradicted $"{claim} is certified, but the simulator finds the loop ill-posed."
    | Outcome.Chattering -> Inapplicable(Simulated.noSteadyState simulated)
    | _ when simulated.IsOutOfBudget -> Blocked(Simulated.noSteadyState simulated)
    | _ -> Confirmed

/// The verdict on the loop without its resets.
let baseLinear (tested: LoopUnderTest) (hertz: float) : Evidence =
    let simulated =
        tested.Simulated.Run(tested.Model.BaseLinear, Injection.Reference, hertz)

    // A certificate with resets presumes a stable base-linear loop, so it is one of that too.
    let isCertified =
        List.contains StabilityVerdict.Certified [ tested.Claims.BaseLinear; tested.Claims.HBeta ]
        || tested.Claims.Conclusion = StabilityConclusion.Proven

    match tested.Claims.BaseLinear, simulated.Outcome with
    | StabilityVerdict.Unstable, Outcome.Completed ->
        Contradicted "The base-linear loop is called unstable, but its simulation settles."
    | StabilityVerdict.NotCertified, _ when not isCertified ->
        Inapplicable "The base-linear loop has no verdict to check."
    | _, Outcome.NoSteadyState -> Blocked(Simulated.noSteadyState simulated)
    | _ when isCertified -> mustNotDiverge "The base-linear loop" simulated
    | _, (Outcome.Diverged | Outcome.IllPosed) -> Confirmed
    | _ -> Blocked(Simulated.noSteadyState simulated)

let private point (tested: LoopUnderTest) (hertz: float option, evidence: Evidence) =
    tested.LoopPoint("stability", hertz, evidence, [ tested.Command("stability", "") ])

/// The conclusion on the loop with its resets, and its slack, each with what the two sides found in words.
let withResets (tested: LoopUnderTest) : (string * CheckedPoint) list =
    [
        // H-beta's certificate is checked through its witness, and under sines.
        if
            tested.Claims.HBeta <> StabilityVerdict.Certified
            && not (HBetaCheck.resetStates tested).IsEmpty
        then
            let outcome, evidence = StabilityRuns.check tested tested.Claims
            outcome, point tested (None, evidence)

        for found in SampledBetaCheck.check tested do
            "slack: compared", point tested found
    ]

let check (tested: LoopUnderTest) : CheckedPoint list =
    let claims, frequencies = tested.Claims, tested.Frequencies
    let alone = Loop.Create(tested.Model.Element, Block.Constant 1.0)
    let middle = frequencies[frequencies.Length / 2]

    [
        Some middle, baseLinear tested middle
        yield! HBetaCheck.check tested

        for hertz in frequencies do
            if claims.OpenLoop = StabilityVerdict.Certified && alone.Element.A.Length > 0 then
                Some hertz,
                mustNotDiverge "The open-loop condition" (tested.Simulated.Run(alone, Injection.OpenLoop, hertz))

            if claims.HBeta = StabilityVerdict.Certified then
                Some hertz, mustNotDiverge "The H-beta condition" (tested.Simulated.Closed(LoopInput.Reference, hertz))
    ]
    |> List.map (point tested)
    |> List.append (List.map snd (withResets tested))
