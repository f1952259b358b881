namespace Hosidf.Verification

open System
open System.Collections.Generic
open System.Numerics

/// How a check ended. Only Passed is a pass.
type Verdict =
    /// Something was compared, and all of it is within its tolerance.
    | Passed = 0
    | Failed = 1
    /// There is something to check, but one side has no answer to compare.
    | CouldNotRun = 2
    /// There is nothing to check.
    | DoesNotApply = 3

/// The worst error of one kind that a check found. Where nothing bounds it, it has no tolerance.
type Measure =
    {
        Name: string
        Error: float
        Tolerance: Nullable<float>
    }

/// A value that is out of tolerance. A real value has no imaginary part.
type Miss =
    {
        Signal: string
        /// The name of the measure that it counts in.
        Measure: string
        Harmonic: Nullable<int>
        Predicted: Complex
        Reference: Complex
        Error: float
        Tolerance: float
    }

/// A place at which a check failed or could not run.
type Finding =
    {
        Verdict: Verdict
        /// Says all: the subject, the place, and both values or the reason.
        Message: string
        Hertz: Nullable<float>
        /// r, d or n, or empty.
        Input: string
        Miss: Miss option
        /// Command lines that show it again.
        Reproduce: string[]
    }

/// One named check of one subject, such as "exact" of a loop.
type CheckResult =
    {
        Name: string
        /// What sort of claim it tests, such as "agreement" or "model-error".
        Kind: string
        /// A loop or a recording, as the user named it.
        Subject: string
        Verdict: Verdict
        /// The number of points that were compared.
        Compared: int
        /// The number of points with each outcome, the others included.
        Outcomes: KeyValuePair<string, int>[]
        Measures: Measure[]
        /// Why it, or a part of it, does not apply or could not run; or else empty.
        Reason: string
        /// Failures first, and the worst of them first.
        Findings: Finding[]
    }

    /// The measure that is nearest to its tolerance, or farthest past it.
    member this.Worst: Measure option =
        let share (measure: Measure) =
            if measure.Error = 0.0 then
                0.0
            elif measure.Tolerance.HasValue then
                measure.Error / measure.Tolerance.Value
            else
                measure.Error

        this.Measures |> Array.sortByDescending share |> Array.tryHead

/// The checks of one run of the gate.
[<Sealed>]
type GateResult(checks: seq<CheckResult>) =
    let checks = Array.ofSeq checks

    /// The word for a verdict in JSON.
    static member NameOf(verdict: Verdict) : string =
        match verdict with
        | Verdict.Passed -> "passed"
        | Verdict.Failed -> "failed"
        | Verdict.CouldNotRun -> "could-not-run"
        | _ -> "does-not-apply"

    member _.Checks: IReadOnlyList<CheckResult> = checks

    member _.Count(verdict: Verdict) : int =
        checks |> Seq.filter (fun check -> check.Verdict = verdict) |> Seq.length

    /// Passed only if a check passed, and none failed or could not run.
    member this.Verdict: Verdict =
        if this.Count Verdict.Failed > 0 then
            Verdict.Failed
        elif this.Count Verdict.CouldNotRun > 0 || this.Count Verdict.Passed = 0 then
            Verdict.CouldNotRun
        else
            Verdict.Passed

    /// The verdict and the counts, in one line.
    member this.Summary: string =
        let headline =
            match this.Verdict with
            | Verdict.Passed -> "PASSED"
            | Verdict.Failed -> "FAILED"
            | _ when this.Count Verdict.CouldNotRun = 0 -> "NOT PASSED, as nothing was checked"
            | _ -> "NOT PASSED"

        $"{headline}: {this.Count Verdict.Passed} passed, {this.Count Verdict.Failed} failed, "
        + $"{this.Count Verdict.CouldNotRun} could not run, {this.Count Verdict.DoesNotApply} did not apply."
