/// Proof that the gate can fail: each fault is caught at a point where the engine itself passes.
module Hosidf.Verification.Tests.SeededFaultTests

open System.Numerics
open Expecto
open Hosidf.Engine
open Hosidf.Verification
open Hosidf.Verification.Tests.Bench

let private argCsOnce =
    inOpenLoop (fun loop frequency ->
        let angle = (loop.Cs.ResponseAt frequency).Phase
        mapHarmonics (fun _ order value -> value * Complex.FromPolarCoordinates(1.0, float (1 - order) * angle)))

/// Delta_q is a factor of all that the resets add to the base-linear response.
let private signOfDeltaQ =
    inOpenLoop (fun loop frequency ->
        let element = loop.Reset

        let cr =
            element.C[0] * element.B[0]
            / Complex(-element.A[0].[0], frequency.RadiansPerSecond)
            + element.D

        let block (system: LinearSystem) = system.ResponseAt frequency
        let l = block loop.C1 * (cr + block loop.C2) * block loop.C3 * block loop.Plant

        mapHarmonics (fun name order value ->
            if order > 1 then
                -value
            else
                2.0 * (if name = "cr" then cr else l) - value))

/// S_1 = 1 / (1 + L_o), with L_o as Theorem 2 prints it.
let private c4Dropped =
    inMethod ClosedLoopMethod.Zhang (fun loop frequency options ->
        mapHarmonics (fun name order value ->
            if (name, order, options.Input) = ("e", 1, LoopInput.Reference) then
                1.0 / (1.0 + (1.0 / value - 1.0) / loop.C4.ResponseAt frequency)
            else
                value))

let private answeredBy (other: ClosedLoopMethod) (method: ClosedLoopMethod) =
    inMethod method (fun loop frequency options _ ->
        ClosedLoopOptions(Method = other, Input = options.Input, Harmonics = options.Harmonics)
        |> Predictor.engine.Closed loop frequency)

let private gammaOne = answeredBy ClosedLoopMethod.Saikumar ClosedLoopMethod.Zhang

let private scaled (factor: float) =
    mapHarmonics (fun _ _ value -> value * factor)

let private onePpm = scaled (1.0 + 1e-6)

let private onlyUnder (input: LoopInput) =
    inMethod ClosedLoopMethod.Exact (fun _ _ options -> if options.Input = input then onePpm else id)

let private inSignals change = inExact (mapSignals (fun _ -> change))

let private regions change =
    { Predictor.engine with
        Regions =
            fun loop grid token ->
                let found, undecided = Predictor.engine.Regions loop grid token
                change found, undecided
    }

