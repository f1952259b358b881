/// Holds the engine's scenarios to the simulator's plain recursion.
module internal Hosidf.Verification.ScenarioCheck

open System
open Hosidf.Analysis
open Hosidf.Analysis.Scenarios
open Hosidf.Engine
open Hosidf.Formats.Loops
open Hosidf.ReferenceSim

/// All that a user can read of a run.
type RunReport =
    {
        Status: ScenarioStatus
        /// By their names in JSON. One that is absent is missing here too.
        Figures: Map<string, float>
        Error: float[]
        Force: float[]
        ResetSamples: int[]
        SaturatedSamples: int[]
        /// Whether it warns that the error under random sources has no steady level.
        RunsAway: bool
    }

/// The simulator keeps every sample, and takes MA and MSD window by window.
[<Literal>]
let private MostSamples = 2_000_000

/// Random sources get so many runs of so many samples, of which the first eighth is the start-up.
let private randomRuns, randomSamples = 4, 1 <<< 16

/// Two estimates may differ by so many standard errors.
[<Literal>]
let private Deviations = 4.0

let engine (loop: ResetLoop) (given: LoopScenario) (options: GateOptions) : RunReport =
    let wanted =
        ScenarioOptions(
            Hardware = given.Hardware,
            KeepsTraces = not (ScenarioInputs.isRandom given.Scenario),
            WithBaseLinear = false
        )

    let result = given.Scenario.Run(loop, wanted, options.Cancellation)

    let ofTrace (read: ScenarioTrace -> seq<'Value>) =
        if isNull result.Trace then
            [||]
        else
            Array.ofSeq (read result.Trace)

    {
        Status = result.Status
        Figures =
            [
                for figures in Option.toList (Option.ofObj result.Figures) do
                    "peakError", Nullable figures.PeakError
                    "rmsError", Nullable figures.RmsError
                    "standardError", figures.StandardError
                    "settling", figures.SettlingSeconds
                    "overshoot", figures.Overshoot
                    "ma", figures.Ma
                    "msd", figures.Msd
                    "peakForce", Nullable figures.PeakForce
                    "saturated", Nullable figures.Saturated
                    "resets", Nullable figures.Resets
            ]
            |> List.choose (fun (name, value) -> Option.ofNullable value |> Option.map (fun known -> name, known))
            |> Map
        Error = ofTrace (fun trace -> trace.Error)
        Force = ofTrace (fun trace -> trace.Force)
        ResetSamples = ofTrace (fun trace -> trace.ResetSamples)
        SaturatedSamples = ofTrace (fun trace -> trace.SaturatedSamples)
        RunsAway =
            result.Warnings
            |> Seq.exists (fun warning -> warning.Code = "runs-away-at-limit")
    }

let limitOf (hardware: Hardware) : ForceLimit option =
    Option.ofNullable hardware.Saturation
    |> Option.map (fun struct (low, high) ->
        {
            Low = low
            High = high
            AntiWindup = hardware.AntiWindup
        })

let private simulate (tested: LoopUnderTest) (hardware: Hardware) (inputs: RunInputs) =
    let stage, limit = tested.Stage.Value, limitOf hardware

    UsageException.Guard(fun () ->
        ScenarioRun.Of(tested.Model, stage, hardware.Resolution, limit, inputs, tested.Options.Cancellation))

let private largest (values: float[]) =
    Array.fold (fun most value -> max most (abs value)) 0.0 values

let private rms (values: seq<float>) =
    sqrt (Seq.averageBy (fun value -> value * value) values)

/// The figures of a trace, each with the size that its error is relative to.
let private figuresOf (rate: float) (scenario: Scenario) (run: RunRecord) =
    let first = ScenarioInputs.moveEnd rate scenario * rate
    let peak = largest run.Error

    [
        "peakError", peak, peak
        "rmsError", rms run.Error, peak
        "peakForce", largest run.Force, largest run.Force
        "saturated", float run.SaturatedSamples.Length, 1.0
        "resets", float run.ResetSamples.Length, 1.0

        for band in Option.toList (Option.ofNullable scenario.Band) do
            for samples in Option.toList (RunFigures.settling band first run.Error) do
                "settling", samples / rate, 1.0 / rate

        for window in Option.toList (Option.ofNullable scenario.WindowSeconds) do
            let ma, msd =
                run.Error[int (ceil (first - ScenarioInputs.Rounding)) ..]
                |> RunFigures.maAndMsd (int (round (window * rate)))

            "ma", ma, peak
            "msd", msd, peak

        match List.ofSeq scenario.Reference with
        | [ :? StepSource as step ] ->
            let overshoot =
                Array.fold (fun most error -> max most (-error / step.Height)) 0.0 run.Error

            "overshoot", overshoot, max 1.0 overshoot
        | _ -> ()
    ]

/// A loop with a limit or a HIGS can be chaotic. This counts the samples before it has made a change of 1e-10 in its
/// inputs 10,000 times as large.
let private predictable (tested: LoopUnderTest) (hardware: Hardware) (inputs: RunInputs) (run: RunRecord) =
    let nudged = Array.mapi (fun k value -> value * (1.0 + 1e-10 * cos (float k)))

    let other () =
        { inputs with
            Reference = nudged inputs.Reference
            Disturbance = nudged inputs.Disturbance
        }
        |> simulate tested hardware

    let bound = 1e-6 * largest run.Force

    if run.SaturatedSamples.Length = 0 && isNull tested.Loop.Reset.Higs then
        run.Force.Length
    else
        Seq.zip run.Force (other ()).Force
        |> Seq.takeWhile (fun (ours, theirs) -> abs (ours - theirs) <= bound)
        |> Seq.length

/// The samples are compared up to the first close call. The figures are those of the simulator's run or, if the two
/// part after a close call, those that the simulator's definitions give for the engine's samples.
let private planned (tested: LoopUnderTest) (given: LoopScenario) (count: int) (claim: RunReport) =
    let rate = tested.Stage.Value.RateHz

    let inputs = ScenarioInputs.ofRun rate count given.Scenario
    let run = simulate tested given.Hardware inputs

    let tolerance =
        tested.Tolerance("scenario", (if tested.IsTabulated then "measured" else "signals"))

    let worst (name: string) (until: int) (ours: float[], theirs: float[]) =
        let scale = max Double.Epsilon (largest theirs[.. until - 1])

        Seq.init until (fun k -> ValuePair.scaled (name, "samples") tolerance scale (ours[k], theirs[k]))
        |> Seq.append [ ValuePair.absolute (name, "samples") tolerance (0.0, 0.0) ]
        |> ValuePair.worst

    let samples (until: int) =
        [
            worst "error" until (claim.Error, run.Error)
            worst "force" until (claim.Force, run.Force)
        ]

    // Without a state that resets, the trigger's changes of sign do nothing that could be simulated.
    let isLinear = (HBetaCheck.resetStates tested).IsEmpty

    let haveSameEvents (until: int) =
        let before = Array.filter (fun sample -> sample < until)

        tested.IsTabulated
        || ((isLinear || before claim.ResetSamples = before run.ResetSamples)
            && before claim.SaturatedSamples = before run.SaturatedSamples)

    if claim.Status = ScenarioStatus.NotSolved then
        Blocked "The engine cannot run it."
    elif run.Error.Length < count || claim.Error.Length < count then
        if claim.Status = ScenarioStatus.Diverges && largest run.Error > 1e50 then
            Confirmed
        else
            Contradicted "The error overflows on one side only."
    else
        let sure =
            min (defaultArg run.FirstCloseCall count) (predictable tested given.Hardware inputs run)

        let judged =
            if
                haveSameEvents count
                && not (List.exists (fun (pair: ValuePair) -> pair.IsMiss) (samples count))
                && not tested.IsTabulated
                && not isLinear
            then
                run
            else
                { run with
                    Error = claim.Error
                    Force = claim.Force
                    ResetSamples = claim.ResetSamples
                    SaturatedSamples = claim.SaturatedSamples
                }

        let figures =
            figuresOf rate given.Scenario judged
            |> List.filter (fun (name, _, _) ->
                name <> "settling"
                || claim.Status = ScenarioStatus.Ok
                || claim.Figures.ContainsKey name)

        let names = Set [ for name, _, _ in figures -> name ]

        if not (haveSameEvents sure) then
            Contradicted "The samples at which the loop resets or saturates differ."
        elif names <> Set claim.Figures.Keys then
            Contradicted $"""The figures should be {String.Join(", ", names)}."""
        else
            Compared
                [
                    yield! samples sure
                    for name, value, scale in figures do
                        ValuePair.scaled
                            (name, "figures")
                            (tested.Tolerance("scenario", "signals"))
                            (max Double.Epsilon scale)
                            (claim.Figures[name], value)
                ]

/// The RMS error, over runs with the gate's own random signals.
let private random (tested: LoopUnderTest) (given: LoopScenario) (length: int option) (claim: RunReport) =
    let rate, scenario = tested.Stage.Value.RateHz, given.Scenario
    let startUp = randomSamples / 8

    let isStationary =
        Seq.concat [ scenario.Reference; scenario.Disturbance; scenario.Noise ]
        |> Seq.forall (fun source -> source :? RandomSource)

    let count = if isStationary then randomSamples else length.Value
    let own, noise = ScenarioInputs.ofRun rate count scenario, Noise 1

    let period =
        int (Numerics.BitOperations.RoundUpToPowerOf2(uint (max count randomSamples)))

    let makers =
        [ scenario.Reference; scenario.Disturbance; scenario.Noise ]
        |> List.map (ScenarioInputs.random rate period)

    // A signal comes again after its period with the other sign, since its sines lie in the middle of their bands.
    let withRandom (signal: float[]) (offset: int) (plain: float[]) =
        Array.init (startUp + count) (fun k ->
            let fade = pown (Double.SinPi(min 0.5 (float k / float startUp))) 2
            let sign = if (offset + k) / period % 2 = 0 then 1.0 else -1.0

            fade * sign * signal[(offset + k) % period]
            + (if k < startUp then 0.0 else plain[k - startUp]))

    // A short scenario meets each signal at several places.
    let places = Math.Clamp(period / (startUp + count), 1, 4)

    let powers =
        [|
            for _ in 1..randomRuns do
                let signals = makers |> List.map (fun make -> make noise)

                for offset in List.init places ((*) (period / places)) do
                    let run =
                        simulate
                            tested
                            given.Hardware
                            {
                                Reference = withRandom signals[0] offset own.Reference
                                Disturbance = withRandom signals[1] offset own.Disturbance
                                Noise = withRandom signals[2] offset own.Noise
                                Feedforward = Array.append (Array.zeroCreate startUp) own.Feedforward
                            }

                    if run.Error.Length < startUp + count then
                        infinity
                    else
                        pown (rms run.Error[startUp..]) 2
        |]

    let found = sqrt (Array.average powers)

    let error =
        rms (powers |> Seq.map (fun power -> power - found * found))
        / sqrt (float powers.Length - 1.0)
        / (2.0 * found)

    match claim.Figures.TryFind "rmsError", claim.Figures.TryFind "standardError" with
    | _ when claim.Status = ScenarioStatus.NotSolved -> Blocked "The engine cannot run it."
    | None, _ when not (found < 1e50) -> Confirmed
    | None, _ -> Inapplicable "The engine finds that the loop diverges, which a run of this length need not show."
    | Some _, None -> Contradicted "The RMS error under random sources has no standard error."
    | Some claimed, _ when claim.RunsAway && not (found < claimed) ->
        Inapplicable "The loop runs away at its limit, as the engine warns, so its error has no steady RMS."
    | Some _, _ when not (found < 1e50) -> Contradicted "The engine gives figures, but the simulation diverges."
    | Some claimed, Some stated ->
        // An engine that states a large error must not pass by it.
        let allowed = tested.Tolerance("scenario", "random")

        let chance =
            Deviations * Double.Hypot(error, min stated (max error (allowed * found)))
            / found

        Compared
            [
                ValuePair.relative ("rmsError", "random RMS") (allowed + chance) (claimed, found)
            ]

/// One point for each scenario of the loop as it is written. `predict` is the side that is judged.
let checkWith
    (predict: ResetLoop -> LoopScenario -> GateOptions -> RunReport)
    (tested: LoopUnderTest)
    : CheckedPoint list =
    let point (name: string) (evidence: Evidence) =
        let command = tested.Command("run", $"--scenario {ShellWord.Quote name}")

        { tested.LoopPoint("scenario", None, evidence, [ command ]) with
            Input = name
        }

    [
        for text in tested.Loaded.Document.Scenarios do
            try
                let given =
                    LoopScenario.Of(tested.Loaded, text.Name, ScenarioFiles(), withCases = false)[0]

                match ScenarioInputs.length tested.Stage.Value.RateHz given.Scenario with
                | Some count when count > MostSamples ->
                    Inapplicable "The simulator confirms runs of up to 2,000,000 samples."
                | length when ScenarioInputs.isRandom given.Scenario ->
                    random tested given length (predict tested.Loop given tested.Options)
                | length -> planned tested given length.Value (predict tested.Loop given tested.Options)
                |> point text.Name
            with :? LoopException as error ->
                point text.Name (Blocked error.Message)
    ]

let check (tested: LoopUnderTest) : CheckedPoint list = checkWith engine tested
