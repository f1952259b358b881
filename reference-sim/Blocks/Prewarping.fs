namespace Hosidf.ReferenceSim

open System
open System.Numerics

/// Moves a block's poles and zeros up by as much as Tustin's transform will move them down.
[<AbstractClass; Sealed>]
type Prewarping =
    /// Laguerre's method needs a few steps at a simple root, and gains a digit in two at a multiple one.
    static let mostSteps = 200

    /// The partial sums of Horner's rule: the quotient by s - at, and last the value there.
    static let horner (at: Complex) (polynomial: Complex[]) =
        Array.scan (fun (sum: Complex) (coefficient: Complex) -> sum * at + coefficient) Complex.Zero polynomial
        |> Array.tail

    static let quotient (at: Complex) (polynomial: Complex[]) =
        (horner at polynomial)[.. polynomial.Length - 2]

    /// Laguerre's method from zero, which finds a small root first, so that dividing it out costs no digits.
    static let oneRoot (polynomial: Complex[]) =
        let degree = float (polynomial.Length - 1)

        let valueAt (at: Complex) (coefficients: Complex[]) =
            horner at coefficients |> Array.tryLast |> Option.defaultValue Complex.Zero

        let next (at: Complex) (step: int) =
            let value, once = valueAt at polynomial, quotient at polynomial
            let slope = valueAt at once / value
            let bend = slope * slope - 2.0 * valueAt at (quotient at once) / value
            let root = Complex.Sqrt((degree - 1.0) * (degree * bend - slope * slope))

            match List.maxBy Complex.Abs [ slope + root; slope - root ] with
            | _ when value = Complex.Zero -> at
            // The polynomial is flat here, so go to the circle on which its roots lie on average.
            | flat when flat = Complex.Zero ->
                at
                + Complex.FromPolarCoordinates((value / polynomial[0]).Magnitude ** (1.0 / degree), float step)
            // A shorter step now and then breaks a cycle.
            | below -> at - (if step % 10 = 0 then 0.6 else 1.0) * degree / below

        List.scan next Complex.Zero [ 1..mostSteps ]
        |> List.filter Complex.IsFinite
        |> List.minBy (fun at -> (valueAt at polynomial).Magnitude)

    static let roots (polynomial: float[]) =
        Array.skipWhile ((=) 0.0) polynomial
        |> Array.map (fun coefficient -> Complex(coefficient, 0.0))
        |> List.unfold (fun left ->
            if left.Length < 2 then
                None
            else
                let root = oneRoot left
                Some(root, quotient root left))

    /// The polynomial with each root below the Nyquist frequency moved, and with its lowest term as it was.
    static let moved (rateHz: float) (polynomial: float[]) =
        let times (product: Complex[]) (root: Complex) =
            let half = root.Magnitude / (2.0 * rateHz)
            let stretch = if half < Math.PI / 2.0 then tan half / half else 1.0

            let shifted, kept =
                Array.append product [| Complex.Zero |], Array.append [| Complex.Zero |] product

            Array.map2 (fun (high: Complex) (low: Complex) -> low - high / (stretch * root)) shifted kept

        match Array.tryFindIndexBack ((<>) 0.0) polynomial with
        | None -> polynomial
        | Some last ->
            let product =
                List.fold times [| Complex(polynomial[last], 0.0) |] (roots polynomial[..last])

            Array.append (product |> Array.map _.Real) polynomial[last + 1 ..]

    /// The block whose transform at this rate has the natural frequencies and the low-frequency gain of the given one.
    static member Of(block: Block, rateHz: float) : Block =
        { block with
            Numerators = Array.map (moved rateHz) block.Numerators
            Denominators = Array.map (moved rateHz) block.Denominators
        }
