/// A sampled loop repeats exactly only if its input does on the clock: with M periods in N samples. This moves
/// a frequency to rate * M / N.
module internal Hosidf.Verification.Commensurate

/// The engine solves every such ratio exactly, also with a measured plant.
[<Literal>]
let MostSamples = 32768

let rec private divisor (a: int) (b: int) = if b = 0 then a else divisor b (a % b)

/// The nearest ratio in lowest terms for each M, from 1 on.
let private candidates (rate: float) (hertz: float) =
    Seq.initInfinite (fun index -> index + 1, int (round (min 1e9 (float (index + 1) * rate / hertz))))
    |> Seq.takeWhile (fun (periods, samples) -> periods = 1 || samples <= MostSamples)
    |> Seq.filter (fun (periods, samples) -> divisor periods samples = 1)
    |> Seq.map (fun (periods, samples) -> rate * float periods / float samples)

let private distance (hertz: float) (moved: float) = abs (moved / hertz - 1.0)

/// The ratio with the fewest samples within a relative distance, or else the nearest.
let simplest (rate: float) (within: float) (hertz: float) : float =
    candidates rate hertz
    |> Seq.tryFind (fun ratio -> distance hertz ratio <= within)
    |> Option.defaultWith (fun () -> candidates rate hertz |> Seq.minBy (distance hertz))
