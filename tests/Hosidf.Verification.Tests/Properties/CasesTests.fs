module Hosidf.Verification.Tests.CasesTests

open Expecto
open FsCheck
open Hosidf.Engine
open Hosidf.Verification
open Hosidf.Verification.Tests.Cases

[<Tests>]
let tests =
    testList
        "Generated cases"
        [
            test "a false property shrinks to a plain loop that keeps the cause" {
                let smallest = ref None

                let hasNoSensorFilter (case: Case) =
                    if not case.Recipe.C4.IsEmpty then
                        smallest.Value <- Some case

                    case.Recipe.C4.IsEmpty

                Expect.throws (fun () -> Check.One(config 40, Prop.forAll cases hasNoSensorFilter)) "it is false"
                let case = smallest.Value.Value
                let recipe = case.Recipe

                Expect.equal
                    (recipe.C4.Length, recipe.Cs, recipe.Gamma, recipe.CrossoverHz)
                    (1, [], [ 0.0 ], 1.0)
                    "loop"

                Expect.equal (case.Ratio, case.Input) (1.0, LoopInput.Reference) "input"
            }
        ]
