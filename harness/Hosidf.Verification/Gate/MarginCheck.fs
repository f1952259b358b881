/// Holds the crossovers and their margins to the simulated open loop.
module internal Hosidf.Verification.MarginCheck

open System
open System.Numerics
open Hosidf.Engine
open Hosidf.ReferenceSim

/// The search for crossovers that the engine has missed looks at so many frequencies of the loop's band.
[<Literal>]
let private SearchPoints = 60

/// A sampled loop's margins are means over the phases of its clock, which a sine meets once it is this far off a ratio.
[<Literal>]
let private Detuning = 1e-9

/// A response is at its limit so many times beyond the loop's band.
[<Literal>]
let private FarOut = 1e10

/// L_1 C4, with the element simulated. It is not a number where that has no steady state.
let private loopGain (tested: LoopUnderTest) (hertz: float) : Complex =
    let loop = tested.Model

    let simulated, rest =
        match tested.Stage with
        | None -> tested.Simulated.UpToSum hertz, (loop.C3 * loop.Plant * loop.C4).ResponseAt hertz
        | Some clock ->
            tested.Simulated.UpToSum(hertz * (1.0 + Detuning)),
            VirtualStage.ControllerResponse(loop.C3, clock, hertz)
            * VirtualStage.HeldResponse(loop.Plant, clock, [| hertz |])[0]
            * VirtualStage.ControllerResponse(loop.C4, clock, hertz)

    if simulated.HasState then
        simulated.State.U.Harmonic 1 * rest
    else
        Complex.NaN

/// The limit of L_1 C4 at the end that this factor on the band's frequencies leads to, if it is negative. There the
/// element's state follows its input or cannot move, so its resets add nothing.
let private negativeLimit (tested: LoopUnderTest) (factor: float) : Complex option =
    let at (hertz: float) =
        Simulated.baseLinearGain tested.Model (factor * hertz)

    let one, other =
        at tested.Loaded.Band.From.Hertz, at (2.0 * tested.Loaded.Band.To.Hertz)

    Some other
    |> Option.filter (fun limit -> (one - limit).Magnitude + abs limit.Imaginary < -1e-4 * limit.Real)

let private logGain (gain: Complex) = log gain.Magnitude
let private pastHalfTurn (gain: Complex) = (-gain).Phase

/// The engine's crossovers, each as the L_1 C4 that it implies.
let private implied (claims: MarginClaims) =
    [
        for hertz, margin in claims.PhaseMarginsDegrees do
            "phase margin", hertz, -Complex.FromPolarCoordinates(1.0, Double.DegreesToRadians margin)
        for hertz, margin in claims.GainMarginsDecibels do
            "gain margin", hertz, Complex(-(10.0 ** (-margin / 20.0)), 0.0)
    ]

/// The frequencies at which a measure of the simulated gain passes zero in a step of the grid that has none listed.
let private missed
    (gain: float -> Complex)
    (samples: (float * Complex) list)
    (measure, tolerance: float)
    (listed: (float * float) list)
    =
    [
        for (low, atLow), (high, atHigh) in List.pairwise samples do
            // A measure that is zero but for rounding, like the phase of a mass, has no sign.
            let hasSign (value: Complex) = abs (measure value) > tolerance

            if
                measure atLow * measure atHigh < 0.0
                && hasSign atLow
                && hasSign atHigh
                && not (listed |> List.exists (fun (hertz, _) -> low <= hertz && hertz <= high))
            then
                let hertz = Extremes.signChange (gain >> measure) low high

                // A sign change that leaves much is a jump at a pole, or a wrap of the phase, and no crossover.
                if abs (measure (gain hertz)) < 100.0 * tolerance then
                    hertz
    ]

