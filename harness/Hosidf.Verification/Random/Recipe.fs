namespace Hosidf.Verification

open Hosidf.Engine
open Hosidf.Formats.Loops

/// A factor of a block. Its corners are multiples of the crossover frequency.
type internal Factor =
    | Gain of float
    | Integrator of corner: float
    | Lag of pole: float
    | LeadLag of zero: float * pole: float
    | ProportionalIntegral of corner: float
    | Resonance of natural: float * damping: float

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
    }

module internal Recipe =
    let private factor (factor: Factor) =
        let corner (multiple: float) = $"({Digits.shortest multiple}*wc)"

        match factor with
        | Gain gain -> Digits.shortest gain
        | Integrator at -> $"{corner at}/s"
        | Lag pole -> $"1/(s/{corner pole} + 1)"
        | LeadLag(zero, pole) -> $"(s/{corner zero} + 1)/(s/{corner pole} + 1)"
        | ProportionalIntegral at -> $"(1 + {corner at}/s)"
        | Resonance(at, damping) -> $"1/((s/{corner at})^2 + 2*{Digits.shortest damping}*s/{corner at} + 1)"

    let private product (factors: Factor list) =
        if factors.IsEmpty then
            "1"
        else
            factors |> List.map factor |> String.concat " * "

    let private text (recipe: Recipe) (gain: float) =
        let band (multiple: float) =
            Digits.shortest (Digits.significant 3 (multiple * recipe.CrossoverHz))

        String.concat
            "\n"
            [
                $"band_hz = [{band 0.01}, {band 100.0}]"
                "\n[params]"
                $"wc = \"2*pi*{Digits.shortest recipe.CrossoverHz}\""
                "\n[reset]"
                $"base = \"{factor recipe.Element}\""
                $"""gamma = [{recipe.Gamma |> List.map Digits.shortest |> String.concat ", "}]"""
                "\n[blocks]"
                $"c1 = \"{product recipe.C1}\""
                $"c2 = \"{product (defaultArg recipe.C2 [ Gain 0.0 ])}\""
                $"c3 = \"{product (Gain gain :: recipe.C3)}\""
                $"c4 = \"{product recipe.C4}\""
                $"cs = \"{product recipe.Cs}\""
                $"plant = \"{product recipe.Plant}\"\n"
            ]

    let load (source: string) (toml: string) : LoadedLoop =
        LoopDocument.Parse(toml, source).Evaluate(fun _ -> invalidOp "A generated loop has no measured block.")

    /// The loop file, with the gain that puts the base-linear crossover where the recipe says.
    let toToml (recipe: Recipe) : string =
        let linear = (load "generated" (text { recipe with Gamma = [ 1.0 ] } 1.0)).Loop
        let crossover = Frequency.FromHertz recipe.CrossoverHz
        let forward = OpenLoop.Solve(linear, crossover, 1).Output.Harmonic 1
        text recipe (Digits.significant 4 (1.0 / (forward * linear.C4.ResponseAt crossover).Magnitude))

    /// Whether the base-linear loop is stable. The resets may still keep it from settling.
    let isStable (loop: ResetLoop) : bool =
        Stability.Check(loop).BaseLinear.Verdict = StabilityVerdict.Certified
