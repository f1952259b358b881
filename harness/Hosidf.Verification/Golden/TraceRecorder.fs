namespace Hosidf.Verification.Golden

open System
open System.IO
open System.Threading
open Hosidf.Formats
open Hosidf.Formats.Golden
open Hosidf.Measurements.Files

/// New traces with their verdicts, before they are stored.
[<Sealed>]
type TraceReview internal (set: TraceSet, comparisons: TraceComparison[], warnings: string[], refusals: string[]) =
    // The virtual stage makes the same recording on any day.
    let isStored (trace: GoldenTrace) =
        let text (trace: GoldenTrace) =
            (TraceFile.Write trace).Split '\n'
            |> Array.filter (fun line -> trace.Rig.Name <> VirtualRecording.RigName || not (line.StartsWith "date = "))

        set.Find trace.Name
        |> Option.ofObj
        |> Option.exists (fun old -> text old = text trace)

    /// The set as it is before they are stored.
    member _.Set: TraceSet = set

    member _.Comparisons: TraceComparison[] = comparisons

    /// What the readers assumed or left out.
    member _.Warnings: string[] = warnings

    /// Why each entry of a plan has no trace here: its recording is missing or unfit.
    member _.Refusals: string[] = refusals

    /// The traces that the set does not hold as they are.
    member _.Changed: GoldenTrace[] =
        comparisons |> Array.map _.Trace |> Array.filter (isStored >> not)

    /// Whether storing them would overwrite a trace.
    member this.Replaces: bool =
        this.Changed |> Array.exists (fun trace -> not (isNull (set.Find trace.Name)))

    /// Stores all that have changed, or none, and gives the folder's set afterwards.
    member this.Accept() : TraceSet =
        if this.Changed.Length > 0 then
            TraceStore.Accept(set.Folder, this.Changed)

        TraceSet.Load set.Folder

/// The way from recordings to traces with their verdicts. It stores no trace, and overwrites no recording.
/// A single recording that is not fit for a trace raises an InputException. A plan goes on, and lists it as refused.
[<Sealed>]
type TraceRecorder(set: TraceSet, cancellation: CancellationToken) =
    let review (requests: seq<TraceRequest>) (statement: Statement) (import: unit -> Result<ImportedTrace, string>[]) =
        for request in requests do
            set.RequireReplaceable(request.Name, statement.Provenance)

        let results = import ()
        let imported = Array.choose Result.toOption results

        TraceReview(
            set,
            GoldenChecks.Compare(set, imported |> Array.map _.Trace, cancellation),
            imported |> Seq.collect _.Warnings |> Seq.distinct |> Array.ofSeq,
            results
            |> Array.choose (function
                | Error cause -> Some cause
                | Ok _ -> None)
        )

    let ofPlan (entries: PlanEntry[]) (statement: Statement) (import: PlanEntry -> Result<ImportedTrace, string>) =
        review [ for entry in entries -> entry.Request ] statement (fun () -> Array.map import entries)

    let orRefused (import: unit -> ImportedTrace) =
        try
            Ok(import ())
        with :? InputException as fault ->
            Error fault.Message

    let read (request: TraceRequest) (statement: Statement) (path: string) =
        cancellation.ThrowIfCancellationRequested()
        TraceImport.trace (InputFile.Open(path, SizeLimit.MeasurementFile)) path request statement set

    let fileName (entry: PlanEntry) =
        $"{entry.Request.Name}.{entry.Extension}"

    /// The file with the entry's extension or, failing that, the only one of its name.
    let find (folder: string) (entry: PlanEntry) : string option =
        let same (a: string) (b: string) =
            a.Equals(b, StringComparison.OrdinalIgnoreCase)

        let named =
            Directory.GetFiles folder
            |> Array.map Path.GetFileName
            |> Array.filter (fun name -> same (Path.GetFileNameWithoutExtension name) entry.Request.Name)
            |> Array.filter (fun name -> not (List.contains (Path.GetExtension name) [ ".tdms_index"; ".toml" ]))
            |> Array.sort

        match Array.tryFind (same (fileName entry)) named with
        | None when named.Length > 1 ->
            raise (InputException(folder, String.Join(" and ", named) + " both fit. Set extension in the plan."))
        | exact ->
            exact
            |> Option.orElse (Array.tryHead named)
            |> Option.map (fun name -> Path.Combine(folder, name))

    let keep (csv: byte[]) (path: string) =
        if
            File.Exists path
            && (FileInfo(path).Length <> csv.LongLength || File.ReadAllBytes path <> csv)
        then
            raise (InputException(path, "Another recording has this name. Give a new folder with --recordings."))

        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath path))
        |> ignore

        AtomicFile.Write(path, fun stream -> stream.Write(csv, 0, csv.Length))

    member _.OfFile(path: string, request: TraceRequest, statement: Statement) : TraceReview =
        review [ request ] statement (fun () -> [| Ok(read request statement path) |])

    /// Takes each entry's file from a folder.
    member _.OfFolder(entries: PlanEntry[], folder: string, statement: Statement) : TraceReview =
        if not (Directory.Exists folder) then
            raise (InputException(folder, "There is no such folder."))

        let pathOf (entry: PlanEntry) =
            find folder entry
            |> Option.defaultWith (fun () ->
                let path = Path.Combine(folder, fileName entry)
                raise (InputException(path, "There is no such file, with this or another extension.")))

        ofPlan entries statement (fun entry -> orRefused (fun () -> read entry.Request statement (pathOf entry)))

    /// Has each entry recorded that has no file in the folder yet, so that a run can be resumed or accepted without
    /// the rig. A fault of the program ends the run, since the rig may be its cause.
    member _.Acquire
        (
            entries: PlanEntry[],
            folder: string,
            statement: Statement,
            record: Action<PlanEntry, string>,
            say: Action<string>
        ) : TraceReview =
        let unfinished = Path.Combine(folder, "unfinished")

        let import (entry: PlanEntry) =
            cancellation.ThrowIfCancellationRequested()
            Directory.CreateDirectory unfinished |> ignore

            match find folder entry with
            | Some earlier ->
                say.Invoke $"{entry.Request.Name}: using {earlier}, which is already there"
                orRefused (fun () -> read entry.Request statement earlier)
            | None ->
                // What an earlier run left here was cut short or refused.
                let path = Path.Combine(unfinished, fileName entry)
                File.Delete path
                say.Invoke $"{entry.Request.Name}: recording"
                record.Invoke(entry, path)
                let trace = orRefused (fun () -> read entry.Request statement path)

                match trace with
                | Ok _ -> File.Move(path, Path.Combine(folder, fileName entry))
                | Error cause -> say.Invoke $"{entry.Request.Name}: refused. {cause}"

                trace

        let result = ofPlan entries statement import

        if Array.isEmpty (Directory.GetFileSystemEntries unfinished) then
            Directory.Delete unfinished

        result

    /// Runs the virtual stage, and keeps its logs unless the folder is null. The traces are always simulated.
    member _.Simulate(entries: PlanEntry[], folder: string) : TraceReview =
        let statement =
            {
                Provenance = Provenance.Simulated
                Rig = VirtualRecording.RigName
                Date = Nullable(DateOnly.FromDateTime DateTime.Now)
            }

        ofPlan entries statement (fun entry ->
            let csv, name =
                VirtualRecording.Csv(entry, cancellation), $"{entry.Request.Name}.csv"

            if not (isNull folder) then
                keep csv (Path.Combine(folder, name))

            orRefused (fun () ->
                TraceImport.trace (new MemoryStream(csv)) name (VirtualRecording.Request entry) statement set))
