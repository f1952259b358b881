/// Holds the H-beta certificate to the frequency responses of the simulator's loop.
module internal Hosidf.Verification.HBetaCheck

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra
open Hosidf.ReferenceSim

/// The grid reaches so many decades past each end of the loop's band, where the responses are near their limits.
[<Literal>]
let private DecadesBeyond = 3.0

[<Literal>]
let private StepsPerDecade = 60

/// (s I - A)^-1 of an element.
let private resolvent (a: float[][]) (hertz: float) =
    CreateMatrix
        .Dense(
            a.Length,
            a.Length,
            fun row column -> Complex(-a[row].[column], if row = column then Math.Tau * hertz else 0.0)
        )
        .Inverse()

let private dot (weights: seq<float>) (values: seq<Complex>) =
    Seq.fold2 (fun sum (weight: float) (value: Complex) -> sum + weight * value) Complex.Zero weights values

/// Gx and Gz: the closed loop's responses from the reset state's derivative to that state and to the trigger.
let private responses (loop: Loop) (state: int) (hertz: float) =
    let inverse = resolvent loop.Element.A hertz

    let z =
        -Simulated.roundTrip loop hertz
        * loop.Element.After.ResponseAt hertz
        * dot loop.Element.C (inverse.Column state)
        / (1.0 + Simulated.baseLinearGain loop hertz)

    inverse[state, state] + dot loop.Element.B (inverse.Row state) * z, loop.Cs.ResponseAt hertz * z

/// The engine's reset state over the simulator's. The witness is in the engine's unit, and any unit proves as much.
let unitOfState (tested: LoopUnderTest) (state: int) : float =
    let hertz, ours, theirs =
        tested.Loaded.Band.To.Hertz, tested.Loop.Reset, tested.Model.Element

    let engine =
        dot ours.B ((resolvent [| for row in ours.A -> Array.ofSeq row |] hertz).Row state)

    (engine / dot theirs.B ((resolvent theirs.A hertz).Row state)).Real

/// Logarithms of frequencies in Hz.
let grid (tested: LoopUnderTest) : float[] =
    let band = tested.Loaded.Band

    // A certificate on a table says nothing of the frequencies outside it.
    let beyond = if tested.IsTabulated then 0.0 else DecadesBeyond
    let low, high = log10 band.From.Hertz - beyond, log10 band.To.Hertz + beyond
    Extremes.evenly low high (StepsPerDecade * int (ceil (high - low)))

/// Re (rho Gx + beta Gz) must be positive at every frequency.
let private positiveReal (tested: LoopUnderTest) (state: int) (rho: float, beta: float) : float option * Evidence =
    let weight = beta / unitOfState tested state

    // The real part over the size of its terms, negated so that a crest is the worst place.
    let shortfall (logHertz: float) =
        let x, z = responses tested.Model state (10.0 ** logHertz)
        -(rho * x.Real + weight * z.Real) / (abs (rho * x.Real) + abs (weight * z.Real))

    let grid = grid tested
    let ends = [ for place in [ grid[0]; Array.last grid ] -> place, shortfall place ]

    match
        ends @ Extremes.crests shortfall grid
        |> List.tryFind (fun (_, value) -> not (value < 0.0))
    with
    | _ when not (rho > 0.0) -> None, Contradicted "H-beta is certified with a rho that is not positive."
    | Some(place, _) ->
        Some(Decimals.significant 6 (10.0 ** place)),
        Contradicted "H-beta is certified, but on the simulator's loop Re (rho Gx + beta Gz) is not positive here."
    | None -> None, Confirmed

/// The angles that the Nyquist stability vector of an element with one state takes. Its state is in the unit of the
/// element's output or, with a filter behind it, in that of a lag of gain 1.
let private vectorAngles (tested: LoopUnderTest) (least: float, greatest: float) : Evidence =
    let element, hertz = tested.Model.Element, tested.Loaded.Band.To.Hertz
    let pole, isAlone = element.A[0].[0], element.After.ResponseAt hertz = Complex.One
    let unit = if isAlone then element.C[0] else abs pole / element.B[0]

    let angle (logHertz: float) =
        let x, z = responses tested.Model 0 (10.0 ** logHertz)
        // A half plane that holds 90 degrees cannot hold -90 degrees, so that is where the angle wraps.
        Math.PI / 2.0
        + Math.IEEERemainder(atan2 (abs unit * x.Real) (-float(sign unit) * z.Real) - Math.PI / 2.0, Math.Tau)

    let pair (claimed: float) (found: float) =
        ValuePair.absolute
            ("stability vector", "angle")
            (tested.Tolerance("stability", "angle"))
            (Double.DegreesToRadians claimed, found)

    let grid = grid tested

    let lowest, highest =
        -(Extremes.largest (angle >> (~-)) grid), Extremes.largest angle grid

    // Angles that wrap cannot be compared, but they cannot fit in a half plane either.
    let wraps = least <= -90.0 || greatest >= 270.0

    if (not isAlone && pole >= 0.0) || (wraps && not (highest - lowest < Math.PI)) then
        Inapplicable "The angles of the stability vector are compared only within one turn, and for a lag or one state."
    else
        Compared [ pair least lowest; pair greatest highest ]

/// The places of the states that reset in the simulator's element.
let resetStates (tested: LoopUnderTest) : int list =
    [
        for state, gamma in Array.indexed tested.Model.Element.Gamma do
            if gamma <> 1.0 then
                state
    ]

/// What there is to say of a certificate, each with its frequency if it has one.
let check (tested: LoopUnderTest) : (float option * Evidence) list =
    [
        if tested.Model.Element.A.Length = 1 && not tested.IsTabulated then
            for angles in Option.toList tested.Claims.NsvDegrees do
                None, vectorAngles tested angles

        if tested.Claims.HBeta = Hosidf.Engine.StabilityVerdict.Certified then
            match resetStates tested, tested.Claims.Witness with
            | [], _ -> ()
            | [ state ], Some witness -> positiveReal tested state witness
            | [ _ ], None -> None, Contradicted "H-beta is certified without a witness."
            | _ -> None, Contradicted "H-beta is certified for several reset states, of which it says nothing."
    ]
