namespace Hosidf.ReferenceSim

open System

/// A periodic trajectory. If it is half-wave symmetric, only the first half is held.
type internal Orbit =
    {
        Start: Position
        Resets: Reset[]
        IsSymmetric: bool
        /// The size of each state along the orbit.
        Scales: float[]
        /// The derivative of the map over a full period, in states divided by their scales.
        Monodromy: float[][]
        /// The last Newton correction, relative to the scales.
        Correction: float
    }

    member this.Span: float = if this.IsSymmetric then Math.PI else Math.Tau

    /// The resets of a full period, in order from the start.
    member this.ResetPhases: float[] =
        let phases = this.Resets |> Array.map (fun reset -> reset.Phase)

        if this.IsSymmetric then
            Array.append phases (Array.map ((+) Math.PI) phases)
        else
            phases

/// What becomes of small deviations from an orbit.
type internal Attraction =
    | Attracts
    | Repels
    /// They neither die out nor grow exponentially; the matrix maps a deviation to what is left of it.
    | Marginal of float[][]

/// Newton's method on the map over a period, or over half a period with a change of sign.
module internal Shooting =
    [<Literal>]
    let private MaxIterations = 16

    /// The size of each of the loop's states over a stretch, the subtracted sinusoid included.
    let scales (system: HybridSystem) (start: Position) (stretch: Stretch) : float[] =
        let sizes =
            Array.init system.Order (fun i ->
                let sinusoid =
                    system.Sinusoid |> Option.fold (fun _ phasors -> phasors[i].Magnitude) 0.0

                let ends = max sinusoid (max (abs start.State[i]) (abs stretch.End.State[i]))

                stretch.Resets
                |> Array.fold (fun size reset -> max size (abs reset.Before[i])) ends)

        // A state that stays near zero still carries the rounding error of the terms that a step adds to it.
        let floor = max 1e-150 (1e-30 * Dense.largest sizes)

        sizes
        |> Array.mapi (fun i size -> max (max floor size) (Dense.dot sizes system.Flow.Coupling[i] / 4.0))

    /// (left - right) / scales, for the loop's states.
    let difference (scales: float[]) (left: float[]) (right: float[]) : float[] =
        scales |> Array.mapi (fun i scale -> (left[i] - right[i]) / scale)

    /// Carries deviations across a reset. The saltation term accounts for the shift of the reset instant.
    let private across (system: HybridSystem) (reset: Reset) (deviations: float[][]) =
        let jumped = Dense.multiply system.Jump deviations

        if system.Clock.IsSome then
            jumped
        else
            let before = system.Flow.Velocity reset.Before

            let change =
                Dense.plusScaled (system.Flow.Velocity reset.After) -1.0 (Dense.apply system.Jump before)

            let lead =
                Dense.scaled (1.0 / Dense.dot system.Trigger before) (Dense.combine system.Trigger deviations)

            Array.map2 (fun row factor -> Dense.plusScaled row factor lead) jumped change

    let private jacobian (system: HybridSystem) (start: Position) (stretch: Stretch) (scales: float[]) =
        let seed =
            Array.init (system.Order + 2) (fun i -> scales |> Array.mapi (fun j s -> if i = j then s else 0.0))

        let carry (phase: float, deviations: float[][]) (reset: Reset) =
            reset.Phase, across system reset (system.Flow.Transport(deviations, reset.Phase - phase))

        let phase, deviations = Array.fold carry (start.Phase, seed) stretch.Resets
        let atEnd = system.Flow.Transport(deviations, stretch.End.Phase - phase)
        scales |> Array.mapi (fun i scale -> Dense.scaled (1.0 / scale) atEnd[i])

    /// The orbit near `guess` that has the given number of resets in its span, if Newton's method finds one.
    let find (system: HybridSystem) (walker: Walker) (symmetric: bool) (resets: int) (guess: Position) : Orbit option =
        let span, sign = if symmetric then Math.PI, -1.0 else Math.Tau, 1.0

        let rec iterate (start: Position) (iteration: int) (previous: float) =
            let stretch = walker.Walk(start, start.Phase + span)

            if
                stretch.Halt.IsSome
                || stretch.Resets.Length <> resets
                || iteration = MaxIterations
            then
                None
            else
                let sizes = scales system start stretch
                let derivative = jacobian system start stretch sizes
                let residual = difference sizes (Dense.scaled sign stretch.End.State) start.State

                let matrix =
                    Array.map2 (fun one row -> Dense.plusScaled one -sign row) (Dense.identity sizes.Length) derivative

                let step = Dense.solveConserving 1e-12 matrix residual
                let correction = max (Dense.largest step) (Dense.largest residual)

                // Once the corrections stop shrinking they are rounding noise.
                if correction < 1e-13 || (correction < 1e-8 && correction > 0.25 * previous) then
                    Some
                        {
                            Start = start
                            Resets = stretch.Resets
                            IsSymmetric = symmetric
                            Scales = sizes
                            Monodromy =
                                if symmetric then
                                    Dense.multiply derivative derivative
                                else
                                    derivative
                            Correction = correction
                        }
                elif Double.IsFinite correction then
                    let next = step |> Array.mapi (fun i change -> start.State[i] + change * sizes[i])
                    iterate (walker.Start(start.Phase, next)) (iteration + 1) correction
                else
                    None

        iterate (walker.Start(guess.Phase, guess.State)) 0 infinity

    /// Judges the Floquet multipliers by squaring the monodromy matrix, up to its power 2^32.
    let attraction (orbit: Orbit) : Attraction =
        let rec square (power: float[][]) (remaining: int) =
            let size = Dense.norm power

            if size < 0.5 then Attracts
            elif not (size < 1e140) then Repels
            elif remaining = 0 then Marginal power
            else square (Dense.multiply power power) (remaining - 1)

        square orbit.Monodromy 32