let private faults =
    [
        "arg Cs in place of n arg Cs", argCsOnce, "shaped-cglp-pid", "open", [ 50.0 ]
        "the sign of Delta_q", signOfDeltaQ, "open-example", "open", [ 4.0 ]
        "C4 dropped from L_o", c4Dropped, "sensor-filter", "zhang", [ 50.0 ]
        "Gamma left at 1", gammaOne, "cglp-pid", "zhang", [ 100.0 ]
        "Gamma in saikumar",
        answeredBy ClosedLoopMethod.Zhang ClosedLoopMethod.Saikumar,
        "cglp-pid",
        "saikumar",
        [ 100.0 ]
        "1e-6 in df", inMethod ClosedLoopMethod.DescribingFunction (fun _ _ _ -> onePpm), "sore", "df", [ 100.0 ]
        "1e-6 in Theorem 1", inOpenLoop (fun _ _ -> onePpm), "cglp-pid", "open", [ 100.0 ]
        "1e-6 in exact", inExact onePpm, "cglp-pid", "exact", [ 100.0 ]
        "1e-6 in exact under d alone", onlyUnder LoopInput.Disturbance, "cglp-pid", "exact", [ 100.0 ]
        "1e-6 in exact under n alone", onlyUnder LoopInput.Noise, "cglp-pid", "exact", [ 100.0 ]
        "1e-6 in zhang", inMethod ClosedLoopMethod.Zhang (fun _ _ _ -> onePpm), "cglp-pid", "zhang", [ 100.0 ]
        "harmonics that are not numbers", inExact (scaled nan), "cglp-pid", "exact", [ 100.0 ]
        "even harmonics left out",
        inExact (mapHarmonics (fun _ order value -> value * float (order % 2))),
        "pci-pid",
        "exact",
        [ 37.0 ]
        "a peak off by 1e-5", inSignals (fun x -> { x with Peak = 1.00001 * x.Peak }), "cglp-pid", "exact", [ 100.0 ]
        "an RMS off by 1e-6", inSignals (fun x -> { x with Rms = 1.000001 * x.Rms }), "cglp-pid", "exact", [ 100.0 ]
        "a pair of resets missed",
        inExact (mapSteady (fun steady -> steady.Copy(ResetPhases = (Array.ofSeq steady.ResetPhases)[2..]))),
        "pci-pid",
        "exact",
        [ 1.0 ]
        "a steady state denied", inExact (fun _ -> Error(ResponseStatus.Unstable, "")), "cglp-pid", "exact", [ 100.0 ]
        "the true resets in place of the clock",
        answeredBy ClosedLoopMethod.Exact ClosedLoopMethod.Zhang,
        "cglp-pid",
        "zhang",
        [ 100.0 ]
        "a region missed", regions (fun _ -> []), "pci-pid", "resets", [ 30.0; 50.0 ]
        "a boundary 0.1% low", regions (List.map (fun (a, b) -> a, 0.999 * b)), "pci-pid", "resets", [ 30.0; 50.0 ]
        "a boundary 0.1% high", regions (List.map (fun (a, b) -> a, 1.001 * b)), "pci-pid", "resets", [ 30.0; 50.0 ]
        "a stable loop called unstable",
        claiming (fun claims ->
            { claims with
                BaseLinear = StabilityVerdict.Unstable
            }),
        "cglp-pid",
        "stability",
        [ 100.0 ]
        "a model error that grew",
        inMethod ClosedLoopMethod.DescribingFunction (fun _ _ _ -> scaled 1.2),
        "cglp-pid",
        "model-df",
        [ 100.0 ]
    ]

[<Tests>]
let tests =
    testList
        "Seeded faults"
        [
            for fault, predictor, loop, check, hertz in faults do
                test fault {
                    run (bundled loop) (at check hertz) |> expect Verdict.Passed
                    runWith predictor (bundled loop) (at check hertz) |> expect Verdict.Failed
                }

            test "a fault passes on a loop that lacks its block, so it is the fault that is caught" {
                runWith argCsOnce (bundled "cglp-pid") (at "open" [ 50.0 ])
                |> expect Verdict.Passed

                runWith c4Dropped (bundled "cglp-pid") (at "zhang" [ 50.0 ])
                |> expect Verdict.Passed
            }

            test "a diverging loop that is certified" {
                let loop = edited "cglp-pid" "kp = 35.7" "kp = -35.7"
                let options = at "stability" [ 100.0 ]

                let certifying change =
                    runWith (claiming change) loop options |> expect Verdict.Failed

                run loop options |> expect Verdict.Passed

                certifying (fun claims ->
                    { claims with
                        BaseLinear = StabilityVerdict.Certified
                    })

                certifying (fun claims ->
                    { claims with
                        HBeta = StabilityVerdict.Certified
                    })
            }

            test "a failure names the place, both values, the tolerance and the command" {
                let fault =
                    mapHarmonics (fun name order value -> if (name, order) = ("y", 3) then -value else value)

                let finding =
                    (runWith (inExact fault) (bundled "cglp-pid") (at "exact" [ 100.0 ])).Findings[0]

                let miss = finding.Miss.Value

                Expect.stringStarts finding.Message "cglp-pid at 100 Hz, input " "place"
                Expect.isMatch finding.Message "signal y, harmonic 3: predicted .+j, simulated .+j; .* 1e-8" "values"
                Expect.isLessThan (miss.Predicted + miss.Reference).Magnitude 1e-10 "the value is the negated one"
                Expect.equal finding.Reproduce[0] "hosidf verify cglp-pid --check exact --hz 100" "command"
            }
        ]
