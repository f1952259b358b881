namespace Hosidf.ReferenceSim

open System
open System.Numerics
open System.Runtime.CompilerServices

/// A linear block in discrete time: x[k] = x[k-1] + Change x[k-1] + the sum of feed * input[k - lag], and
/// output[k] = Output x[k] + the sum of weight * input[k - lag]. Leaving the identity out keeps slow modes accurate.
type internal Recurrence =
    {
        Change: float[][]
        Feeds: struct (int * float[])[]
        Output: float[]
        Direct: struct (int * float)[]
    }

    member this.Order: int = this.Output.Length

    member this.LongestLag: int =
        Seq.append
            (this.Feeds |> Seq.map (fun (struct (lag, _)) -> lag))
            (this.Direct |> Seq.map (fun (struct (lag, _)) -> lag))
        |> Seq.max

module internal Recurrence =
    /// A delay this near to a whole number of samples is whole, and must not leak into the neighbouring sample.
    [<Literal>]
    let private Rounding = 1e-9

    /// How far before a sample, as a share of it, the plant's output is read.
    [<Literal>]
    let private JustBefore = 1e-12

    let private split (samples: float) =
        let whole = floor (samples + Rounding)
        int whole, (if samples - whole < Rounding then 0.0 else samples - whole)

    /// The trapezoidal rule, which is Tustin's transform in the section's own states.
    /// Keeping those states gives a reset the meaning that it has in continuous time.
    let tustin (period: float) (section: Section) : Recurrence =
        let weights =
            Dense.addMatrices (Dense.identity section.B.Length) (-period / 2.0) section.A
            |> Dense.tryInverse
            |> Option.defaultWith (fun () ->
                raise (ArgumentException "Tustin's transform fails for a pole at 2 * rate."))
            |> Array.map (Dense.scaled period)

        let feed = Dense.scaled 0.5 (Dense.apply weights section.B)

        {
            Change = Dense.multiply weights section.A
            Feeds = [| struct (0, feed); struct (1, feed) |]
            Output = section.C
            Direct = [| struct (0, section.D) |]
        }

    /// The backward Euler rule: the trapezoidal rule's weights for twice the time, with this sample's input alone.
    let backwardEuler (period: float) (section: Section) : Recurrence =
        let doubled = tustin (2.0 * period) section

        { doubled with
            Change = Array.map (Dense.scaled 0.5) doubled.Change
            Feeds = doubled.Feeds[..0]
        }

    /// A block of the controller, as a chain. Its delay is interpolated linearly between samples.
    let ofBlock (period: float) (block: Block) : Recurrence list =
        Require.that block.IsPlain "In a sampled loop, only the plant may have a delay inside a sum."
        let whole, fraction = split (block.Delay / period)

        let delay =
            { tustin period (Realisation.constant 1.0) with
                Direct = [| struct (whole, 1.0 - fraction); struct (whole + 1, fraction) |]
            }

        List.map (tustin period) (Realisation.rationalPart block)
        @ (if block.Delay > 0.0 then [ delay ] else [])

    /// The exact solution over a sample, for an input that is held at its last value.
    let held (period: float) (section: Section) : Recurrence =
        let order = section.B.Length
        let scales = Dense.balancingScales (Array.map (Dense.scaled period) section.A)

        let row (i: int) (own: float[]) =
            Array.append (Array.map2 (*) own scales) [| section.B[i] |]
            |> Dense.scaled (period / Math.Tau / scales[i])

        let rows = Array.mapi row section.A

        let flow =
            Flow(Array.append rows [| Dense.zeros (order + 1) |], Dense.norm (Array.map (Array.take order) rows))

        let change = flow.ChangeOverTurn[.. order - 1] |> Array.map2 Dense.scaled scales

        {
            Change = change |> Array.map (fun own -> Array.map2 (/) own[.. order - 1] scales)
            Feeds = [| struct (1, Array.map Array.last change) |]
            Output = section.C
            Direct = [| struct (0, section.D) |]
        }

    /// The continuous plant behind a zero-order hold, from u[k-1] to y[k]. Its flow and its delays are exact.
    let plant (period: float) (block: Block) : Result<Recurrence, Halt> =
        let whole, fraction = split (block.Delay / period)
        let alone = Loop.Create(Element.Constant 1.0, { block with Delay = 0.0 })

        // A sample lasts 2 pi, and the state that stands for a step holds the input.
        let discretise (system: HybridSystem) (onset: PastEvent[]) =
            let n, y = system.Order, int Tap.Y
            let change = system.Flow.ChangeOverTurn[.. n - 1]

            let later =
                system.Flow.Advance(Dense.basis (n + 2) n, Math.Tau * (1.0 - fraction))[.. n - 1]

            let earlier = Dense.plusScaled (change |> Array.map (Array.item n)) -1.0 later

            // With delays inside the plant, each step of the input leaves a correction.
            let correction (samples: int) =
                let phase = Math.Tau * (float samples - fraction - JustBefore)
                if samples > 0 then PastEvents.value onset y phase else 0.0

            let length = onset |> Array.sumBy (fun event -> 2 + int (event.Span / Math.Tau))

            {
                Change = change |> Array.map (Array.take n)
                Feeds = [| struct (whole, later); struct (whole + 1, earlier) |]
                Output = system.Outputs[y][.. n - 1]
                Direct =
                    [|
                        struct (whole, system.Outputs[y][n])
                        for lag in 0 .. length - 1 do
                            struct (whole + lag, correction (lag + 1) - correction lag)
                    |]
            }

        HybridSystem.build alone Injection.OpenLoop (Math.Tau / period) false 0
        |> Result.bind (fun system -> system.Onset.Value |> Result.map (discretise system))

    /// The gain for the input z^k.
    let responseAt (z: Complex) (block: Recurrence) : Complex =
        let back (lag: int) = Complex.Pow(z, -float lag)

        let entry (i: int) (j: int) (change: float) =
            (if i = j then (z - 1.0) / z else Complex.Zero) - change / z

        let forcing =
            Array.init block.Order (fun i ->
                block.Feeds
                |> Array.fold (fun sum (struct (lag, feed)) -> sum + feed[i] * back lag) Complex.Zero)

        let factors = ComplexLu(block.Change |> Array.mapi (entry >> Array.mapi))

        block.Direct
        |> Array.fold
            (fun sum (struct (lag, weight)) -> sum + weight * back lag)
            (Dense.complexDot block.Output (factors.Refine(forcing, factors.Solve forcing)))

/// Runs a recurrence from rest.
[<Sealed>]
type internal Runner(block: Recurrence) =
    let inputs =
        Dense.zeros (int (BitOperations.RoundUpToPowerOf2(uint block.LongestLag + 1u)))

    let state, change = Dense.zeros block.Order, Dense.zeros block.Order
    let mutable newest = 0

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    let input (lag: int) =
        inputs[(newest - lag) &&& (inputs.Length - 1)]

    /// The states themselves, which a reset changes.
    member _.State: float[] = state

    member _.Output: float =
        let mutable sum = Dense.dot block.Output state

        for struct (lag, weight) in block.Direct do
            sum <- sum + weight * input lag

        sum

    /// Takes in an input and leaves the states as they are.
    member _.Remember(sample: float) : unit =
        newest <- (newest + 1) &&& (inputs.Length - 1)
        inputs[newest] <- sample

    member this.Step(sample: float) : float =
        this.Remember sample

        for i in 0 .. state.Length - 1 do
            let mutable sum = Dense.dot block.Change[i] state

            for struct (lag, feed) in block.Feeds do
                sum <- sum + feed[i] * input lag

            change[i] <- sum

        for i in 0 .. state.Length - 1 do
            state[i] <- state[i] + change[i]

        this.Output
