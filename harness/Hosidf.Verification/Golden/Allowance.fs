namespace Hosidf.Verification.Golden

open System
open System.Numerics
open Hosidf.Engine
open Hosidf.Formats.Golden

/// How far sampling can move one harmonic from the prediction, by cause, to first order in the sample time.
type Allowance =
    {
        /// A reset falls on the first sample after the trigger's zero: from 0 to 1 sample late.
        ResetTiming: float
        /// The blocks after the element see a jump as a ramp over the sample before it.
        JumpRamp: float
        /// Tustin's transform warps the frequency, the hold droops, and a slow log folds high harmonics down.
        Discretisation: float
        /// The sensor is off by up to half a step.
        Quantisation: float
    }

    member this.Total: float =
        this.ResetTiming + this.JumpRamp + this.Discretisation + this.Quantisation

/// The engine's answers for a trace's rig, and the allowance round them. Nothing here is fitted to a recording.
[<Sealed>]
type internal Prediction(loop: ResetLoop, rig: RigSettings, excitation: TraceExcitation) =
    let sample = 1.0 / rig.ControllerRateHz
    let omega = excitation.Frequency.RadiansPerSecond

    let withRamp = RigModel.tryWithJumpRamp loop sample

    let rigLoop (samplesLate: float) =
        RigModel.withDelays (defaultArg withRamp loop) rig.DelaySeconds (samplesLate * sample)

    // Those that fold back in a log slower than the controller are needed too.
    let harmonics = if rig.RateHz < rig.ControllerRateHz then 1000 else 100

    let solve (loop: ResetLoop) =
        ClosedLoop.Solve(loop, excitation.Frequency, ClosedLoopOptions(Input = excitation.Input, Harmonics = harmonics))

    let centreLoop = rigLoop 0.5
    let centre = solve centreLoop
    let extremes = [ solve (rigLoop 0.0); solve (rigLoop 1.0) ]

    let harmonic (response: ClosedLoopResponse) (key: string) (order: int) =
        Prediction.SignalOf(response, key).Harmonic order

    let frequencyOf (order: int) =
        Frequency.FromHertz(float order * excitation.Frequency.Hertz)

    let baseLinear (order: int) =
        RigModel.BaseLinear(centreLoop, frequencyOf order)

    /// The part of a harmonic that the jumps make.
    let jumpPart (key: string) (order: int) =
        let linear =
            if order = 1 then
                (baseLinear 1).Response(excitation.Input, key)
            else
                Complex.Zero

        (harmonic centre key order - linear).Magnitude

    /// A value as a share of the first harmonic that the error would have without resets.
    let ofLinearError (value: float) =
        value / (baseLinear 1).Response(excitation.Input, "e").Magnitude

    /// The relative change of the loop gain at an order. The hold and a sampled jump each make (w T)^2 / 24.
    let warp (order: int) =
        let angle = float order * omega * sample
        let warped = Frequency.FromRadiansPerSecond(2.0 / sample * tan (angle / 2.0))

        let change (response: Frequency -> Complex) =
            match response (frequencyOf order) with
            | exact when exact = Complex.Zero -> 0.0
            | exact -> (response warped / exact - 1.0).Magnitude

        let models =
            [ loop.C1; loop.C2; loop.C3; loop.C4; loop.Cs ]
            |> List.filter (fun block -> block :? TransferFunction)

        angle ** 2.0 / 12.0
        + change (RigModel.baseElement loop.Reset)
        + List.sumBy (fun (block: LinearSystem) -> change block.ResponseAt) models

    /// Half a step of the sensor, as a share of the excitation.
    let halfStep = rig.Resolution / 2.0 / excitation.Amplitude

    /// How far the trigger's zeros move when the resets come half a sample earlier or later, in half samples.
    let zeroShift =
        lazy
            (let halfSample = omega * sample / 2.0

             let ofExtreme (sign: float) (extreme: ClosedLoopResponse) =
                 let distance (phase: float) =
                     extreme.ResetPhases
                     |> Seq.map (fun other -> abs (Math.IEEERemainder(other - sign * halfSample - phase, Math.Tau)))
                     |> Seq.min

                 if extreme.ResetPhases.Count = centre.ResetPhases.Count then
                     centre.ResetPhases
                     |> Seq.map distance
                     |> Seq.fold max 0.0
                     |> fun worst -> worst / halfSample
                 else
                     1.0

             List.max (List.map2 ofExtreme [ -1.0; 1.0 ] extremes))

    let bias =
        Lateness.bias (rig.ControllerRateHz / excitation.Frequency.Hertz) excitation.Periods

    // The mean lateness is half a sample, but for its bias and for the pull of each reset on the zeros after it.
    // Half a step of the sensor moves a zero too, by the time that the error takes to cross it.
    let resetTiming (key: string) (order: int) =
        let shifts =
            [
                for extreme in extremes -> harmonic extreme key order - harmonic centre key order
            ]

        let reach, bend =
            shifts |> List.map _.Magnitude |> List.max, (shifts[0] + shifts[1]).Magnitude / 2.0

        let stepSeconds = halfStep / (omega * (harmonic centre "e" 1).Magnitude)

        min reach ((2.0 * bias + zeroShift.Value) * reach + bend)
        + 2.0 * stepSeconds / sample * reach

    // The ramp's impulse is this share of a harmonic. Where the prediction has it, the next terms are left: share^2
    // from the changed output row, and a third of that from the trapezoidal rule.
    // It also changes the error's first harmonic, which sets the size and the time of the jumps.
    let jumpRamp (key: string) (order: int) =
        let share (order: int) =
            let impulse = sample / 2.0 * RigModel.jumpSharpness loop.Reset (frequencyOf order)

            if withRamp.IsSome then
                4.0 / 3.0 * impulse ** 2.0
            else
                impulse

        (share order + float order * share 1 * ofLinearError (jumpPart "e" 1))
        * jumpPart key order

    // A relative change of L moves a closed-loop response by S or T times as much, and |S| <= 1 + |T|.
    let discretisation (key: string) (order: int) =
        let effect (order: int) =
            warp order * (1.0 + (baseLinear order).Complementary.Magnitude)

        let throughFirst = if order = 1 then 0.0 else float order * effect 1
        (effect order + throughFirst) * (harmonic centre key order).Magnitude

    // In a slow log, the harmonics near a multiple of its rate fold onto this one. Twice their sum leaves room for
    // those past the last, which fall at least as 1/n^2 in a signal that does not jump.
    let folded (key: string) (order: int) =
        let perPeriod = rig.RateHz / excitation.Frequency.Hertz

        let isNear (offset: int) =
            abs (Math.IEEERemainder(float offset, perPeriod)) < 0.5

        centre.Orders
        |> Seq.filter (fun other -> rig.RateHz < rig.ControllerRateHz && other > order)
        |> Seq.filter (fun other -> isNear (other - order) || isNear (other + order))
        |> Seq.sumBy (fun other -> 2.0 * (harmonic centre key other).Magnitude)

    // No signal within +-b has a harmonic above 4 b / pi, that of a square wave.
    let quantisation (key: string) (order: int) =
        let resetGain = max 1.0 (ofLinearError (harmonic centre "e" 1).Magnitude)
        4.0 / Math.PI * halfStep * resetGain * (baseLinear order).SensorGain key

    static member SignalOf(response: ClosedLoopResponse, key: string) : Signal =
        match key with
        | "e" -> response.Error
        | "y" -> response.Output
        | _ -> response.Control

    /// The loop with the rig's delay, with resets half a sample late, and with the ramp if it can be written.
    member _.Loop: ResetLoop = centreLoop

    member _.Response: ClosedLoopResponse = centre

    /// An answer that is missing. If there is one, the other members throw.
    member _.Unanswered: ClosedLoopResponse option =
        centre :: extremes
        |> List.tryFind (fun response -> response.Status <> ResponseStatus.Ok)

    /// Whether a first-order allowance holds at an order, and the engine has it. An even order has no allowance.
    member _.Covers(order: int) : bool =
        order % 2 = 1
        && float order * excitation.Frequency.Hertz * Excitation.FewestSamplesPerPeriod
           <= 1.01 * min rig.RateHz rig.ControllerRateHz
        && centre :: extremes
           |> List.forall (fun response -> Seq.contains order response.Orders)

    member _.Harmonic(key: string, order: int) : Complex = harmonic centre key order

    member _.Allowance(key: string, order: int) : Allowance =
        {
            ResetTiming = resetTiming key order
            JumpRamp = jumpRamp key order
            Discretisation = discretisation key order + folded key order
            Quantisation = quantisation key order
        }
