namespace Hosidf.Verification

open System.Collections.Generic
open Hosidf.Verification.TruthChecks

/// Measures random plants as a lab would, and holds what the engine makes of each table to the simulator on the true
/// plant. A seed names one loop, the same on every machine.
[<AbstractClass; Sealed>]
type MeasuredCampaign =
    static let having (verdict: Verdict) =
        List.filter (fun (sample: Sample) -> CheckedPoint.verdict sample.Point = verdict)

    static let summarise (options: GateOptions) (subject: string) (samples: Sample list) =
        let allowed (key: string) = options.Tolerances["random", key]
        let summary = List.map _.Point >> CheckedPoint.summarise "true-plant" subject
        let loops = List.distinctBy (fun (sample: Sample) -> sample.Seed)
        let verdicts, values = samples |> List.partition _.Claim.IsStability

        let wrong, withheld =
            having Verdict.Failed verdicts, having Verdict.CouldNotRun verdicts

        let outside, unanswered =
            having Verdict.Failed values, having Verdict.CouldNotRun values

        let answered = outside @ having Verdict.Passed values

        let shares =
            [|
                Seeds.share "wrong verdicts" 0.0 (loops wrong, loops samples), wrong
                Seeds.share "withheld verdicts" (allowed "withheld") (withheld, loops samples), withheld
                Seeds.share "outside the uncertainty" (allowed "outside") (outside, answered), outside
                Seeds.share "unanswered points" (allowed "unanswered") (unanswered, unanswered @ answered), unanswered
            |]

        let isPast (share: Measure, _) = share.Share > 1.0

        { summary samples with
            Verdict =
                if Array.exists isPast shares then Verdict.Failed
                elif samples.IsEmpty then Verdict.CouldNotRun
                else Verdict.Passed
            Outcomes = CheckedPoint.countBy _.Outcome samples
            Measures = Array.map fst shares
            Reason = ""
            Findings =
                List.ofArray shares
                |> List.sortBy (isPast >> not)
                |> Seq.collect (fun (_, behind) -> (summary behind).Findings)
                |> Array.ofSeq
        }

    /// The names and the texts of a seed's files: the loop, its table, and the loop with the true plant.
    static member Files(seed: int, options: GateOptions) : IReadOnlyList<KeyValuePair<string, string>> =
        (MeasuredLoop.ofSeed seed (Dice seed) options.Cancellation).Files.Value
        |> List.map KeyValuePair
        |> Array.ofList
        :> _

    static member internal Run(seed: int, count: int, options: GateOptions, predictor: Predictor) : GateResult =
        let isWrong (sample: Sample) =
            sample.Claim.IsStability && sample.Point.Evidence.IsContradicted

        Seeds.run options (seed, count) (ofSeed predictor options, isWrong) (summarise options)

    /// Checks the loops of `count` seeds from `seed` on: their stability, and three frequencies round the crossover.
    /// Each seed also gives one recording, which holds `frf` and `fit` to the truth.
    static member Run(seed: int, count: int, options: GateOptions) : GateResult =
        options.ResultOf
            [
                if options.Wants "true-plant" then
                    yield! MeasuredCampaign.Run(seed, count, options, Predictor.engine).Checks
                if options.Wants "recordings" then
                    yield! (RecordingsCampaign.run (fun recorded -> recorded.Estimate()) options (seed, count)).Checks
            ]
