namespace Hosidf.Verification

open System.Diagnostics
open Hosidf
open Hosidf.Analysis.Simulating
open Hosidf.Engine
open Hosidf.ReferenceSim

module internal Outcomes =
    /// What each side found at a point, in words.
    let ofBoth (answer: Answer) (simulated: SteadyStateResult) : string =
        let engine =
            match answer with
            | Ok point -> point.Status
            | Error(status, _) -> ResultNames.Of status

        $"engine {engine}, simulator {SimulatedResult.Status simulated.Outcome}"

/// What all random campaigns do alike.
module internal Seeds =
    /// Takes the samples of `count` seeds from `first` on, on all cores. `summarise` also gets the subject's name.
    let run
        (options: GateOptions)
        (first: int, count: int)
        (ofSeed: int -> 'Sample list, endsTheRun: 'Sample -> bool)
        (summarise: string -> 'Sample list -> CheckResult)
        : GateResult =
        let last = first + count - 1

        let job (seed: int) () =
            let clock = Stopwatch.StartNew()
            let samples = ofSeed seed
            samples, clock.Elapsed.TotalSeconds

        let samples, seconds =
            options.RunShard(List.map job [ first..last ], fst >> List.exists endsTheRun)
            |> List.unzip

        options.ResultOf
            [
                { summarise $"seeds {first} to {last}" (List.concat samples) with
                    Seconds = List.sum seconds
                }
            ]

    /// The share of some items in a whole, beside its limit.
    let share (name: string) (allowed: float) (part: 'Item list, whole: 'Item list) : Measure =
        {
            Name = name
            Error = float part.Length / float (max 1 whole.Length)
            Tolerance = System.Nullable allowed
        }
