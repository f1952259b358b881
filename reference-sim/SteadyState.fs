namespace Hosidf.ReferenceSim

open System
open System.Collections.Concurrent
open System.Numerics

/// The harmonics of an orbit's state. Integrating x' = A x by parts between resets leaves only the jumps:
/// X_n = (j / pi) (j n I - A)^-1 * sum of jump * exp(-j n phase).
[<Sealed>]
type internal Spectrum(system: HybridSystem, orbit: Orbit) =
    let cache = ConcurrentDictionary<int, Complex[] option>()

    let compute (order: int) =
        let forcing = Array.zeroCreate<Complex> system.Order

        for reset in orbit.Resets do
            let turn =
                Complex.ImaginaryOne
                * Complex.FromPolarCoordinates(2.0 / orbit.Span, -float order * reset.Phase)

            for i in 0 .. forcing.Length - 1 do
                forcing[i] <- forcing[i] + (reset.After[i] - reset.Before[i]) * turn

        Resolvent.solve system.Network order (if order = 1 then 1.0 else 0.0) forcing

    /// None where the flow has a mode at that order.
    member _.Harmonic(tap: Tap, order: int) : Complex option =
        cache.GetOrAdd(order, compute)
        |> Option.map (Resolvent.output system.Network.Outputs[int tap])

/// One signal of a steady state. Figures are computed when first asked for; any thread may ask.
[<Sealed>]
type PeriodicSignal
    internal (system: HybridSystem, orbit: Orbit, spectrum: Spectrum, tap: Tap, hertz: float, amplitude: float) =
    let pieces = lazy (Piecewise.along system.Flow orbit system.Outputs[int tap])
    let peak = lazy (Piecewise.peak pieces.Value)
    let rms = lazy (sqrt (Piecewise.squareIntegral pieces.Value / orbit.Span))

    let byQuadrature (order: int) =
        Complex(0.0, 2.0 / orbit.Span) * Piecewise.fourierIntegral pieces.Value order

    /// H_n, which stands for |H_n| sin(n w t + arg H_n), for any order n from 1 on.
    member _.Harmonic(order: int) : Complex =
        Require.that (order >= 1) "The order of a harmonic must be at least 1; order 0 is the Mean."

        if orbit.IsSymmetric && order % 2 = 0 then
            Complex.Zero
        else
            amplitude
            * (spectrum.Harmonic(tap, order)
               |> Option.defaultWith (fun () -> byQuadrature order))

    /// The average over a period.
    member _.Mean: float =
        if orbit.IsSymmetric then
            0.0
        else
            amplitude * (byQuadrature 0).Imaginary / 2.0

    /// The largest magnitude, both sides of each jump included.
    member _.Peak: float = amplitude * peak.Value

    /// The root mean square, with the mean in it.
    member _.Rms: float = amplitude * rms.Value

    /// The value at a time in seconds, where the input is sin(w t). Any time will do, as the signal is periodic.
    member _.At(seconds: float) : float =
        let elapsed = HybridSystem.wrap (Math.Tau * hertz * seconds - orbit.Start.Phase)

        let sign, offset =
            if elapsed < orbit.Span then
                1.0, elapsed
            else
                -1.0, elapsed - orbit.Span

        sign * amplitude * Piecewise.valueAt pieces.Value (orbit.Start.Phase + offset)

    /// How far the waveform and the harmonics, which are computed apart, disagree, relative to the peak.
    member internal this.Inconsistency: float =
        let mismatch = (this.Harmonic 1 / amplitude - byQuadrature 1).Magnitude

        if peak.Value > 0.0 then
            (mismatch + Piecewise.error pieces.Value) / peak.Value
        else
            0.0

/// The periodic response to amplitude * sin(w t).
[<Sealed>]
type SteadyState internal (system: HybridSystem, orbit: Orbit, hertz: float, amplitude: float) =
    let spectrum = Spectrum(system, orbit)

    let signal (tap: Tap) =
        PeriodicSignal(system, orbit, spectrum, tap, hertz, amplitude)

    let e, y, u, m, z =
        signal Tap.E, signal Tap.Y, signal Tap.U, signal Tap.M, signal Tap.Z

    let trigger = signal Tap.Trigger

    // A reset within rounding error of the period's end is the one at its start.
    let resetPhases =
        orbit.ResetPhases
        |> Array.map (
            HybridSystem.wrap
            >> fun phase -> if phase > Math.Tau - 1e-13 then 0.0 else phase
        )
        |> Array.sort

    let errorEstimate =
        lazy
            (1e-14
             + orbit.Correction
             + List.max [ for signal in [ e; y; u; m ] -> signal.Inconsistency ])

    /// The error.
    member _.E: PeriodicSignal = e

    /// The plant's output. In open loop, its harmonics over the amplitude are L_n.
    member _.Y: PeriodicSignal = y

    /// The controller's output, without the disturbance.
    member _.U: PeriodicSignal = u

    /// The reset element's output.
    member _.M: PeriodicSignal = m

    /// The signal whose zeros fire the resets.
    member _.Trigger: PeriodicSignal = trigger

    /// The phases w t of a full period's resets, in [0, 2 pi) and in order.
    member _.ResetPhases: float[] = Array.copy resetPhases

    /// Whether every signal changes sign after half a period, so that means and even harmonics vanish.
    member _.IsHalfWaveSymmetric: bool = orbit.IsSymmetric

    /// The estimated numerical error, relative to each signal's peak. It leaves out the error of a Pade approximant.
    member _.ErrorEstimate: float = errorEstimate.Value

    /// Cr_n = M_n / (|Z| exp(j n arg Z)), with Z the first harmonic of the element's input. Meant for the open loop.
    member _.ElementHarmonic(order: int) : Complex =
        let input = z.Harmonic 1

        m.Harmonic order
        / Complex.FromPolarCoordinates(input.Magnitude, float order * input.Phase)

/// The Pade approximant that stands in for each of a loop's delays.
[<Sealed>]
type DelayApproximation internal (order: int, delays: float list) =
    /// The approximant's order, or 0 if the loop has no delay.
    member _.Order: int = if delays.IsEmpty then 0 else order

    /// The phase error in radians at a frequency, summed over the delays. The magnitude has no error.
    member _.PhaseError(hertz: float) : float =
        delays
        |> List.sumBy (fun delay -> Pade.phaseError order (Math.Tau * hertz * delay))

/// A steady state, or the reason that there is none.
[<Sealed>]
type SteadyStateResult internal (result: Result<SteadyState, Halt>, delay: DelayApproximation) =
    /// Completed if there is a steady state.
    member _.Outcome: Outcome =
        match result with
        | Ok _ -> Outcome.Completed
        | Error halt -> halt.Outcome

    /// Why there is no steady state, as a clause in lower case; empty if there is one.
    member _.Reason: string =
        match result with
        | Ok _ -> ""
        | Error halt -> halt.Reason

    /// The steady state. Throws InvalidOperationException unless the outcome is Completed.
    member _.State: SteadyState =
        match result with
        | Ok state -> state
        | Error halt -> invalidOp $"There is no steady state: {halt.Reason}."

    /// What stood in for the delays.
    member _.Delay: DelayApproximation = delay
