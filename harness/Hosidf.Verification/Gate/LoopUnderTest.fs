namespace Hosidf.Verification

open System
open Hosidf
open Hosidf.Analysis
open Hosidf.Analysis.Simulating
open Hosidf.Engine
open Hosidf.Formats.Loops
open Hosidf.ReferenceSim

/// One loop before the gate: both sides, the tolerances that hold for it, and the commands that repeat a check.
/// `loop` is the engine's, and `onData` the same with its real measurements, if it has any.
[<Sealed>]
type internal LoopUnderTest
    private
    (simulated: SimulatedLoop, loop: ResetLoop, onData: ResetLoop option, predictor: Predictor, options: GateOptions) =
    /// So many values of each waveform are compared in a period.
    static let waveformPoints = 24

    /// How far a frequency of the sweep may move to lie on a sampled loop's clock. A short common period is quick.
    static let mostDetuning = 0.01

    let model = simulated.Model
    let loaded, stage = model.Loaded, Option.ofObj model.Stage
    let isTabulated = onData.IsSome || not (obj.ReferenceEquals(loop, loaded.Loop))

    let tableEnds =
        [
            match loop.Plant with
            | :? MeasuredResponse as table -> table
            | _ -> ()
            for fit in model.Fits do
                loaded.Measured fit.Source
        ]
        |> List.map (fun table -> (Seq.last table.Frequencies).Hertz)

    let isHigs = model.Loop.Element.Law :? HigsLaw
    let claims = lazy (predictor.Stability loop)

    let quoted (path: string) =
        ShellWord.Quote(if path.StartsWith '-' then $"./{path}" else path)

    /// A measured block is replaced by samples of its fit. Throws InputException if the loop cannot be simulated.
    static member Of(loaded: LoadedLoop, predictor: Predictor, options: GateOptions) : LoopUnderTest =
        let model = SimulatorModel.Of(loaded, options.Cancellation)

        if model.Fits.Count = 0 then
            LoopUnderTest(SimulatedLoop(model, options.Cancellation), loaded.Loop, None, predictor, options)
        else
            let onFit = model.OnOwnSamples(Func<_, _> FitSamples.grid)

            LoopUnderTest(
                SimulatedLoop(onFit, options.Cancellation),
                onFit.Loaded.Loop,
                Some loaded.Loop,
                predictor,
                options
            )

    /// The same, with a table of the plant's response on the engine's side.
    member _.WithPlant(table: MeasuredResponse) : LoopUnderTest =
        let tabulated =
            ResetLoop(
                Reset = loop.Reset,
                C1 = loop.C1,
                C2 = loop.C2,
                C3 = loop.C3,
                C4 = loop.C4,
                Cs = loop.Cs,
                Plant = table,
                Sampling = loop.Sampling
            )

        LoopUnderTest(simulated, tabulated, None, predictor, options)

    member _.Loaded: LoadedLoop = loaded

    /// The engine's loop.
    member _.Loop: ResetLoop = loop

    member _.OnData: ResetLoop option = onData

    /// The simulator's loop.
    member _.Model: Loop = model.Loop

    member _.Simulated: SimulatedLoop = simulated

    /// The clock of a sampled loop.
    member _.Stage: StageSettings option = stage

    /// Whether the engine has a table where the simulator has a model.
    member _.IsTabulated: bool = isTabulated

    /// The file's `crossover_hz`.
    member _.CrossoverHz: float option = Option.ofNullable model.CrossoverHz

    /// Whether the element resets at each zero of its trigger under a sine, so that it has a reset shift and risk.
    member _.ResetsAtEachZero: bool = not isHigs && loop.Reset.DwellSeconds = 0.0

    /// Whether a check has anything to say of this loop. A HIGS has no resets to count, and no exact closed loop in
    /// continuous time.
    member _.IsCoveredBy(check: string) : bool =
        match stage with
        | _ when not isHigs -> true
        | Some _ -> check <> "resets"
        | None -> List.contains check [ "open"; "saikumar"; "df"; "margins" ]

    /// What a reader must know of the fits.
    member _.Notes: string = String.Join(" ", model.Notes)

    member _.Predictor: Predictor = predictor
    member _.Options: GateOptions = options
    member _.Claims: StabilityClaims = claims.Value
    member _.Harmonics: int = int options.Tolerances["sweep", "harmonics"]

    /// So many frequencies over the band, short of the Nyquist frequency of a sampled loop.
    member _.Grid(count: int) : float list =
        [ for frequency in loaded.Band.Grid count -> frequency.Hertz ]
        |> List.filter (fun hertz ->
            stage
            |> Option.forall (fun clock -> (2.0 + 4.0 * mostDetuning) * hertz < clock.RateHz))

    /// A frequency of few digits near this one, which is the same on every machine. On a clock it repeats exactly.
    member _.Near(hertz: float) : float =
        let rounded = Decimals.significant 4 hertz

        stage
        |> Option.fold (fun _ clock -> Commensurate.simplest clock.RateHz mostDetuning rounded) rounded

    /// The frequencies for which the model errors are recorded.
    member this.Sweep: float list =
        List.map this.Near (this.Grid(int options.Tolerances["sweep", "points"]))
        @ List.ofSeq (options.Tolerances.ExtraHertz loaded)
        |> List.distinct
        |> List.sort

    /// The frequencies of this run.
    member this.Frequencies: float list =
        match options.Frequencies with
        | null -> this.Sweep
        | given -> given |> Seq.map _.Hertz |> Seq.distinct |> List.ofSeq

    /// The last order to compare of so many odd harmonics. A clock or a table's band may end them sooner.
    member _.LastOrder(hertz: float, harmonics: int) : int =
        List.min
            [
                2 * harmonics - 1
                for clock in Option.toList stage do
                    int (ceil (clock.RateHz / (2.0 * hertz) - 1e-9)) - 1
                for top in tableEnds do
                    int (top / hertz * (1.0 + 1e-9))
            ]

    /// The phases at which waveforms are compared. Steps of the golden ratio keep them off the resets of a plain loop.
    /// On a clock every second one is a sample.
    member _.Phases(hertz: float, periods: int) : float[] =
        Array.init (waveformPoints * min periods 4) (fun index ->
            let phase =
                Math.Tau * float periods * (float (index + 1) * (sqrt 5.0 - 1.0) / 2.0 % 1.0)

            match stage |> Option.map (fun clock -> Math.Tau * hertz / clock.RateHz) with
            | Some step when index % 2 = 0 -> step * round (phase / step)
            | _ -> phase)

    /// A tolerance of the file, or the floor that this kind of loop has under all of them.
    member _.Tolerance(section: string, key: string) : float =
        List.max
            [
                options.Tolerances[section, key]
                if model.Loop.HasDelay then
                    options.Tolerances["delay", "floor"]
                if isTabulated then
                    options.Tolerances["measured", "floor"]
                if isHigs && stage.IsNone then
                    options.Tolerances["higs", "floor"]
            ]

    /// The error that the engine states, as far as it may excuse a gap. One that is not a number excuses nothing.
    member _.Allowance(stated: float) : float =
        if stated > 0.0 then
            min stated options.Tolerances["stated", "cap"]
        else
            0.0

    /// How far two means over a long run may lie apart: by the errors that the two sides state, and by rounding.
    member this.LongRunTolerance(predicted: ResultPoint, simulated: SteadyState) : float =
        this.Tolerance("sampled", "signals")
        + this.Allowance predicted.StatedError
        + simulated.ErrorEstimate

    /// With a table, the engine is also allowed the error that it states for the harmonics that the table lacks.
    member this.SteadyTolerances(section: string, predicted: ResultPoint) : SteadyTolerances =
        let tolerance (key: string) =
            (if stage.IsSome then
                 this.Tolerance("sampled", "signals")
             else
                 this.Tolerance(section, key))
            + (if isTabulated then
                   this.Allowance predicted.StatedError
               else
                   0.0)

        {
            Harmonics = tolerance "harmonics"
            Peak = tolerance "peak"
            Rms = tolerance "rms"
            Phase = tolerance "phase"
        }

    member _.Predict(method: ClosedLoopMethod, input: LoopInput, hertz: float, harmonics: int) : Answer =
        ClosedLoopOptions(Method = method, Input = input, Harmonics = harmonics)
        |> predictor.Closed loop (Frequency.FromHertz hertz)

    /// An approximate method may decline only a loop that gives it cause. Otherwise declining would be a way to pass.
    member _.Refusal(method: ClosedLoopMethod, status: ResponseStatus, reason: string) : Evidence =
        let resetStates = model.Loop.Element.Gamma |> Seq.filter ((<>) 1.0) |> Seq.length

        let hasCause =
            match status with
            | ResponseStatus.Unstable -> claims.Value.BaseLinear = StabilityVerdict.Unstable
            | ResponseStatus.NotApplicable ->
                stage.IsSome
                || (method = ClosedLoopMethod.Zhang && resetStates > 1)
                || claims.Value.BaseLinear = StabilityVerdict.Unstable
                || claims.Value.OpenLoop <> StabilityVerdict.Certified
            | _ -> false

        if hasCause then
            Inapplicable reason
        else
            Blocked $"The engine has no answer: {reason}"

    /// A command line on this loop.
    member _.Command(verb: string, flags: string) : string =
        let loop =
            Seq.append [ loaded.Source ] loaded.Flags |> Seq.map quoted |> String.concat " "

        $"hosidf {verb} {loop} {flags}".TrimEnd()

    /// A point, with the command that checks these frequencies (none: the sweep), then those that show each side.
    member this.Point
        (check: string, frequencies: float list, evidence: Evidence, commands: string list)
        : CheckedPoint =
        let flags =
            [
                $"--check {check}"
                if not frequencies.IsEmpty then
                    "--hz "
                    + ShellWord.Quote(String.Join(",", List.map Decimals.shortest frequencies))
                if not (isNull options.Tolerances.Path) then
                    $"--tolerances {quoted options.Tolerances.Path}"
            ]

        {
            Loop = loaded.Source
            Hertz = List.tryExactlyOne frequencies
            Input = ""
            Evidence = evidence
            Reproduce = this.Command("verify", String.Join(" ", flags)) :: commands
        }

    /// A point of the closed loop. The flags are those that `closed` and `simulate` need besides the place.
    member this.ClosedPoint
        (check: string, input: LoopInput, hertz: float, evidence: Evidence, flags: string * string)
        : CheckedPoint =
        let name = ResultNames.Of input
        let at = $"--input {name} --hz {Decimals.shortest hertz} --json"

        let commands =
            [
                this.Command("closed", $"{at} {fst flags}")
                this.Command("simulate", $"{at} {snd flags}")
            ]

        { this.Point(check, [ hertz ], evidence, commands) with
            Input = name
        }

    /// A point of a claim about the whole loop, which only the whole run repeats.
    member this.LoopPoint
        (check: string, hertz: float option, evidence: Evidence, commands: string list)
        : CheckedPoint =
        let frequencies = if isNull options.Frequencies then [] else this.Frequencies

        { this.Point(check, frequencies, evidence, commands) with
            Hertz = hertz
        }
