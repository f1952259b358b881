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
        /// The blocks after the element see a jump as a ramp over the sample before it: half a sample early.
        JumpTiming: float
        /// Tustin's transform warps the frequency, and the hold droops.
        Discretisation: float
        /// The sensor is off by up to half a step.
        Quantisation: float
    }

    member this.Total: float =
        this.ResetTiming + this.JumpTiming + this.Discretisation + this.Quantisation

/// The engine's answers for a trace's rig, and the allowance round them. Nothing here is fitted to a recording.
[<Sealed>]
type internal Prediction(loop: ResetLoop, rig: RigSettings, excitation: TraceExcitation) =
    let sample = 1.0 / rig.RateHz
    let omega = excitation.Frequency.RadiansPerSecond

    let rigLoop (samplesLate: float) =
        RigModel.withDelays loop rig.DelaySeconds (samplesLate * sample)

    let solve (loop: ResetLoop) =
        ClosedLoop.Solve(loop, excitation.Frequency, ClosedLoopOptions(Input = excitation.Input))

    let centreLoop = rigLoop 0.5
    let centre = solve centreLoop
    let extremes = [ solve (rigLoop 0.0); solve (rigLoop 1.0) ]

    let harmonic (response: ClosedLoopResponse) (key: string) (order: int) =
        Prediction.SignalOf(response, key).Harmonic order

    let frequencyOf (order: int) =
        Frequency.FromHertz(float order * excitation.Frequency.Hertz)

    let baseLinear (order: int) = RigModel.BaseLinear(centreLoop, frequencyOf order)

    /// The part of a harmonic that the jumps make.
    let jumpPart (key: string) (order: int) =
        let linear = if order = 1 then (baseLinear 1).Response(excitation.Input, key) else Complex.Zero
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

        let models = [ loop.C1; loop.C2; loop.C3; loop.C4; loop.Cs ] |> List.filter (fun block -> block :? TransferFunction)

        angle ** 2.0 / 12.0
        + change (RigModel.baseElement loop.Reset)
        + List.sumBy (fun (block: LinearSystem) -> change block.ResponseAt) models

    /// Half a step of the sensor, as a share of the excitation.
    let halfStep = rig.Resolution / 2.0 / excitation.Amplitude

    // Half a step also moves the trigger's zero, by the time that the error takes to cross it.
    let resetTiming (key: string) (order: int) =
        let seconds = halfStep / (omega * (harmonic centre "e" 1).Magnitude)
        let shift (extreme: ClosedLoopResponse) = (harmonic extreme key order - harmonic centre key order).Magnitude
        (1.0 + 2.0 * seconds / sample) * List.max (List.map shift extremes)

    // Early jumps also change the error's first harmonic, which sets their size and time.
    let jumpTiming (key: string) (order: int) =
        float order * omega * sample / 2.0 * (1.0 + ofLinearError (jumpPart "e" 1)) * jumpPart key order

    // A relative change of L moves a closed-loop response by S or T times as much, and |S| <= 1 + |T|.
    let discretisation (key: string) (order: int) =
        let effect (order: int) = warp order * (1.0 + (baseLinear order).Complementary.Magnitude)
        let throughFirst = if order = 1 then 0.0 else float order * effect 1
        (effect order + throughFirst) * (harmonic centre key order).Magnitude

    // No signal within +-b has a harmonic above 4 b / pi, that of a square wave.
    let quantisation (key: string) (order: int) =
        let resetGain = max 1.0 (ofLinearError (harmonic centre "e" 1).Magnitude)
        4.0 / Math.PI * halfStep * resetGain * (baseLinear order).SensorGain key

    static member SignalOf(response: ClosedLoopResponse, key: string) : Signal =
        match key with
        | "e" -> response.Error
        | "y" -> response.Output
        | _ -> response.Control

    /// The loop with the rig's delay, and with resets half a sample late.
    member _.Loop: ResetLoop = centreLoop

    member _.Response: ClosedLoopResponse = centre

    /// An answer that is missing. If there is one, the other members throw.
    member _.Unanswered: ClosedLoopResponse option =
        centre :: extremes |> List.tryFind (fun response -> response.Status <> ResponseStatus.Ok)

    /// Whether a first-order allowance holds at an order, and the engine has it. An even order has no allowance.
    member _.Covers(order: int) : bool =
        order % 2 = 1
        && float order * excitation.Frequency.Hertz * Excitation.FewestSamplesPerPeriod <= 1.01 * rig.RateHz
        && centre :: extremes |> List.forall (fun response -> Seq.contains order response.Orders)

    member _.Harmonic(key: string, order: int) : Complex = harmonic centre key order

    member _.Allowance(key: string, order: int) : Allowance =
        {
            ResetTiming = resetTiming key order
            JumpTiming = jumpTiming key order
            Discretisation = discretisation key order
            Quantisation = quantisation key order
        }
