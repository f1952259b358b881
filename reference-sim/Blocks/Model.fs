namespace Hosidf.ReferenceSim

open System
open System.Numerics

/// The reset element: x' = A x + B z and m = After (C x + D z). Its law says when x jumps, and to what.
type Element =
    {
        /// By rows.
        A: float[][]
        B: float[]
        C: float[]
        D: float
        Gamma: float[]
        /// A linear filter behind the states that reset.
        After: Block
        Law: IJumpLaw
    }

    /// An element without states.
    static member Constant(gain: float) : Element =
        {
            A = [||]
            B = [||]
            C = [||]
            D = gain
            Gamma = [||]
            After = Block.Constant 1.0
            Law = ZeroCrossingReset.Law
        }

    /// gain / (s + pole): a Clegg integrator if the pole is 0, or else a first-order reset element.
    static member FirstOrder(gain: float, pole: float, gamma: float) : Element =
        { Element.Constant 0.0 with
            A = [| [| -pole |] |]
            B = [| gain |]
            C = [| 1.0 |]
            Gamma = [| gamma |]
        }

    /// A HIGS. Without its switching it is the lag with the same two asymptotes.
    static member Higs(omega: float, gain: float) : Element =
        { Element.FirstOrder(omega, omega / gain, 0.0) with
            Law = HigsLaw(omega, gain)
        }

    /// The element with these matrices. `gamma` is for the first states, and the others do not reset.
    static member OfMatrices(a: float[][], b: float[], c: float[], d: float, gamma: float[]) : Element =
        { Element.Constant d with
            A = a
            B = b
            C = c
            Gamma = Array.init a.Length (fun i -> if i < gamma.Length then gamma[i] else 1.0)
        }

    /// A proper ratio of polynomials in controller form, whose first state is the highest derivative.
    static member OfBase(baseLinear: Block, gamma: float[]) : Element =
        let below = Factors.expand 1.0 baseLinear.Denominators
        let order = below.Length - 1

        let monic (polynomial: float[]) =
            Factors.padded below.Length polynomial
            |> Array.map (fun coefficient -> coefficient / below[0])

        let above, lower =
            monic (Factors.expand baseLinear.Gain baseLinear.Numerators), (monic below)[1..]

        let row (i: int) =
            if i = 0 then
                Dense.scaled -1.0 lower
            else
                Dense.basis order (i - 1)

        let input = Array.init order (fun i -> if i = 0 then 1.0 else 0.0)
        Element.OfMatrices(Array.init order row, input, Dense.plusScaled above[1..] -above[0] lower, above[0], gamma)

    /// The same element with one more filter behind it.
    member this.FollowedBy(filter: Block) : Element =
        { this with
            After = this.After * filter
        }

    member this.WithLaw(law: IJumpLaw) : Element = { this with Law = law }

    /// Whether any of its states can jump.
    member this.CanJump: bool = Array.exists ((<>) 1.0) this.Gamma

    /// The frequency response between resets, with `After` in it.
    member this.ResponseAt(hertz: float) : Complex =
        let entry (i: int) (j: int) (value: float) =
            Complex(-value, (if i = j then Math.Tau * hertz else 0.0))

        let factors = ComplexLu(this.A |> Array.mapi (entry >> Array.mapi))
        let input = this.B |> Array.map (fun value -> Complex(value, 0.0))

        let states = factors.Refine(input, factors.Solve input)
        (Dense.complexDot this.C states + this.D) * this.After.ResponseAt hertz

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

    /// The linear blocks, by the names that messages use.
    member internal this.Blocks: (string * Block) list =
        [
            "C1", this.C1
            "C2", this.C2
            "C3", this.C3
            "C4", this.C4
            "Cs", this.Cs
            "the filter after the element", this.Element.After
            "the plant", this.Plant
        ]

    /// Whether any block has a delay.
    member this.HasDelay: bool =
        this.Blocks
        |> List.exists (fun (_, block) -> block.Delay > 0.0 || not block.IsPlain)

    /// The same loop under a large signal: without a dead band.
    member this.Homogeneous: Loop =
        { this with
            Element = this.Element.WithLaw this.Element.Law.Homogeneous
        }

    /// The same loop without its resets.
    member this.BaseLinear: Loop =
        let gamma = Array.create this.Element.Gamma.Length 1.0

        { this with
            Element = { this.Element with Gamma = gamma }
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
    /// The loop oscillates by itself, or did not become periodic within the simulator's budget.
    | NoSteadyState = 4
    /// The direct feedthrough round the loop is -1, so the loop's equations have no unique solution.
    | IllPosed = 5

/// Why a simulation has no answer.
type internal Halt =
    {
        Outcome: Outcome
        Reason: string
        IsOutOfBudget: bool
    }

module internal Halt =
    /// The simulation has seen what the loop does.
    let because (outcome: Outcome) (reason: string) : Halt =
        {
            Outcome = outcome
            Reason = reason
            IsOutOfBudget = false
        }

    /// The simulation gave up, which says nothing about the loop.
    let outOfBudget (reason: string) : Halt =
        { because Outcome.NoSteadyState reason with
            IsOutOfBudget = true
        }

    let diverged: Halt = because Outcome.Diverged "the state grows without bound"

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

    let private block (name: string) (block: Block) =
        finite $"gain of {name}" [ block.Gain ]
        finite $"coefficients of {name}" (Seq.concat (Array.append block.Numerators block.Denominators))
        notNegative $"delay of {name}" block.Delay
        that (Array.forall (Array.exists ((<>) 0.0)) block.Denominators) $"A denominator of {name} is zero."

        that (block.RelativeDegree >= 0) $"{name} has more zeros than poles, so it cannot be simulated."

        that
            (block.SumsBelow
             |> Array.forall (fun sum -> DelayedSum.degree sum[0] = DelayedSum.highestDegree sum))
            $"An inner loop of {name} has more zeros than poles, so it cannot be simulated."

    let private element (element: Element) =
        let vectors = Array.append element.A [| element.B; element.C; element.Gamma |]

        that
            (vectors |> Array.forall (fun vector -> vector.Length = element.A.Length))
            "The element's A must be square, and B, C and Gamma must have one entry for each state."

        finite "coefficients of the element" (Seq.append [ element.D ] (Seq.concat vectors))

    let validLoop (loop: Loop) (injection: Injection) : unit =
        that (Enum.IsDefined injection) "The injection is not one of the named ones."
        element loop.Element

        for name, each in loop.Blocks do
            block name each
