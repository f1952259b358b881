/// Holds what the engine concludes of a loop with its resets to the simulator's own free runs.
module internal Hosidf.Verification.StabilityRuns

open Hosidf.Analysis
open Hosidf.Analysis.Simulating
open Hosidf.Engine
open Hosidf.ReferenceSim

/// A run that ends so many powers of ten above its start has diverged.
[<Literal>]
let private Divergent = 4.0

/// Each of the gate's own runs lasts so many periods of the crossover, unless it has vanished sooner.
[<Literal>]
let private Periods = 400.0

/// The gate's own bursts, which are none of the engine's: multiples of the crossover, and periods.
let private bursts =
    [
        Injection.Noise, 1.0, 3
        Injection.Disturbance, 0.37, 2
        Injection.Reference, 2.3, 7
        Injection.Disturbance, 0.11, 2
        Injection.Noise, 5.1, 2
    ]

/// The highest frequency of the band at which the loop gain is near 1, or near its largest.
let private crossover (tested: LoopUnderTest) =
    let gains =
        [
            for hertz in tested.Grid 60 -> hertz, (Simulated.baseLinearGain tested.Model hertz).Magnitude
        ]

    let level = min 1.0 (0.7 * List.max (0.0 :: List.map snd gains))

    gains
    |> List.tryFindBack (fun (_, gain) -> gain >= level)
    |> Option.fold (fun _ -> fst) tested.Loaded.Band.From.Hertz

let private run (tested: LoopUnderTest) (burst: Injection * float * int) (seconds: float) =
    UsageException.Guard(fun () ->
        FreeResponse.After(tested.Model, tested.Stage, burst, seconds, tested.Options.Cancellation))

/// The engine's worst run again, for a little longer, and then the gate's own. Each is made when it is asked for.
let private runs (tested: LoopUnderTest) (claims: StabilityClaims) =
    let centre = crossover tested

    let highest =
        tested.Stage |> Option.fold (fun _ stage -> stage.RateHz / 2.5) infinity

    seq {
        match claims.FreeRun with
        | Some claim when claims.Conclusion = StabilityConclusion.Diverges ->
            run tested (SimulatorModel.InjectionOf claim.Input, claim.Hertz, claim.Periods) (1.5 * claim.Seconds)
        | _ -> ()

        for injection, multiple, periods in bursts do
            run tested (injection, min highest (multiple * centre), periods) (Periods / centre)
    }
    |> Seq.cache

/// What each side found, in words, and whether the simulator bears the engine out. The claims may be those of a
/// measurement of the tested loop.
let check (tested: LoopUnderTest) (claims: StabilityClaims) : string * Evidence =
    let all = runs tested claims
    let diverges = all |> Seq.exists (fun run -> run.Decades > Divergent)

    // Resets that accumulate are something that the loop does. Any other early end is the simulator's failure.
    let failure =
        if diverges then
            None
        else
            all
            |> Seq.tryFind (fun run -> not (List.contains run.Outcome [ Outcome.Completed; Outcome.Chattering ]))

    let said, evidence =
        match claims.Conclusion with
        | StabilityConclusion.Diverges when diverges -> "diverges", Confirmed
        | StabilityConclusion.Diverges ->
            "diverges", Contradicted "The loop is said to diverge, but no free run of the simulator does."
        | StabilityConclusion.Proven when diverges ->
            "proven", Contradicted "The loop is said to be proven stable, but a free run of the simulator diverges."
        | StabilityConclusion.Proven -> "proven", Confirmed
        | StabilityConclusion.Decays when diverges ->
            "decays", Contradicted "The loop is said to decay, but a free run of the simulator diverges."
        | StabilityConclusion.Decays -> "decays", Confirmed
        | _ -> "undecided", Inapplicable "The engine concludes nothing of the loop with its resets."

    match failure with
    | Some run when not evidence.IsInapplicable ->
        $"with resets: engine {said}, simulator fails", Blocked $"A free run of the simulator fails: {run.Reason}."
    | _ -> $"""with resets: engine {said}, simulator {if diverges then "diverges" else "does not diverge"}""", evidence
