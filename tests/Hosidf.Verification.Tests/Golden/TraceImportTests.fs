module Hosidf.Verification.Tests.Golden.TraceImportTests

open System
open System.IO
open System.Numerics
open System.Text
open Expecto
open Hosidf.Engine
open Hosidf.Formats.Golden
open Hosidf.Formats.Loops
open Hosidf.Measurements
open Hosidf.Measurements.Files
open Hosidf.Verification.Golden

let private trueHertz = 97.3

let private phase (k: int) =
    Math.Tau * trueHertz * float k / 1e4 + 0.7

let private error (phase: float) =
    0.1 + 0.8 * sin (phase - 0.5) + 0.2 * sin (3.0 * phase + 1.0)

/// An excitation of 3 um, and an error in nm with a transient.
let private clean =
    Array.init 6000 (fun k -> 3.0 * sin (phase k), 3e3 * (error (phase k) + 2.0 * exp (-float k / 150.0)))

let private import (statedHertz: float) (rows: (float * float)[]) =
    let text =
        "r (um),e (nm)\n"
        + String.Join('\n', rows |> Array.map (fun (r, e) -> $"%.9g{r},%.9g{e}"))

    let request =
        TraceRequest(
            Name = "t",
            Loop = BundledLoops.Load "pid",
            Input = LoopInput.Reference,
            Frequency = Frequency.FromHertz statedHertz,
            Resolution = 0.0,
            Amplitude = 3e-6,
            Timing = Timing(RateHz = 1e4),
            Channels = [| ChannelRequest("excitation", "r", null); ChannelRequest("e", "e", null) |]
        )

    let statement =
        {
            Provenance = Provenance.Simulated
            Rig = "formula"
            Date = Nullable(DateOnly(2025, 1, 1))
        }

    (TraceImport.trace (new MemoryStream(Encoding.ASCII.GetBytes text)) "f.csv" request statement TraceSet.Bundled)
        .Trace

let private withError (change: int -> float -> float) =
    clean |> Array.mapi (fun k (r, e) -> r, change k e)

let private withExcitation (change: int -> float -> float) =
    clean |> Array.mapi (fun k (r, e) -> change k r, e)

let private near (tolerance: float) (actual: float) (expected: float) (what: string) =
    Expect.floatClose { absolute = tolerance; relative = 0.0 } actual expected what

let private silence = Array.create 2500 (0.0, 0.0)

[<Tests>]
let tests =
    testList
        "TraceImport"
        [
            for name, rows in [ "alone", clean; "between silences", Array.concat [ silence; clean; silence ] ] do
                test $"the true frequency, harmonics and waveform of a known signal, {name}" {
                    let trace = import 97.0 rows
                    let signal = trace.Signals["e"]
                    near 1e-6 trace.Excitation.Frequency.Hertz trueHertz "frequency"
                    near 1e-12 trace.Excitation.Amplitude 3e-6 "amplitude"

                    for order, size, angle in [ 1, 0.8, -0.5; 2, 0.0, 0.0; 3, 0.2, 1.0; 9, 0.0, 0.0 ] do
                        let miss = signal.Harmonics.[order - 1] - Complex.FromPolarCoordinates(size, angle)

                        near 2e-7 miss.Magnitude 0.0 $"harmonic {order}"

                    // A straight line between samples is off by at most h^2 / 8 times the second derivative.
                    for point, value in Seq.indexed signal.Waveform do
                        near 1.3e-3 value (error (Math.Tau * float point / 100.0)) "waveform"
                }

            test "white noise of RMS s over N samples gives the standard error 2 s / sqrt N" {
                let random = Random 1

                let trace =
                    import 97.0 (withError (fun _ e -> e + 30.0 * sqrt 12.0 * (random.NextDouble() - 0.5)))

                let expected = 2.0 * 0.01 / sqrt (float trace.Excitation.Periods * 1e4 / trueHertz)
                near (0.1 * expected) (trace.Signals["e"].Uncertainty.Harmonics |> Seq.average) expected "uncertainty"
            }

            for step in [ 2000.0; 500.0; 100.0; 10.0 ] do
                test $"a peak that is flat in steps of {step} nm is not taken for clipping" {
                    let trace = import 97.0 (withError (fun _ e -> step * round (e / step)))

                    near (2.0 / Math.PI * step / 3e3) trace.Signals.["e"].Harmonics.[0].Magnitude 0.8 "first harmonic"
                }

            for step in [ 1.0; 10.0; 30.0 ] do
                test $"a peak that a third harmonic flattens is not taken for clipping, in steps of {step} nm" {
                    let flat (k: int) =
                        3e3 * (sin (phase k) + sin (3.0 * phase k) / 9.0)

                    let trace = import 97.0 (withError (fun k _ -> step * round (flat k / step)))
                    near 0.01 trace.Signals.["e"].Harmonics.[2].Magnitude (1.0 / 9.0) "third harmonic"
                }

            test "a signal that repeats sample for sample is not taken for clipped" {
                let row (k: int) =
                    let angle = Math.Tau * float k / 100.0 + 0.7
                    3.0 * sin angle, 3e3 * (error angle - exp (-float k / 200.0))

                near
                    2e-7
                    (import 100.0 (Array.init 6000 row)).Signals.["e"].Harmonics.[0].Magnitude
                    0.8
                    "first harmonic"
            }

            for words, statedHertz, rows in
                [
                    "jumps by 1.0 samples", 97.0, Array.removeAt 4500 clean
                    "There is a gap near sample", 97.0, Array.removeManyAt 4500 40 clean
                    "channel 'e (nm)': The signal is clipped at 2e-06", 97.0, withError (fun _ -> min 2000.0)
                    "is clipped at -4e-06", 97.0, withError (fun k e -> if sin (phase k) < -0.999 then -4000.0 else e)
                    "channel 'r (um)': The signal is clipped", 97.0, withExcitation (fun _ -> min 2.9)
                    "Too few periods: 4 are left", 97.0, Array.take 1000 clean
                    "Too few periods: 0", 97.0, silence
                    "Wrong frequency: the excitation is at 97.3 Hz, not 100 Hz", 100.0, clean
                    "Wrong amplitude", 97.0, withExcitation (fun _ r -> 1e3 * r)
                    "not a sine", 97.0, withExcitation (fun _ r -> float (sign r))
                    "not steady", 97.0, withExcitation (fun k r -> if k > 5500 then 0.8 * r else r)
                    "has not settled", 97.0, withError (fun k e -> e * exp (-float k / 5000.0))
                    "stays at 0", 97.0, withError (fun _ _ -> 0.0)
                ] do
                test $"refuses: {words}" {
                    let message =
                        Expect.throwsC (fun () -> import statedHertz rows |> ignore) (fun error ->
                            (error :?> InputException).Message)

                    Expect.stringContains message words "the cause"
                }
        ]
