namespace Hosidf.Verification.Golden

open System.Numerics
open Hosidf.Engine
open Hosidf.Formats.Golden

/// The loop that a rig ran, and its responses without resets.
module internal RigLoop =
    /// With more samples a period than this, the controller counts as continuous.
    let private mostSamplesPerPeriod = 1e5

    type ResetLoop with
        member loop.With
            (?plant: LinearSystem, ?reset: ResetElement, ?c3: LinearSystem, ?cs: LinearSystem, ?sampling: Sampling)
            : ResetLoop =
            ResetLoop(
                Plant = defaultArg plant loop.Plant,
                Reset = defaultArg reset loop.Reset,
                C1 = loop.C1,
                C2 = loop.C2,
                C3 = defaultArg c3 loop.C3,
                C4 = loop.C4,
                Cs = defaultArg cs loop.Cs,
                Sampling = defaultArg sampling loop.Sampling
            )

        member loop.Resets: bool = loop.Reset.Gamma |> Seq.exists ((<>) 1.0)

        /// The loop with the gamma of each state that resets changed.
        member loop.WithGamma(change: float -> float) : ResetLoop =
            let element = loop.Reset

            let gamma =
                [| for gamma in element.Gamma -> if gamma = 1.0 then 1.0 else change gamma |]

            loop.With(reset = element.WithGamma gamma)

    let times (block: LinearSystem) (factor: TransferFunction) : LinearSystem = LinearSystem.Multiply(block, factor)

    let private delayed (seconds: float) (block: LinearSystem) : LinearSystem =
        if seconds = 0.0 then
            block
        else
            times block (TransferFunction.Delay seconds)

    /// A loop file with [sampling] says it all. Any other takes the rig's rate and delay, and Tustin's transform.
    let ofTrace (loop: ResetLoop) (trace: GoldenTrace) : ResetLoop =
        let rate, delay = trace.Rig.ControllerRateHz, trace.Rig.DelaySeconds

        let sampled (plant: LinearSystem) (latency: float) =
            loop.With(plant, sampling = Sampling(Rate = Frequency.FromHertz rate, LatencySeconds = max 0.0 latency))

        match loop.Plant with
        | _ when not (isNull loop.Sampling) -> loop
        | plant when rate > mostSamplesPerPeriod * trace.Excitation.Frequency.Hertz -> loop.With(delayed delay plant)
        | :? MeasuredResponse as plant -> sampled (delayed delay plant) 0.0
        // A model that was fitted through the controller has the hold's half sample in its own delay.
        | :? TransferFunction as plant ->
            sampled (delayed -plant.DelaySeconds plant) (plant.DelaySeconds + delay - 0.5 / rate)
        | plant -> sampled plant (delay - 0.5 / rate)

    let private openLoop (loop: ResetLoop) (frequency: Frequency) : Complex =
        match OpenLoop.Solve(loop, frequency, 1) with
        | response when response.HasAnswer -> response.Output.Harmonic 1
        | _ -> Complex.NaN

    /// From the samples of u to those of y; not-a-number outside a measured band.
    let plantAt (loop: ResetLoop) (frequency: Frequency) : Complex =
        openLoop (ResetLoop(Plant = loop.Plant, Sampling = loop.Sampling)) frequency

    /// A block of the controller. On a clock, it is the plant's response with that block over the one without.
    let filterAt (loop: ResetLoop) (block: LinearSystem) (frequency: Frequency) : Complex =
        let through (c3: LinearSystem) =
            openLoop (ResetLoop(Plant = TransferFunction.Constant 1.0, C3 = c3, Sampling = loop.Sampling)) frequency

        through block / through (TransferFunction.Constant 1.0)

    /// The gain from an error of the sensor to e, y and u. A log may hold y with that error or without it.
    let sensorGains (loop: ResetLoop) (frequency: Frequency) : Map<string, float> =
        let forward = openLoop (loop.WithoutResets()) frequency
        let filter = filterAt loop loop.C4 frequency
        let sensitivity = (1.0 / (1.0 + forward * filter)).Magnitude
        let error = filter.Magnitude * sensitivity

        Map
            [
                "e", error
                "y", max sensitivity (forward.Magnitude * error)
                "u", (forward / plantAt loop frequency).Magnitude * error
            ]

    /// The plant times a complex factor at one frequency, and times its size at all others. The phase comes from a
    /// narrow band-pass, since a delay that gave it at a low frequency would be far too long at the crossover.
    let withDrift (loop: ResetLoop) (frequency: Frequency) (drift: Complex) : ResetLoop =
        let width, omega = 0.2, frequency.RadiansPerSecond
        let turn = Complex.FromPolarCoordinates(1.0, drift.Phase) - 1.0

        let factor =
            TransferFunction.FromCoefficients(
                [
                    drift.Magnitude * (1.0 + width * turn.Imaginary)
                    drift.Magnitude * (1.0 + turn.Real) * width * omega
                    drift.Magnitude * omega * omega
                ],
                [ 1.0; width * omega; omega * omega ]
            )

        loop.With(times loop.Plant factor)

    /// One standard deviation of a measured plant, over its size: the larger of the two points around a frequency.
    /// Between them it grows with the bend of the curve there, as beside a mode that the points do not resolve.
    let plantUncertainty (loop: ResetLoop) (frequency: Frequency) : float =
        match loop.Plant with
        | :? MeasuredResponse as plant ->
            let last = plant.Values.Count - 1

            let below =
                plant.Frequencies
                |> Seq.tryFindIndexBack (fun point -> point.Hertz <= frequency.Hertz)
                |> Option.defaultValue 0
                |> min (last - 1)

            let from (i: int) (other: Frequency) : float =
                log (other.Hertz / plant.Frequencies[i].Hertz)

            let slope (i: int) : Complex =
                Complex.Log(plant.Values[i + 1] / plant.Values[i])
                / from i plant.Frequencies[i + 1]

            let bend =
                [ max 0 (below - 1); min (last - 1) (below + 1) ]
                |> List.map (fun i -> (slope i - slope below).Magnitude)
                |> List.max

            let noise (i: int) : float =
                if isNull plant.Uncertainties then
                    0.0
                else
                    plant.Uncertainties[i] / plant.Values[i].Magnitude

            let width, past = from below plant.Frequencies[below + 1], from below frequency

            max (noise below) (noise (below + 1))
            + bend * abs (past * (width - past)) / width
        | _ -> 0.0

    /// The loop with a trigger that is so many samples early, or late if that is negative.
    let withEarlyTrigger (loop: ResetLoop) (sample: float) (samples: float) : ResetLoop =
        // Tustin's transform of this filter is 1 + samples (1 - 1/z): a straight line through the last two values.
        let shift =
            if samples < 0.0 then
                TransferFunction.Delay(-samples * sample)
            else
                TransferFunction.FromCoefficients([ sample * (0.5 + samples); 1.0 ], [ sample / 2.0; 1.0 ])

        loop.With(cs = times loop.Cs shift)
