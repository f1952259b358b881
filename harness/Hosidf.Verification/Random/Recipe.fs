namespace Hosidf.Verification

open System.Threading
open Hosidf.Analysis.Simulating
open Hosidf.Formats.Loops
open Hosidf.ReferenceSim

/// A factor of a block. Its corners are multiples of the crossover frequency.
type internal Factor =
    | Gain of float
    | Integrator of corner: float
    | Lag of pole: float
    | LeadLag of zero: float * pole: float
    | ProportionalIntegral of corner: float
    | Resonance of natural: float * damping: float
    /// A flexible mode: a pair of zeros beside a pair of poles.
    | Mode of zero: float * pole: float * damping: float
    /// With its phase lag at the crossover, in radians.
    | Delay of lag: float

/// When a generated element jumps. All but the first need a clock.
type internal RandomLaw =
    | AtEachZero
    /// In periods of the crossover.
    | Dwell of periods: float
    /// The element is a lag, whose corner the HIGS takes.
    | Higs of gain: float

/// The clock of a generated sampled loop.
type internal RandomClock =
    {
        /// A multiple of the crossover frequency.
        Rate: float
        LatencySamples: float
        IsHeld: bool
        IsPrewarped: bool
        Law: RandomLaw
    }

/// A generated loop, in a form that is easy to shrink. A block is the product of its factors.
type internal Recipe =
    {
        CrossoverHz: float
        /// The base-linear reset element.
        Element: Factor
        Gamma: float list
        C1: Factor list
        /// None is no parallel path.
        C2: Factor list option
        C3: Factor list
        C4: Factor list
        Cs: Factor list
        Plant: Factor list
        Clock: RandomClock option
    }

/// A table that takes the place of a recipe's plant.
type internal PlantTable =
    {
        /// The value of `plant` in the loop file.
        Entry: string
        BandHz: float * float
    }

module internal Recipe =
    let private factor (factor: Factor) =
        let corner (multiple: float) = $"({Decimals.shortest multiple}*wc)"

        let quadratic (at: float) (damping: float) =
            $"((s/{corner at})^2 + 2*{Decimals.shortest damping}*s/{corner at} + 1)"

        match factor with
        | Gain gain -> Decimals.shortest gain
        | Integrator at -> $"{corner at}/s"
        | Lag pole -> $"1/(s/{corner pole} + 1)"
        | LeadLag(zero, pole) -> $"(s/{corner zero} + 1)/(s/{corner pole} + 1)"
        | ProportionalIntegral at -> $"(1 + {corner at}/s)"
        | Resonance(at, damping) -> $"1/{quadratic at damping}"
        | Mode(zero, pole, damping) -> $"{quadratic zero damping}/{quadratic pole damping}"
        | Delay lag -> $"exp(-s*{Decimals.shortest lag}/wc)"

    let private product (factors: Factor list) =
        if factors.IsEmpty then
            "1"
        else
            factors |> List.map factor |> String.concat " * "

    /// The loop file, with this factor on C3. A table is measured with the latency in it.
    let text (recipe: Recipe) (gain: float) (table: PlantTable option) : string =
        let band (multiple: float) =
            Decimals.shortest (Decimals.significant 3 (multiple * recipe.CrossoverHz))

        // The band of a sampled loop stops short of the Nyquist frequency.
        let top =
            recipe.Clock |> Option.fold (fun top clock -> min top (0.4 * clock.Rate)) 100.0

        String.concat
            "\n"
            [
                match table with
                | Some { BandHz = low, high } -> $"band_hz = [{Decimals.shortest low}, {Decimals.shortest high}]"
                | None -> $"band_hz = [{band 0.01}, {band top}]"
                "\n[params]"
                $"wc = \"2*pi*{Decimals.shortest recipe.CrossoverHz}\""
                "\n[reset]"
                match recipe.Element, recipe.Clock |> Option.fold (fun _ -> _.Law) AtEachZero with
                | Lag corner, Higs own -> $"higs = {{ hz = {band (own * corner)}, gain = {Decimals.shortest own} }}"
                | _, law ->
                    $"base = \"{factor recipe.Element}\""
                    $"""gamma = [{recipe.Gamma |> List.map Decimals.shortest |> String.concat ", "}]"""

                    match law with
                    | Dwell periods -> $"dwell = \"{Decimals.shortest periods}/{band 1.0}\""
                    | _ -> ()
                "\n[blocks]"
                $"c1 = \"{product recipe.C1}\""
                $"c2 = \"{product (defaultArg recipe.C2 [ Gain 0.0 ])}\""
                $"c3 = \"{product (Gain gain :: recipe.C3)}\""
                $"c4 = \"{product recipe.C4}\""
                $"cs = \"{product recipe.Cs}\""
                match table with
                | Some measured -> $"plant = {measured.Entry}\n"
                | None -> $"plant = \"{product recipe.Plant}\"\n"
                for clock in Option.toList recipe.Clock do
                    "[sampling]"
                    $"rate_hz = {band clock.Rate}"

                    if table.IsNone then
                        $"latency = \"{Decimals.shortest clock.LatencySamples}/{band clock.Rate}\""

                    if clock.IsPrewarped then
                        "prewarp = true"

                    if clock.IsHeld then
                        "element = \"zoh\"\n"
                    else
                        "element = \"tustin\"\n"
            ]

    let load (source: string) (toml: string) : LoadedLoop =
        LoopDocument.Parse(toml, source).Evaluate(fun _ -> invalidOp "A generated loop has no measured block.")

    /// The simulator's loop, with this factor on C3.
    let model (recipe: Recipe) (gain: float) : SimulatorModel =
        SimulatorModel.Of(load "generated" (text recipe gain None))

    /// The factor on C3 that puts the base-linear crossover where the recipe says.
    let gain (recipe: Recipe) : float =
        Decimals.significant
            4
            (1.0
             / (Simulated.baseLinearGain (model recipe 1.0).Loop recipe.CrossoverHz).Magnitude)

    let toToml (recipe: Recipe) : string = text recipe (gain recipe) None

    /// What the simulator's loop does when nothing resets. The engine has no say in which loops are drawn, or it could
    /// keep away those that it gets wrong.
    let baseLinearOutcome (recipe: Recipe) (drawn: SimulatorModel) : Outcome =
        // A simple fraction of the rate is quick to run.
        let hertz =
            Option.ofObj drawn.Stage
            |> Option.fold (fun _ clock -> clock.RateHz / 20.0) recipe.CrossoverHz

        drawn.SteadyState(drawn.Loop.BaseLinear, Injection.Reference, hertz, null, 0, CancellationToken.None).Outcome

    /// Whether the loop settles when nothing resets. The resets may still keep it from settling.
    let isStable (recipe: Recipe) : bool =
        baseLinearOutcome recipe (model recipe (gain recipe)) = Outcome.Completed
