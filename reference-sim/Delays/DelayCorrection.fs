namespace Hosidf.ReferenceSim

open System

/// One output of a correction.
type internal CorrectionSignal =
    {
        Pieces: Piece[]
        /// A bound on the magnitude from each piece on.
        Bounds: float[]
        /// The size of the two responses that this is the difference of, which sets its rounding noise.
        Size: float
    }

/// How the loop with its true delays answers one event, less how it does with Pade approximants in their place.
/// The approximants have the loop's slow modes to rounding error, so the difference dies out within a few delays.
type internal DelayCorrection =
    {
        /// One for each of the network's outputs.
        Signals: CorrectionSignal[]
        /// The times at which it is not smooth, in order. The last is its end.
        Kinks: float[]
        /// A step this short resolves it anywhere.
        ShortestStep: float
    }

    member this.Span: float = Array.last this.Kinks

module internal DelayCorrection =
    /// Relative to a signal's size, a coefficient below this changes no digit.
    [<Literal>]
    let private Negligible = 1e-17

    let private signal (size: float) (pieces: Piece[]) =
        let trim (piece: Piece) =
            let last =
                piece.Series
                |> Array.tryFindIndexBack (fun term -> abs term > Negligible * size)

            { piece with
                Series = piece.Series[.. defaultArg last 0]
            }

        {
            Pieces = Array.map trim pieces
            Bounds = Array.scanBack (fun (piece: Piece) -> max (Chebyshev.bound piece.Series)) pieces 0.0
            Size = size
        }

    /// `steps` holds a piece of each output for each step.
    let ofSteps (steps: Piece[][]) (sizes: float[]) (kinks: float[]) : DelayCorrection =
        let last = (Array.last steps)[0]

        {
            Signals = Array.map2 signal sizes (Array.transpose steps)
            Kinks = Array.append kinks [| last.Start + last.Length |]
            ShortestStep = steps |> Array.map (fun pieces -> pieces[0].Length) |> Array.min
        }

    /// The same correction with its times multiplied by a factor.
    let stretched (factor: float) (correction: DelayCorrection) : DelayCorrection =
        let stretch (piece: Piece) =
            { piece with
                Start = factor * piece.Start
                Length = factor * piece.Length
                Step = factor * piece.Step
            }

        {
            Signals =
                correction.Signals
                |> Array.map (fun signal ->
                    { signal with
                        Pieces = Array.map stretch signal.Pieces
                    })
            Kinks = Dense.scaled factor correction.Kinks
            ShortestStep = factor * correction.ShortestStep
        }

    /// The time from which an output stays below this share of its size.
    let fadesAt (share: float) (correction: DelayCorrection) (output: int) : float =
        let signal = correction.Signals[output]

        let index =
            signal.Bounds |> Array.findIndex (fun bound -> bound <= share * signal.Size)

        if index < signal.Pieces.Length then
            signal.Pieces[index].Start
        else
            correction.Span

/// A reset, with a correction for each state that jumped, or the start of the input, with one.
type internal PastEvent =
    {
        Phase: float
        /// The weight of each correction. For a reset, the jumps of its states in the element's own units.
        Jumps: float[]
        /// Empty in a loop without delays.
        Corrections: DelayCorrection[]
    }

    /// For how long it lasts.
    member this.Span: float =
        this.Corrections
        |> Array.fold (fun longest correction -> max longest correction.Span) 0.0

/// What past events, the latest first, add to an output. At a jump, a value is the one after it.
module internal PastEvents =
    /// Phases closer than this differ only by rounding.
    let private blur (phase: float) = 4e-15 * (8.0 + abs phase)

    let lasting (phase: float) (past: PastEvent[]) : PastEvent[] =
        past |> Array.filter (fun event -> phase - event.Phase < event.Span)

    let shifted (shift: float) (sign: float) (event: PastEvent) : PastEvent =
        { event with
            Phase = event.Phase + shift
            Jumps = Dense.scaled sign event.Jumps
        }

    /// Calls `visit` with the weight, the correction and the age of each correction that has not ended.
    let inline private each
        (past: PastEvent[])
        (phase: float)
        ([<InlineIfLambda>] visit: float -> DelayCorrection -> float -> unit)
        =
        for event in past do
            for j in 0 .. event.Corrections.Length - 1 do
                if phase - event.Phase + blur phase < event.Corrections[j].Span then
                    visit event.Jumps[j] event.Corrections[j] (phase - event.Phase)

    let private total
        (past: PastEvent[])
        (output: int)
        (phase: float)
        (term: float -> CorrectionSignal -> int -> float -> float)
        =
        let sum = ref 0.0

        each past phase (fun weight correction age ->
            let signal = correction.Signals[output]

            sum.Value <-
                sum.Value
                + term weight signal (Piecewise.indexAt signal.Pieces (age + blur phase)) age)

        sum.Value

    let value (past: PastEvent[]) (output: int) (phase: float) : float =
        total past output phase (fun weight signal index age -> weight * signal.Pieces[index].At age)

    let slope (past: PastEvent[]) (output: int) (phase: float) : float =
        total past output phase (fun weight signal index age -> weight * signal.Pieces[index].SlopeAt age)

    /// A bound on the magnitude from this phase on.
    let bound (past: PastEvent[]) (output: int) (phase: float) : float =
        total past output phase (fun weight signal index _ -> abs weight * signal.Bounds[index])

    /// The scale of the rounding noise.
    let size (past: PastEvent[]) (output: int) (phase: float) : float =
        total past output phase (fun weight signal _ _ -> abs weight * signal.Size)

    /// The piece of the whole signal that starts so far into `smooth`, which is the signal without corrections.
    /// It ends at the next kink at the latest, and is halved until its series is acceptable.
    let pieceAt
        (past: PastEvent[])
        (output: int)
        (smooth: Piece)
        (offset: float)
        (acceptable: float[] -> bool)
        : Piece =
        let phase = smooth.Start + offset
        let longest, shortest = ref (smooth.Length - offset), ref infinity

        each past phase (fun _ correction age ->
            let found = Array.BinarySearch(correction.Kinks, age + blur phase)
            longest.Value <- min longest.Value (correction.Kinks[if found < 0 then ~~~found else found + 1] - age)
            shortest.Value <- min shortest.Value correction.ShortestStep)

        let rec attempt (length: float) =
            let values =
                Chebyshev.nodes
                |> Array.map (fun node ->
                    Chebyshev.evaluate smooth.Series (2.0 * (offset + node * length) / smooth.Step - 1.0))

            each past phase (fun weight correction age ->
                Piecewise.addAtNodes correction.Signals[output].Pieces (age, length) (blur phase) weight values)

            let series = Chebyshev.through values

            if length <= shortest.Value || acceptable series then
                {
                    Start = phase
                    Length = length
                    Step = length
                    Series = series
                }
            else
                attempt (length / 2.0)

        attempt longest.Value
