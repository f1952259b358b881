/// Runs the gate on a few points, with the engine or with a faulty predictor.
module internal Hosidf.Verification.Tests.Bench

open System
open System.Numerics
open Expecto
open Hosidf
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

let mapSteady (change: ResultPoint -> ResultPoint) : Answer -> Answer = Result.map change

/// The parts of a signal that a fault can change.
type Parts =
    {
        Harmonics: Complex[]
        Peak: float
        Rms: float
        Mean: float
        At: float -> float
    }

let mapSignals (change: string -> Parts -> Parts) : Answer -> Answer =
    let changed (signal: ResultSignal) =
        let parts =
            change
                signal.Key
                {
                    Harmonics = Array.ofSeq signal.Harmonics
                    Peak = signal.Peak
                    Rms = signal.Rms
                    Mean = signal.Mean
                    At = fun phase -> signal.At.Invoke phase
                }

        ResultSignal(
            parts.Harmonics,
            parts.Peak,
            parts.Rms,
            parts.Mean,
            Key = signal.Key,
            At = Func<float, float> parts.At,
            Uncertainty = signal.Uncertainty
        )

    mapSteady (fun steady -> steady.Copy(Signals = [ for signal in steady.Signals -> changed signal ]))

let mapHarmonics (change: string -> int -> Complex -> Complex) =
    mapSignals (fun name parts ->
        { parts with
            Harmonics = parts.Harmonics |> Array.mapi (fun index -> change name (index + 1))
        })

let underTest (loop: LoadedLoop) =
    LoopUnderTest.Of(loop, Predictor.engine, GateOptions())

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

/// The engine, with its stability verdicts changed.
let claiming change =
    { Predictor.engine with
        Stability = Predictor.engine.Stability >> change
    }
