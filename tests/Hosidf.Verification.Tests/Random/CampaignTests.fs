module Hosidf.Verification.Tests.CampaignTests

open Expecto
open Hosidf.Engine
open Hosidf.Formats.Tolerances
open Hosidf.ReferenceSim
open Hosidf.Verification
open Hosidf.Verification.Tests.Bench

let private campaign (predictor: Predictor) (seed: int) (count: int) =
    Campaign.Run(seed, count, GateOptions(), predictor).Checks[0]

[<Tests>]
let tests =
    testList
        "Campaign"
        [
            test "the dice give the published SplitMix64 sequence" {
                // From the seed 0 it starts 0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4, 0x06C45D188009454F.
                let dice = Dice 0
                Expect.equal [ for _ in 1..3 -> dice.Below 0x1000000 ] [ 0xE220A8; 0x6E789E; 0x06C45D ] "top bits"
            }

            test "the loops use every block, negative gamma, two reset states and the whole range of crossovers" {
                let recipes = [ for seed in 1..60 -> RandomLoop.ofSeed seed (Dice seed) ]

                let features: (string * (Recipe -> bool)) list =
                    [
                        "every block", (fun r -> r.C2.IsSome && not (List.contains [] [ r.C1; r.C3; r.C4; r.Cs ]))
                        "negative gamma", (fun r -> r.Gamma.Head < 0.0)
                        "two reset states", (fun r -> r.Gamma.Length = 2)
                        "lightly damped modes", (fun r -> r.Plant |> List.exists _.IsMode)
                        "slow", (fun r -> r.CrossoverHz < 0.3)
                        "fast", (fun r -> r.CrossoverHz > 2000.0)
                    ]

                for name, has in features do
                    Expect.exists recipes has name

                let delayed =
                    recipes |> List.filter (fun r -> r.Plant @ r.C4 |> List.exists _.IsDelay)

                Expect.hasLength delayed 30 "half have a delay"
            }

            test "a quick subset is solved, and agrees to 1e-8" {
                let result = campaign Predictor.engine 2 20

                expect Verdict.Passed result
                Expect.isGreaterThan result.Compared (4 * 20) "most of the five points of each loop"
            }

            // A stable orbit with two resets is passed by. Its resets all but turn the trigger back, and it has no dip.
            for seed, hertz, periods, resets in [ 73, 9.4030030535, 11, 26; 125, 7000.73989543, 7, 18 ] do
                test $"both sides end where a plain run of seed {seed} does" {
                    let loop = Recipe.load "saved.toml" (Campaign.LoopText seed)
                    let model = Hosidf.Analysis.Simulating.SimulatorModel.Of(loop).Loop
                    let seconds = float (20 * periods) / hertz
                    let plain = Simulator.SineTrace(model, Injection.Reference, hertz, seconds, 2)

                    let late = plain.ResetTimes |> Array.filter (fun time -> time > 0.95 * seconds)

                    let engine = ClosedLoop.Solve(loop.Loop, Frequency.FromHertz hertz)

                    Expect.hasLength late resets "the plain run"
                    Expect.equal (engine.Periods, engine.ResetPhases.Count) (periods, resets) "the engine"
                    runWith Predictor.engine loop (at "exact" [ hertz ]) |> expect Verdict.Passed
                }

            test "a miss can be reproduced from the printed loop file" {
                let fault = inExact (mapHarmonics (fun _ _ value -> value * 1.000001))
                let finding = (campaign fault 3 1).Findings[0]
                let loop = Recipe.load "saved.toml" (Campaign.LoopText 3)
                let again = runWith fault loop (at "exact" [ finding.Hertz.Value ])

                Expect.equal finding.Reproduce[0] "hosidf verify --print-loop --seed 3 > random-3.toml" "command"
                Expect.contains (again.Findings |> Seq.map _.Miss) finding.Miss "the same values"
            }

            test "one steady state that the engine denies fails it, however many points may stay unsolved" {
                let lenient =
                    GateOptions(Tolerances = ToleranceFile.Parse("version = 1\nrandom.unsolved = 0.9", "lenient.toml"))

                let verdict (status: ResponseStatus) =
                    let fault =
                        inMethod ClosedLoopMethod.Exact (fun _ _ options right ->
                            if options.Input = LoopInput.Noise then
                                Error(status, "No.")
                            else
                                right)

                    Campaign.Run(3, 1, lenient, fault).Verdict

                Expect.equal (verdict ResponseStatus.NotSolved) Verdict.Passed "unsolved"
                Expect.equal (verdict ResponseStatus.Unstable) Verdict.Failed "unstable"
            }

            test "both sides of a region's boundary are probed" {
                let probed = System.Collections.Concurrent.ConcurrentBag<float>()

                let watching =
                    { inMethod ClosedLoopMethod.Exact (fun _ frequency _ right ->
                          probed.Add frequency.Hertz
                          right) with
                        Regions = fun _ grid _ -> [ grid.Head, grid[10] ], []
                    }

                let boundary =
                    (Recipe.load "saved.toml" (Campaign.LoopText 3)).Band.Grid(25).[10].Hertz

                campaign watching 3 1 |> expect Verdict.Passed

                for side in [ 0.9999; 1.0001 ] do
                    Expect.exists probed (fun hertz -> abs (hertz / boundary - side) < 1e-9) $"{side}"
            }

            test "too many unsolved points fail it" {
                campaign (inExact (fun _ -> Error(ResponseStatus.NotSolved, "Lost."))) 3 1
                |> expect Verdict.Failed
            }
        ]
