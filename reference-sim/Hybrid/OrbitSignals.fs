/// The signals of an orbit: their harmonics from the jumps, and all else from their waveforms.
module internal Hosidf.ReferenceSim.OrbitSignals

open System
open System.Collections.Concurrent
open System.Numerics

/// The phasors of the exact network at one order, or None where it has a mode there. Integrating x' = A x by parts
/// between resets leaves only the jumps: X_n = (2 j / span) (j n I - A)^-1 * sum of jump * exp(-j n phase).
let private phasors (network: Network) (orbit: Orbit) (order: int) =
    let forcing = Array.zeroCreate<Complex> network.Order

    for reset in orbit.Resets do
        let turn =
            Complex.ImaginaryOne
            * Complex.FromPolarCoordinates(2.0 / orbit.Cycle.Span, -float order * reset.Phase)

        for j in 0 .. network.ResetStates.Length - 1 do
            let state = network.ResetStates[j]
            forcing[state.Index] <- forcing[state.Index] + reset.Event.Jumps[j] / network.Unit state * turn

    Resolvent.solve network order (if order = 1 then 1.0 else 0.0) forcing

/// A signal's figures, and how far its waveform and its harmonics, which are computed apart, disagree.
let private signal (system: HybridSystem) (orbit: Orbit) (hertz: float) (spectrum: int -> Complex[] option) (tap: Tap) =
    let cycle = orbit.Cycle
    let pieces = lazy (Orbit.pieces system orbit tap)
    let peak = lazy (Piecewise.peak pieces.Value)

    let byQuadrature (order: int) =
        Complex(0.0, 2.0 / cycle.Span) * Piecewise.fourierIntegral pieces.Value order

    let harmonic (order: int) =
        if cycle.IsSymmetric && order % 2 = 0 then
            Complex.Zero
        else
            match spectrum order with
            | Some all -> Dense.complexDot system.Exact.Outputs[int tap] all
            | None -> byQuadrature order

    let valueAt (seconds: float) =
        let elapsed =
            HybridSystem.wrapWithin cycle.Whole (Math.Tau * hertz * seconds - orbit.Origin - orbit.Start.Phase)

        if elapsed < cycle.Span then
            Piecewise.valueAt pieces.Value (orbit.Start.Phase + elapsed)
        else
            -Piecewise.valueAt pieces.Value (orbit.Start.Phase + (elapsed - cycle.Span))

    let inconsistency () =
        if peak.Value > 0.0 then
            ((harmonic 1 - byQuadrature 1).Magnitude + Piecewise.error pieces.Value)
            / peak.Value
        else
            0.0

    {
        HarmonicOf = harmonic
        Average =
            lazy
                (if cycle.IsSymmetric then
                     0.0
                 else
                     (byQuadrature 0).Imaginary / 2.0)
        Largest = peak
        MeanSquare = lazy (Piecewise.squareIntegral pieces.Value / cycle.Span)
        ValueAt = valueAt
    },
    inconsistency

/// m, scaled and shifted to belong to z = sin(w t).
let private perUnitInput (hertz: float) (m: Figures) (z: Figures) =
    let input = z.HarmonicOf 1
    let scale = if input = Complex.Zero then 0.0 else 1.0 / input.Magnitude

    {
        HarmonicOf =
            fun order ->
                m.HarmonicOf order
                * Complex.FromPolarCoordinates(scale, -float order * input.Phase)
        Average = lazy (scale * m.Average.Value)
        Largest = lazy (scale * m.Largest.Value)
        MeanSquare = lazy (scale * scale * m.MeanSquare.Value)
        ValueAt = fun seconds -> scale * m.ValueAt(seconds - input.Phase / (Math.Tau * hertz))
    }

let steadyState (system: HybridSystem) (orbit: Orbit) (hertz: float) (amplitude: float) : SteadyState =
    let known, solve =
        ConcurrentDictionary<int, Complex[] option>(), Func<_, _>(phasors system.Exact orbit)

    let signals, inconsistencies =
        Enum.GetValues<Tap>()
        |> Array.map (signal system orbit hertz (fun order -> known.GetOrAdd(order, solve)))
        |> Array.unzip

    // A reset within rounding error of the end is the one at the start.
    let fromRest (phase: float) =
        let wrapped = HybridSystem.wrapWithin orbit.Cycle.Whole (phase + orbit.Origin)
        if wrapped > orbit.Cycle.Whole - 1e-13 then 0.0 else wrapped

    let worst () =
        List.max [ for tap in [ Tap.E; Tap.Y; Tap.U; Tap.M ] -> inconsistencies[int tap]() ]

    let repetition =
        {
            Signals = signals
            PeriodsOfInput = orbit.Cycle.Periods
            Phases = orbit.ResetPhases |> Array.map fromRest |> Array.sort
            ChangesSign = orbit.Cycle.IsSymmetric
            RelativeError = lazy (1e-14 + orbit.Correction + worst ())
            OfElement = lazy (perUnitInput hertz signals[int Tap.M] signals[int Tap.Z])
            Sampled = None
        }

    SteadyState(repetition, amplitude)
