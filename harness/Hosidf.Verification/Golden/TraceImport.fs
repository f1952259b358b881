namespace Hosidf.Verification.Golden

open System
open System.Collections.Generic
open System.Collections.Generic
open System.Globalization
open System.IO
open System.Security.Cryptography
open Hosidf.Engine
open Hosidf.Formats.Golden
open Hosidf.Measurements
open Hosidf.Measurements.Files

/// What the user states about a recording.
type Statement =
    {
        Provenance: Provenance
        Rig: string
        /// Without one, the day on which the file was last written.
        Date: Nullable<DateOnly>
    }

/// A trace as it would be stored, with what the reader assumed or left out.
type internal ImportedTrace =
    {
        Trace: GoldenTrace
        Warnings: IReadOnlyList<string>
    }

/// Turns a recording into a trace. One that is not fit for a trace raises an InputException, which names the cause.
module internal TraceImport =
    /// How far the amplitude may be from the one that was stated.
    let private amplitudeTolerance = 0.05

    /// The controller test spends a third of its samples on forgetting the start, and needs a few resets after that.
    let private excerptPeriods, fewestSamples = 3.5, 360

    /// More samples than this would take a trace past the size of file that is read.
    let private mostSamples = 35_000

    let private atChannel (file: string) (signal: ChannelData) (result: Result<'Value, string>) : 'Value =
        result
        |> Result.defaultWith (fun cause -> raise (InputException(file, $"channel '{signal.Name}'", cause)))

    // A header may be a garbled "um" as well as "counts", so an unknown unit is never taken as SI.
    let private inLoopUnits (file: string) (channel: ChannelRequest) (signal: ChannelData) : float[] =
        match Double.TryParse(channel.Unit, NumberStyles.Float, CultureInfo.InvariantCulture) with
        | true, factor when Double.IsNormal factor -> signal.Values |> Array.map ((*) factor)
        | _ when isNull channel.Unit && not (isNull signal.UnitProblem) ->
            Error(
                $"{signal.UnitProblem} Give a unit or a factor, with --{channel.Key}-unit "
                + $"or, in a plan, {channel.Key}_unit."
            )
            |> atChannel file signal
        | _ -> signal.ToSi(channel.Unit).Values

    let private amplitude (request: TraceRequest) (excitation: Excitation) : Result<float, string> =
        let found = excitation.Periods |> Array.averageBy _.Sine.Magnitude

        match Option.ofNullable request.Amplitude with
        | Some stated when abs (found / stated - 1.0) > amplitudeTolerance ->
            Error $"Wrong amplitude: the excitation has %g{found}, not %g{stated}. Check the amplitude and the unit."
        | _ -> Ok found

    /// The controller's e and u over the first few periods. Behind a C4 that is a plain gain, y tells e.
    let private excerpt (request: TraceRequest) (excitation: Excitation) (size: float) (values: float[][]) =
        let first = excitation.Periods[0].Start

        let length =
            max fewestSamples (int (excerptPeriods * excitation.SamplesPerPeriod))
            |> min (values[0].Length - first)

        let channel (key: string) =
            request.Channels
            |> Seq.tryFindIndex (fun channel -> channel.Key = key)
            |> Option.map (fun index -> Array.sub values[index] first length |> Array.map (fun x -> x / size))

        let at (input: LoopInput) (sine: float) =
            if request.Input = input then sine else 0.0

        let error =
            match channel "e", channel "y", request.Loop.Loop.C4 with
            | None, Some output, (:? TransferFunction as c4) when c4.Order = 0 && c4.DelaySeconds = 0.0 ->
                (output, (channel TraceRequest.ExcitationKey).Value)
                ||> Array.map2 (fun y sine -> at LoopInput.Reference sine - c4.Gain * (y + at LoopInput.Noise sine))
                |> Some
            | logged, _, _ -> logged

        match error, channel "u" with
        | Some e, Some u when length <= mostSamples -> ControllerSamples(e, u)
        | _ -> null

    let private fitted (request: TraceRequest) (recording: Recording) =
        let file, sine = recording.File, recording.Signals[0]

        let values =
            Seq.map2 (inLoopUnits file) request.Channels recording.Signals |> Array.ofSeq

        let excitation =
            Excitation.fit values[0] recording.RateHz request.Frequency.Hertz (Option.ofNullable request.SkipSeconds)
            |> atChannel file sine

        SignalFit.requireIntact excitation values[0] |> atChannel file sine

        let size = amplitude request excitation |> atChannel file sine

        TraceExcitation(
            request.Input,
            Frequency.FromHertz(recording.RateHz / excitation.SamplesPerPeriod),
            size,
            excitation.Periods.Length,
            Phase = excitation.Periods[0].Sine.Phase
        ),
        excerpt request excitation size values,
        OrderedDictionary
            [
                for i in 1 .. values.Length - 1 ->
                    KeyValuePair(
                        request.Channels[i].Key,
                        SignalFit.fit excitation values[i] |> atChannel file recording.Signals[i]
                    )
            ]

    /// Takes over the stream.
    let trace
        (bytes: Stream)
        (name: string)
        (request: TraceRequest)
        (statement: Statement)
        (set: TraceSet)
        : ImportedTrace =
        use file = MeasurementFile.Open(bytes, name, request.Reading)

        if
            statement.Provenance = Provenance.Measured
            && VirtualRecording.IsMarked(file, bytes)
        then
            raise (InputException(name, "The file is marked as simulated, so it cannot be recorded as measured."))

        let recording =
            file.ReadRecording([| for channel in request.Channels -> channel.Channel |], request.Timing)

        let excitation, samples, signals = fitted request recording
        let rig = request.RigAt(statement.Rig, recording.RateHz)
        bytes.Position <- 0L
        let hash = Convert.ToHexStringLower(SHA256.HashData bytes)

        let date =
            Option.ofNullable statement.Date
            |> Option.defaultWith (fun () -> DateOnly.FromDateTime(File.GetLastWriteTime name))

        let trace =
            GoldenTrace(
                request.Name,
                TraceOrigin(statement.Provenance, date, Path.GetFileName name, hash),
                rig,
                set.Refer request.Loop,
                excitation,
                signals,
                Samples = (if rig.LogsEverySample then samples else null)
            )

        {
            // Rounded as in its file, so that a check says the same before and after it is stored.
            Trace = TraceFile.Parse(TraceFile.Write trace, $"{request.Name}.toml")
            Warnings =
                [|
                    yield! request.Loop.Warnings
                    yield! recording.Warnings
                    yield! request.Conflicts rig
                |]
        }
