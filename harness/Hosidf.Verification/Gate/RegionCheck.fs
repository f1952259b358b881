/// Holds the multiple-reset regions to the simulator's counts.
module internal Hosidf.Verification.RegionCheck

open Hosidf.Engine
open Hosidf.ReferenceSim

/// As many as `hosidf resets` takes.
[<Literal>]
let private RegionPoints = 200

/// The engine bisects until a frequency outside the region is at most this near to the boundary, and over half as far.
[<Literal>]
let private Resolution = 1e-5

/// The ends of the regions that are not ends of the grid, each with the direction that leads out: -1 or 1.
/// On a clock the count changes with the ratio of each frequency to the rate, so there a boundary has no two sides.
let boundaries (tested: LoopUnderTest) (grid: float list) (regions: (float * float) list) : (float * float) list =
    [
        for low, high in regions do
            if low > List.min grid && tested.Stage.IsNone then
                low, -1.0

            if high < List.max grid && tested.Stage.IsNone then
                high, 1.0
    ]

/// The frequencies just below and just above a boundary.
let beside (tested: LoopUnderTest) (boundary: float) : float list =
    let step = tested.Tolerance("resets", "boundary")

    [
        for side in [ -step; step ] -> Decimals.significant 12 (boundary * (1.0 + side))
    ]

/// The simulator's resets a period, or why it has no count.
let private count (tested: LoopUnderTest) (hertz: float) =
    match tested.Simulated.Closed(LoopInput.Reference, hertz) with
    | simulated when simulated.HasState -> Ok(float simulated.State.ResetPhases.Length / float simulated.State.Periods)
    | simulated -> Error(Simulated.noSteadyState simulated)

let private judge (tested: LoopUnderTest) (regions: (float * float) list, undecided: float list) (hertz: float) =
    let isInside =
        regions |> List.exists (fun (low, high) -> low <= hertz && hertz <= high)

    let side = if isInside then "inside a" else "outside every"

    let diverges =
        tested.Simulated.Closed(LoopInput.Reference, hertz).Outcome = Outcome.Diverged

    match count tested hertz with
    | Error _ when diverges && List.contains hertz undecided -> Confirmed
    // Beside a boundary the engine claims nothing of the outside, which it does not list as undecided either.
    | Error _ when diverges && (isInside || List.contains hertz tested.Frequencies) ->
        Contradicted $"The engine puts it {side} multiple-reset region, but the simulation diverges."
    | Error reason -> Inapplicable reason
    | Ok _ when List.contains hertz undecided -> Blocked "The engine cannot count the resets."
    | Ok resets when (resets > 2.0) = isInside -> Confirmed
    | Ok resets ->
        Contradicted(
            $"The engine puts it {side} multiple-reset region, but the simulator counts "
            + $"{Decimals.brief resets} resets a period."
        )

/// Where two steady states compete, the count can flip many times within one step of the grid. The engine promises
/// only to find one of the flips, so it is right if the simulator's count flips there too.
/// A response that never settles belongs to a region, as long as one with two resets lies just outside it.
let private flipsAt (tested: LoopUnderTest) (boundary: float, outward: float) =
    let flips (share: float) =
        match count tested boundary, count tested (boundary * (1.0 + outward * share * Resolution)) with
        | Ok inside, Ok outside -> inside > 2.0 && outside <= 2.0
        | Ok inside, Error _ -> inside > 2.0
        | Error _, Ok outside -> outside <= 2.0
        | Error _, Error _ -> false

    List.exists flips [ 1.0; 0.75; 0.5 ]

/// The counts at each frequency, and just inside and just outside each boundary.
let check (tested: LoopUnderTest) : CheckedPoint list =
    let isSweep = isNull tested.Options.Frequencies && tested.Stage.IsNone
    let grid = tested.Frequencies @ (if isSweep then tested.Grid RegionPoints else [])
    let found = tested.Predictor.Regions tested.Loop grid tested.Options.Cancellation

    let point (hertz: float) (evidence: Evidence) =
        let commands =
            [
                tested.Command("resets", "")
                tested.Command("simulate", $"--hz {Decimals.shortest hertz}")
            ]

        { tested.LoopPoint("resets", Some hertz, evidence, commands) with
            Input = "r"
        }

    [
        for hertz in tested.Frequencies do
            point hertz (judge tested found hertz)

        for boundary in boundaries tested grid (fst found) do
            for hertz in beside tested (fst boundary) do
                match judge tested found hertz with
                | Contradicted _ when flipsAt tested boundary ->
                    point
                        hertz
                        (Inapplicable "A boundary is right, but has others beside it that the grid cannot show.")
                | evidence -> point hertz evidence
    ]
