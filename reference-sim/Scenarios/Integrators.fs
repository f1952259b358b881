namespace Hosidf.ReferenceSim

open System
open System.Numerics

/// Sections in series, each with its states and its last input in one vector.
[<Sealed>]
type internal OpenChain(sections: Recurrence list) =
    let state = Dense.zeros (sections |> List.sumBy (fun section -> section.Order + 1))

    member _.State: float[] = state

    member _.Step(input: float) : float =
        let step (first: int, now: float) (section: Recurrence) =
            let last = first + section.Order
            let at (lag: int) = if lag = 0 then now else state[last]
            let before = state[first .. last - 1]

            for i in 0 .. section.Order - 1 do
                state[first + i] <-
                    before[i]
                    + (Dense.dot section.Change[i] before
                       + Array.sumBy (fun struct (lag, feed: float[]) -> feed[i] * at lag) section.Feeds)

            let output =
                Dense.dot section.Output state[first .. last - 1]
                + Array.sumBy (fun struct (lag, weight) -> weight * at lag) section.Direct

            state[last] <- now
            last + 1, output

        snd (List.fold step (0, input) sections)

/// Where the integrators of a block are, in whatever states it has.
module internal Integrators =
    /// A pole this near to z = 1 counts as an integrator.
    [<Literal>]
    let private Leak = 1e-5

    /// Each squares the distance of an eigenvalue from 0 or 1, once it is near.
    [<Literal>]
    let private Purifications = 12

    /// The part of a unit input that the sections' integrators take in, as a change of the chain's state.
    let share (sections: Recurrence list) : float[] =
        let size = OpenChain(sections).State.Length

        let after (start: float[]) (input: float) =
            let chain = OpenChain sections
            start.CopyTo(chain.State, 0)
            chain.Step input |> ignore
            chain.State

        // (I - change / leak)^-1 is above 1/2 on the integrators' modes, and below it on all others.
        let shifted =
            Array.init size (fun i ->
                let unit = Dense.basis size i
                Dense.plusScaled unit (-1.0 / Leak) (Dense.plusScaled (after unit 0.0) -1.0 unit))
            |> Array.transpose

        let purified (near: float[][]) (_: int) =
            let square = Dense.multiply near near
            Dense.addMatrices (Array.map (Dense.scaled 3.0) square) -2.0 (Dense.multiply square near)

        match Dense.tryInverse shifted with
        | Some near when size > 0 ->
            Dense.apply (Seq.fold purified near (seq { 1..Purifications })) (after (Dense.zeros size) 1.0)
        | _ -> Dense.zeros size

    /// The gain just above z = 1, which has the sign of a constant's effect.
    let slowGain (blocks: Recurrence list) : float =
        blocks
        |> List.fold
            (fun gain block -> gain * (Recurrence.responseAt (Complex(1.0 + Leak / 100.0, 0.0)) block).Real)
            1.0

/// A block of the controller whose integrators can be made to skip an input.
[<Sealed>]
type internal HoldingChain(blocks: Recurrence list) =
    let sections, delays = blocks |> List.partition (fun block -> block.Order > 0)
    let chain, rest = OpenChain sections, Chain delays
    let share = lazy (Integrators.share sections)

    member _.Step(input: float) : float = rest.Step(chain.Step input)

    /// Takes back what the integrators took in of the last input.
    member _.Skip(input: float) : unit =
        Array.Copy(Dense.plusScaled chain.State -input share.Value, chain.State, chain.State.Length)
