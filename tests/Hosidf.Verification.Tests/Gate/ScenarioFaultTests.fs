/// Each fault in a scenario is caught, on a loop on which the engine itself passes.
module Hosidf.Verification.Tests.ScenarioFaultTests

open System.IO
open Expecto
open Hosidf.Analysis.Scenarios
open Hosidf.Engine
open Hosidf.Formats.Loops
open Hosidf.Verification
open Hosidf.Verification.Tests.Bench

let private stored (name: string) =
    File.ReadAllText $"{__SOURCE_DIRECTORY__}/../../data/scenarios/{name}.toml"

let private limited = (stored "motor-limited").Replace("= false", "= true")
let private move = (stored "motor").Split("[scenarios.standstill]")[0]

let private standstill =
    $"""{move.Split("[scenarios.move]")[0]}[scenarios.still]{(stored "motor").Split("[scenarios.standstill]")[1]}"""

let private verdictOf (predict: ResetLoop -> LoopScenario -> GateOptions -> ScenarioCheck.RunReport) (text: string) =
    ScenarioCheck.checkWith predict (underTest (Recipe.load "loop.toml" text))
    |> CheckedPoint.summarise "scenario" "loop.toml"

/// The engine, on a file with a piece of its text replaced.
let private misreading (text: string) (before: string, after: string) =
    Expect.stringContains text before "the piece to replace"

    fun (_: ResetLoop) (given: LoopScenario) ->
        let other =
            LoopScenario.Of(Recipe.load "other.toml" (text.Replace(before, after)), given.Name, ScenarioFiles())[0]

        ScenarioCheck.engine other.Loop other

let private inFigure (name: string) (change: float option -> float option) (loop: ResetLoop) (given: LoopScenario) =
    ScenarioCheck.engine loop given
    >> fun claim ->
        { claim with
            Figures = Map.change name change claim.Figures
        }

let private faults =
    [
        "no anti-windup", limited, misreading limited ("= true", "= false")
        "no encoder", limited, misreading limited ("5e-09", "0")
        "a limit that is 0.01% high", limited, misreading limited ("99.9", "99.91")
        "a lead that is a hundredth of a sample long", move, misreading move ("lead = 0.00025", "lead = 0.00025125")
        "a snap that is 0.1% high", move, misreading move ("1600000.0", "1601600.0")
        "a gamma of 0.001", move, misreading move ("gamma = 0", "gamma = 0.001")
        "a window that is a sample long", move, misreading move ("window = 0.005", "window = 0.005125")
        "MSD over N - 1", move, inFigure "msd" (Option.map ((*) (sqrt (40.0 / 39.0))))
        "settling a sample late", move, inFigure "settling" (Option.map ((+) 1.25e-4))
        "no overshoot", move, inFigure "overshoot" (fun _ -> None)
        "a disturbance that is 4% strong", standstill, misreading standstill ("rms = 0.05", "rms = 0.052")
        "an error that hides in its standard error",
        standstill,
        (fun loop given ->
            inFigure "rmsError" (Option.map ((*) 1.2)) loop given
            >> fun claim ->
                { claim with
                    Figures = claim.Figures.Add("standardError", 1.0)
                })
    ]

[<Tests>]
let tests =
    testList
        "Seeded faults in scenarios"
        [
            test "the engine passes" {
                for text in [ limited; move; standstill ] do
                    verdictOf ScenarioCheck.engine text |> expect Verdict.Passed
            }

            for fault, text, predict in faults do
                test fault { verdictOf predict text |> expect Verdict.Failed }

            test "a scenario that cannot be read is no pass" {
                verdictOf ScenarioCheck.engine (move.Replace("seconds = 0.25", "seconds = 0.01"))
                |> expect Verdict.CouldNotRun
            }

            test "random scenarios pass" {
                ScenarioCampaign.Run(1, 10, GateOptions()).Checks[0] |> expect Verdict.Passed
            }
        ]
