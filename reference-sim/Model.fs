namespace Hosidf.ReferenceSim

open System

/// A linear block: gain * product of numerators / product of denominators * exp(-s * delay).
/// Each factor is a polynomial in s, highest power first. The delay is in seconds.
type Block =
    {
        Gain: float
        Numerators: float[][]
        Denominators: float[][]
        Delay: float
    }

    /// A block without dynamics.
    static member Constant(gain: float) : Block =
        {
            Gain = gain
            Numerators = [||]
            Denominators = [||]
            Delay = 0.0
        }

    /// One polynomial over another, highest power first.
    static member Ratio(numerator: float[], denominator: float[]) : Block =
        { Block.Constant 1.0 with
            Numerators = [| numerator |]
            Denominators = [| denominator |]
        }

/// The reset element: x' = A x + B z and m = C x + D z; a reset multiplies each state by its gamma. A is given by rows.
type Element =
    {
        A: float[][]
        B: float[]
        C: float[]
        D: float
        Gamma: float[]
    }

    /// An element without states.
    static member Constant(gain: float) : Element =
        {
            A = [||]
            B = [||]
            C = [||]
            D = gain
            Gamma = [||]
        }

    /// gain / (s + pole): a Clegg integrator if the pole is 0, or else a first-order reset element.
    static member FirstOrder(gain: float, pole: float, gamma: float) : Element =
        {
            A = [| [| -pole |] |]
            B = [| gain |]
            C = [| 1.0 |]
            D = 0.0
            Gamma = [| gamma |]
        }

/// e = r - C4 (y + n), z = C1 e, trigger = Cs z, m = Element(z), u = C3 (m + C2 z), y = Plant (u + d).
type Loop =
    {
        Element: Element
        C1: Block
        C2: Block
        C3: Block
        C4: Block
        Cs: Block
        Plant: Block
    }

    /// The element and the plant in unity feedback: C2 is 0 and the other blocks are 1.
    static member Create(element: Element, plant: Block) : Loop =
        {
            Element = element
            C1 = Block.Constant 1.0
            C2 = Block.Constant 0.0
            C3 = Block.Constant 1.0
            C4 = Block.Constant 1.0
            Cs = Block.Constant 1.0
            Plant = plant
        }

/// Where the input enters the loop.
type Injection =
    /// At r.
    | Reference = 0
    /// At d, the plant's input.
    | Disturbance = 1
    /// At n, the sensor.
    | Noise = 2
    /// At e, with the feedback and C4 left out.
    | OpenLoop = 3

/// How a simulation ended.
type Outcome =
    /// The steady state was found, or the trace reached its end.
    | Completed = 0
    /// The state grows without bound.
    | Diverged = 1
    /// The resets accumulate, or there are more than 10,000 in a period.
    | Chattering = 2
    /// The response repeats only after several periods of the input.
    | Subharmonic = 3
    /// The response did not become periodic within the simulator's budget.
    | NoSteadyState = 4
    /// The direct feedthrough round the loop is -1, so the loop's equations have no unique solution.
    | IllPosed = 5

/// Why a simulation has no answer.
type internal Halt = { Outcome: Outcome; Reason: string }

/// Checks of the caller's arguments. A mistake there is an exception, unlike an outcome.
module internal Require =
    let that (condition: bool) (message: string) : unit =
        if not condition then
            raise (ArgumentException message)

    let positive (name: string) (value: float) : unit =
        that (value > 0.0 && Double.IsFinite value) $"The {name} must be positive and finite."

    let notNegative (name: string) (value: float) : unit =
        that (value >= 0.0 && Double.IsFinite value) $"The {name} must be finite and not negative."

    let finite (name: string) (values: seq<float>) : unit =
        that (Seq.forall Double.IsFinite values) $"The {name} must be finite."

    let private degree (factor: float[]) =
        max 0 ((Array.skipWhile ((=) 0.0) factor).Length - 1)

    let private block (name: string) (block: Block) =
        finite $"gain of {name}" [ block.Gain ]
        finite $"coefficients of {name}" (Seq.concat (Array.append block.Numerators block.Denominators))
        notNegative $"delay of {name}" block.Delay
        that (Array.forall (Array.exists ((<>) 0.0)) block.Denominators) $"A denominator of {name} is zero."

        that
            (Array.sumBy degree block.Numerators <= Array.sumBy degree block.Denominators)
            $"{name} has more zeros than poles, so it cannot be simulated."

    let private element (element: Element) =
        let vectors = Array.append element.A [| element.B; element.C; element.Gamma |]

        that
            (vectors |> Array.forall (fun vector -> vector.Length = element.A.Length))
            "The element's A must be square, and B, C and Gamma must have one entry for each state."

        finite "coefficients of the element" (Seq.append [ element.D ] (Seq.concat vectors))

    let validLoop (loop: Loop) (injection: Injection) : unit =
        that (Enum.IsDefined injection) "The injection is not one of the named ones."
        element loop.Element
        block "C1" loop.C1
        block "C2" loop.C2
        block "C3" loop.C3
        block "C4" loop.C4
        block "Cs" loop.Cs
        block "the plant" loop.Plant
