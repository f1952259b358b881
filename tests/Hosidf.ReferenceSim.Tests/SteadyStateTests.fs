module Hosidf.ReferenceSim.Tests.SteadyStateTests

open System
open System.Numerics
open Expecto
open Hosidf.ReferenceSim
open Hosidf.ReferenceSim.Tests.Loops

let private secondOrder =
    {
        A = [| [| 0.0; 1.0 |]; [| -1.0; -1.0 |] |]
        B = [| 0.0; 1.0 |]
        C = [| 1.0; 0.0 |]
        D = 0.0
        Gamma = [| 0.0; 1.0 |]
        After = unity
        Law = ZeroCrossingReset.Law
    }

/// From the MATLAB code of van Eijk, Heinen and Hosseini, at 1 rad/s.
let private publishedElements =
    let shaping = block 1.0 [ [| 2.0; 1.0 |] ] [ [| 0.2; 1.0 |] ]

    [
        "first order",
        fore 1.0 0.0,
        unity,
        [
            1, Complex(0.6660326518, -0.3339673482)
            3, Complex(0.09961959108, 0.03320653036)
        ]
        "shaped",
        fore 1.0 0.0,
        shaping,
        [
            1, Complex(0.4591304242, -0.1730433934)
            3, Complex(-0.1467532154, 0.01332976935)
        ]
        "two states", secondOrder, unity, [ 1, Complex(0.5550916315, -0.4449083685) ]
    ]

let private closedForms =
    testList
        "closed forms"
        [
            for gamma in [ 0.0; 0.6; -0.9 ] do
                test $"a Clegg integrator with gamma {gamma}" {
                    // On the first half period m = offset - cos t.
                    let offset = (1.0 - gamma) / (1.0 + gamma)
                    let m = (opened (Loop.Create(clegg gamma, unity)) (hertzOf 1.0)).M
                    Check.relative Check.rounding "H_1" (Complex(4.0 * offset / Math.PI, -1.0)) (m.Harmonic 1)
                    Check.relative Check.rounding "H_3" (Complex(4.0 * offset / Math.PI / 3.0, 0.0)) (m.Harmonic 3)
                    Check.relative 1e-10 "H_9999" (Complex(4.0 * offset / Math.PI / 9999.0, 0.0)) (m.Harmonic 9999)
                    Check.near Check.rounding "peak" (offset + 1.0) m.Peak
                    Check.near Check.rounding "RMS" (sqrt (offset * offset + 0.5)) m.Rms

                    for time in [ 0.01; 1.0; 3.14 ] do
                        Check.near Check.rounding "first half" (offset - cos time) (m.At time)

                        Check.near
                            Check.rounding
                            "second half, earlier"
                            (cos time - offset)
                            (m.At(time - 3.0 * Math.PI))
                }

            test "a Clegg integrator that is clocked once a period" {
                // Starting from zero at phase 0 gives m = 1 - cos t.
                let state =
                    Simulator
                        .SteadyState(
                            Loop.Create(clegg 0.0, unity),
                            Injection.OpenLoop,
                            hertzOf 1.0,
                            fixedResets = [| 0.0 |]
                        )
                        .State

                Expect.isFalse state.IsHalfWaveSymmetric "symmetry"
                Check.near Check.rounding "mean" 1.0 state.M.Mean
                Check.near Check.rounding "RMS" (sqrt 1.5) state.M.Rms
            }

            test "resets at 0 and pi are reported there" {
                let phases = (opened (Loop.Create(clegg 0.0, unity)) 7.0).ResetPhases
                Array.iter2 (Check.near Check.rounding "phase") [| 0.0; Math.PI |] phases
            }

            for hertz in [ 1.0; 100.0; 1000.0 ] do
                for name, clock in [ "triggered", None; "clocked", Some 2.5 ] do
                    test $"cglp-pid, {name}, matches the series solution at {hertz} Hz" {
                        let phases =
                            clock |> Option.map (fun phase -> [| phase; phase - Math.PI |]) |> Option.toObj

                        let state =
                            Simulator.SteadyState(cglpPid, Injection.Reference, hertz, fixedResets = phases).State

                        let expected = SeriesSolution.errorHarmonic cglpPid hertz clock

                        for order in [ 1; 3; 5; 101 ] do
                            Check.nearComplex
                                (1e-10 * state.E.Peak)
                                $"order {order}"
                                (expected order)
                                (state.E.Harmonic order)
                    }
        ]

