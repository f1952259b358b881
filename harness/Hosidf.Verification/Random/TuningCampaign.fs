namespace Hosidf.Verification

open System
open Hosidf.Analysis.Tuning
open Hosidf.Engine
open Hosidf.Formats.Loops

/// A random measured loop with a gain and a lead to tune, under a limit that it keeps as it is.
module internal TuningProblems =
    /// The limit lies this far above the start's pseudo-sensitivity.
    let private room = 1.1

    let private parameters = [ LoopParameter("k", "1"); LoopParameter("shift", "1") ]

    let private withTuning (crossover: float) (band: float list) (bound: float) (loaded: LoadedLoop) =
        let document = loaded.Document
        let blocks = Collections.Generic.Dictionary document.Blocks
        let c3 = (blocks["c3"] :?> ExpressionBlock).Expression
        let hertz = Decimals.shortest crossover
        blocks["c3"] <- ExpressionBlock $"k * lead({hertz} / shift, {hertz} * shift) * {c3}"

        let tune =
            TuneText(
                Minimise = CriterionText(Peak = "e", Input = "d"),
                Limits = [| CriterionText(Peak = "e", Max = Decimals.shortest bound) |],
                Vary = [| RangeText("k", "0.3", "3"); RangeText("shift", "0.5", "2") |]
            )

        LoopDocument(
            Name = loaded.Name,
            BandHz = (band |> List.map Decimals.shortest |> Array.ofList),
            Parameters = Array.append (Array.ofSeq document.Parameters) (Array.ofList parameters),
            Blocks = blocks,
            Reset = document.Reset,
            Sampling = document.Sampling,
            Tune = tune
        )
        |> loaded.With

    /// The problem on the table and on the true plant, unless the loop as it is fails the check on either.
    let ofLoop (loop: MeasuredLoop) (options: GateOptions) : (LoadedLoop * LoadedLoop) option =
        let crossover, measured = loop.Truth.Recipe.CrossoverHz, loop.Loaded.Band
        let truth = loop.Truth.Model.Loaded

        let band =
            [
                max (crossover / 5.0) measured.From.Hertz
                List.min [ 3.0 * crossover; measured.To.Hertz; truth.Band.To.Hertz ]
            ]

        let startOf (loaded: LoadedLoop) =
            CheckedLoop.Of(withTuning crossover band 1e9 loaded, options.Cancellation).Design

        if not loop.Truth.IsStable || band[0] >= band[1] then
            None
        else
            match List.map startOf [ loop.Loaded; truth ] with
            | starts when List.forall (fun (start: TunedDesign) -> start.IsFeasible) starts ->
                let peak = starts |> List.map (fun start -> start.Limits[0].Value) |> List.max
                let tuning = withTuning crossover band (Decimals.significant 3 (room * peak))
                Some(tuning loop.Loaded, tuning truth)
            | _ -> None

/// Tunes random measured loops, and holds each result to the check, to its start, and to the same tuning on the true
/// plant. A seed names the loop of the measured campaign.
[<AbstractClass; Sealed>]
type TuningCampaign =
    /// The goal may be this much worse than on the true plant.
    static let allowed = 0.05

    static let judge (options: GateOptions) (measured: LoadedLoop, truth: LoadedLoop) =
        let tune (loaded: LoadedLoop) =
            let tuned =
                TunedLoop.Find(loaded, TuningOptions(Effort = 0.3), options.Cancellation)

            options.Cancellation.ThrowIfCancellationRequested()
            tuned

        let cost (design: TunedDesign) =
            design.Goal |> Option.ofObj |> Option.fold (fun _ goal -> goal.Value) infinity

        let passes (document: LoopDocument) =
            CheckedLoop.Of(measured.With document, options.Cancellation).Design.IsFeasible

        let tuned = tune measured
        let found, best = cost tuned.Result.Best, cost (tune truth).Result.Best

        let rivalFails =
            match Option.ofNullable tuned.Rival, tuned.Result.Rival with
            | Some(struct (document, _)), NonNull rival -> rival.IsFeasible && not (passes document)
            | _ -> false

        if not (passes tuned.Document) || rivalFails then
            "fails the check", Contradicted "A result of the tuning does not pass the check."
        elif found > cost (nonNull tuned.Result.Start) then
            "worse than the start", Contradicted "The tuned loop is worse than the start."
        elif found > (1.0 + allowed) * best then
            "short of the true plant's",
            Contradicted $"The goal is {Decimals.brief found}, and {Decimals.brief best} on the true plant."
        else
            (if tuned.IsImproved then "improved" else "kept the start"), Confirmed

    /// Tunes the loops of `count` seeds from `seed` on, as far as they are feasible as they are.
    static member Run(seed: int, count: int, options: GateOptions) : GateResult =
        let ofSeed (own: int) =
            let loop = MeasuredLoop.ofSeed own (Dice own) options.Cancellation

            let outcome, evidence =
                match TuningProblems.ofLoop loop options with
                | Some problems -> judge options problems
                | None -> "no feasible start", Inapplicable "The loop as it is does not pass the check."

            [
                outcome,
                {
                    Loop = loop.Loaded.Source
                    Hertz = None
                    Input = "d"
                    Evidence = evidence
                    Reproduce = [ $"hosidf verify --tuning 1 --seed {own}" ]
                }
            ]

        let summarise (subject: string) (samples: (string * CheckedPoint) list) =
            { CheckedPoint.summarise "tuning" subject (List.map snd samples) with
                Outcomes = CheckedPoint.countBy fst samples
            }

        Seeds.run options (seed, count) (ofSeed, snd >> _.Evidence.IsContradicted) summarise
