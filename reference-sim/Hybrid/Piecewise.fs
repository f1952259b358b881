namespace Hosidf.ReferenceSim

open System
open System.Numerics

/// A signal from `Start` for `Length`, as a Chebyshev series over the whole `Step`, which may reach further.
type internal Piece =
    {
        Start: float
        Length: float
        Step: float
        Series: float[]
    }

    member this.At(phase: float) : float =
        Chebyshev.evaluate this.Series (2.0 * (phase - this.Start) / this.Step - 1.0)

/// One signal along an orbit, as polynomials that match it to near rounding error.
module internal Piecewise =
    /// The 20-point Gauss-Legendre rule on [0, 1]: exact for the square of a piece.
    let private gaussRule =
        let points = 20

        let legendre (x: float) =
            let next (current, previous) k =
                (float (2 * k - 1) * x * current - float (k - 1) * previous) / float k, current

            let value, previous = List.fold next (x, 1.0) [ 2..points ]
            value, float points * (x * value - previous) / (x * x - 1.0)

        let newton (x: float) _ =
            let value, slope = legendre x
            x - value / slope

        Array.init points (fun i ->
            let x =
                List.fold newton (cos (Math.PI * (float i + 0.75) / (float points + 0.5))) [ 1..5 ]

            struct ((x + 1.0) / 2.0, 1.0 / ((1.0 - x * x) * pown (snd (legendre x)) 2)))

    /// The signal row * state over the orbit's span.
    let along (flow: Flow) (orbit: Orbit) (row: float[]) : Piece[] =
        let probe = Probe(flow, row)
        let pieces = ResizeArray<Piece>()

        let rec cover (phase: float) (state: float[]) (until: float) (level: int) (scale: float) =
            // The exponential bounds the number of pieces; what it costs in accuracy shows in the tails.
            let tolerance = Probe.Tolerance pieces.Count * exp (float pieces.Count / 2e4)

            let fit =
                probe.Fit(state, level, fun fit -> Chebyshev.tail fit.Series <= tolerance * max scale fit.Scale)

            let step = flow.Step fit.Level

            pieces.Add
                {
                    Start = phase
                    Length = min step (until - phase)
                    Step = step
                    Series = fit.Series
                }

            if phase + step < until then
                cover (phase + step) (flow.Advance(state, step)) until fit.Level (max scale (abs fit.Series[0]))

        let starts =
            Array.append
                [| orbit.Start.Phase, orbit.Start.State |]
                [| for reset in orbit.Resets -> reset.Phase, reset.After |]

        for i in 0 .. starts.Length - 1 do
            let until =
                if i + 1 < starts.Length then
                    fst starts[i + 1]
                else
                    orbit.Start.Phase + orbit.Span

            cover (fst starts[i]) (snd starts[i]) until probe.RestartLevel 0.0

        pieces.ToArray()

    /// The value at a phase within the pieces; at a jump, the value after it.
    let valueAt (pieces: Piece[]) (phase: float) : float =
        let rec search (low: int) (high: int) =
            let middle = (low + high + 1) / 2

            if low = high then pieces[low].At phase
            elif pieces[middle].Start <= phase then search middle high
            else search low (middle - 1)

        search 0 (pieces.Length - 1)

    let peak (pieces: Piece[]) : float =
        let atStarts =
            pieces |> Array.map (fun piece -> piece.At piece.Start) |> Dense.largest

        pieces
        |> Array.fold
            (fun best piece -> Chebyshev.peak piece.Series (2.0 * piece.Length / piece.Step - 1.0) best)
            atStarts

    /// The integral of integrand(phase, value), which may oscillate at up to the given order.
    let private integrate (pieces: Piece[]) (order: int) (integrand: float -> float -> Complex) =
        let mutable sum = Complex.Zero

        for piece in pieces do
            let parts = 1 + int (float order * piece.Length / 8.0)
            let width = piece.Length / float parts

            for part in 0 .. parts - 1 do
                for struct (node, weight) in gaussRule do
                    let offset = (float part + node) * width
                    let value = Chebyshev.evaluate piece.Series (2.0 * offset / piece.Step - 1.0)
                    sum <- sum + weight * width * integrand (piece.Start + offset) value

        sum

    /// The integral of the signal times exp(-j order phase).
    let fourierIntegral (pieces: Piece[]) (order: int) : Complex =
        integrate pieces order (fun phase value -> Complex.FromPolarCoordinates(value, -float order * phase))

    let squareIntegral (pieces: Piece[]) : float =
        (integrate pieces 0 (fun _ value -> Complex(value * value, 0.0))).Real

    /// An estimate of the largest distance between the pieces and the signal.
    let error (pieces: Piece[]) : float =
        pieces |> Array.map (fun piece -> Chebyshev.tail piece.Series) |> Dense.largest
