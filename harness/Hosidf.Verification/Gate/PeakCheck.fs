/// Holds the peak of the pseudo-sensitivity, and that of the base-linear loop, to the simulator.
module internal Hosidf.Verification.PeakCheck

open Hosidf.Engine
open Hosidf.ReferenceSim

/// The engine refines a peak's frequency to 0.05%, so the error is lower this far to either side.
[<Literal>]
let private Aside = 2e-3

/// A linear peak is flat over this share of its frequency, and a frequency that repeats on the clock is quick to run.
[<Literal>]
let private Leeway = 1e-4

/// A peak outside the sweep is sought so many decades to either side of it, in so many steps.
let private decadesBeyond, private steps = 3.0, 400

/// Where the loop gain is below this, the error is its input to within 0.2 dB, and no peak is sought.
[<Literal>]
let private NegligibleGain = 0.02

/// The frequency of the base-linear error's highest crest, if that lies outside the sweep. A table ends the search.
let private crestOutside (tested: LoopUnderTest) : float list =
    let low, high = List.min tested.Frequencies, List.max tested.Frequencies

    let top =
        tested.Stage
        |> Option.fold (fun _ clock -> log10 (0.45 * clock.RateHz)) (log10 high + decadesBeyond)

    let gain (logHertz: float) =
        Simulated.baseLinearGain tested.Model (10.0 ** logHertz)

    Extremes.evenly (log10 low - decadesBeyond) top steps
    |> Extremes.crests (fun at -> 1.0 / (1.0 + gain at).Magnitude)
    |> List.filter (fun (at, _) -> not tested.IsTabulated && (gain at).Magnitude > NegligibleGain)
    |> List.sortByDescending snd
    |> List.truncate 1
    |> List.map (fun (at, _) -> tested.Near(10.0 ** at))
    |> List.filter (fun hertz -> hertz < low || hertz > high)

/// What both sides state as the error of a long run.
let private statedError (tested: LoopUnderTest) (hertz: float) =
    let simulated = tested.Simulated.Closed(LoopInput.Reference, hertz)

    match tested.Predict(ClosedLoopMethod.Exact, LoopInput.Reference, hertz, 1) with
    | Ok predicted when simulated.HasState -> tested.LongRunTolerance(predicted, simulated.State)
    | _ -> 0.0

/// The simulated error has that peak there, and none higher beside it, on the sweep or at a crest outside it.
/// On a clock the error jumps from one frequency to the next, and off it each side gives that of a long run.
let private judge
    (tested: LoopUnderTest)
    (measure: string, peakAt: float -> float option, onClock)
    (claim: (float * float) option)
    =
    let sweep = tested.Frequencies @ crestOutside tested

    match claim, claim |> Option.bind (fst >> peakAt) with
    | None, _ when List.exists (peakAt >> Option.isSome) sweep ->
        Contradicted $"The engine gives no {measure}, though the simulated loop settles."
    | None, _ -> Inapplicable $"The loop has no {measure}, as it settles nowhere."
    | Some _, None -> Blocked $"The simulator finds no steady state at the {measure}."
    | Some(hertz, value), Some there ->
        let beside, tolerance =
            match tested.Stage with
            | None -> [ hertz * (1.0 - Aside); hertz * (1.0 + Aside) ], tested.Tolerance("exact", "peak")
            | Some _ -> [], onClock hertz

        let others =
            beside
            |> List.filter (fun place -> List.min sweep <= place && place <= List.max sweep)
            |> List.append sweep

        [ there; List.max (there :: List.choose peakAt others) ]
        |> List.map (fun found -> ValuePair.relative ("e", measure) tolerance (value, found))
        |> Compared

let check (tested: LoopUnderTest) : CheckedPoint list =
    let withResets (hertz: float) =
        match tested.Simulated.Closed(LoopInput.Reference, hertz) with
        | simulated when simulated.HasState -> Some simulated.State.E.Peak
        | _ -> None

    let linear = tested.Model.BaseLinear

    let settlesWithout =
        lazy
            (tested.Simulated
                .Run(linear, Injection.Reference, tested.Frequencies[tested.Frequencies.Length / 2])
                .HasState)

    let without (hertz: float) =
        match tested.Stage with
        | _ when not settlesWithout.Value -> None
        | None -> Some(1.0 / (1.0 + Simulated.baseLinearGain tested.Model hertz).Magnitude)
        | Some clock ->
            match
                tested.Simulated.Run(linear, Injection.Reference, Commensurate.simplest clock.RateHz Leeway hertz)
            with
            | simulated when simulated.HasState -> Some (simulated.State.E.Harmonic 1).Magnitude
            | _ -> None

    let sides =
        [
            "peak", withResets, statedError tested
            "base-linear peak", without, (fun _ -> tested.Tolerance("sampled", "means"))
        ]

    let peaks =
        tested.Predictor.Peaks tested.Loop tested.Frequencies tested.Options.Cancellation

    [
        for index, side in List.indexed sides do
            let claim = List.tryItem index peaks
            tested.LoopPoint("peak", Option.map fst claim, judge tested side claim, [ tested.Command("closed", "") ])
    ]
