/// Tells a plant that is not linear from one that has changed. At each harmonic, Y_n / P - U_n is the force that the
/// loop file's plant lacks. A linear change makes it of the same harmonic of u or y alone. Friction and saturation
/// make it of the whole waveform, each in its own way.
module internal Hosidf.Verification.Golden.Distortion

open System
open System.Numerics
open Hosidf.Engine
open Hosidf.Verification.Golden.PlantTest

/// A cause explains a recording if it leaves no more than this share of what a linear change leaves.
let private explained = 0.4

/// Harmonics below this share of the missing force at the first are too slight to name a cause by.
let private leastDistortion = 0.03

/// The points in a period of y.
let private points = 256

/// Distances over which friction turns round, as shares of the amplitude: from sliding to nearly a spring.
let private preslides = [ for step in 0..24 -> 1e-3 * 1.5 ** float step ]

/// Friction acts behind the latency and the amplifier, by up to so many samples.
let private lags = [ 0.0; 1.5; 3.0; 4.5 ]

/// The limits that are tried lie this many even steps below the largest u.
let private limits = 200

/// A size to two digits.
let private about (size: float) : string =
    let unit = 10.0 ** (floor (log10 size) - 1.0)
    $"about %g{round (size / unit) * unit}"

let private missing (reading: PlantSample) : Complex = (reading.Ratio - 1.0) * reading.Input

/// H_n of values at these phases, which cover whole periods evenly.
let private harmonic (phases: float[]) (values: float[]) (order: int) : Complex =
    Array.fold2
        (fun sum phase value -> sum + Complex.FromPolarCoordinates(value, -float order * phase))
        Complex.Zero
        phases
        values
    * Complex(0.0, 2.0 / float values.Length)

/// The signal with these orders and harmonics, at a phase.
let private sumAt (harmonics: (int * Complex) list) (phase: float) : float =
    harmonics
    |> List.sumBy (fun (order, value) -> (value * Complex.FromPolarCoordinates(1.0, float order * phase)).Imaginary)

/// How far a force at each harmonic is from the missing one, in units of what noise and drift allow.
let private misses (drift: float) (readings: PlantSample list) (force: PlantSample -> Complex) : float list =
    [
        for reading in readings ->
            (missing reading - force reading).Magnitude
            / ((drift + reading.Doubt) * reading.Input.Magnitude)
    ]

/// The root of the squares of what a force leaves of the missing one, beyond this share of each reading's doubt.
let private left (doubts: float) (readings: PlantSample list) (force: PlantSample -> Complex) : float =
    let beyond (reading: PlantSample) =
        (missing reading - force reading).Magnitude
        - doubts * reading.Doubt * reading.Input.Magnitude

    sqrt (readings |> List.sumBy (fun reading -> max 0.0 (beyond reading) ** 2.0))

/// Linear changes that give the first harmonic exactly: of the gain with a delay, and of the damping with the
/// stiffness or the mass.
let private linearChanges (first: PlantSample) : (PlantSample -> Complex) list =
    let spring = missing first / first.Output

    [
        fun reading ->
            (Complex.FromPolarCoordinates(first.Ratio.Magnitude, float reading.Order * first.Ratio.Phase)
             - 1.0)
            * reading.Input
        for power in [ 0; 2 ] do
            fun reading ->
                Complex(spring.Real * pown (float reading.Order) power, spring.Imaginary * float reading.Order)
                * reading.Output
    ]

/// Dahl's friction of size 1 along the recorded y, each as its harmonics with a sentence for its size.
let private frictions (seen: Observation) (readings: PlantSample list) =
    let phases = Array.init points (fun k -> Math.Tau * float k / float points)

    let position = sumAt [ for one in readings -> one.Order, one.Output ]
    let moves = phases |> Array.map (fun at -> position at - position (at - phases[1]))
    let amplitude = seen.Trace.Excitation.Amplitude

    [
        for share in preslides do
            let distance = share * readings.Head.Output.Magnitude

            let next (force: float) (move: float) =
                force + (float (sign move) - force) * (1.0 - exp (-abs move / distance))

            // The second half of a period is the negative of the first, which gives the state at its start.
            let half = moves[.. points / 2 - 1]

            let offset, slope =
                Array.fold next 0.0 half, Array.fold next 1.0 half - Array.fold next 0.0 half

            let shape = Array.tail (Array.scan next (-offset / (1.0 + slope)) moves)

            let harmonics =
                Map [ for one in readings -> one.Order, -harmonic phases shape one.Order ]

            for lag in lags do
                let unit (one: PlantSample) =
                    harmonics[one.Order]
                    * Complex.FromPolarCoordinates(1.0, float one.Order * lag * seen.Angle)

                let size =
                    (readings
                     |> List.sumBy (fun one -> (missing one * Complex.Conjugate(unit one)).Real))
                    / (readings |> List.sumBy (fun one -> (unit one).Magnitude ** 2.0))

                if size > 0.0 then
                    (fun (one: PlantSample) -> size * unit one),
                    $"friction of {about (size * amplitude)} in the unit of u"
                    + if share < 0.3 then
                          " explains it. Record at a larger amplitude, where it counts for less"
                      else
                          " explains it, which at this amplitude sticks and acts as a spring. Record at a larger one"
    ]

