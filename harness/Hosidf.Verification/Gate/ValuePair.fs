namespace Hosidf.Verification

open System
open System.Numerics
open Hosidf

/// A predicted value beside the simulator's.
type internal ValuePair =
    {
        Signal: string
        Measure: string
        Harmonic: int option
        Predicted: Complex
        Reference: Complex
        /// What the difference is relative to. Where that is exactly zero, the input's amplitude of 1 stands in.
        Scale: float
        Tolerance: float option
    }

    /// A value that is not a number has an infinite error, so that it cannot slip through a test for "too large".
    member this.Error: float =
        match (this.Predicted - this.Reference).Magnitude with
        | 0.0 -> 0.0
        | gap when this.Scale = 0.0 && gap > 0.0 -> gap
        | gap when Double.IsNaN(gap / this.Scale) -> infinity
        | gap -> gap / this.Scale

    member this.IsMiss: bool =
        this.Tolerance |> Option.exists (fun tolerance -> not (this.Error <= tolerance))

/// What became of a check at one point.
type internal Evidence =
    | Compared of ValuePair list
    /// The simulator bears out a claim that is not a number.
    | Confirmed
    | Contradicted of string
    | Blocked of string
    | Inapplicable of string

/// The tolerance of each thing that is compared of a steady state.
type internal SteadyTolerances =
    {
        Harmonics: float
        /// Also of the waveform, the mean and the figures.
        Peak: float
        Rms: float
        /// Of the reset phases, in radians.
        Phase: float
    }

module internal ValuePair =
    /// With the error relative to `scale`.
    let scaled (signal: string, measure: string) (tolerance: float) (scale: float) (values: float * float) : ValuePair =
        {
            Signal = signal
            Measure = measure
            Harmonic = None
            Predicted = Complex(fst values, 0.0)
            Reference = Complex(snd values, 0.0)
            Scale = scale
            Tolerance = Some tolerance
        }

    let relative (name: string * string) (tolerance: float) (values: float * float) : ValuePair =
        scaled name tolerance (abs (snd values)) values

    let absolute (name: string * string) (tolerance: float) (values: float * float) : ValuePair =
        scaled name tolerance 1.0 values

    /// Two angles in radians, which may differ by whole turns.
    let angle (name: string * string) (tolerance: float) (predicted: float, reference: float) : ValuePair =
        absolute name tolerance (predicted, predicted - Math.IEEERemainder(predicted - reference, Math.Tau))

    /// A harmonic that the prediction lacks is not a number.
    let harmonic (name: string * string) (order: int) (predicted: ResultSignal, reference: ResultSignal) : ValuePair =
        let value = reference.Harmonics[order - 1]

        { absolute name 0.0 (nan, 0.0) with
            Harmonic = Some order
            Predicted =
                if order <= predicted.Harmonics.Count then
                    predicted.Harmonics[order - 1]
                else
                    Complex.NaN
            Reference = value
            Scale = value.Magnitude
            Tolerance = None
        }

    let worst (pairs: seq<ValuePair>) : ValuePair =
        Seq.maxBy (fun pair -> pair.Error) pairs

