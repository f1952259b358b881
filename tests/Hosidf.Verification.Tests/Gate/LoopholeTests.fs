/// Ways in which an engine could pass without being right, and right answers that must not fail.
module Hosidf.Verification.Tests.LoopholeTests

open System
open Expecto
open Hosidf
open Hosidf.Engine
open Hosidf.Formats.Loops
open Hosidf.Verification
open Hosidf.Verification.Tests.Bench

/// The exact method with its harmonics scaled, and with this as its stated error.
let private stating (error: float) (factor: float) =
    inExact (
        mapHarmonics (fun _ _ value -> factor * value)
        >> mapSteady (fun steady -> steady.Copy(ErrorEstimate = error))
    )

let private inPeaks change =
    { Predictor.engine with
        Peaks = fun loop grid cancellation -> change (Predictor.engine.Peaks loop grid cancellation)
    }

let private firstHarmonicsOnly =
    inExact (
        mapSignals (fun _ parts ->
            { parts with
                Harmonics = parts.Harmonics[..1]
            })
    )

let private inMargins change =
    { Predictor.engine with
        Margins = Predictor.engine.Margins >> change
    }

let private incommensurate = 176.54321

let private faults =
    [
        "20% on a table, excused by a stated 100%", stating 1.0 1.2, "delayed-cglp-pid", "measured", 100.0
        "20% in a long run, excused by a stated 100%", stating 1.0 1.2, "sampled-sore", "exact", incommensurate
        "1% on a table, excused by a stated NaN", stating nan 1.01, "delayed-cglp-pid", "measured", 100.0
        "a right answer with a stated NaN", stating nan 1.0, "sampled-sore", "exact", incommensurate
        "a right answer with a negative stated error", stating -1.0 1.0, "cglp-pid", "exact", 100.0
        "0.2% in a long run, stated as 1e-6", stating 1e-6 1.002, "sampled-sore", "exact", incommensurate
        "no peak", inPeaks (fun _ -> []), "cglp-pid", "peak", 100.0
        "no base-linear peak", inPeaks (List.truncate 1), "cglp-pid", "peak", 100.0
        "a peak at the edge of the band",
        { Predictor.engine with
            Peaks =
                fun loop grid _ ->
                    let peak =
                        PseudoSensitivity.Peak(loop, [| for hertz in grid -> Frequency.FromHertz hertz |])

                    [ for one in [ peak; peak.BaseLinear ] -> one.Frequency.Hertz, one.Value ]
        },
        "closed-example",
        "peak",
        1000.0
        "the higher harmonics of a table left out", firstHarmonicsOnly, "delayed-cglp-pid", "measured", 100.0
        "a sampled loop's gain crossover left out",
        inMargins (fun claims ->
            { claims with
                PhaseMarginsDegrees = []
                Nearest = claims.Nearest.Remove("nearest phase margin").Remove("delay margin")
            }),
        "sampled-cglp-pid",
        "margins",
        100.0
        "a sampled loop's phase crossovers left out",
        inMargins (fun claims ->
            { claims with
                GainMarginsDecibels = []
                Nearest = claims.Nearest.Remove("gain margin up").Remove("gain margin down")
            }),
        "sampled-cglp-pid",
        "margins",
        100.0
    ]

let private sampledMass =
    "band_hz = [20, 700]\ncrossover_hz = 100\n[blocks]\nc3 = \"lead(30, 300)\"\nplant = \"0.2/s^2\"\n"
    + "[sampling]\nrate_hz = 8000"

/// A lag under a reset integrator, measured with 0.5% of noise.
let private measured () =
    let dice, grid =
        Dice 1, Frequency.LogSpaced(Frequency.FromHertz 1.0, Frequency.FromHertz 1e4, 120)

    let noisy (at: Frequency) =
        Numerics.Complex(1.0 + 0.005 * dice.Gaussian(), 0.005 * dice.Gaussian())
        / Numerics.Complex(1.0, at.Hertz / 20.0)

    let toml =
        "[reset]\nbase = \"100/s\"\ngamma = 0\n[blocks]\nc2 = 2\nplant = { frf = \"lag.csv\" }"

    LoopDocument.Parse(toml, "lag.toml").Evaluate(fun _ -> MeasuredResponse(grid, Seq.map noisy grid))

