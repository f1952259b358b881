/// The steady state under a sine that is not commensurate with the rate, from runs at near fractions of the rate.
module internal Hosidf.ReferenceSim.LongRun

/// A gap between two runs that is not worth a longer one.
[<Literal>]
let private AcceptedSpread = 1e-3

let private nearest = CommonPeriod.nearest true

/// How far the runs at other fractions lie from this one.
let private spread (run: CommonPeriod -> Result<SampledCycle, Halt>) (cycle: SampledCycle) (others: seq<CommonPeriod>) =
    lazy
        (others
         |> Seq.except [ cycle.Period ]
         |> Seq.choose (run >> Result.toOption)
         |> Seq.fold (fun worst other -> max worst (SampledCycle.distance cycle other)) 0.0)

/// The open loop's run and its spread. The jitter of the resets can ring a mode for longer than a fraction lasts, which
/// shorter fractions show.
let ofOpenLoop
    (run: CommonPeriod -> Result<SampledCycle, Halt>)
    (ratio: float)
    : Result<SampledCycle * Lazy<float>, Halt> =
    let phases = CommonPeriod.FewestPhases

    run (nearest ratio phases)
    |> Result.map (fun cycle -> cycle, spread run cycle (Seq.map (nearest ratio) [ phases / 2; phases / 4 ]))

/// The closed loop's run and its spread. It takes a fraction that follows the sine, and longer ones while the spread is
/// large.
let ofClosedLoop
    (run: CommonPeriod -> Result<SampledCycle, Halt>)
    (ratio: float)
    : Result<SampledCycle * Lazy<float>, Halt> =
    let rec refine (phases: int) =
        let fraction = nearest ratio phases

        let follows, isLast =
            CommonPeriod.follows ratio fraction, phases >= CommonPeriod.MostPhases

        if follows || isLast then
            run fraction
            |> Result.bind (fun cycle ->
                // The sine itself has no symmetry on the samples, so its resets may move on in another order.
                let others =
                    [
                        CommonPeriod.nearest false ratio phases
                        if not follows then
                            nearest ratio (phases / 4)
                    ]

                let gap = spread run cycle others

                if
                    cycle.Repeats
                    && 16 * phases <= CommonPeriod.MostPhases
                    && gap.Value > AcceptedSpread
                then
                    refine (4 * phases)
                else
                    Ok(cycle, gap))
        else
            refine (2 * phases)

    refine CommonPeriod.FewestPhases
