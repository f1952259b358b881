namespace Hosidf.Verification

open System
open System.Numerics

/// A predicted value beside the simulator's.
type internal Comparison =
    {
        Signal: string
        Measure: string
        Harmonic: int option
        Predicted: Complex
        Reference: Complex
        /// What the difference is relative to.
        Scale: float
        Tolerance: float option
    }

    /// A value that is not a number has an infinite error, so that it cannot slip through a test for "too large".
    member this.Error: float =
        match (this.Predicted - this.Reference).Magnitude with
        | 0.0 -> 0.0
        | gap when Double.IsNaN(gap / this.Scale) -> infinity
        | gap -> gap / this.Scale

    member this.IsMiss: bool =
        this.Tolerance |> Option.exists (fun tolerance -> this.Error > tolerance)

/// What became of a check at one point.
type internal Evidence =
    | Compared of Comparison list
    /// The simulator bears out a claim that is not a number.
    | Confirmed
    | Contradicted of string
    | Blocked of string
    | Inapplicable of string

module internal Comparison =
    let real (signal: string) (measure: string) (tolerance: float) (predicted: float, reference: float) : Comparison =
        {
            Signal = signal
            Measure = measure
            Harmonic = None
            Predicted = Complex(predicted, 0.0)
            Reference = Complex(reference, 0.0)
            Scale = abs reference
            Tolerance = Some tolerance
        }

    let harmonic (measure: string) (order: int) (predicted: Wave, reference: Wave) : Comparison =
        let value = reference.Harmonic order

        {
            Signal = reference.Name
            Measure = measure
            Harmonic = Some order
            Predicted = predicted.Harmonic order
            Reference = value
            Scale = value.Magnitude
            Tolerance = None
        }

    /// Orders 1 to `highest` of each signal, relative to its largest. A steady state without half-wave symmetry has
    /// a twin, -x(t + half a period), whose even harmonics have the other sign. Either is right.
    let harmonics (tolerance: float) (highest: int) (predicted: Steady) (reference: Steady) : Comparison list =
        let ofSignal (waves: Wave * Wave) =
            let all = [ for order in 1..highest -> harmonic "harmonics" order waves ]
            let largest = all |> List.map _.Scale |> List.max

            all
            |> List.map (fun one ->
                { one with
                    Scale = largest
                    Tolerance = Some tolerance
                })

        let mirror (one: Comparison) =
            if one.Harmonic.Value % 2 = 0 then
                { one with Predicted = -one.Predicted }
            else
                one

        let direct = List.zip predicted.Waves reference.Waves |> List.collect ofSignal
        [ direct; List.map mirror direct ] |> List.minBy (List.sumBy _.Error)

    let sizes (peak: float) (rms: float) (predicted: Steady) (reference: Steady) : Comparison list =
        [
            for ours, theirs in List.zip predicted.Waves reference.Waves do
                real theirs.Name "peak" peak (ours.Peak.Value, theirs.Peak.Value)
                real theirs.Name "rms" rms (ours.Rms.Value, theirs.Rms.Value)
        ]

    let resetCount (predicted: Steady) (reference: Steady) : Comparison =
        { real "trigger" "resets" 0.0 (float predicted.ResetPhases.Length, float reference.ResetPhases.Length) with
            Scale = 1.0
        }

    /// Whether truncation may be the cause of every miss in the finer of two runs: each missed value still moves from
    /// one run to the other, or the harmonics do, and with them the whole orbit.
    let isUnconverged (coarse: Comparison list) (fine: Comparison list) : bool =
        let key (one: Comparison) = one.Signal, one.Measure, one.Harmonic
        let gap (one: Comparison) = one.Predicted - one.Reference
        let before = coarse |> List.map (fun one -> key one, gap one) |> Map.ofList

        let hasMoved (one: Comparison) =
            before.TryFind(key one)
            |> Option.exists (fun earlier -> (gap one - earlier).Magnitude > 0.1 * one.Tolerance.Value * one.Scale)

        fine |> List.filter _.Harmonic.IsSome |> List.exists hasMoved
        || fine |> List.filter _.IsMiss |> List.forall hasMoved