let private outsideValues =
    testList
        "values computed elsewhere"
        [
            for name, element, shaping, harmonics in publishedElements do
                test $"the element: {name}" {
                    // A lag in C1 turns z, which Cr_n must not notice.
                    let state =
                        opened
                            { Loop.Create(element, unity) with
                                C1 = lag
                                Cs = shaping
                            }
                            (hertzOf 1.0)

                    for order, expected in harmonics do
                        Check.nearComplex 1e-10 $"Cr_{order}" expected (state.Cr.Harmonic order)
                }

            test "closed-example at 5 Hz, by SciPy" {
                let state = closed closedExample 5.0
                Check.relative 1e-10 "S_1" (Complex(0.001134343937923, 0.002393057076459)) (state.E.Harmonic 1)
                Check.relative 1e-8 "CS_7" (Complex(2.261679332089e-05, 2.902956939741e-05)) (state.U.Harmonic 7)
                Check.near 1e-8 "peak of u" 1.83301682 state.U.Peak

                Check.relative
                    1e-9
                    "L_3"
                    (Complex(1.407604718701, 0.5940167233024))
                    ((opened closedExample 5.0).Y.Harmonic 3)
            }
        ]

let private properties =
    testList
        "properties"
        [
            test "without symmetry, the mean and all orders add up to the waveform" {
                let state = closed pciPid 37.0
                let harmonics = [| for order in 1..3000 -> float order, state.E.Harmonic order |]
                Expect.isFalse state.IsHalfWaveSymmetric "symmetry"
                Expect.isGreaterThan (state.E.Harmonic 2).Magnitude (1e-6 * state.E.Peak) "an even harmonic"

                for phase in [ 0.0; 1.0; 4.0 ] do
                    let term (order, h: Complex) =
                        h.Magnitude * sin (order * phase + h.Phase)

                    Check.near
                        (1e-9 * state.E.Peak)
                        "value"
                        (state.E.Mean + Array.sumBy term harmonics)
                        (state.E.At(phase / Math.Tau / 37.0))

                let power = harmonics |> Array.sumBy (fun (_, h) -> h.Magnitude ** 2.0 / 2.0)
                Check.near (Check.rounding * state.E.Peak) "Parseval" (sqrt (state.E.Mean ** 2.0 + power)) state.E.Rms
            }

            test "each input obeys the loop's equations" {
                let loop =
                    { cglpPid with
                        C4 = block 1.0 [] [ corner 6000.0 ]
                    }

                let omega = Math.Tau * 60.0

                for injection in [ Injection.Reference; Injection.Disturbance; Injection.Noise ] do
                    let state = Simulator.SteadyState(loop, injection, 60.0, 2e-6).State
                    let at place = if injection = place then 2e-6 else 0.0
                    let e, y, u = state.E.Harmonic 1, state.Y.Harmonic 1, state.U.Harmonic 1

                    Check.relative
                        1e-11
                        "e"
                        (at Injection.Reference - response loop.C4 omega * (y + at Injection.Noise))
                        e

                    Check.relative 1e-11 "y" (response stage omega * (u + at Injection.Disturbance)) y
                    Check.relative 1e-11 "u" (response loop.C3 omega * state.M.Harmonic 1) u
            }

            for scale in [ 1e-5; 1e4 ] do
                test $"the answer does not depend on the units, scaled by {scale}" {
                    let faster (given: Block) gain =
                        let stretch =
                            Array.map (fun (p: float[]) ->
                                p |> Array.mapi (fun i c -> c * pown scale (i + 1 - p.Length)))

                        { given with
                            Gain = given.Gain * gain
                            Numerators = stretch given.Numerators
                            Denominators = stretch given.Denominators
                        }

                    let element = Element.FirstOrder(24.0 * Math.PI * scale, 0.0, 0.0)

                    let loop =
                        { pciPid with
                            Element = element
                            C3 = faster pciPid.C3 1e9
                            Plant = faster stage 1e-9
                        }

                    let original, scaled = closed pciPid 5.0, closed loop (5.0 * scale)
                    let tolerance = (original.ErrorEstimate + scaled.ErrorEstimate) * original.E.Peak
                    Expect.isLessThan scaled.ErrorEstimate 1e-11 "estimate"

                    Check.nearComplex
                        tolerance
                        "S_3, within the error estimates"
                        (original.E.Harmonic 3)
                        (scaled.E.Harmonic 3)
                }
        ]

[<Tests>]
let tests = testList "SteadyState" [ closedForms; outsideValues; properties ]