/// Sets two steady states side by side.
module internal SteadyPairs =
    /// The worst of the reference's harmonics, relative to its largest.
    let private harmonics (tolerance: float) (name: string) (signals: ResultSignal * ResultSignal) =
        let reference = (snd signals).Harmonics
        let largest = reference |> Seq.map _.Magnitude |> Seq.max

        Seq.init reference.Count (fun index ->
            { ValuePair.harmonic (name, "harmonics") (index + 1) signals with
                Scale = largest
                Tolerance = Some tolerance
            })
        |> ValuePair.worst

    /// A reference without a peak has its harmonics alone.
    let private ofSignal (limits: SteadyTolerances) (phases: float[]) (ours: ResultSignal, theirs) =
        let name = ours.Key

        [
            harmonics limits.Harmonics name (ours, theirs)
            if not (Double.IsNaN theirs.Peak) then
                ValuePair.relative (name, "peak") limits.Peak (ours.Peak, theirs.Peak)
                ValuePair.relative (name, "rms") limits.Rms (ours.Rms, theirs.Rms)
                ValuePair.scaled (name, "mean") limits.Peak theirs.Peak (ours.Mean, theirs.Mean)
            if phases.Length > 0 then
                phases
                |> Seq.map (fun phase ->
                    let values = ours.At.Invoke phase, theirs.At.Invoke phase
                    ValuePair.scaled (name, "waveform") limits.Peak theirs.Peak values)
                |> ValuePair.worst
        ]

    /// Each reset beside the nearest of the other side, since one at the very start of a period may stand at its end.
    let private resets (tolerance: float) (predicted: ResultPoint) (reference: ResultPoint) =
        let span = Math.Tau * float reference.PeriodCount

        let ours, theirs =
            Array.ofSeq predicted.ResetPhases, Array.ofSeq reference.ResetPhases

        let nearest (others: float[]) (phase: float) =
            phase
            - (others
               |> Seq.map (fun other -> Math.IEEERemainder(phase - other, span))
               |> Seq.minBy abs)

        [
            ValuePair.absolute ("trigger", "resets") 0.0 (float ours.Length, float theirs.Length)
            if ours.Length = theirs.Length && ours.Length > 0 then
                [ for phase in ours -> phase, nearest theirs phase ]
                @ [ for phase in theirs -> nearest ours phase, phase ]
                |> Seq.map (ValuePair.absolute ("trigger", "phase") tolerance)
                |> ValuePair.worst
        ]

    let private resetSamples (ours: int[]) (theirs: int[]) =
        [
            ValuePair.absolute ("trigger", "resets") 0.0 (float ours.Length, float theirs.Length)
            for one, other in
                Seq.zip ours theirs
                |> Seq.filter (fun (one, other) -> one <> other)
                |> Seq.truncate 1 do
                ValuePair.absolute ("trigger", "reset sample") 0.0 (float one, float other)
        ]

    /// The steady state (-1)^k x(t + k half periods), which is one too, since the loop's equations are odd.
    let private shifted (halves: int) (steady: ResultPoint) : ResultPoint =
        let sign, shift = (if halves % 2 = 0 then 1.0 else -1.0), float halves * Math.PI
        let span = Math.Tau * float steady.PeriodCount

        let move (signal: ResultSignal) =
            ResultSignal(
                signal.Harmonics
                |> Seq.mapi (fun index value -> if index % 2 = 0 then value else sign * value)
                |> Array.ofSeq,
                signal.Peak,
                signal.Rms,
                sign * signal.Mean,
                Key = signal.Key,
                At = Func<float, float>(fun phase -> sign * signal.At.Invoke(phase + shift))
            )

        steady.Copy(
            Signals = [ for signal in steady.Signals -> move signal ],
            ResetPhases = [ for phase in steady.ResetPhases -> (phase - shift + span) % span ]
        )

    let private figures: (string * (ResultPoint -> Nullable<float>)) list =
        [ "pseudo-sensitivity", _.PseudoSensitivity; "sigma2", _.Sigma2 ]

    /// All that the reference has, with the waveforms at the given phases.
    let all
        (limits: SteadyTolerances)
        (phases: float[])
        (predicted: ResultPoint)
        (reference: ResultPoint)
        : ValuePair list =
        [
            for ours, theirs in Seq.zip predicted.Signals reference.Signals do
                yield! ofSignal limits phases (ours, theirs)

            match Option.ofObj predicted.ResetSamples, Option.ofObj reference.ResetSamples with
            | Some ours, Some theirs -> yield! resetSamples (Array.ofSeq ours) (Array.ofSeq theirs)
            | _ -> yield! resets limits.Phase predicted reference

            ValuePair.absolute ("e", "periods") 0.0 (float predicted.PeriodCount, float reference.PeriodCount)

            for name, read in figures do
                for theirs in Option.toList (Option.ofNullable (read reference)) do
                    ((read predicted).GetValueOrDefault nan, theirs)
                    |> ValuePair.scaled ("e", name) limits.Peak (max 1.0 (abs theirs))
        ]

    /// The harmonics and the sizes, which are all that a response that never repeats has. A stated error is a share of
    /// the whole signal, which may lie mostly between the harmonics. `ofHarmonics` gives those their own tolerance.
    let ofMeans
        (stated: float, ofHarmonics: float option)
        (predicted: ResultPoint)
        (reference: ResultPoint)
        : ValuePair list =
        let limits =
            {
                Harmonics = defaultArg ofHarmonics stated
                Peak = stated
                Rms = stated
                Phase = stated
            }

        [
            for ours, theirs in Seq.zip predicted.Signals reference.Signals do
                for pair in ofSignal limits [||] (ours, theirs) ->
                    { pair with
                        Measure = "long-run means"
                        Scale =
                            if ofHarmonics.IsSome then
                                pair.Scale
                            else
                                max pair.Scale theirs.Rms
                    }
        ]

    /// A steady state with unequal half periods has a mirror image, and a subharmonic can start in any of its periods.
    /// Rounding may decide which of them a run falls into, so each is right.
    let ofNearestEquivalent
        (limits: SteadyTolerances)
        (phases: float[])
        (predicted: ResultPoint)
        (reference: ResultPoint)
        =
        let equivalents =
            Seq.init
                (if not (isNull reference.ResetSamples) then
                     1
                 else
                     2 * reference.PeriodCount)
                (fun halves -> all limits phases (if halves = 0 then predicted else shifted halves predicted) reference)
            |> Seq.cache

        equivalents
        |> Seq.tryFind (List.forall (fun pair -> not pair.IsMiss))
        |> Option.defaultWith (fun () -> equivalents |> Seq.minBy (List.sumBy (fun pair -> min 1.0 pair.Error)))
