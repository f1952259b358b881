namespace Hosidf.Verification

open System
open System.Collections.Concurrent
open Hosidf.Engine
open Hosidf.Formats.Loops
open Hosidf.ReferenceSim

/// One loop before the gate: both sides, the tolerances that hold for it, and the commands that repeat a check.
[<Sealed>]
type internal Trial(loaded: LoadedLoop, model: Loop, predictor: Predictor, options: GateOptions) =
    let underReference = ConcurrentDictionary<float, Lazy<SteadyStateResult>>()

    let claims = lazy (predictor.Stability loaded.Loop)

    let hasDelay =
        [ model.C1; model.C2; model.C3; model.C4; model.Cs; model.Plant ]
        |> List.exists (fun block -> block.Delay > 0.0)

    let quoted (path: string) =
        let word = if path.StartsWith '-' then $"./{path}" else path

        if
            word
            |> Seq.forall (fun letter -> Char.IsAsciiLetterOrDigit letter || "-_./:".Contains letter)
        then
            word
        else
            "'" + word.Replace("'", "'\\''") + "'"

    /// The frequencies for which the model errors are recorded. Four digits keep a command line short, and make the
    /// sweep the same on every machine.
    static member Sweep(loaded: LoadedLoop, options: GateOptions) : float list =
        loaded.Band.Grid(int options.Tolerances["sweep", "points"])
        |> Seq.map (fun frequency -> Digits.significant 4 frequency.Hertz)
        |> Seq.append (options.Tolerances.ExtraHertz loaded)
        |> Seq.distinct
        |> Seq.sort
        |> List.ofSeq

    member _.Loaded: LoadedLoop = loaded
    member _.Model: Loop = model
    member _.Predictor: Predictor = predictor
    member _.Options: GateOptions = options
    member _.Claims: StabilityClaims = claims.Value
    member _.HasDelay: bool = hasDelay
    member _.Harmonics: int = int options.Tolerances["sweep", "harmonics"]

    member _.Tolerance(section: string, key: string) : float =
        max
            options.Tolerances[section, key]
            (if hasDelay then
                 options.Tolerances["delay", "floor"]
             else
                 0.0)

    member _.Simulate(loop: Loop, injection: Injection, hertz: float, clock: float[], pade: int) : SteadyStateResult =
        Simulator.SteadyState(loop, injection, hertz, 1.0, clock, pade, options.Cancellation)

    /// The closed loop under the reference, which several checks share.
    member this.UnderReference(hertz: float) : SteadyStateResult =
        underReference.GetOrAdd(hertz, lazy (this.Simulate(model, Injection.Reference, hertz, null, 0))).Value

    /// An approximate method may decline only a loop that gives it cause. Otherwise declining would be a way to pass.
    member _.Refusal(method: ClosedLoopMethod, status: ResponseStatus, reason: string) : Evidence =
        let resetStates = model.Element.Gamma |> Seq.filter ((<>) 1.0) |> Seq.length

        let hasCause =
            match status with
            | ResponseStatus.Unstable -> claims.Value.BaseLinear = StabilityVerdict.Unstable
            | ResponseStatus.NotApplicable ->
                (method = ClosedLoopMethod.Zhang && resetStates > 1)
                || claims.Value.OpenLoop <> StabilityVerdict.Certified
            | _ -> false

        if hasCause then
            Inapplicable reason
        else
            Blocked $"The engine has no answer: {reason}"

    /// A command line on this loop.
    member _.Command(verb: string, flags: string) : string =
        $"hosidf {verb} {quoted loaded.Source} {flags}".TrimEnd()

    /// A point, with the command that checks these frequencies (none: the sweep), then those that show each side.
    member this.Point(check: string, frequencies: float list, evidence: Evidence, commands: string list) : Point =
        let flags =
            [
                $"--check {check}"
                if not frequencies.IsEmpty then
                    "--hz " + String.Join(",", List.map Digits.shortest frequencies)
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

/// The simulator's steady states in the form of the predictor's.
module internal Witness =
    let private wave (name: string) (signal: PeriodicSignal) : Wave =
        {
            Name = name
            Harmonic = signal.Harmonic
            Peak = lazy signal.Peak
            Rms = lazy signal.Rms
        }

    let closedLoop (state: SteadyState) : Steady =
        {
            Waves = [ wave "e" state.E; wave "y" state.Y; wave "u" state.U ]
            ResetPhases = state.ResetPhases
        }

    let openLoop (state: SteadyState) : Steady =
        // Cr_n is the element's answer to a sine of amplitude 1 at its own input.
        let scaled (size: float) =
            if size = 0.0 then
                0.0
            else
                size * (state.ElementHarmonic 1).Magnitude / (state.M.Harmonic 1).Magnitude

        let element =
            {
                Name = "cr"
                Harmonic = state.ElementHarmonic
                Peak = lazy (scaled state.M.Peak)
                Rms = lazy (scaled state.M.Rms)
            }

        {
            Waves = [ element; wave "l" state.Y ]
            ResetPhases = state.ResetPhases
        }

    let noSteadyState (result: SteadyStateResult) : string =
        $"The simulator finds no steady state: {result.Reason}."
