namespace Hosidf.Verification

open System
open System.Collections.Generic
open System.Globalization
open System.Numerics

/// A check at one place of one loop.
type internal CheckedPoint =
    {
        Loop: string
        Hertz: float option
        Input: string
        Evidence: Evidence
        Reproduce: string list
    }

module internal Decimals =
    let shortest (value: float) : string =
        value.ToString("R", CultureInfo.InvariantCulture).Replace("E", "e")

    let significant (digits: int) (value: float) : float =
        Double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)

    let brief (value: float) : string =
        value.ToString((if value = 0.0 || value >= 1e-3 then "g4" else "0.##e0"), CultureInfo.InvariantCulture)

    /// A share, to two digits.
    let percent (share: float) : string =
        brief (significant 2 (100.0 * share)) + "%"

/// Sums up points as the result of a check.
module internal CheckedPoint =
    let private misses (point: CheckedPoint) =
        match point.Evidence with
        | Compared all -> List.filter (fun (one: ValuePair) -> one.IsMiss) all
        | _ -> []

    /// The largest miss in a harmonic, which is the most telling, or else the largest of any kind.
    let worstMiss (point: CheckedPoint) : ValuePair option =
        misses point
        |> List.sortByDescending (fun miss -> miss.Harmonic.IsSome, miss.Error)
        |> List.tryHead

    let verdict (point: CheckedPoint) : Verdict =
        match point.Evidence with
        | Compared _ when not (misses point).IsEmpty -> Verdict.Failed
        | Compared all when all |> List.forall _.Tolerance.IsNone -> Verdict.DoesNotApply
        | Compared _
        | Confirmed -> Verdict.Passed
        | Contradicted _ -> Verdict.Failed
        | Blocked _ -> Verdict.CouldNotRun
        | Inapplicable _ -> Verdict.DoesNotApply

    let private value (number: Complex) =
        let part = Decimals.significant 15 >> Decimals.shortest

        match number.Imaginary with
        | 0.0 -> part number.Real
        | imaginary when imaginary < 0.0 -> $"{part number.Real} - {part -imaginary}j"
        | imaginary -> $"{part number.Real} + {part imaginary}j"

    let private describe (miss: ValuePair) =
        let quantity =
            miss.Harmonic
            |> Option.map (fun order -> $"harmonic {order}")
            |> Option.defaultValue miss.Measure

        $"signal {miss.Signal}, {quantity}: predicted {value miss.Predicted}, simulated {value miss.Reference}; "
        + $"the error {Decimals.brief miss.Error} is past the tolerance {Decimals.brief miss.Tolerance.Value}."

    let private toMiss (miss: ValuePair) : Miss =
        {
            Signal = miss.Signal
            Measure = miss.Measure
            Harmonic = Option.toNullable miss.Harmonic
            Predicted = miss.Predicted
            Reference = miss.Reference
            Error = miss.Error
            Tolerance = miss.Tolerance.Value
        }

    let private reason (point: CheckedPoint) =
        match point.Evidence with
        | Contradicted reason
        | Blocked reason
        | Inapplicable reason -> reason
        | _ -> ""

    let private finding (point: CheckedPoint) : Finding =
        let worst = worstMiss point

        let hertz =
            point.Hertz |> Option.map (fun hertz -> $" at {Decimals.shortest hertz} Hz")

        let input = if point.Input = "" then "" else $", input {point.Input}"
        let what = worst |> Option.map describe |> Option.defaultValue (reason point)

        {
            Verdict = verdict point
            Message = $"""{point.Loop}{defaultArg hertz ""}{input}: {what}"""
            Hertz = Option.toNullable point.Hertz
            Input = point.Input
            Miss = Option.map toMiss worst
            Reproduce = Array.ofList point.Reproduce
        }

    let private measures (points: CheckedPoint list) : Measure[] =
        points
        |> Seq.collect (fun point ->
            match point.Evidence with
            | Compared all -> all
            | _ -> [])
        |> Seq.groupBy _.Measure
        |> Seq.map (fun (name, all) ->
            all
            |> Seq.map (fun pair ->
                {
                    Name = name
                    Error = pair.Error
                    Tolerance = Option.toNullable pair.Tolerance
                })
            |> Seq.maxBy (fun measure -> measure.Tolerance.HasValue, measure.Share))
        |> Array.ofSeq

    let countBy (outcome: 'Item -> string) (items: 'Item list) : KeyValuePair<string, int>[] =
        items
        |> List.countBy outcome
        |> List.sortBy fst
        |> List.map KeyValuePair
        |> Array.ofList

    /// One point that fails, or that could not run, decides for the whole check.
    let summarise (name: string) (subject: string) (points: CheckedPoint list) : CheckResult =
        let byVerdict = points |> List.groupBy verdict |> Map.ofList

        let having (wanted: Verdict) =
            defaultArg (byVerdict.TryFind wanted) []

        let size (finding: Finding) =
            finding.Miss |> Option.map _.Error |> Option.defaultValue infinity

        {
            Name = name
            Kind = CheckCatalog.Find(name).Kind
            Subject = subject
            Verdict =
                [ Verdict.Failed; Verdict.CouldNotRun; Verdict.Passed ]
                |> List.tryFind byVerdict.ContainsKey
                |> Option.defaultValue Verdict.DoesNotApply
            Compared = (having Verdict.Passed).Length + (having Verdict.Failed).Length
            Outcomes = countBy (verdict >> GateResult.NameOf) points
            Measures = measures points
            Reason =
                having Verdict.CouldNotRun @ having Verdict.DoesNotApply
                |> List.map reason
                |> List.tryFind ((<>) "")
                |> Option.defaultValue ""
            Findings =
                [|
                    yield! having Verdict.Failed |> List.map finding |> List.sortByDescending size
                    yield! having Verdict.CouldNotRun |> List.map finding
                |]
            Parts = [||]
            Seconds = 0.0
        }

    /// A result that cannot count as a pass, or as having nothing to check, for the given reason.
    let blocked (reason: string) (result: CheckResult) : CheckResult =
        { result with
            Verdict = Verdict.CouldNotRun
            Reason = reason.TrimEnd()
            Findings = [| Finding.Of(Verdict.CouldNotRun, $"{result.Subject}: {reason.TrimEnd()}") |]
        }
