module Hosidf.ReferenceSim.Tests.SimulatorTests

open System
open System.Threading
open Expecto
open Hosidf.ReferenceSim
open Hosidf.ReferenceSim.Tests.Loops

let private mistakes =
    [
        "frequency", cglpPid, 0.0
        "C3 has more zeros than poles",
        { cglpPid with
            C3 = block 1.0 [ corner 1.0 ] []
        },
        1.0
        "denominator of C1 is zero",
        { cglpPid with
            C1 = block 1.0 [] [ [| 0.0 |] ]
        },
        1.0
        "gain of Cs", { cglpPid with Cs = Block.Constant nan }, 1.0
        "delay of the plant",
        { cglpPid with
            Plant = { stage with Delay = -1.0 }
        },
        1.0
        "one entry for each state",
        { cglpPid with
            Element = { clegg 0.0 with Gamma = [||] }
        },
        1.0
        "faster than the input", cglpPid, 1e-20
    ]

[<Tests>]
let tests =
    testList
        "Simulator"
        [
            for message, loop, hertz in mistakes do
                test $"refuses with '{message}'" {
                    Expect.throwsC (fun () -> closed loop hertz |> ignore) (fun error ->
                        Expect.isTrue (error :? ArgumentException) "type"
                        Expect.stringContains error.Message message "message")
                }

            test "stops when cancelled" {
                let run () =
                    Simulator.SteadyState(cglpPid, Injection.Reference, 1.0, cancellation = CancellationToken true)

                Expect.throwsT<OperationCanceledException> (run >> ignore) "cancellation"
            }

            test "threads that share a result get the same bits as one alone" {
                let read (state: SteadyState) order =
                    state.U.Harmonic order, state.U.Peak, state.E.At(float order)

                let orders = [| 1..200 |]

                Expect.equal
                    (Array.Parallel.map (read (closed pciPid 5.0)) orders)
                    (Array.map (read (closed pciPid 5.0)) orders)
                    "figures"
            }
        ]
