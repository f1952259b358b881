namespace Hosidf.Verification

/// Holds the conclusions on sampled loops with their resets to the simulator. Each loop is stable without them.
[<AbstractClass; Sealed>]
type StabilityCampaign =
    static member internal Run(seed: int, count: int, options: GateOptions, predictor: Predictor) : GateResult =
        // Every seventh random loop has a clock.
        let ofSeed (own: int) =
            let drawn = 7 * (own % 100_000_000)

            let loaded =
                Recipe.load $"random-{drawn}.toml" (Recipe.toToml (RandomLoop.ofSeed drawn (Dice drawn)))

            let save = $"hosidf verify --print-loop --seed {drawn} > {loaded.Source}"

            [
                for outcome, point in StabilityCheck.withResets (LoopUnderTest.Of(loaded, predictor, options)) ->
                    outcome,
                    { point with
                        Reproduce = save :: point.Reproduce
                    }
            ]

        let summarise (subject: string) (samples: (string * CheckedPoint) list) =
            { CheckedPoint.summarise "stability" subject (List.map snd samples) with
                Outcomes = CheckedPoint.countBy fst samples
            }

        Seeds.run options (seed, count) (ofSeed, snd >> CheckedPoint.verdict >> (=) Verdict.Failed) summarise

    /// Checks `count` random sampled loops, from that of `seed` on.
    static member Run(seed: int, count: int, options: GateOptions) : GateResult =
        StabilityCampaign.Run(seed, count, options, Predictor.engine)
