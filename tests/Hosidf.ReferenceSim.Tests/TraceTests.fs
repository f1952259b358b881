module Hosidf.ReferenceSim.Tests.TraceTests

open Expecto
open Hosidf.ReferenceSim
open Hosidf.ReferenceSim.Tests.Loops

[<Tests>]
let tests =
    testList
        "Trace"
        [
            test "a lag answers a sine from rest in closed form" {
                let trace =
                    Simulator.SineTrace(linear lag, Injection.OpenLoop, hertzOf 1.0, 20.0, 101, 3.0)

                Expect.equal (trace.Outcome, trace.Time.Length) (Outcome.Completed, 101) "outcome and samples"

                for k in 0..100 do
                    let t = 0.2 * float k
                    Check.near Check.rounding "time" t trace.Time[k]
                    Check.near Check.rounding "input" (3.0 * sin t) trace.Input[k]
                    Check.near Check.rounding "y" (1.5 * (sin t - cos t + exp -t)) trace.Y[k]
            }

            test "a step in the disturbance stays out of u" {
                let trace =
                    Simulator.StepTrace(linear integrator, Injection.Disturbance, 4.0, 9, -2.0)

                for t, u in Array.zip trace.Time trace.U do
                    Check.near Check.rounding "u" (2.0 - 2.0 * exp -t) u
            }

            test "each reset adds a sample with the value after the jump" {
                let trace = Simulator.SineTrace(pciPid, Injection.Reference, 1.0, 2.0, 50)
                Expect.equal trace.Time.Length (50 + trace.ResetTimes.Length) "samples"
                Expect.all (Array.pairwise trace.Time) (fun (earlier, later) -> later > earlier) "time rises"

                for time in trace.ResetTimes do
                    Check.near Check.rounding "m" 0.0 trace.M[Array.findIndex ((=) time) trace.Time]
            }

            test "a diverging trace stops, with finite samples" {
                let trace =
                    Simulator.SineTrace(linear (block 1.0 [] [ [| 1.0; -9.0 |] ]), Injection.Reference, 1.0, 100.0, 101)

                Expect.equal trace.Outcome Outcome.Diverged "outcome"
                Check.near 2.0 "the time at which exp(8 t) passes 1e120" 34.5 (Array.last trace.Time)
                Expect.all trace.Y System.Double.IsFinite "finite"
            }

            test "a step that diverges keeps the samples before it does" {
                let trace =
                    Simulator.StepTrace(linear (block 1.0 [] [ [| 1.0; -9.0 |] ]), Injection.Reference, 100.0, 101)

                Expect.equal trace.Outcome Outcome.Diverged "outcome"
                Check.near 2.0 "the time at which exp(8 t) passes 1e120" 34.5 (Array.last trace.Time)
                Check.near 1e-9 "y after a second" ((exp 8.0 - 1.0) / 8.0) trace.Y[1]
            }

            test "an ill-posed loop has no samples" {
                let trace =
                    Simulator.StepTrace(linear (Block.Constant -1.0), Injection.Reference, 1.0, 10)

                Expect.equal (trace.Outcome, trace.Time) (Outcome.IllPosed, [||]) "outcome and samples"
            }
        ]
