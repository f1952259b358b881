namespace Hosidf.ReferenceSim

open System

/// How a trajectory repeats.
type internal Cycle =
    {
        /// After how many periods of the input.
        Periods: int
        /// Whether it changes sign after half of that.
        IsSymmetric: bool
    }

    member this.Whole: float = Math.Tau * float this.Periods

    /// The part that has to be followed.
    member this.Span: float = if this.IsSymmetric then this.Whole / 2.0 else this.Whole

    /// The factor from one span to the next.
    member this.Sign: float = if this.IsSymmetric then -1.0 else 1.0

/// An event that may vary, with the rows that turn a deviation of the coordinates into its own.
type internal VaryingEvent =
    {
        Nominal: PastEvent
        OfPhase: float[]
        OfJumps: float[][]
    }

/// A periodic trajectory, over one span of its cycle. Its coordinates are w and, for each of the latest events at its
/// start, the phase and the jumps. Rows and matrices are in coordinates divided by their scales.
type internal Orbit =
    {
        Cycle: Cycle
        Start: Position
        Resets: Reset[]
        Coordinates: float[]
        /// The size of each coordinate along the orbit.
        Scales: float[]
        /// The events at the start.
        Past: VaryingEvent list
        /// How the phase of each reset varies.
        ResetShifts: float[][]
        /// The derivative of the map over a span, with the cycle's sign.
        Derivative: float[][]
        /// The last Newton correction, relative to the scales.
        Correction: float
        /// The phase from rest, less whole cycles, that the orbit's phase 0 stands for.
        Origin: float
    }

    /// The derivative of the map over the whole cycle.
    member this.Monodromy: float[][] =
        if this.Cycle.IsSymmetric then
            Dense.multiply this.Derivative this.Derivative
        else
            this.Derivative

    /// The resets of the whole cycle, in order from the start.
    member this.ResetPhases: float[] =
        let phases = this.Resets |> Array.map (fun reset -> reset.Phase)

        if this.Cycle.IsSymmetric then
            Array.append phases (Array.map ((+) this.Cycle.Span) phases)
        else
            phases

module internal Orbit =
    /// The tails of the corrections are about this much smaller than those that a step along the flow accepts.
    [<Literal>]
    let private CorrectionNoise = 0.05

    /// (left - right) / scales, as far as the scales go.
    let difference (scales: float[]) (left: float[]) (right: float[]) : float[] =
        scales |> Array.mapi (fun i scale -> (left[i] - right[i]) / scale)

    let coordinates (order: int) (state: float[]) (events: seq<PastEvent>) : float[] =
        [|
            yield! state[.. order - 1]
            for event in events do
                event.Phase
                yield! event.Jumps
        |]

    /// An output over the orbit's span.
    let pieces (system: HybridSystem) (orbit: Orbit) (tap: Tap) : Piece[] =
        let flow, output = system.Flow, int tap
        let probe = Probe(flow, system.Outputs[output])
        let found = ResizeArray<Piece>()

        // The exponential bounds the number of pieces; what it costs in accuracy shows in the tails.
        let tolerance (steps: int) =
            Probe.Tolerance steps * exp (float steps / 2e4)

        let mutable steps = 0

        let rec addEvents (past: PastEvent[]) (smooth: Piece) (allowed: float) (offset: float) =
            let piece =
                PastEvents.pieceAt past output smooth offset (fun series -> Chebyshev.tail series <= allowed)

            found.Add piece

            if piece.Length < smooth.Length - offset then
                addEvents past smooth allowed (offset + piece.Length)

        let starts =
            [|
                orbit.Start.Phase, orbit.Start.State, orbit.Start.Past
                for reset in orbit.Resets do
                    reset.Phase, reset.After, reset.PastAfter
            |]

        let ends =
            Array.append (orbit.Resets |> Array.map _.Phase) [| orbit.Start.Phase + orbit.Cycle.Span |]

        let rec cover
            (past: PastEvent[], until: float)
            (phase: float, state: float[])
            (level: int, scale: float)
            (steps: int)
            =
            let allowed (fit: StepFit) = tolerance steps * max scale fit.Scale

            let fit =
                probe.Fit(state, level, fun fit -> Chebyshev.tail fit.Series <= allowed fit)

            let step = flow.Step fit.Level

            let smooth =
                {
                    Start = phase
                    Length = min step (until - phase)
                    Step = step
                    Series = fit.Series
                }

            if smooth.Length > 0.0 && PastEvents.bound past output phase > 0.0 then
                addEvents
                    past
                    smooth
                    (allowed fit
                     + CorrectionNoise * tolerance steps * PastEvents.size past output phase)
                    0.0
            else
                found.Add smooth

            if phase + step < until then
                let next = phase + step, flow.Advance(state, step)
                cover (past, until) next (fit.Level, max scale (abs fit.Series[0])) (steps + 1)
            else
                steps + 1

        for (phase, state, past), until in Array.zip starts ends do
            steps <- cover (past, until) (phase, state) (probe.RestartLevel, 0.0) steps

        found.ToArray()
