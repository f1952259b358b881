namespace Hosidf.ReferenceSim

/// What the trigger does over one step.
[<Struct>]
type internal Crossing =
    {
        /// How far into the step it first passes through zero.
        Offset: float voption
        /// Its sign at the end if it does not, or 0 until it has left zero.
        Side: float
        /// What the search cost beyond a plain step, in steps.
        Work: int
    }

/// Finds the trigger's next zero.
module internal Crossing =
    /// An excursion below this share of the terms that add up to the trigger is rounding noise.
    [<Literal>]
    let private Noise = 1e-13

    /// A series whose tail is below this share of its distance from zero cannot hide a crossing.
    [<Literal>]
    let private Rough = 1e-5

    /// Two pieces that meet differ by less than this many times their tolerance, unless the trigger jumps there.
    [<Literal>]
    let private SmallestJump = 16.0

    /// Whether the trigger provably stays further than `margin` on its side, even if the series is a rough one.
    let staysClear (side: float) (margin: float) (series: float[]) : bool =
        Chebyshev.tail series < Rough * (side * series[0] - Chebyshev.spread series - margin)

    let private noiseBand (scale: float) (series: float[]) =
        Noise * scale + 4.0 * Chebyshev.tail series

    /// The first offset from `start` on at which the piece comes within `slack` of leaving the limits.
    let private exit (piece: Piece) (limits: float * float) (slack: float) (start: float) =
        let toSeries (offset: float) = 2.0 * offset / piece.Step - 1.0

        Chebyshev.firstExit piece.Series limits slack (toSeries start, toSeries piece.Length)
        |> ValueOption.map (fun x -> (x + 1.0) / 2.0 * piece.Step)

    let private beyond (side: float) (level: float) =
        if side > 0.0 then
            (level, infinity)
        else
            (-infinity, -level)

    /// Where the piece first passes through the band of rounding noise. `scale` is the size of its terms.
    let within (piece: Piece) (scale: float) (side: float) : Crossing =
        let band = noiseBand scale piece.Series

        let result (sign: float) (offset: float voption) =
            {
                Offset = offset
                Side = sign
                Work = 0
            }

        let crossing (sign: float) (start: float) =
            result sign (exit piece (beyond sign -band) (band / 4.0) start)

        if band = 0.0 || staysClear side 0.0 piece.Series then
            result side ValueNone
        elif side <> 0.0 then
            crossing side 0.0
        else
            match exit piece (-band, band) (band / 4.0) 0.0 with
            | ValueSome left ->
                let value = Chebyshev.evaluate piece.Series (2.0 * left / piece.Step - 1.0)
                crossing (if value < 0.0 then -1.0 else 1.0) left
            | ValueNone -> result 0.0 ValueNone

    /// The same for a trigger that is `smooth` plus corrections. They are small as a rule, so they are added only where
    /// the smooth part comes within their bound of zero.
    let withEvents
        (past: PastEvent[])
        (smooth: Piece)
        (ownScale: float, tolerance: float)
        (startSide: float)
        : Crossing =
        let trigger = int Tap.Trigger
        let scale = ownScale + PastEvents.size past trigger smooth.Start

        let margin =
            PastEvents.bound past trigger smooth.Start + noiseBand scale smooth.Series

        let rec search (offset: float) (side: float) (work: int) =
            let near =
                if offset >= smooth.Length then
                    ValueNone
                elif side = 0.0 then
                    ValueSome offset
                else
                    exit smooth (beyond side margin) margin offset |> ValueOption.map (max offset)

            match near with
            | ValueSome start when start < smooth.Length ->
                let acceptable (series: float[]) =
                    Chebyshev.tail series <= tolerance * scale || staysClear side 0.0 series

                let piece = PastEvents.pieceAt past trigger smooth start acceptable
                // A delayed jump that carries the trigger across zero fires nothing, as the jump itself does not.
                let hasJumped = side * piece.At piece.Start < -SmallestJump * tolerance * scale
                let found = within piece scale (if hasJumped then 0.0 else side)
                let spent = work + 2 + past.Length

                match found.Offset with
                | ValueSome further ->
                    { found with
                        Offset = ValueSome(start + further)
                        Work = spent
                    }
                | ValueNone when piece.Length >= smooth.Length - start -> { found with Work = spent }
                | ValueNone -> search (start + piece.Length) found.Side spent
            | _ ->
                {
                    Offset = ValueNone
                    Side = side
                    Work = work
                }

        search 0.0 startSide 0
