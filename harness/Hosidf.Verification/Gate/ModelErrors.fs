/// What the approximate methods leave out. It is no fault of the engine, but it may not grow past its record.
module internal Hosidf.Verification.ModelErrors

open System
open Hosidf
open Hosidf.Engine
open Hosidf.Formats.Tolerances

let methods: ClosedLoopMethod list =
    [
        ClosedLoopMethod.Zhang
        ClosedLoopMethod.Saikumar
        ClosedLoopMethod.DescribingFunction
    ]

let checkName (method: ClosedLoopMethod) : string = $"model-{ResultNames.Of method}"

/// An error below this is rounding, which differs between machines. It is recorded as 0.
[<Literal>]
let private Rounding = 1e-8

/// A loop that hardly resets has no third harmonic to be relative to, so this share of the first stands in for it.
[<Literal>]
let private SmallestThird = 1e-6

/// The relative errors of S_1, of the peak and, if wanted and both have it, of S_3. They have no tolerance.
let ofError (withThird: bool) (predicted: ResultSignal, reference: ResultSignal) : ValuePair list =
    let first = ValuePair.harmonic ("e", "first") 1 (predicted, reference)

    [
        first
        if withThird && min predicted.Harmonics.Count reference.Harmonics.Count >= 3 then
            let third = ValuePair.harmonic ("e", "third") 3 (predicted, reference)

            { third with
                Scale = max third.Scale (SmallestThird * first.Scale)
            }
        { ValuePair.relative ("e", "peak") 0.0 (predicted.Peak, reference.Peak) with
            Tolerance = None
        }
    ]

/// The recorded error of one method in each measure, or none while a new record is made.
let private recorded (tested: LoopUnderTest) (method: ClosedLoopMethod) =
    tested.Options.Tolerances.Recorded tested.Loaded
    // A record is of the loop as its file has it.
    |> Seq.filter (fun _ -> tested.Loaded.Flags.Count = 0)
    |> Seq.filter (fun record -> record.Method = ResultNames.Of method && not tested.Options.IsRecording)
    |> Seq.map (fun record -> record.Measure, max record.Value Rounding)
    |> Map.ofSeq

/// The check of one method on one loop, as a function of the frequency.
let check (tested: LoopUnderTest) (method: ClosedLoopMethod) : float -> CheckedPoint =
    let sweep, records = tested.Sweep, recorded tested method

    let evidence (hertz: float) =
        let simulated = tested.Simulated.Closed(LoopInput.Reference, hertz)

        match tested.Predict(method, LoopInput.Reference, hertz, tested.Harmonics) with
        | _ when not simulated.HasState -> Inapplicable(Simulated.noSteadyState simulated)
        | Error(status, reason) -> tested.Refusal(method, status, reason)
        | Ok predicted ->
            let limits = if List.contains hertz sweep then records else Map.empty

            ofError
                (method <> ClosedLoopMethod.DescribingFunction)
                (predicted.Signals[0], Simulated.signalOf hertz 3 simulated.State.E)
            |> List.map (fun error ->
                { error with
                    Tolerance = limits.TryFind error.Measure
                })
            |> Compared

    fun hertz ->
        let flags = $"--method {ResultNames.Of method}", ""
        tested.ClosedPoint(checkName method, LoopInput.Reference, hertz, evidence hertz, flags)

/// Explains a check that held nothing to a record. That is no fault only if there is no record to hold it to.
/// `unmatched` are the loops that the tolerance file names and the run does not have.
let withoutComparison
    (tested: LoopUnderTest)
    (method: ClosedLoopMethod)
    (unmatched: string list)
    (result: CheckResult)
    =
    let options = tested.Options
    let hasRecord = not (recorded tested method).IsEmpty

    let isCompared (hertz: float) =
        CheckedPoint.verdict (check tested method hertz) <> Verdict.DoesNotApply

    // Another shard may have the points that can be compared, and --hz may ask for none of the sweep.
    if hasRecord && not (List.exists isCompared tested.Sweep) then
        result
        |> CheckedPoint.blocked
            $"Its model error is on record, but can no longer be checked at any frequency. {result.Reason}"
    elif options.IsRecording && result.Measures.Length > 0 then
        { result with
            Reason = "The model error is measured for a new record."
        }
    elif
        not options.IsRecording
        && not unmatched.IsEmpty
        && Seq.isEmpty (options.Tolerances.Recorded tested.Loaded)
    then
        result
        |> CheckedPoint.blocked (
            $"{options.Tolerances.Path} has no record for {tested.Loaded.Id}, but names "
            + String.Join(", ", unmatched)
            + ", which this run does not have. If the file was renamed, rename its record. If not, add one with "
            + "--record."
        )
    elif result.Measures.Length > 0 then
        { result with
            Reason = "No model error is on record for this loop and sweep. Make one with --tolerances FILE --record."
        }
    else
        result

/// Up to three digits, and never down, with room for another machine's rounding.
let private roundedUp (error: float) =
    if error < 0.1 * Rounding then
        0.0
    else
        let unit = 10.0 ** (floor (log10 error) - 2.0)
        Decimals.significant 3 (Math.Ceiling(error * 1.00001 / unit) * unit)

/// What a check measured, as records.
let records (loop: string) (result: CheckResult) : ModelError list =
    [
        for method in methods do
            if result.Name = checkName method then
                for measure in result.Measures ->
                    ModelError(loop, ResultNames.Of method, measure.Name, roundedUp measure.Error)
    ]
