namespace Hosidf.ReferenceSim

open System
open System.Runtime.InteropServices
open System.Threading

/// The rig around a loop. The defaults are an ideal rig at 10 kHz, with nothing but sampling and a hold.
[<Sealed>]
type StageSettings() =
    /// The controller's sample rate.
    member val RateHz: float = 1e4 with get, set

    /// Seconds from the controller's output to the plant, on top of the hold and the plant's own delay.
    member val Delay: float = 0.0 with get, set

    /// The encoder's step, in the unit of y; 0 for no quantisation.
    member val Resolution: float = 0.0 with get, set

    /// The standard deviation of white noise ahead of the encoder, in the unit of y.
    member val NoiseRms: float = 0.0 with get, set

    /// The seed of the noise.
    member val Seed: int = 0 with get, set

    /// The frequency of a parasitic mode; 0 for none. The plant is multiplied by
    /// 1 + ModeShare s^2 / (s^2 + 2 ModeDamping w s + w^2).
    member val ModeHz: float = 0.0 with get, set

    /// The parasitic mode's damping ratio.
    member val ModeDamping: float = 0.02 with get, set

    /// The parasitic mode's size beside the plant's own response above it; negative if the sensor sees it in antiphase.
    member val ModeShare: float = 0.05 with get, set

/// What the controller of a virtual stage logs, from rest. It is simulated, not measured.
type StageRecording =
    {
        /// Completed, or Diverged if the samples stop early.
        Outcome: Outcome
        /// In seconds.
        Time: float[]
        /// The input, amplitude * sin(w t).
        Excitation: float[]
        E: float[]
        /// The encoder's reading, noise included.
        Y: float[]
        /// The controller's output, without the disturbance.
        U: float[]
    }

/// The loop as a lab runs it: a Tustin controller that resets on a sampled change of sign, a hold, a delay and an
/// encoder round a continuous plant.
[<AbstractClass; Sealed>]
type VirtualStage =
    static member private Check(loop: Loop, settings: StageSettings, hertz: float, seconds: float) =
        Require.positive "sample rate" settings.RateHz
        Require.positive "frequency" hertz
        Require.positive "duration" seconds
        Require.notNegative "delay" settings.Delay
        Require.notNegative "resolution" settings.Resolution
        Require.notNegative "noise" settings.NoiseRms
        Require.notNegative "mode's frequency" settings.ModeHz
        Require.notNegative "mode's damping" settings.ModeDamping
        Require.finite "mode's share" [ settings.ModeShare ]
        Require.that (2.0 * hertz < settings.RateHz) "The frequency must be below half the sample rate."

        let longest =
            List.max (seconds :: settings.Delay :: Network.delays loop Injection.Reference)

        Require.that (longest * settings.RateHz <= 1e7) "A recording or a delay spans at most 10,000,000 samples."

    static member private RealPlant(plant: Block, settings: StageSettings) =
        let omega = Math.Tau * settings.ModeHz

        let withMode (leading: float) (factors: float[][]) =
            if omega > 0.0 then
                Array.append factors [| [| leading; 2.0 * settings.ModeDamping * omega; omega * omega |] |]
            else
                factors

        { plant with
            Numerators = withMode (1.0 + settings.ModeShare) plant.Numerators
            Denominators = withMode 1.0 plant.Denominators
            Delay = plant.Delay + settings.Delay
        }

    static member private Encoder(settings: StageSettings) =
        let noise, noiseRms, resolution =
            Noise settings.Seed, settings.NoiseRms, settings.Resolution

        fun (position: float) ->
            let noisy =
                if noiseRms > 0.0 then
                    position + noiseRms * noise.Next()
                else
                    position

            if resolution > 0.0 then
                resolution * Math.Round(noisy / resolution)
            else
                noisy

    /// Runs the loop from rest under amplitude * sin(2 pi hertz t), which the controller adds sample by sample.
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
        Require.validLoop loop injection
        Require.finite "amplitude" [ amplitude ]
        VirtualStage.Check(loop, settings, hertz, seconds)
        let period = 1.0 / settings.RateHz
        let plant = HeldPlant(VirtualStage.RealPlant(loop.Plant, settings), period)

        let controller, sensorFilter =
            SampledController(loop, period), SampledBlock(loop.C4, period)

        let encoder = VirtualStage.Encoder settings

        let time =
            Array.init (max 1 (int (Math.Round(seconds * settings.RateHz)))) (fun k -> float k / settings.RateHz)

        let excitation =
            time |> Array.map (fun t -> amplitude * Double.SinPi(2.0 * hertz * t))

        let e, y, u =
            Dense.zeros time.Length, Dense.zeros time.Length, Dense.zeros time.Length

        let at (place: Injection) (k: int) =
            if injection = place then excitation[k] else 0.0

        let mutable k = 0

        while k < time.Length && abs plant.Output < HybridSystem.Bound do
            cancellation.ThrowIfCancellationRequested()
            y[k] <- encoder plant.Output

            e[k] <-
                if injection = Injection.OpenLoop then
                    excitation[k]
                else
                    at Injection.Reference k - sensorFilter.Step(y[k] + at Injection.Noise k)

            u[k] <- controller.Step e[k]
            plant.Hold(u[k] + at Injection.Disturbance k)
            k <- k + 1

        {
            Outcome =
                if k < time.Length then
                    Outcome.Diverged
                else
                    Outcome.Completed
            Time = Array.take k time
            Excitation = Array.take k excitation
            E = Array.take k e
            Y = Array.take k y
            U = Array.take k u
        }
