/// The continuous loop that stands for a sampled rig, and its base-linear responses.
module internal Hosidf.Verification.Golden.RigModel

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra
open Hosidf.Engine

let private delayed (seconds: float) (block: LinearSystem) : LinearSystem =
    match block with
    | _ when seconds = 0.0 -> block
    | :? MeasuredResponse as measured ->
        let turn (frequency: Frequency) (value: Complex) =
            value * Complex.FromPolarCoordinates(1.0, -frequency.RadiansPerSecond * seconds)

        MeasuredResponse(measured.Frequencies, Seq.map2 turn measured.Frequencies measured.Values)
    | _ -> TransferFunction.op_Multiply (block :?> TransferFunction, TransferFunction.Delay seconds) :> LinearSystem

/// The loop with a delay ahead of the plant, and with resets that come late.
let withDelays (loop: ResetLoop) (plantSeconds: float) (resetSeconds: float) : ResetLoop =
    let resets = loop.Reset.Gamma |> Seq.exists ((<>) 1.0)

    ResetLoop(
        Plant = delayed plantSeconds loop.Plant,
        Reset = loop.Reset,
        C1 = loop.C1,
        C2 = loop.C2,
        C3 = loop.C3,
        C4 = loop.C4,
        Cs = (if resets then delayed resetSeconds loop.Cs else loop.Cs)
    )

/// A sampled block sees a jump as a ramp over the sample before it. That adds an impulse of T/2 times the jump to the
/// element's output. C3 (1 + s T/2) makes such an impulse; C (I + A T/2)^-1 and a new C2 undo all else that it does.
/// None if the loop cannot be written so: if u would hold the impulse, or if the element is nearly as fast as the rate.
let tryWithJumpRamp (loop: ResetLoop) (sample: float) : ResetLoop option =
    let element = loop.Reset

    match loop.C2, loop.C3 with
    | :? TransferFunction as c2, (:? TransferFunction as c3) when
        element.Order > 0 && c2.DelaySeconds = 0.0 && c3.RelativeDegree > 0
        ->
        let rows = element.A |> Seq.map Array.ofSeq |> Array.ofSeq
        let shift = Matrix<float>.Build.DenseOfRowArrays rows * (sample / 2.0)

        // The 16th root of the norm of the 16th power bounds the eigenvalues, also of a badly scaled matrix.
        if not (shift.Power(16).InfinityNorm() ** (1.0 / 16.0) < 0.5) then
            None
        else
            let output =
                (Matrix<float>.Build.DenseIdentity element.Order + shift)
                    .Transpose()
                    .Solve(Vector<float>.Build.DenseOfEnumerable element.C)
                    .ToArray()

            let ramp = TransferFunction.FromCoefficients([ sample / 2.0; 1.0 ], [ 1.0 ])
            let b, gamma = Array.ofSeq element.B, Array.ofSeq element.Gamma
            let direct = element.D - sample / 2.0 * Seq.sum (Seq.map2 (*) output element.B)

            ResetLoop(
                Plant = loop.Plant,
                Reset = ResetElement.FromStateSpace(rows, b, output, 0.0, gamma),
                C1 = loop.C1,
                C2 = ((c2 + direct) / ramp: TransferFunction),
                C3 = (c3 * ramp: TransferFunction),
                C4 = loop.C4,
                Cs = loop.Cs
            )
            |> Some
    | _ -> None

/// C (j w I - A)^-1: the element's response to the derivative of each state.
let private fromStates (element: ResetElement) (frequency: Frequency) : Complex[] =
    let transposed (row: int) (column: int) =
        Complex(-element.A.[column].[row], (if row = column then frequency.RadiansPerSecond else 0.0))

    if element.Order = 0 then
        [||]
    else
        let output =
            Vector<Complex>.Build.Dense(element.Order, fun i -> Complex(element.C[i], 0.0))

        Matrix<Complex>.Build.Dense(element.Order, element.Order, transposed).Solve(output).ToArray()

/// The element without its resets: C (j w I - A)^-1 B + D.
let baseElement (element: ResetElement) (frequency: Frequency) : Complex =
    let responses = fromStates element frequency

    let throughStates =
        responses |> Array.mapi (fun i response -> response * element.B[i])

    Array.fold (+) (Complex(element.D, 0.0)) throughStates

/// The step in the element's output at a reset, over the harmonic content of all that follows the reset, in 1/s.
/// For a first-order element it is |j w + pole|. Of several reset states, the largest counts.
let jumpSharpness (element: ResetElement) (frequency: Frequency) : float =
    let responses = fromStates element frequency

    [
        for i in 0 .. element.Order - 1 do
            if element.Gamma[i] <> 1.0 && element.C[i] <> 0.0 then
                abs element.C[i] / responses[i].Magnitude
    ]
    |> List.fold max 0.0

/// The closed loop without its resets, at one frequency.
[<Sealed>]
type BaseLinear(loop: ResetLoop, frequency: Frequency) =
    let at (block: LinearSystem) = block.ResponseAt frequency
    let plant, filter = at loop.Plant, at loop.C4

    let controller =
        at loop.C1 * (baseElement loop.Reset frequency + at loop.C2) * at loop.C3

    let sensitivity = 1.0 / (1.0 + controller * plant * filter)

    /// L / (1 + L).
    member _.Complementary: Complex = 1.0 - sensitivity

    /// The response of e, y or u to an input.
    member _.Response(input: LoopInput, key: string) : Complex =
        let error =
            match input with
            | LoopInput.Reference -> sensitivity
            | LoopInput.Disturbance -> -filter * plant * sensitivity
            | _ -> -filter * sensitivity

        match key, input with
        | "e", _ -> error
        | "u", _ -> controller * error
        | _, LoopInput.Disturbance -> plant * sensitivity
        | _ -> plant * controller * error

    /// The gain from an error of the sensor to e, u or y. A log may hold y with that error or without it.
    member this.SensorGain(key: string) : float =
        let noise = this.Response(LoopInput.Noise, key).Magnitude
        if key = "y" then max noise sensitivity.Magnitude else noise
