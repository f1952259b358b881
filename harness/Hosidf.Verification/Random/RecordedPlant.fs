namespace Hosidf.Verification

open System
open Hosidf.Engine
open Hosidf.ReferenceSim

/// A simulated recording of a sampled loop's plant.
[<NoEquality; NoComparison>]
type internal RecordedPlant =
    {
        Input: RecordedInput
        Experiment: Experiment
        /// The period, if the user would give it.
        Period: int option
        Description: string
    }

    /// What `frf` makes of it. It throws ArgumentException where that refuses.
    member this.Estimate() : ResponseEstimate =
        match this.Period with
        | Some period -> ResponseEstimator.FromPeriods(this.Experiment, period)
        | None -> ResponseEstimator.FromRecord this.Experiment

module internal RecordedPlant =
    let private rms (values: float[]) =
        let mean = Array.average values
        sqrt (values |> Array.averageBy (fun value -> (value - mean) ** 2.0))

    /// The true loop's rig, with noise on its sensor.
    let private rig (truth: TrueLoop) (noise: float) (seed: int) =
        let clock = truth.Model.Stage

        StageSettings(
            RateHz = clock.RateHz,
            Delay = clock.Delay,
            Element = clock.Element,
            NoiseRms = noise,
            Seed = seed
        )

    /// Half of the stable plants run in open loop. The rest run under their controller, with its resets if they hold.
    let private loop (truth: TrueLoop) (input: float[]) (dice: Dice) =
        let peak (loop: Loop) =
            VirtualStage.Drive(loop, Injection.Disturbance, input, rig truth 0.0 0).U |> rms

        let linear = truth.Model.Loop.BaseLinear

        if truth.UnstablePoles = 0 && dice.Below 2 = 0 then
            (Recipe.model truth.Recipe 0.0).Loop, false
        elif peak truth.Model.Loop < 2.0 * peak linear then
            truth.Model.Loop, true
        else
            linear, true

    /// The recording starts late, or after a blow that still rings, with a chance of one in this many.
    [<Literal>]
    let private Unsettled = 5

    /// Records `input` at the plant's input of a loop that has a clock and is stable. The sensor has noise and an offset,
    /// and each of these comes a third of the time: a force that is not logged, a tone, and noise on the logged input.
    let record (truth: TrueLoop) (input: RecordedInput) (dice: Dice) : RecordedPlant =
        let count, size = input.Samples.Length, rms input.Samples

        let sometimes (range: float * float) =
            if dice.Below 3 = 0 then dice.LogUniform range else 0.0

        let before =
            if dice.Below Unsettled > 0 && input.IsTransient then
                [||]
            elif input.IsTransient then
                Array.init (count / 4) (fun k -> if k < 3 then Array.max input.Samples else 0.0)
            elif input.Period.IsSome then
                [||]
            else
                Array.rev input.Samples[.. count / 4]

        let injected = Array.append before input.Samples
        let controlled, isClosed = loop truth injected dice

        let run (signal: float[]) (noise: float) =
            VirtualStage.Drive(controlled, Injection.Disturbance, signal, rig truth noise (dice.Below 1_000_000))

        // Beside a plant's gain at the crossover, since a free mass in open loop wanders far.
        let response =
            size * truth.Model.Loop.Plant.ResponseAt(truth.Recipe.CrossoverHz).Magnitude

        let noise = dice.LogUniform(1e-5, 1e-2)

        let force, tone, inputNoise =
            sometimes (1e-3, 0.03), sometimes (0.3, 10.0), sometimes (1e-3, 0.01)

        let toneRate, offset = dice.LogUniform(0.003, 0.3), dice.Gaussian() * response

        let logged =
            run (injected |> Array.map (fun value -> value + force * size * dice.Gaussian())) (noise * response)

        let kept (value: int -> float) =
            Array.init count (fun k -> value (k + before.Length))

        let sensor (k: int) =
            logged.Y[k]
            + offset
            + tone * noise * response * Double.SinPi(2.0 * toneRate * float k)

        let isNamed =
            isClosed
            || (inputNoise > 0.0 && input.Kind <> "a hammer" && input.Kind <> "a step")

        {
            Input = input
            Experiment =
                Experiment(
                    Rate = Frequency.FromHertz truth.Model.Stage.RateHz,
                    Input = kept (fun k -> logged.U[k] + injected[k] + inputNoise * size * dice.Gaussian()),
                    Output = kept sensor,
                    Excitation = (if isNamed then input.Samples else null)
                )
            Period = input.Period |> Option.filter (fun _ -> dice.Below 2 = 0)
            Description =
                String.concat
                    ", "
                    [
                        $"""{input.Kind} of {count} samples in {if isClosed then "closed" else "open"} loop"""
                        $"with noise of {Decimals.percent noise}"
                        if force > 0.0 then
                            $"a stray force of {Decimals.percent force}"
                        if inputNoise > 0.0 then
                            $"input noise of {Decimals.percent inputNoise}"
                        if tone > 0.0 then
                            $"a tone at {Decimals.brief (toneRate * truth.Model.Stage.RateHz)} Hz"
                        if before.Length > 0 then
                            "not from rest"
                    ]
        }

    /// A recording of the kind that the seed names, of 2,000 to 40,000 samples.
    let ofSeed (seed: int) (truth: TrueLoop) (dice: Dice) : RecordedPlant =
        record truth (RecordedInput.draw seed (int (dice.LogUniform(2e3, 4e4))) dice) dice

    /// The estimate, unless it is refused or has too few points to be a plant.
    let tryEstimate (estimator: RecordedPlant -> ResponseEstimate) (recorded: RecordedPlant) : ResponseEstimate option =
        try
            Some(estimator recorded) |> Option.filter (fun some -> some.Points.Count > 2)
        with :? ArgumentException as refusal when refusal.GetType() = typeof<ArgumentException> ->
            None
