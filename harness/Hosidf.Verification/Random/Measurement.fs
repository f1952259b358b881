namespace Hosidf.Verification

open System
open System.Numerics
open Hosidf.Engine
open Hosidf.ReferenceSim

/// What a simulated measurement of a true loop's plant gives.
[<NoEquality; NoComparison>]
type internal Measurement =
    {
        /// On a clock it is measured from u to y, through the hold and the latency.
        Response: MeasuredResponse
        /// How it was made, in a few words for a comment and a message.
        Description: string
    }

/// Measures a plant as an analyser with a stepped sine does: on a grid, with noise, and with a few bad points.
module internal SteppedSine =
    /// A mode must move some point by so many standard deviations. No method can judge one that leaves no trace.
    [<Literal>]
    let private VisibleDeviations = 10.0

    /// It must also move that point by this share, since exact data show even a mode that is far above their band.
    [<Literal>]
    let private VisibleShare = 0.02

    let private responses (truth: TrueLoop) (plant: Block) (hertz: float[]) =
        match Option.ofObj truth.Model.Stage with
        | Some stage -> VirtualStage.HeldResponse(plant, stage, hertz)
        | None -> Array.map plant.ResponseAt hertz

    /// A third of the bands start late, often above the first mode, and a third end soon after the crossover.
    let private grid (recipe: Recipe) (dice: Dice) =
        let range (wide: float * float) (cut: float * float) =
            dice.LogUniform(if dice.Below 3 = 0 then cut else wide)

        let low = range (0.005, 0.03) (0.05, 0.5)

        let high =
            recipe.Clock
            |> Option.fold (fun top clock -> min top (0.49 * clock.Rate)) (range (25.0, 100.0) (4.0, 15.0))

        let count, isLinear = int (dice.LogUniform(40.0, 400.0)), dice.Below 4 = 0

        // An even grid needs some points below the crossover too.
        if isLinear then
            Extremes.evenly low high (max count (int (5.0 * high)))
        else
            Extremes.evenly (log low) (log high) count |> Array.map exp
        |> Array.map (fun multiple -> Decimals.significant 6 (multiple * recipe.CrossoverHz))

    /// The standard deviation of each value: a share of it, and sometimes a floor that shows where the plant is weak.
    let private deviations (values: Complex[]) (dice: Dice) =
        let share =
            if dice.Below 4 = 0 then
                0.0
            else
                dice.LogUniform(0.001, 0.02)

        let floor =
            if share > 0.0 && dice.Below 3 = 0 then
                dice.LogUniform(0.01, 0.2) * (Array.last values).Magnitude
            else
                0.0

        share, values |> Array.map (fun value -> Double.Hypot(share * value.Magnitude, floor))

    let private showsEveryMode (truth: TrueLoop) (hertz: float[]) (values: Complex[]) (sigmas: float[]) =
        let shows (mode: Factor) =
            let without =
                { truth.Recipe with
                    Plant = List.filter ((<>) mode) truth.Recipe.Plant
                }

            responses truth (Recipe.model without truth.Gain).Loop.Plant hertz
            |> Array.zip3 values sigmas
            |> Array.exists (fun (value, sigma, other) ->
                (value - other).Magnitude > max (VisibleDeviations * sigma) (VisibleShare * value.Magnitude))

        truth.Recipe.Plant |> List.filter _.IsMode |> List.forall shows

    /// A fifth of the tables have up to three bad points, and the first point is the likeliest.
    let private outliers (count: int) (dice: Dice) =
        Map
            [
                if dice.Below 5 = 0 then
                    for _ in 0 .. dice.Below 3 do
                        let place = if dice.Below 3 = 0 then 0 else dice.Below count
                        place, Complex.FromPolarCoordinates(dice.LogUniform(0.3, 3.0), float (dice.Below 628) / 100.0)
            ]

    let measure (truth: TrueLoop) (dice: Dice) : Measurement =
        let plan (_: int) =
            let hertz = grid truth.Recipe dice
            let values = responses truth truth.Model.Loop.Plant hertz
            hertz, values, deviations values dice

        let hertz, exact, (share, sigmas) =
            Seq.initInfinite plan
            |> Seq.find (fun (hertz, values, (_, sigmas)) -> showsEveryMode truth hertz values sigmas)

        let bad, isStated = outliers hertz.Length dice, share > 0.0 && dice.Below 2 = 0

        // Ten digits are the same on every machine.
        let measured (point: int) (value: Complex) =
            let noisy =
                (value + sigmas[point] * Complex(dice.Gaussian(), dice.Gaussian()) / sqrt 2.0)
                * defaultArg (bad.TryFind point) Complex.One

            Complex(Decimals.significant 10 noisy.Real, Decimals.significant 10 noisy.Imaginary)

        {
            Response =
                MeasuredResponse(
                    Array.map Frequency.FromHertz hertz,
                    Array.mapi measured exact,
                    if isStated then
                        Array.map (Decimals.significant 4) sigmas
                    else
                        null
                )
            Description =
                $"a stepped sine at {hertz.Length} frequencies, with noise of {Decimals.percent share}"
                + String.Join(
                    "",
                    [
                        for point in bad.Keys -> $", an outlier at {Decimals.shortest hertz[point]} Hz"
                    ]
                )
        }
