/// The steady state of a sampled loop, by running it from rest until it repeats.
module internal Hosidf.ReferenceSim.ClosedCycle

open System.Threading

/// The samples after which a response is taken not to repeat. They take a second or two.
[<Literal>]
let private Budget = 3_000_000

/// The most common periods after which a response counts as repeating.
[<Literal>]
let private MostPeriods = 64

/// Periods closer than this differ only by the rest of a transient, which may itself nearly repeat after several.
[<Literal>]
let private Distinct = 1e-5

/// The samples that a mean is taken over, where the response does not repeat.
[<Literal>]
let private LongRun = 250_000

/// How closely a response must repeat, relative to each signal's peak, while the time from rest doubles. A transient
/// that passes this test is about its square at the end. It widens with time, since rounding errors may never repeat.
let private tolerance (samples: int) =
    1e-10 * (1.0 + pown (float samples / 2e5) 2)

/// Runs the rig over so many common periods, and keeps the samples.
let private record (rig: Rig) (period: CommonPeriod, sine: float[]) (periods: int) =
    let values = rig.Signals |> Array.map (fun _ -> Dense.zeros (periods * sine.Length))
    let resets = ResizeArray<int>()

    for k in 0 .. periods * sine.Length - 1 do
        rig.Step sine[k % sine.Length]

        for tap in 0 .. values.Length - 1 do
            values[tap][k] <- rig.Signals[tap]

        if rig.HasReset then
            resets.Add k

    {
        Period = period
        Values = values
        ResetsAt = resets.ToArray()
        Repeats = true
        Unsettled = 0.0
    }

/// How far apart two periods are, relative to each signal's peak; infinitely far unless their resets are the same.
let private distance (left: SampledCycle) (right: SampledCycle) =
    let apart (one: float[]) (other: float[]) =
        if one = other then
            0.0
        else
            Dense.largest (Dense.plusScaled one -1.0 other) / Dense.largest other

    if left.ResetsAt = right.ResetsAt then
        Dense.largest (Array.map2 apart left.Values right.Values)
    else
        infinity

/// The fewest periods at each multiple of which the distances from the first period are within the limit.
let private repeatsAfter (limit: float) (distances: float[]) =
    seq { 1 .. min MostPeriods (distances.Length / 2) }
    |> Seq.tryFind (fun periods ->
        seq { periods - 1 .. periods .. distances.Length - 1 }
        |> Seq.forall (fun i -> distances[i] < limit))

/// `memory` is the number of samples that the loop's delays hold.
let find
    (rig: Rig)
    (period: CommonPeriod)
    (memory: int)
    (cancellation: CancellationToken)
    : Result<SampledCycle, Halt> =
    let sine = CommonPeriod.sine period

    let run (periods: int) =
        cancellation.ThrowIfCancellationRequested()
        record rig (period, sine) periods

    let size (cycle: SampledCycle) = Dense.largest cycle.Values[int Tap.U]

    /// Compares the period that ends `elapsed` periods from rest with each of as many more.
    let rec extend (first: SampledCycle) (elapsed: int) (largestBefore: float) =
        let mutable last = first
        let distances, sizes = Dense.zeros elapsed, Dense.zeros elapsed

        for i in 0 .. elapsed - 1 do
            if rig.IsBounded then
                last <- run 1
                distances[i] <- distance last first
                sizes[i] <- size last

        let samples = 2 * elapsed * period.Length

        match repeatsAfter (tolerance samples) distances with
        | _ when not rig.IsBounded -> Error Halt.diverged
        | Some periods when samples > 4 * memory && repeatsAfter Distinct distances = Some periods ->
            run ((periods - 2 * elapsed % periods) % periods) |> ignore

            Ok
                { run periods with
                    Unsettled = distances[elapsed / periods * periods - 1]
                }
        | _ when 2 * samples <= Budget -> extend last (2 * elapsed) (Dense.largest sizes)
        | _ when Dense.largest sizes > 100.0 * largestBefore -> Error Halt.diverged
        | _ when
            (repeatsAfter infinity distances).IsSome
            || Dense.largest sizes > 1.5 * largestBefore
            ->
            Error(Halt.outOfBudget $"the response did not become periodic within {samples} samples")
        | _ ->
            Ok
                { run (1 + LongRun / period.Length) with
                    Repeats = false
                }

    run 1 |> ignore
    extend (run 1) 2 infinity
