namespace Hosidf.ReferenceSim

open System

/// A response from rest. The samples are evenly spaced, with one more at each reset that holds the values after the
/// jump. Time rises strictly. Unless the outcome is Completed, the samples stop where the simulation did.
type Trace =
    {
        Outcome: Outcome
        /// Why the trace stops early; empty if it does not.
        Reason: string
        /// In seconds.
        Time: float[]
        Input: float[]
        E: float[]
        Y: float[]
        U: float[]
        M: float[]
        /// In seconds.
        ResetTimes: float[]
        Delay: DelayApproximation
    }

module internal Tracing =
    /// A state from which the trajectory flows until the next anchor.
    type private Anchor =
        {
            Phase: float
            State: float[]
            Past: PastEvent[]
            IsReset: bool
        }

    [<Literal>]
    let private MaxResets = 1_000_000

    /// Walks period by period. Returns the anchors, the phase reached and what stopped the walk, if anything.
    let private follow (system: HybridSystem) (walker: Walker) (span: float) (onset: PastEvent[]) =
        let anchors = ResizeArray<Anchor>()

        let rec run (start: Position) (period: int) =
            let offset = float period * Math.Tau
            let later = Array.map (PastEvents.shifted offset 1.0)
            let stretch = walker.Walk(start, min Math.Tau (span - offset))

            anchors.Add
                {
                    Phase = offset
                    State = start.State
                    Past = later start.Past
                    IsReset = false
                }

            for reset in stretch.Resets do
                anchors.Add
                    {
                        Phase = offset + reset.Phase
                        State = reset.After
                        Past = later reset.PastAfter
                        IsReset = true
                    }

            if stretch.Halt.IsSome then
                offset + stretch.End.Phase, stretch.Halt
            elif offset + Math.Tau >= span then
                span, None
            elif anchors.Count > MaxResets then
                offset, Some(Halt.outOfBudget "the trace has over a million resets")
            else
                run (walker.Rewind stretch.End) (period + 1)

        let reached, halt = run (walker.Start(0.0, system.Rest, onset)) 0
        anchors.ToArray(), reached, halt

    /// Merges the even grid with the resets. A reset takes the place of a sample that it coincides with.
    let private sample (system: HybridSystem) (anchors: Anchor[]) (spacing: float) (reached: float) =
        let coincidence = 1e-9 * spacing
        let samples = ResizeArray<Anchor>()
        let mutable next = 0

        for i in 0 .. anchors.Length - 1 do
            let anchor = anchors[i]

            let until =
                if i + 1 < anchors.Length then
                    anchors[i + 1].Phase - coincidence
                else
                    reached + 1e3 * coincidence

            if anchor.IsReset then
                while samples.Count > 0
                      && samples[samples.Count - 1].Phase > anchor.Phase - 2.0 * coincidence do
                    samples.RemoveAt(samples.Count - 1)

                samples.Add anchor

            while float next * spacing < until do
                let phase = float next * spacing
                next <- next + 1

                if samples.Count = 0 || phase > samples[samples.Count - 1].Phase + coincidence then
                    samples.Add
                        { anchor with
                            Phase = max phase anchor.Phase
                            State = system.Flow.Advance(anchor.State, max 0.0 (phase - anchor.Phase))
                        }

        samples.ToArray() |> Array.takeWhile (_.State >> HybridSystem.isBounded)

    /// A trace without samples.
    let halted (delay: DelayApproximation) (halt: Halt) : Trace =
        {
            Outcome = halt.Outcome
            Reason = halt.Reason
            Time = [||]
            Input = [||]
            E = [||]
            Y = [||]
            U = [||]
            M = [||]
            ResetTimes = [||]
            Delay = delay
        }

    /// What to record: `Omega` is the phase that passes in a second.
    type Plan =
        {
            Omega: float
            Seconds: float
            Samples: int
            Amplitude: float
        }

    let record
        (plan: Plan)
        (delay: DelayApproximation)
        (system: HybridSystem)
        (walker: Walker)
        (onset: PastEvent[])
        : Trace =
        let span = plan.Omega * plan.Seconds
        let anchors, reached, halt = follow system walker span onset
        let samples = sample system anchors (span / float (plan.Samples - 1)) reached

        let column (tap: Tap) =
            samples
            |> Array.map (fun at -> plan.Amplitude * system.Value(int tap, at.Phase, at.State, at.Past))

        { halted delay (defaultArg halt (Halt.because Outcome.Completed "")) with
            Time = samples |> Array.map (fun at -> at.Phase / plan.Omega)
            Input = samples |> Array.map (fun at -> plan.Amplitude * at.State[system.Order])
            E = column Tap.E
            Y = column Tap.Y
            U = column Tap.U
            M = column Tap.M
            ResetTimes =
                [|
                    for anchor in anchors do
                        if anchor.IsReset then
                            anchor.Phase / plan.Omega
                |]
        }
