namespace Hosidf.ReferenceSim

open System
open System.Numerics
open System.Runtime.InteropServices
open System.Threading

/// What the controller of a virtual stage logs, from rest. It is simulated, not measured.
type StageRecording =
    {
        /// Completed, or Diverged if the samples stop early.
        Outcome: Outcome
        /// In seconds.
        Time: float[]
        /// The input.
        Excitation: float[]
        E: float[]
        /// The encoder's reading, noise included.
        Y: float[]
        /// The plant's true output, which no lab can log.
        Position: float[]
        /// The controller's output, without the disturbance.
        U: float[]
        /// The reset element's output.
        M: float[]
        /// The samples at which the element resets, counted from 0.
        ResetSamples: int[]
    }

/// The loop as a lab runs it: a sampled controller that resets on a change of sign, a hold, a delay and an encoder
/// round a continuous plant. A bad argument throws ArgumentException.
[<AbstractClass; Sealed>]
type VirtualStage =
    /// The most samples in a recording.
    static member MostSamples: int = 10_000_000

    static member private RequireBelowNyquist(hertz: float, settings: StageSettings) =
        Require.positive "frequency" hertz
        Require.that (2.0 * hertz < settings.RateHz) "The frequency must be below half the sample rate."

    /// Runs the loop from rest under an input with a value for each sample, which the controller adds.
    static member Drive
        (
            loop: Loop,
            injection: Injection,
            input: float[],
            settings: StageSettings,
            [<Optional>] cancellation: CancellationToken
        ) : StageRecording =
        Require.validLoop loop injection
        Require.finite "input" input
        let rig = Rig(SampledLoop.create loop settings, injection, settings)
        let logged = Array.init (int Tap.M + 1) (fun _ -> Dense.zeros input.Length)
        let positions, resets = Dense.zeros input.Length, ResizeArray<int>()
        let mutable k = 0

        while k < input.Length && rig.IsBounded do
            cancellation.ThrowIfCancellationRequested()
            positions[k] <- rig.Position
            rig.Step input[k]

            for tap in 0 .. logged.Length - 1 do
                logged[tap][k] <- rig.Signals[tap]

            if rig.HasReset then
                resets.Add k

            k <- k + 1

        let count = k

        let column (tap: Tap) = Array.take count logged[int tap]

        {
            Outcome =
                if count < input.Length then
                    Outcome.Diverged
                else
                    Outcome.Completed
            Time = Array.init count (fun sample -> float sample / settings.RateHz)
            Excitation = Array.take count input
            E = column Tap.E
            Y = column Tap.Y
            Position = Array.take count positions
            U = column Tap.U
            M = column Tap.M
            ResetSamples = resets.ToArray()
        }

    /// Runs the loop from rest under amplitude * sin(2 pi hertz t).
    static member Run
        (
            loop: Loop,
            injection: Injection,
            hertz: float,
            amplitude: float,
            seconds: float,
            settings: StageSettings,
            [<Optional>] cancellation: CancellationToken
        ) : StageRecording =
        Require.finite "amplitude" [ amplitude ]
        Require.positive "sample rate" settings.RateHz
        Require.positive "duration" seconds
        VirtualStage.RequireBelowNyquist(hertz, settings)

        Require.that
            (seconds * settings.RateHz <= float VirtualStage.MostSamples)
            "A recording spans at most 10,000,000 samples."

        let input =
            Array.init (max 1 (int (Math.Round(seconds * settings.RateHz)))) (fun k ->
                amplitude * Double.SinPi(2.0 * hertz * float k / settings.RateHz))

        VirtualStage.Drive(loop, injection, input, settings, cancellation)

    /// The controller alone, from rest: u for each sample of the reference and of the measurement, which passes C4.
    static member Controller(loop: Loop, settings: StageSettings, reference: float[], measurement: float[]) : float[] =
        let rig = Rig(SampledLoop.create loop settings, Injection.Reference, settings)
        Array.map2 (fun r y -> rig.Control(r, y)) reference measurement

    /// The response from the samples of u to those of y, through the hold and the delay, at each frequency.
    static member HeldResponse(plant: Block, settings: StageSettings, hertz: float[]) : Complex[] =
        let held =
            (SampledLoop.create (Loop.Create(Element.Constant 1.0, plant)) settings).OfPlant

        hertz
        |> Array.map (fun frequency ->
            let z = Complex.FromPolarCoordinates(1.0, Math.Tau * frequency / settings.RateHz)
            Recurrence.responseAt z held / z)

    /// The response of a block of the controller, as the stage samples it.
    static member ControllerResponse(block: Block, settings: StageSettings, hertz: float) : Complex =
        let z = Complex.FromPolarCoordinates(1.0, Math.Tau * hertz / settings.RateHz)

        Recurrence.ofBlock (1.0 / settings.RateHz) block
        |> List.fold (fun product section -> product * Recurrence.responseAt z section) Complex.One

    /// The periodic response to the samples of sin(2 pi hertz t), without the encoder and a dead band: in closed loop
    /// the one reached from rest, in open loop the one that does not drift. Peaks are over the samples.
    static member SteadyState
        (
            loop: Loop,
            injection: Injection,
            hertz: float,
            settings: StageSettings,
            [<Optional>] cancellation: CancellationToken
        ) : SteadyStateResult =
        Require.validLoop loop injection
        let sampled = SampledLoop.create loop.Homogeneous settings
        VirtualStage.RequireBelowNyquist(hertz, settings)

        let memory =
            (settings.Delay + List.sum (Network.delays loop injection)) * settings.RateHz

        let run (period: CommonPeriod) =
            if injection = Injection.OpenLoop then
                OpenCycle.find sampled period
            else
                ClosedCycle.find (Rig(sampled, injection, StageSettings())) period (2 + int memory) cancellation

        let steadyState (cycle: SampledCycle, spread: Lazy<float>) =
            // A phase in C1 moves the element's input over the samples, so Cr_n takes a run of its own.
            let alone =
                lazy (Result.defaultValue cycle (OpenCycle.ofElement sampled cycle.Period))

            SampledCycle.steadyState hertz alone (cycle, spread)

        let ratio = hertz / settings.RateHz

        let result =
            if ratio < CommonPeriod.Slowest then
                Error(Halt.outOfBudget "a period of the input lasts over 2,000,000 samples")
            else
                match CommonPeriod.exact ratio with
                | Some period -> run period |> Result.map (fun cycle -> cycle, lazy 0.0)
                | None when injection = Injection.OpenLoop -> LongRun.ofOpenLoop run ratio
                | None -> LongRun.ofClosedLoop run ratio

        SteadyStateResult(Result.map steadyState result, DelayApproximation(0, []))
