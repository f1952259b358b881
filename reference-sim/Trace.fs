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
            IsReset: bool
        }

    [<Literal>]
    let private MaxResets = 1_000_000

    /// Walks period by period. Returns the anchors, the phase reached and what stopped the walk, if anything.
    let private follow (system: HybridSystem) (walker: Walker) (span: float) =
        let anchors = ResizeArray<Anchor>()

        let rec run (start: Position) (period: int) =
            let offset = float period * Math.Tau
            let stretch = walker.Walk(start, min Math.Tau (span - offset))

            anchors.Add
                {
                    Phase = offset
                    State = start.State
                    IsReset = false
                }

            for reset in stretch.Resets do
                anchors.Add
                    {
                        Phase = offset + reset.Phase
                        State = reset.After
                        IsReset = true
                    }

            if stretch.Halt.IsSome then
                offset + stretch.End.Phase, stretch.Halt
            elif offset + Math.Tau >= span then
                span, None
            elif anchors.Count > MaxResets then
                offset,
                Some
                    {
                        Outcome = Outcome.NoSteadyState
                        Reason = "the trace has over a million resets"
                    }
            else
                run (walker.Rewind stretch.End) (period + 1)

        let reached, halt = run (walker.Start(0.0, system.Rest)) 0
        anchors.ToArray(), reached, halt

    /// Merges the even grid with the resets. A reset takes the place of a sample that it coincides with.
    let private sample (system: HybridSystem) (anchors: Anchor[]) (spacing: float) (reached: float) =
        let coincidence = 1e-9 * spacing
        let samples = ResizeArray<float * float[]>()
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
                      && fst samples[samples.Count - 1] > anchor.Phase - 2.0 * coincidence do
                    samples.RemoveAt(samples.Count - 1)

                samples.Add(anchor.Phase, anchor.State)

            while float next * spacing < until do
                let phase = float next * spacing
                next <- next + 1

                if samples.Count = 0 || phase > fst samples[samples.Count - 1] + coincidence then
                    samples.Add(phase, system.Flow.Advance(anchor.State, max 0.0 (phase - anchor.Phase)))

        samples.ToArray() |> Array.takeWhile (snd >> HybridSystem.isBounded)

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

    let record (plan: Plan) (delay: DelayApproximation) (system: HybridSystem) (walker: Walker) : Trace =
        let span = plan.Omega * plan.Seconds
        let anchors, reached, halt = follow system walker span
        let samples = sample system anchors (span / float (plan.Samples - 1)) reached

        let column (row: float[]) =
            samples |> Array.map (fun (_, state) -> plan.Amplitude * Dense.dot row state)

        { halted
              delay
              (defaultArg
                  halt
                  {
                      Outcome = Outcome.Completed
                      Reason = ""
                  }) with
            Time = samples |> Array.map (fun (phase, _) -> phase / plan.Omega)
            Input = column (Dense.basis (system.Order + 2) system.Order)
            E = column system.Outputs[int Tap.E]
            Y = column system.Outputs[int Tap.Y]
            U = column system.Outputs[int Tap.U]
            M = column system.Outputs[int Tap.M]
            ResetTimes =
                [|
                    for anchor in anchors do
                        if anchor.IsReset then
                            anchor.Phase / plan.Omega
                |]
        }
