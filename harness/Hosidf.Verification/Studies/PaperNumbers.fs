namespace Hosidf.Verification.Studies

open System.Threading
open Hosidf
open Hosidf.Analysis.Sweeps
open Hosidf.Engine
open Hosidf.Formats.Golden
open Hosidf.Formats.Loops
open Hosidf.Verification.Golden

/// What the engine gives for one controller of the case study. A figure that it cannot give is NaN.
type ControllerNumbers =
    {
        /// The paper's figures, and the exact method's peaks.
        Row: PaperRow
        Name: string
        CrossoverHz: float
        PhaseMarginDegrees: float
        L3: float
        /// By Theorem 2, as in the paper.
        S3: float
        ExactS3: float
    }

/// Computes the figures that the paper prints.
module PaperNumbers =
    let private ofRow (frequency: Frequency) (row: PaperRow) =
        let loaded = BundledLoops.Load row.Published.Loop
        let crossover = OpenLoop.Margins(loaded.Loop).GainCrossovers |> Seq.tryLast

        let third (signal: string) (period: ResultPoint) =
            match Option.ofNullable (period.Harmonic(signal, 3)) with
            | Some value -> value.Magnitude
            | None -> nan

        let s3 (method: ClosedLoopMethod) =
            Waveforms.Closed(loaded, frequency, ClosedLoopOptions(Method = method), CancellationToken.None)
            |> third "e"

        {
            Row = row
            Name = loaded.Name
            CrossoverHz = crossover |> Option.map _.Frequency.Hertz |> Option.defaultValue nan
            PhaseMarginDegrees = crossover |> Option.map _.PhaseMarginDegrees |> Option.defaultValue nan
            L3 = Waveforms.Open(loaded, frequency, 2, CancellationToken.None) |> third "y"
            S3 = s3 ClosedLoopMethod.Zhang
            ExactS3 = s3 ClosedLoopMethod.Exact
        }

    /// In the order of the paper's table.
    [<CompiledName "Compute">]
    let compute () : ControllerNumbers[] =
        GoldenChecks.PaperRows() |> Array.map (ofRow PublishedFigures.Bundled.Frequency)
