namespace Hosidf.Verification.Golden

open System.Runtime.InteropServices
open System.Threading
open Hosidf.Formats.Golden
open Hosidf.Verification

/// Holds the engine to recordings: the golden traces and the paper's table.
[<AbstractClass; Sealed>]
type GoldenChecks =
    /// The names of the check of a trace and of the checks of the paper's table.
    static member Names: string[] = [| TraceComparison.CheckName; PaperTable.CheckName |]

    /// Compares a trace whose loop is referred to as in the set. It need not be stored there yet.
    static member Compare(set: TraceSet, trace: GoldenTrace) : TraceComparison = TraceComparison.run set trace

    /// Compares each trace of a set, in the set's order.
    static member Compare(set: TraceSet, [<Optional>] cancellation: CancellationToken) : TraceComparison[] =
        Array.ofSeq set.Traces
        |> Array.Parallel.map (fun trace ->
            cancellation.ThrowIfCancellationRequested()
            TraceComparison.run set trace)

    /// The paper's table of peaks beside the engine's.
    static member PaperRows() : PaperRow[] =
        PaperTable.rows PublishedFigures.Bundled

    /// Each peak error is within the tolerance, and the controllers rank as in the paper.
    static member PaperChecks() : CheckResult[] =
        PaperTable.checks PublishedFigures.Bundled (GoldenChecks.PaperRows())

    /// A check for each trace and, with the bundled set, those of the paper's table. Null names stand for all.
    static member Run(set: TraceSet, names: seq<string>, cancellation: CancellationToken) : CheckResult[] =
        let wants (name: string) = isNull names || Seq.contains name names

        [|
            if wants TraceComparison.CheckName then
                for comparison in GoldenChecks.Compare(set, cancellation) -> comparison.Check
            if wants PaperTable.CheckName && isNull set.Folder then
                yield! GoldenChecks.PaperChecks()
        |]
