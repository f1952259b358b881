namespace Hosidf.Verification.Golden

open System.Runtime.InteropServices
open System.Threading
open Hosidf.Formats.Golden
open Hosidf.Verification

/// Holds the engine to recordings: the golden traces and the paper's table.
[<AbstractClass; Sealed>]
type GoldenChecks =
    /// Compares a trace whose loop is referred to as in the set. It need not be stored there yet.
    static member Compare(set: TraceSet, trace: GoldenTrace) : TraceComparison = TraceComparison.run set trace

    /// Compares each trace of a set, in the set's order.
    static member Compare(set: TraceSet, [<Optional>] cancellation: CancellationToken) : TraceComparison[] =
        Array.ofSeq set.Traces
        |> Array.Parallel.map (fun trace ->
            cancellation.ThrowIfCancellationRequested()
            TraceComparison.run set trace)

    /// The paper's table of peaks beside the engine's.
    static member PaperRows() : PaperRow[] = PaperTable.rows PublishedFigures.Bundled

    /// Each peak error is within the tolerance, and the controllers rank as in the paper.
    static member PaperChecks() : CheckResult[] =
        PaperTable.checks PublishedFigures.Bundled (GoldenChecks.PaperRows())
