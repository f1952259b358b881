/// What the approximate methods leave out. It is no fault of the engine, but it may not grow past its record.
module internal Hosidf.Verification.ModelErrors

open System
open Hosidf.Engine
open Hosidf.Formats.Results
open Hosidf.Formats.Tolerances
open Hosidf.ReferenceSim

[<Literal>]
let Kind = "model-error"

let methods: ClosedLoopMethod list =
    [
        ClosedLoopMethod.Zhang
        ClosedLoopMethod.Saikumar
        ClosedLoopMethod.DescribingFunction
    ]

let checkName (method: ClosedLoopMethod) : string = $"model-{ResultNames.Of method}"

/// An error below this is rounding, which differs between machines. It is recorded as 0.
[<Literal>]
let private Rounding = 1e-8

let private errors (method: ClosedLoopMethod) (predicted: Wave) (reference: Wave) =
    let first = Comparison.harmonic "first" 1 (predicted, reference)

    [
        first
        if method <> ClosedLoopMethod.DescribingFunction then
            // A loop that hardly resets has no third harmonic to be relative to.
            let third = Comparison.harmonic "third" 3 (predicted, reference)

            { third with
                Scale = max third.Scale (1e-6 * first.Scale)
            }
        Comparison.real reference.Name "peak" 0.0 (predicted.Peak.Value, reference.Peak.Value)
    ]

/// The check of one method on one loop, as a function of the frequency.
let check (trial: Trial) (method: ClosedLoopMethod) : float -> Point =
    let name = ResultNames.Of method
    let sweep = Trial.Sweep(trial.Loaded, trial.Options)

    let records =
        trial.Options.Tolerances.Recorded trial.Loaded
        |> Seq.filter (fun record -> record.Method = name && not trial.Options.IsRecording)
        |> Seq.map (fun record -> record.Measure, max record.Value Rounding)
        |> Map.ofSeq

    let evidence (hertz: float) =
        let simulated = trial.UnderReference hertz

        let prediction =
            ClosedLoopOptions(Method = method, Harmonics = trial.Harmonics)
            |> trial.Predictor.Closed trial.Loaded.Loop (Frequency.FromHertz hertz)

        match prediction with
        | _ when simulated.Outcome <> Outcome.Completed -> Inapplicable(Witness.noSteadyState simulated)
        | Error(status, reason) -> trial.Refusal(method, status, reason)
        | Ok predicted ->
            let limits = if List.contains hertz sweep then records else Map.empty

            errors method predicted.Waves.Head (Witness.closedLoop simulated.State).Waves.Head
            |> List.map (fun error ->
                { error with
                    Tolerance = limits.TryFind error.Measure
                })
            |> Compared

    fun hertz ->
        let at = $"--hz {Digits.shortest hertz} --json"

        let commands =
            [
                trial.Command("closed", $"{at} --method {name}")
                trial.Command("simulate", at)
            ]

        { trial.Point(checkName method, [ hertz ], evidence hertz, commands) with
            Input = "r"
        }

/// Up to three digits, and never down, with room for another machine's rounding.
let private roundedUp (error: float) =
    if error < 0.1 * Rounding then
        0.0
    else
        let unit = 10.0 ** (floor (log10 error) - 2.0)
        Digits.significant 3 (Math.Ceiling(error * 1.00001 / unit) * unit)

/// What a check measured, as records.
let records (loop: string) (result: CheckResult) : ModelError list =
    [
        for method in methods do
            if result.Name = checkName method then
                for measure in result.Measures ->
                    ModelError(loop, ResultNames.Of method, measure.Name, roundedUp measure.Error)
    ]
