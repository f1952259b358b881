namespace Hosidf.ReferenceSim

open System

/// The last samples of a signal that was zero before time 0, read back through a delay in samples.
[<Sealed>]
type internal DelayLine(delay: float) =
    // A delay that is whole but for rounding must not leak into the neighbouring sample.
    let whole = int (floor (delay + 1e-9))
    let samples = Dense.zeros (whole + 2)
    let mutable newest = 0

    /// The part of a sample that is left of the delay.
    member _.Fraction: float =
        if delay - float whole < 1e-9 then
            0.0
        else
            delay - float whole

    member _.Push(sample: float) : unit =
        newest <- (newest + 1) % samples.Length
        samples[newest] <- sample

    /// The sample that lies the whole part of the delay back.
    member _.Later: float = samples[(newest + 2) % samples.Length]

    /// The sample before that.
    member _.Earlier: float = samples[(newest + 1) % samples.Length]

/// A section under the trapezoidal rule, which is Tustin's transform in the section's own states.
/// Keeping those states gives a reset the meaning that it has in continuous time.
[<Sealed>]
type internal TustinSection(section: Section, period: float) =
    let order = section.B.Length

    let implicitHalf =
        Array.map2 (fun one row -> Dense.plusScaled one (-period / 2.0) row) (Dense.identity order) section.A
        |> Dense.tryInverse
        |> Option.defaultWith (fun () -> raise (ArgumentException "Tustin's transform fails for a pole at 2 * rate."))

    let state = Dense.zeros order
    let increment = Dense.zeros order
    let mutable lastInput = 0.0

    member _.Output: float = Dense.dot section.C state + section.D * lastInput

    member this.Step(input: float) : float =
        for i in 0 .. order - 1 do
            increment[i] <-
                period
                * (Dense.dot section.A[i] state + section.B[i] * (lastInput + input) / 2.0)

        for i in 0 .. order - 1 do
            state[i] <- state[i] + Dense.dot implicitHalf[i] increment

        lastInput <- input
        this.Output

    member _.Reset(gamma: float[]) : unit =
        for i in 0 .. order - 1 do
            state[i] <- gamma[i] * state[i]

/// A block of the controller. Its delay is interpolated linearly between samples.
[<Sealed>]
type internal SampledBlock(block: Block, period: float) =
    let sections =
        [|
            for section in Realisation.rationalPart block -> TustinSection(section, period)
        |]

    let line = DelayLine(block.Delay / period)

    member _.Step(input: float) : float =
        line.Push(sections |> Array.fold (fun signal section -> section.Step signal) input)
        line.Later + line.Fraction * (line.Earlier - line.Later)

/// The loop's controller, from the error to u, run once a sample.
[<Sealed>]
type internal SampledController(loop: Loop, period: float) =
    let c1, c2 = SampledBlock(loop.C1, period), SampledBlock(loop.C2, period)
    let c3, cs = SampledBlock(loop.C3, period), SampledBlock(loop.Cs, period)
    let element = TustinSection(Realisation.ofElement loop.Element, period)
    // The trigger's last sign other than zero: a quantised trigger may rest at zero without having crossed it.
    let mutable side = 0.0

    member _.Step(error: float) : float =
        let z = c1.Step error
        let trigger = cs.Step z
        element.Step z |> ignore

        if trigger * side < 0.0 then
            element.Reset loop.Element.Gamma

        if trigger <> 0.0 then
            side <- Math.CopySign(1.0, trigger)

        c3.Step(element.Output + c2.Step z)

/// The continuous plant behind a zero-order hold. Its flow and its delay are exact.
[<Sealed>]
type internal HeldPlant(plant: Block, period: float) =
    let line = DelayLine(plant.Delay / period)

    // The plant alone, with a sample lasting 2 pi. The state that stands for a step holds the input.
    let system =
        let alone = Loop.Create(Element.Constant 1.0, { plant with Delay = 0.0 })

        match Network.build alone Injection.OpenLoop (Math.Tau / period) 0 with
        | Ok network -> HybridSystem.underStep network
        | Error halt -> invalidOp halt.Reason

    let over (fraction: float) =
        system.Flow.Transport(Dense.identity (system.Order + 2), Math.Tau * fraction)

    let underEarlier, underLater = over line.Fraction, over (1.0 - line.Fraction)
    let mutable state = Dense.zeros (system.Order + 2)

    /// The output just before the next sample takes effect.
    member _.Output: float = Dense.dot system.Outputs[int Tap.Y] state

    member _.Hold(input: float) : unit =
        line.Push input
        state[system.Order] <- line.Earlier
        state <- Dense.apply underEarlier state
        state[system.Order] <- line.Later
        state <- Dense.apply underLater state