/// The margins that a table shows, worked out from the full list, which is itself held to the simulator.
let private nearest (claims: MarginClaims) (isUnstable: bool) =
    let pick (name: string) (size: 'Item -> float) (value: 'Item -> float) (items: 'Item list) =
        [ for item in items |> List.sortBy size |> List.truncate 1 -> name, value item ]

    let up, down =
        claims.GainMarginsDecibels
        |> List.map snd
        |> List.partition (fun margin -> margin >= 0.0)

    let delay (hertz: float, degrees: float) = degrees / 360.0 / hertz

    let further (hertz: float, degrees: float) =
        delay (hertz, (degrees + 360.0) % 360.0)

    let phase = pick "nearest phase margin" (snd >> abs) snd claims.PhaseMarginsDegrees

    pick "gain margin up" abs id up
    @ pick "gain margin down" abs id down
    @ phase
    @ if isUnstable && List.exists (fun (_, degrees) -> degrees < 0.0) phase then
          pick "delay margin" (snd >> abs) delay claims.PhaseMarginsDegrees
      else
          pick "delay margin" further further claims.PhaseMarginsDegrees

let private ofNearest (tolerance: float) (claims: MarginClaims) (isUnstable: bool) =
    let expected = Map(nearest claims isUnstable)
    let valueIn (margins: Map<string, float>) (name: string) = defaultArg (margins.TryFind name) nan

    [
        for name in Seq.append expected.Keys claims.Nearest.Keys |> Seq.distinct ->
            ValuePair.relative ("L_1 C4", name) tolerance (valueIn claims.Nearest name, valueIn expected name)
    ]

let check (tested: LoopUnderTest) : CheckedPoint list =
    let claims, gain = tested.Predictor.Margins tested.Loop, loopGain tested

    // On a clock each value takes a long run.
    let points, tolerance =
        match tested.Stage with
        | None -> SearchPoints, tested.Tolerance("margins", "gain")
        | Some _ -> SearchPoints / 3, tested.Tolerance("sampled", "means")

    let samples = [ for hertz in tested.Grid points -> hertz, gain hertz ]

    let point (hertz: float) (evidence: Evidence) =
        let commands =
            [
                tested.Command("open", "--json")
                tested.Command("simulate", $"--open --hz {Decimals.shortest hertz}")
            ]

        tested.LoopPoint("margins", Some hertz, evidence, commands)

    // A curve that starts or ends on the negative real axis has a crossover there. The engine lists one at infinite
    // frequency at the top of its search.
    let ends =
        [
            if not tested.IsTabulated then
                (=) 0.0, negativeLimit tested (1.0 / FarOut)

                if tested.Stage.IsNone && not tested.Model.HasDelay then
                    (fun hertz -> hertz >= (1.0 - 1e-9) * snd claims.SearchedHz), negativeLimit tested FarOut
        ]

    let unlisted (kind: string) (hertz: float) =
        point
            hertz
            (Contradicted $"The simulated open loop has a {kind} crossover here, which the engine does not list.")

    [
        for measure, hertz, claimed in implied claims do
            let allowed, reference =
                match List.tryFind (fun (isAt, _) -> measure = "gain margin" && isAt hertz) ends with
                | Some(_, limit) -> tested.Tolerance("margins", "limit"), defaultArg limit Complex.NaN
                | None -> tolerance, gain hertz

            let pair =
                { ValuePair.absolute ("L_1 C4", measure) allowed (0.0, 0.0) with
                    Predicted = claimed
                    Reference = reference
                    Scale = claimed.Magnitude
                }

            point hertz (Compared [ pair ])

        for isAt, limit in ends do
            if limit.IsSome && not (List.exists (fst >> isAt) claims.GainMarginsDecibels) then
                Contradicted "The loop gain tends to a negative number, for which the engine lists no gain margin."
                |> point tested.Loaded.Band.From.Hertz

        // The simulator may have taken over the gain that the engine worked out for this crossover.
        for hertz in Option.toList tested.CrossoverHz do
            Compared
                [
                    ValuePair.relative ("L_1 C4", "gain at crossover_hz") tolerance (1.0, (gain hertz).Magnitude)
                ]
            |> point hertz

        match claims.Modulus with
        | Some(hertz, margin) ->
            // The simulated curve is that near at the given frequency, and nowhere nearer. Outside the engine's search
            // it may still creep towards its limit.
            let there, (low, high) = (1.0 + gain hertz).Magnitude, claims.SearchedHz

            let least (among: (float * Complex) list) =
                List.min (
                    there
                    :: List.filter Double.IsFinite [ for _, value in among -> (1.0 + value).Magnitude ]
                )

            let searched, beyond =
                samples |> List.partition (fun (at, _) -> low <= at && at <= high)

            [
                for allowed, found in
                    [
                        tolerance, there
                        tolerance, least searched
                        tested.Tolerance("margins", "beyond"), least beyond
                    ] -> ValuePair.scaled ("L_1 C4", "modulus margin") allowed (1.0 + margin) (margin, found)
            ]
            |> (@) (ofNearest tolerance claims (tested.Claims.BaseLinear = StabilityVerdict.Unstable))
            |> Compared
            |> point hertz
        | None when samples |> List.exists (snd >> Complex.IsFinite) ->
            point (fst samples.Head) (Blocked "The engine has not followed the open loop over the band.")
        | None -> ()

        for hertz in missed gain samples (logGain, tolerance) claims.PhaseMarginsDegrees do
            unlisted "gain" hertz

        for hertz in missed gain samples (pastHalfTurn, tolerance) claims.GainMarginsDecibels do
            if hertz < snd claims.SearchedHz then
                unlisted "phase" hertz
    ]
