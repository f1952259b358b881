namespace Hosidf.ReferenceSim

open System

/// A loop's blocks in discrete time.
type internal SampledLoop =
    {
        OfC1: Recurrence list
        OfC2: Recurrence list
        OfC3: Recurrence list
        OfC4: Recurrence list
        OfCs: Recurrence list
        /// The element, as a rule with the filter after it. Its first states are the element's.
        OfElement: Recurrence
        /// That filter, where it is sampled apart.
        OfAfter: Recurrence list
        Element: Element
        /// The sample time in seconds.
        Period: float
        /// From u[k-1] to y[k].
        OfPlant: Recurrence
    }

module internal SampledLoop =
    /// A longer delay would fill the memory.
    [<Literal>]
    let private LongestDelay = 1e7

    let private check (loop: Loop) (settings: StageSettings) =
        Require.validLoop loop Injection.Reference
        Require.positive "sample rate" settings.RateHz
        Require.notNegative "delay" settings.Delay
        Require.notNegative "resolution" settings.Resolution
        Require.notNegative "noise" settings.NoiseRms
        Require.that (Circuit.delays (Circuit.ofBlock loop.Element.After)).IsEmpty "A sampled element has no delay."
        let longest = List.max (settings.Delay :: Network.delays loop Injection.Reference)
        Require.that (longest * settings.RateHz <= LongestDelay) "A delay spans at most 10,000,000 samples."

    let private withItsFilter (element: Element) : Section =
        let links =
            Filter [ Realisation.ofElement element ] :: Circuit.ofBlock element.After

        let wiring = Wiring(links, 0)
        let output = wiring.Wire links wiring.Input
        let order = Circuit.order links

        {
            A = wiring.Derivatives |> Array.map (Array.take order)
            B = wiring.Derivatives |> Array.map (Array.item order)
            C = Array.take order output
            D = output[order]
        }

    let create (loop: Loop) (settings: StageSettings) : SampledLoop =
        check loop settings
        let period = 1.0 / settings.RateHz
        let sampled = Recurrence.ofBlock period

        let element, after =
            match loop.Element.Law.StateRule, settings.Element with
            | StateRule.BackwardEuler, _ ->
                Recurrence.backwardEuler period (Realisation.ofElement loop.Element), sampled loop.Element.After
            | _, ElementSampling.Held -> Recurrence.held period (withItsFilter loop.Element), []
            | _ -> Recurrence.tustin period (withItsFilter loop.Element), []

        {
            OfC1 = sampled loop.C1
            OfC2 = sampled loop.C2
            OfC3 = sampled loop.C3
            OfC4 = sampled loop.C4
            OfCs = sampled loop.Cs
            OfElement = element
            OfAfter = after
            Element = loop.Element
            Period = period
            OfPlant =
                Recurrence.plant period (loop.Plant * Block.Delayed settings.Delay)
                |> Result.defaultWith (fun halt ->
                    raise (ArgumentException $"The plant cannot be sampled: {halt.Reason}."))
        }

/// Recurrences in series.
[<Sealed>]
type internal Chain(blocks: Recurrence list) =
    let runners = [| for block in blocks -> Runner block |]

    member _.Step(input: float) : float =
        let mutable signal = input

        for runner in runners do
            signal <- runner.Step signal

        signal

/// The reset element: at each sample its states flow, and then its law may make them jump.
[<Sealed>]
type internal ResettingRunner(loop: SampledLoop) =
    let runner, after = Runner loop.OfElement, Chain loop.OfAfter
    let law = loop.Element.Law.Start(loop.Element.Gamma, loop.Period)

    member _.Runner: Runner = runner

    member _.Law: ISampledLaw = law

    /// Whether the last step was a reset.
    member val HasReset: bool = false with get, set

    member this.Step(z: float, trigger: float) : float =
        runner.Step z |> ignore
        this.HasReset <- law.Step(runner.State, z, trigger)
        after.Step runner.Output

/// The loop as a lab runs it, one sample at a time from rest.
[<Sealed>]
type internal Rig(loop: SampledLoop, injection: Injection, settings: StageSettings) =
    let c1, c2, c3, c4, cs =
        Chain loop.OfC1, Chain loop.OfC2, Chain loop.OfC3, Chain loop.OfC4, Chain loop.OfCs

    let element, plant = ResettingRunner loop, Runner loop.OfPlant

    let noise, noiseRms, resolution =
        Noise settings.Seed, settings.NoiseRms, settings.Resolution

    let signals = Dense.zeros (int Tap.Trigger + 1)
    let mutable position = 0.0

    let encoder () =
        let noisy =
            if noiseRms > 0.0 then
                position + noiseRms * noise.Next()
            else
                position

        if resolution > 0.0 then
            resolution * Math.Round(noisy / resolution)
        else
            noisy

    /// The last sample of each `Tap`. Y is the encoder's reading.
    member _.Signals: float[] = signals

    member _.HasReset: bool = element.HasReset

    /// The plant's true output at the next sample.
    member _.Position: float = position

    member _.IsBounded: bool =
        abs position < Flow.Bound && abs signals[int Tap.U] < Flow.Bound

    /// The controller alone. Returns u.
    member _.Control(reference: float, measurement: float) : float =
        let e =
            if injection = Injection.OpenLoop then
                reference
            else
                reference - c4.Step measurement

        let z = c1.Step e
        let trigger = cs.Step z
        let m = element.Step(z, trigger)
        let u = c3.Step(m + c2.Step z)
        signals[int Tap.E] <- e
        signals[int Tap.Z] <- z
        signals[int Tap.Trigger] <- trigger
        signals[int Tap.M] <- m
        signals[int Tap.U] <- u
        u

    /// Reads the encoder, runs the controller, and holds its output until the next sample.
    member this.Step(input: float) : unit =
        let inline at (place: Injection) =
            if injection = place then input else 0.0

        let y = encoder ()

        let u =
            this.Control(at Injection.Reference + at Injection.OpenLoop, y + at Injection.Noise)

        signals[int Tap.Y] <- y
        position <- plant.Step(u + at Injection.Disturbance)
