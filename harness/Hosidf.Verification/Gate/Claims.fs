/// The checks of what the engine says of a whole loop: its multiple-reset regions, and its stability.
module internal Hosidf.Verification.Claims

open Hosidf.Engine
open Hosidf.ReferenceSim

/// As many as `hosidf resets` takes.
[<Literal>]
let private RegionPoints = 200

let private judgeCount (isInside: bool) (simulated: SteadyStateResult) =
    if simulated.Outcome <> Outcome.Completed then
        Blocked(Witness.noSteadyState simulated)
    elif (simulated.State.ResetPhases.Length > 2) = isInside then
        Confirmed
    else
        let side = if isInside then "inside a" else "outside every"

        Contradicted(
            $"The engine puts it {side} multiple-reset region, but the simulator counts "
            + $"{simulated.State.ResetPhases.Length} resets a period."
        )

/// A Pade approximant lets a kink through at once, which can change the resets. The orbit then moves with its order.
let private countResets (trial: Trial) (isInside: bool) (hertz: float) =
    match judgeCount isInside (trial.UnderReference hertz) with
    | Contradicted _ when trial.HasDelay ->
        let simulate (order: int) =
            trial.Simulate(trial.Model, Injection.Reference, hertz, null, order)

        let coarse, fine = simulate 30, simulate 40

        if
            coarse.Outcome = Outcome.Completed
            && fine.Outcome = Outcome.Completed
            && abs (coarse.State.E.Rms / fine.State.E.Rms - 1.0) < 0.1 * trial.Tolerance("exact", "rms")
        then
            judgeCount isInside fine
        else
            Blocked "The counts differ, but the simulation still changes with the order of the Pade approximant."
    | evidence -> evidence

/// The simulator's counts at each frequency, and just inside and just outside each boundary.
let resets (trial: Trial) (frequencies: float list) : Point list =
    let isSweep = isNull trial.Options.Frequencies

    let grid =
        [
            yield! frequencies
            if isSweep then
                yield! trial.Loaded.Band.Grid RegionPoints |> Seq.map _.Hertz
        ]

    let regions, undecided =
        trial.Predictor.Regions
            trial.Loaded.Loop
            (Array.map Frequency.FromHertz (Array.ofList grid))
            trial.Options.Cancellation

    let step = trial.Options.Tolerances["resets", "boundary"]
    let ends = [ List.min grid; List.max grid ]

    let besideBoundaries =
        [
            for low, high in regions do
                for boundary in List.except ends [ low; high ] do
                    for side in [ -step; step ] -> Digits.significant 12 (boundary * (1.0 + side))
        ]

    let check (hertz: float) =
        let isInside =
            regions |> List.exists (fun (low, high) -> low <= hertz && hertz <= high)

        let evidence =
            match countResets trial isInside hertz with
            | Blocked reason when
                not isInside
                && (List.contains hertz undecided || not (List.contains hertz grid))
                ->
                Inapplicable reason
            | (Confirmed | Contradicted _) when List.contains hertz undecided ->
                Blocked "The engine cannot count the resets."
            | evidence -> evidence

        let commands =
            [
                trial.Command("resets", "")
                trial.Command("simulate", $"--hz {Digits.shortest hertz}")
            ]

        { trial.Point("resets", (if isSweep then [] else frequencies), evidence, commands) with
            Hertz = Some hertz
            Input = "r"
        }

    List.map check (frequencies @ besideBoundaries)

let private mustNotDiverge (claim: string) (simulated: SteadyStateResult) =
    if simulated.Outcome = Outcome.Diverged then
        Contradicted $"{claim} is certified, but the simulation diverges."
    else
        Confirmed

let private baseLinear (trial: Trial) (verdict: StabilityVerdict) (hertz: float) =
    let element = trial.Model.Element

    let linear =
        { trial.Model with
            Element =
                { element with
                    Gamma = Array.create element.Gamma.Length 1.0
                }
        }

    let simulated = trial.Simulate(linear, Injection.Reference, hertz, null, 30)

    match verdict, simulated.Outcome with
    | StabilityVerdict.NotCertified, _ -> Inapplicable "The base-linear loop has no verdict to check."
    | StabilityVerdict.Unstable, Outcome.Completed ->
        Contradicted "The base-linear loop is called unstable, but its simulation settles."
    | StabilityVerdict.Certified, Outcome.NoSteadyState -> Blocked(Witness.noSteadyState simulated)
    | StabilityVerdict.Certified, _ -> mustNotDiverge "The base-linear loop" simulated
    | _ -> Confirmed

/// What is certified must not diverge, and what is unstable must not settle. "Not certified" claims nothing.
let stability (trial: Trial) (frequencies: float list) : Point list =
    let claims = trial.Claims
    let alone = Loop.Create(trial.Model.Element, Block.Constant 1.0)

    let point (hertz: float) (evidence: Evidence) =
        trial.Point("stability", [ hertz ], evidence, [ trial.Command("stability", "") ])

    [
        point frequencies.Head (baseLinear trial claims.BaseLinear frequencies.Head)

        for hertz in frequencies do
            if claims.OpenLoop = StabilityVerdict.Certified && alone.Element.A.Length > 0 then
                trial.Simulate(alone, Injection.OpenLoop, hertz, null, 0)
                |> mustNotDiverge "The open-loop condition"
                |> point hertz

            if claims.HBeta = StabilityVerdict.Certified then
                trial.UnderReference hertz
                |> mustNotDiverge "The H-beta condition"
                |> point hertz
    ]