let private loopholes =
    [
        for fault, predictor, loop, check, hertz in faults do
            test fault {
                run (bundled loop) (at check [ hertz ]) |> expect Verdict.Passed
                runWith predictor (bundled loop) (at check [ hertz ]) |> expect Verdict.Failed
            }

        test "an honest stated error excuses a gap of its own size" {
            runWith (stating 0.03 1.02) (bundled "sampled-sore") (at "exact" [ incommensurate ])
            |> expect Verdict.Passed
        }

        // At 10 kHz this loop keeps up a slow oscillation, which both sides find.
        for status in [ ResponseStatus.NotSolved; ResponseStatus.Unstable ] do
            test $"{ResultNames.Of status} is no pass where the simulator finds an oscillation" {
                let fault =
                    inMethod ClosedLoopMethod.Exact (fun _ _ _ -> Result.mapError (fun (_, reason) -> status, reason))

                runWith fault (bundled "cglp-pid") (at "exact" [ 100.0; 10_000.0 ])
                |> expect Verdict.CouldNotRun
            }

        test "a wrong gain for crossover_hz fails, though the simulator takes it over" {
            let loop = Recipe.load "mass.toml" sampledMass
            let gain = 1.01 * loop.CrossoverGain
            run loop (at "margins" [ 100.0 ]) |> expect Verdict.Passed

            let scaled =
                sampledMass.Replace("crossover_hz = 100", "").Replace("lead", $"{Decimals.shortest gain}*lead")
                |> Recipe.load "mass.toml"

            typeof<LoadedLoop>.GetProperty(nameof loop.CrossoverGain).SetValue(loop, gain)

            let result =
                runWith (inMargins (fun _ -> Predictor.engine.Margins scaled.Loop)) loop (at "margins" [ 100.0 ])

            Expect.equal [ for one in result.Findings -> one.Miss.Value.Measure ] [ "gain at crossover_hz" ] "misses"
        }

        for where, toml in
            [
                "zero", "[blocks]\nc3 = 60\nplant = \"1/(s - 20)\""
                "infinite", "[blocks]\nplant = \"0.5*(100 - s)/(s + 10)\""
            ] do
            test $"a gain margin at {where} frequency may be neither left out nor wrong" {
                let loop, options = Recipe.load "limit.toml" toml, at "margins" [ 100.0 ]
                run loop options |> expect Verdict.Passed

                for change in [ (fun _ -> []); List.map (fun (hertz, margin) -> hertz, margin + 0.1) ] do
                    let fault (claims: MarginClaims) =
                        { claims with
                            GainMarginsDecibels = change claims.GainMarginsDecibels
                        }

                    Expect.exists
                        (runWith (inMargins fault) loop options).Findings
                        (fun found ->
                            found.Message.Contains "no gain margin"
                            || found.Message.Contains ", gain margin:")
                        "the limit is missed"
            }

        test "a point that diverges may not be counted into a region" {
            let loop, options = edited "cglp-pid" "kp = 35.7" "kp = 800", at "resets" [ 100.0 ]

            let counting =
                { Predictor.engine with
                    Regions = fun _ _ _ -> [ 100.0, 100.0 ], []
                }

            Expect.notEqual (run loop options).Verdict Verdict.Failed "the engine"
            runWith counting loop options |> expect Verdict.Failed
        }

        test "an answer on the data that is far from that of their fit fails" {
            let loop, options = measured (), at "data" [ 30.0 ]
            run loop options |> expect Verdict.Passed

            runWith (inExact (mapHarmonics (fun _ _ value -> 1.1 * value))) loop options
            |> expect Verdict.Failed
        }
    ]

let private rightAnswers =
    [
        for name, toml, checks in
            [
                "a sampled loop without a reset", sampledMass, [ "saikumar"; "df" ]
                "a prewarped controller",
                BundledLoops
                    .Text("sampled-cglp-pid")
                    .Replace(
                        "\n[sampling]",
                        "c4 = \"notch(2000, 0.01, 0.5) * tf([1], [1e-14 2e-9 1e-4 1])\"\n[sampling]\nprewarp = true"
                    ),
                [ "exact"; "margins" ]
                "a curve that nears -1 at infinite frequency", "[blocks]\nplant = \"1/(s + 1)\"", [ "margins" ]
                "a sampled loop round an unstable plant",
                "[blocks]\nc3 = 60\nplant = \"1/(s - 20)\"\n[sampling]\nrate_hz = 1000",
                [ "margins"; "peak" ]
            ] do
            test $"{name} passes" {
                for check in checks do
                    run (Recipe.load "right.toml" toml) (at check [ 50.0; 100.0 ])
                    |> expect Verdict.Passed
            }

        test "a sampled loop without a reset is still compared" {
            let fault =
                inMethod ClosedLoopMethod.Saikumar (fun _ _ _ -> mapHarmonics (fun _ _ value -> 1.000001 * value))

            runWith fault (Recipe.load "mass.toml" sampledMass) (at "saikumar" [ 100.0 ])
            |> expect Verdict.Failed
        }
    ]

[<Tests>]
let tests = testList "Loopholes" (loopholes @ rightAnswers)
