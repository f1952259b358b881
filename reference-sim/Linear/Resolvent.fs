/// The network's response to one harmonic.
module internal Hosidf.ReferenceSim.Resolvent

open System.Numerics

/// Closer than this to a mode, in units of the input frequency, a solve would lose too many digits.
[<Literal>]
let private ResonanceDistance = 1e-4

let private largest (count: int) (vector: Complex[]) =
    let mutable result = 0.0

    for i in 0 .. count - 1 do
        result <- max result (ComplexLu.Size vector[i])

    result

/// The phasors [x; input; e] under an input phasor and a forcing of x', both at the given order.
/// None if the flow has a mode at that frequency.
let solve (network: Network) (order: int) (input: float) (forcing: Complex[]) : Complex[] option =
    let n = network.Order
    let matrix = Array.zeroCreate<Complex[]>(n + 1)
    let rhs = Array.append forcing [| Complex.Zero |]

    for i in 0..n do
        let source = if i < n then network.Derivatives[i] else network.Feedback
        let row = Array.zeroCreate<Complex>(n + 1)

        for j in 0..n do
            row[j] <- Complex(-source[if j < n then j else n + 1], 0.0)

        row[i] <- row[i] + (if i < n then Complex(0.0, float order) else Complex.One)
        matrix[i] <- row
        rhs[i] <- rhs[i] + input * source[n]

    let factors = ComplexLu matrix
    let solution = factors.Refine(rhs, factors.Solve rhs)

    // A step of inverse iteration: the states grow by about one over the distance to the nearest excited mode.
    let states = Array.copy solution
    states[n] <- Complex.Zero

    if largest n (factors.Solve states) * ResonanceDistance <= largest n solution then
        Some(Array.insertAt n (Complex(input, 0.0)) solution)
    else
        None

/// The phasor of a signal, from the phasors that `solve` gives.
let output (row: float[]) (phasors: Complex[]) : Complex =
    let mutable sum = Complex.Zero

    for i in 0 .. row.Length - 1 do
        sum <- sum + row[i] * phasors[i]

    sum
