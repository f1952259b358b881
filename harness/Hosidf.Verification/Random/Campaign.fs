namespace Hosidf.Verification

open Hosidf.Engine

module private CampaignPoints =
    type DrawnPoint =
        {
            Point: CheckedPoint
            /// What each side found, in words.
            Outcome: string
            SimulatorSettles: bool
        }

    /// One frequency is drawn from each of so many parts of a loop's band.
    [<Literal>]
    let private Frequencies = 5

    /// The regions are searched on so many frequencies of the band.
    [<Literal>]
    let private RegionPoints = 25

    let private sample (tested: LoopUnderTest) (input: LoopInput) (hertz: float) =
        let point, answer = Agreement.exact tested input hertz
        let simulated = tested.Simulated.Closed(input, hertz)

        {
            Point = point
            Outcome = Outcomes.ofBoth answer simulated
            SimulatorSettles = simulated.HasState
        }

    /// Beside a boundary a pair of resets is about to appear, and the wrong orbit is easiest to take.
    let private besideBoundaries (tested: LoopUnderTest) =
        let grid = tested.Grid RegionPoints

        fst (tested.Predictor.Regions tested.Loop grid tested.Options.Cancellation)
        |> RegionCheck.boundaries tested grid
        |> List.collect (fst >> RegionCheck.beside tested)
        |> List.map (sample tested LoopInput.Reference)

    let ofSeed (predictor: Predictor) (options: GateOptions) (seed: int) : DrawnPoint list =
        let dice = Dice seed

        let loaded =
            Recipe.load $"random-{seed}.toml" (Recipe.toToml (RandomLoop.ofSeed seed dice))

        let tested = LoopUnderTest.Of(loaded, predictor, options)
        let save = $"hosidf verify --print-loop --seed {seed} > {loaded.Source}"

        [
            for index, (low, high) in Seq.indexed (Seq.pairwise (loaded.Band.Grid(Frequencies + 1))) do
                sample
                    tested
                    GateJobs.inputs[(seed % 3 + index) % 3]
                    (tested.Near(dice.LogUniform(low.Hertz, high.Hertz)))
            if tested.Stage.IsNone then
                yield! besideBoundaries tested

            for outcome, point in StabilityCheck.withResets tested do
                {
                    Point = point
                    Outcome = outcome
                    SimulatorSettles = false
                }
        ]
        |> List.map (fun found ->
            { found with
                DrawnPoint.Point.Reproduce = save :: found.Point.Reproduce
            })

    /// Any wrong point fails the run, and to deny a steady state that the simulator finds is wrong. Points that one
    /// side could not solve are listed, and the engine may have only so many.
    let summarise (allowed: float) (subject: string) (samples: DrawnPoint list) : CheckResult =
        let summary = List.map _.Point >> CheckedPoint.summarise "random" subject
        let undecided, decided = samples |> List.partition _.Point.Evidence.IsBlocked
        let settled = samples |> List.filter _.SimulatorSettles
        let unsolved = undecided |> List.filter _.SimulatorSettles
        let result = summary decided

        let share = Seeds.share "unsolved" allowed (unsolved, settled)

        { result with
            Verdict =
                if share.Error > allowed then
                    Verdict.Failed
                elif settled.IsEmpty && result.Verdict = Verdict.Passed then
                    Verdict.CouldNotRun
                else
                    result.Verdict
            Outcomes = CheckedPoint.countBy _.Outcome samples
            Measures = Array.append result.Measures [| share |]
            Findings = Array.append result.Findings (summary undecided).Findings
        }

/// Holds the exact method to the simulator on random loops. A seed names one loop, the same on every machine.
[<AbstractClass; Sealed>]
type Campaign =
    /// The loop file of a seed.
    static member LoopText(seed: int) : string =
        $"# The random loop of seed {seed}.\n"
        + Recipe.toToml (RandomLoop.ofSeed seed (Dice seed))

    static member internal Run(seed: int, count: int, options: GateOptions, predictor: Predictor) : GateResult =
        let isWrong (sample: CampaignPoints.DrawnPoint) =
            CheckedPoint.verdict sample.Point = Verdict.Failed

        CampaignPoints.summarise options.Tolerances["random", "unsolved"]
        |> Seeds.run options (seed, count) (CampaignPoints.ofSeed predictor options, isWrong)

    /// Checks the loops of `count` seeds from `seed` on, at five frequencies and beside each region's boundaries.
    static member Run(seed: int, count: int, options: GateOptions) : GateResult =
        Campaign.Run(seed, count, options, Predictor.engine)
