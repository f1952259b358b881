/// A reset falls on the first sample after the trigger's zero. If a period is a whole number of samples, it is as late
/// in every period, by an unknown part of a sample. If not, the lateness steps through the sample and averages out.
module internal Hosidf.Verification.Golden.Lateness

let private longestBlock = 10_000

/// The sum over the periods of (lateness - 1/2), at the worst place of the zero between two samples.
let private worstSum (samplesPerPeriod: float) (periods: int) : float =
    let places =
        Array.init periods (fun period -> (float period * samplesPerPeriod) % 1.0)
        |> Array.sortDescending

    let atStart = Array.sum places - float periods / 2.0

    // As the zero moves, the sum rises steadily, and falls by 1 each time that a period's lateness wraps round.
    places
    |> Array.mapi (fun wrapped place ->
        let before = atStart + float periods * (1.0 - place) - float wrapped
        max (abs before) (abs (before - 1.0)))
    |> Array.fold max 0.0

/// How far the mean lateness over the periods can be from half a sample, in samples: from 0 to 1/2.
let bias (samplesPerPeriod: float) (periods: int) : float =
    let blocks, rest = periods / longestBlock, periods % longestBlock

    let whole =
        if blocks = 0 then
            0.0
        else
            float blocks * worstSum samplesPerPeriod longestBlock

    (whole + worstSum samplesPerPeriod rest) / float periods
