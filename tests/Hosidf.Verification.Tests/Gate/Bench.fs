/// Runs the gate on a few points, with the engine or with a faulty predictor.
module internal Hosidf.Verification.Tests.Bench

open Expecto
open Hosidf.Engine
open Hosidf.Formats.Loops
open Hosidf.Verification

let bundled = BundledLoops.Load

/// A bundled loop with a piece of its text replaced.
let edited (name: string) (before: string) (after: string) =
    let text = BundledLoops.Text name
    Expect.stringContains text before "the piece to replace"
    Recipe.load $"{name}.toml" (text.Replace(before, after))

let at (check: string) (hertz: float list) =
    GateOptions(Checks = [| check |], Frequencies = Array.ofList (List.map Frequency.FromHertz hertz))

let runWith (predictor: Predictor) (loop: LoadedLoop) (options: GateOptions) =
    Gate.Run([ loop ], options, predictor).Checks |> Seq.exactlyOne

let run = runWith Predictor.engine

let expect (verdict: Verdict) (result: CheckResult) =
    let findings = result.Findings |> Seq.map _.Message |> String.concat "\n"
    Expect.equal result.Verdict verdict $"{result.Name} on {result.Subject}. {result.Reason}\n{findings}"

let mapWaves (change: Wave -> Wave) (prediction: Prediction) : Prediction =
    prediction
    |> Result.map (fun steady ->
        { steady with
            Waves = List.map change steady.Waves
        })

let mapHarmonics change =
    mapWaves (fun wave ->
        { wave with
            Harmonic = fun order -> change wave.Name order (wave.Harmonic order)
        })

/// The engine, with its open-loop answers changed.
let inOpenLoop change =
    { Predictor.engine with
        Open = fun loop frequency count -> Predictor.engine.Open loop frequency count |> change loop frequency
    }

/// The engine, with the answers of one closed-loop method changed.
let inMethod (method: ClosedLoopMethod) change =
    { Predictor.engine with
        Closed =
            fun loop frequency options ->
                let right = Predictor.engine.Closed loop frequency options

                if options.Method = method then
                    change loop frequency options right
                else
                    right
    }

let inExact change =
    inMethod ClosedLoopMethod.Exact (fun _ _ _ -> change)
