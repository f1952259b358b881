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

/// The element without its resets: C (j w I - A)^-1 B + D.
let baseElement (element: ResetElement) (frequency: Frequency) : Complex =
    let entry (row: int) (column: int) =
        Complex(-element.A.[row].[column], (if row = column then frequency.RadiansPerSecond else 0.0))

    let vector (values: seq<float>) =
        Vector<Complex>.Build.DenseOfEnumerable(values |> Seq.map (fun value -> Complex(value, 0.0)))

    if element.Order = 0 then
        Complex(element.D, 0.0)
    else
        let state = Matrix<Complex>.Build.Dense(element.Order, element.Order, entry).Solve(vector element.B)
        state.DotProduct(vector element.C) + element.D

/// The closed loop without its resets, at one frequency.
[<Sealed>]
type BaseLinear(loop: ResetLoop, frequency: Frequency) =
    let at (block: LinearSystem) = block.ResponseAt frequency
    let plant, filter = at loop.Plant, at loop.C4
    let controller = at loop.C1 * (baseElement loop.Reset frequency + at loop.C2) * at loop.C3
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
