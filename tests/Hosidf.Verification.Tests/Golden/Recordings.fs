/// Recordings from the virtual stage, on a rig like the paper's.
module Hosidf.Verification.Tests.Golden.Recordings

open System
open System.Threading
open Hosidf.Engine
open Hosidf.Formats.Golden
open Hosidf.Formats.Loops
open Hosidf.Verification.Golden

type Setup =
    {
        Loop: string
        /// A change to the loop file that the rig runs, and the trace does not know of.
        Fault: (string * string) option
        Input: LoopInput
        Hertz: float
        Amplitude: float
        ControllerRateHz: float
    }

let setup (loop: string) (hertz: float) =
    {
        Loop = loop
        Fault = None
        Input = LoopInput.Reference
        Hertz = hertz
        Amplitude = 2e-4
        ControllerRateHz = 1e4
    }

let private entry (setup: Setup) (loop: LoadedLoop) =
    let request =
        TraceRequest(
            Name = "t",
            Loop = loop,
            Input = setup.Input,
            Frequency = Frequency.FromHertz setup.Hertz,
            Resolution = 1e-7,
            Amplitude = setup.Amplitude,
            ControllerRateHz = setup.ControllerRateHz,
            DelaySeconds = 1e-4,
            Channels =
                [|
                    for key in [ "excitation"; "e"; "y"; "u" ] -> ChannelRequest(key, key, null)
                |]
        )

    PlanEntry(request, 60.0 / setup.Hertz + 0.3, 1e4, "csv", 3e-8, 1)

let record (setup: Setup) =
    let text = BundledLoops.Text setup.Loop

    let run =
        setup.Fault
        |> Option.fold (fun (text: string) (old: string, changed) -> text.Replace(old, changed)) text

    let csv =
        VirtualRecording.Csv(
            entry setup (LoopDocument.Parse(run, setup.Loop).Evaluate(fun _ -> null)),
            CancellationToken.None
        )

    TraceImport
        .OfVirtualStage(csv, entry setup (BundledLoops.Load setup.Loop), DateOnly(2025, 1, 1), TraceSet.Bundled)
        .Trace

let check (setup: Setup) =
    GoldenChecks.Compare(TraceSet.Bundled, record setup).Check
