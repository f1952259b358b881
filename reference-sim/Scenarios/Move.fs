namespace Hosidf.ReferenceSim

/// A move from rest to rest: a step that is smoothed by a moving average for each bound, from the velocity's up.
[<Sealed>]
type Move(distance: float, bounds: float[]) =
    let order = bounds.Length
    let limits = Array.append [| abs distance |] bounds

    /// The widths with so many more in front, each as narrow as it may be: the sum of those behind it.
    let rec tightest (count: int) (widths: float list) =
        if count = 0 then
            widths
        else
            tightest (count - 1) (List.sum widths :: widths)

    /// The widest next average: the narrowest that any one bound allows.
    let widest (later: float list) =
        let place = order - 1 - later.Length

        let allowedBy (bound: int) =
            let peak (width: float) =
                List.fold (*) (Array.last bounds) (tightest (place - bound) (width :: later))

            // On logarithmic axes the peak is nearly straight, so Newton's method closes in from anywhere.
            let nearer (width: float) (_: int) =
                let slope = log (peak (1.001 * width) / peak width) / log 1.001
                width * (limits[bound] / peak width) ** (1.0 / slope)

            Seq.fold nearer 1.0 (seq { 1..40 })

        List.min (List.map allowedBy [ 0..place ])

    let widths = Seq.fold (fun later _ -> widest later :: later) [] bounds
    let seconds = List.sum widths

    /// The times at which the highest derivative steps, with the sign of each step.
    let edges =
        widths
        |> List.fold (fun all width -> all @ [ for time, sign in all -> time + width, -sign ]) [ 0.0, 1.0 ]

    let top = List.fold (/) distance widths

    member _.Seconds: float = seconds

    /// A derivative, or with 0 the position. A time that is at most `tolerance` before a step counts as after it.
    member this.At(derivative: int, time: float, tolerance: float) : float =
        let power = order - derivative

        if time >= seconds - tolerance then
            (if derivative = 0 then distance else 0.0)
        elif power < 0 then
            0.0
        elif power > 0 && time > seconds / 2.0 then
            // The second half mirrors the first, whose sums cancel less.
            (if derivative = 0 then distance else 0.0)
            - pown -1.0 derivative * this.At(derivative, seconds - time, tolerance)
        else
            let sum =
                edges
                |> List.sumBy (fun (edge, sign) ->
                    if time >= edge - tolerance then
                        sign * pown (if time - edge > tolerance then time - edge else 0.0) power
                    else
                        0.0)

            top * sum / float (List.fold (*) 1 [ 1..power ])