/// The recorded u with the phase of each sample, over whole periods.
let private control (seen: Observation) : float[] * float[] =
    let trace, period = seen.Trace, Math.Tau / seen.Angle

    if isNull trace.Samples || float trace.Samples.U.Count < period then
        let phases = Array.init points (fun k -> Math.Tau * float k / float points)

        phases,
        Array.map
            (sumAt
                [
                    for index, value in Seq.indexed trace.Signals["u"].Harmonics -> index + 1, value
                ])
            phases
    else
        let count = int (round (floor (float trace.Samples.U.Count / period) * period))
        let values = Array.ofSeq (Seq.take count trace.Samples.U)
        let phases = Array.init count (fun k -> seen.Angle * float k)
        let start = (trace.Signals["u"].Harmonics[0] / harmonic phases values 1).Phase
        Array.map (fun phase -> phase - start) phases, values

/// A limit on u, or a dead zone, at each of many sizes. A disturbance may be added before it or after it.
let private statics (seen: Observation) (readings: PlantSample list) =
    let phases, values = control seen

    [
        for added in List.distinct [ 0.0; seen.Input(LoopInput.Disturbance, 1) ] do
            let asked = Array.map2 (fun phase value -> value + added * sin phase) phases values
            let largest = asked |> Array.map abs |> Array.max

            for step in 1 .. limits - 1 do
                let limit = largest * float step / float limits
                let size = about (limit * seen.Trace.Excitation.Amplitude)
                let kept = asked |> Array.map (fun value -> Math.Clamp(value, -limit, limit))

                for change, cause in
                    [
                        Array.map2 (-) kept asked, $"saturation of u at {size} explains it. Lower the amplitude"
                        Array.map (~-) kept, $"a dead zone of {size} in u explains it. Record at a larger amplitude"
                    ] do
                    let harmonics =
                        Map [ for one in readings -> one.Order, harmonic phases change one.Order ]

                    (fun (one: PlantSample) -> harmonics[one.Order]), cause
    ]

/// What shows that the plant is not linear, and its likely cause. The readings need both sides of the plant.
let find (seen: Observation) (loop: ResetLoop) (readings: PlantSample list) : string option =
    let drift, changes = seen.Trace.Rig.Drift, linearChanges readings.Head

    let causes = frictions seen readings @ statics seen readings

    // The doubt of a harmonic is a bound. Noise that is well inside it should not hide a cause, nor should the rest.
    let likeliest (doubts: float) =
        let linear = changes |> List.map (left doubts readings) |> List.min
        let force, cause = causes |> List.minBy (fst >> left doubts readings)

        Some cause
        |> Option.filter (fun _ ->
            linear > leastDistortion * (missing readings.Head).Magnitude
            && left doubts readings force < explained * linear)

    let isLinear =
        changes
        |> List.exists (misses drift readings >> List.forall (fun miss -> miss <= 1.0))

    match List.tryPick likeliest [ 1.0; 0.0 ] with
    | Some cause -> Some $"the plant distorts, and {cause}"
    | None when not isLinear && Seq.forall ((=) 1.0) loop.Reset.Gamma ->
        Some "the plant distorts, since a loop without resets has no harmonics. Look for friction, play or a limit"
    | None -> None

/// Friction that sticks is a spring with hardly any distortion, and on a mass a spring looks like more gain. This says
/// so where a spring explains the trace, whether or not a gain does too.
let asSpring (seen: Observation) (readings: PlantSample list) : string option =
    let first = readings.Head
    let stiffness = -(missing first / first.Output).Real

    let explains (change: PlantSample -> Complex) =
        misses seen.Trace.Rig.Drift readings change
        |> List.forall (fun miss -> miss <= 1.0)

    match linearChanges first with
    | gain :: spring :: _ when explains spring && stiffness > (missing first / first.Output).Magnitude / 2.0 ->
        let evidence =
            if explains gain then
                "no harmonic confirms a change of its gain"
            else
                "its harmonics rule out a change of its gain"

        Some(
            $"the plant seems {describe first} at {seen.FrequencyOf 1}, but {evidence}. A spring of {about stiffness} "
            + "explains it, as friction gives while it sticks. If the plant is the same at ten times the amplitude, "
            + "it has changed."
        )
    | _ -> None

/// Another trace of the same loop and frequency, at an amplitude at which the plant is plainly another.
let atOtherAmplitude
    (seen: Observation)
    (first: PlantSample)
    (others: (Observation * PlantSample) list)
    : string option =
    let size (observed: Observation) (reading: PlantSample) =
        observed.Trace.Excitation.Amplitude * reading.Output.Magnitude

    others
    |> List.tryFind (fun (other, reading) ->
        abs (log (size other reading / size seen first)) > log 1.3
        && (reading.Ratio - first.Ratio).Magnitude > seen.Trace.Rig.Drift + first.Doubt + reading.Doubt)
    |> Option.map (fun (other, reading) ->
        let cause =
            if (size other reading > size seen first) = (reading.Deviation < first.Deviation) then
                "It is further off at the smaller one, as with friction or play"
            else
                "It is further off at the larger one, as with saturation"

        $"the plant depends on the amplitude, since in {other.Trace.Label} it is {describe reading}. {cause}")
