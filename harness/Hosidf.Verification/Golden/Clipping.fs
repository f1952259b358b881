/// Tells a signal that is held at a limit from one whose peak is flat only because it is quantised.
module internal Hosidf.Verification.Golden.Clipping

open System

let private longestRun (samples: float[]) (level: float) : int =
    samples
    |> Seq.scan (fun run sample -> if sample = level then run + 1 else 0) 0
    |> Seq.max

/// The levels are the distinct values with their counts, from the extreme inwards.
let private isClipped (samples: float[]) (samplesPerPeriod: float) (levels: (float * int)[]) : bool =
    let extreme, count = levels[0]
    let amplitude = abs (extreme - fst (Array.last levels)) / 2.0

    let step =
        levels
        |> Seq.pairwise
        |> Seq.map (fun ((a, _), (b, _)) -> abs (a - b))
        |> Seq.min

    // Over a run this long, a sine would have fallen this far from its peak.
    let run = float (longestRun samples extreme)
    let fall = amplitude * (1.0 - cos (Math.PI * (run - 1.0) / samplesPerPeriod))

    // A narrow spike makes no run, but piles up at the limit. A quantised sine has 2.4 times the next level's count.
    // Without noise, a signal that repeats sample for sample piles up at its other levels just as much.
    let nearby = levels[1 .. max 3 (levels.Length / 3)] |> Seq.map snd |> Seq.max
    (run >= 3.0 && fall > 4.0 * step) || count >= 8 * nearby

/// The limit at which the samples are clipped, if there is one. They may not all be equal.
let limit (samples: float[]) (samplesPerPeriod: float) : float option =
    let rising = samples |> Array.countBy id |> Array.sortBy fst

    [ Array.rev rising; rising ]
    |> List.tryFind (isClipped samples samplesPerPeriod)
    |> Option.map (fun levels -> fst levels[0])
