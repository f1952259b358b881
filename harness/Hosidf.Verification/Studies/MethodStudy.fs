namespace Hosidf.Verification.Studies

open System
open System.Collections.Generic
open Hosidf
open Hosidf.Analysis.Sweeps
open Hosidf.Engine

/// The relative errors of one method in e under a reference, at each frequency. NaN where either side has no answer.
type MethodErrors =
    {
        Method: string
        Points: ResultPoint[]
        First: float[]
        Third: float[]
        Peak: float[]
    }

/// Every closed-loop method beside the reference, over a loop's band.
type MethodStudy =
    {
        Reference: IReadOnlyList<ResultPoint>
        Methods: MethodErrors[]
        MultipleResets: ResetRegions
    }

/// Measures each method over frequency.
module Methods =
    /// Below this, a relative error may be rounding.
    [<Literal>]
    let Floor = 1e-8

    /// A harmonic this far below the first is not compared: relative to it, rounding would pass for an error.
    [<Literal>]
    let Negligible = 1e-4

    let private harmonicError (order: int) (predicted: ResultPoint) (truth: ResultPoint) =
        match Option.ofNullable (predicted.Harmonic(0, order)), Option.ofNullable (truth.Harmonic(0, order)) with
        | Some ours, Some theirs ->
            let first = truth.Signals[0].Harmonics[0].Magnitude

            if theirs.Magnitude < Negligible * first then
                nan
            else
                (ours - theirs).Magnitude / theirs.Magnitude
        | _ -> nan

    let private peakError (signal: int) (predicted: ResultPoint) (truth: ResultPoint) =
        if predicted.HasAnswer && truth.HasAnswer then
            abs (predicted.Signals[signal].Peak / truth.Signals[signal].Peak - 1.0)
        else
            nan

    /// The largest relative error in the peak of a signal over a sweep, or NaN if no point has both answers.
    [<CompiledName "WorstPeakError">]
    let worstPeakError (signal: int) (predicted: seq<ResultPoint>) (reference: seq<ResultPoint>) : float =
        match
            Seq.map2 (peakError signal) predicted reference
            |> Seq.filter Double.IsFinite
            |> List.ofSeq
        with
        | [] -> nan
        | errors -> List.max errors

    /// Compares at so many frequencies, evenly spaced on a logarithmic axis.
    [<CompiledName "Compare">]
    let compare (reference: ReferenceSolution) (points: int) : MethodStudy =
        let loaded = reference.Loaded
        let grid = reference.Grid(loaded.Band, points)

        let tables =
            Enum.GetValues<ClosedLoopMethod>()
            |> Array.map (fun method ->
                Sweep.Closed(loaded, grid, ClosedLoopOptions(Method = method), reference.Cancellation).Solved())

        let truth = reference.Beside tables[int ClosedLoopMethod.Exact]

        let errors (table: ResultTable) =
            let along (error: ResultPoint -> ResultPoint -> float) =
                Seq.map2 error table.Points truth |> Array.ofSeq

            {
                Method = table.Method
                Points = Array.ofSeq table.Points
                First = along (harmonicError 1)
                Third = along (harmonicError 3)
                Peak = along (peakError 0)
            }

        {
            Reference = truth
            Methods = Array.map errors tables
            MultipleResets =
                ClosedLoop.MultipleResetRegions(
                    loaded.Loop,
                    reference.Grid(loaded.Band, 2 * points - 1),
                    LoopInput.Reference,
                    reference.Cancellation
                )
        }
