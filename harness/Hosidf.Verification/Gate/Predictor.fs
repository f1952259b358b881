namespace Hosidf.Verification

open System.Threading
open Hosidf
open Hosidf.Analysis.Sweeps
open Hosidf.Engine

[<AutoOpen>]
module internal PointMembers =
    type ResultPoint with
        /// The relative error that the engine states for what it leaves out.
        member this.StatedError: float = this.ErrorEstimate.GetValueOrDefault()

        /// How many periods of the input pass before it repeats.
        member this.PeriodCount: int = this.Periods.GetValueOrDefault 1

/// A steady state with every order from 1 on, or the status and the reason of a point without one.
type internal Answer = Result<ResultPoint, ResponseStatus * string>

/// The crossovers of L_1 C4, each as its frequency in Hz and its margin.
type internal MarginClaims =
    {
        PhaseMarginsDegrees: (float * float) list
        GainMarginsDecibels: (float * float) list
        /// The nearest gain margins up and down, the phase margin and the delay margin, by name, where there is one.
        Nearest: Map<string, float>
        /// The frequency in Hz at which L_1 C4 comes nearest to -1, and how near.
        Modulus: (float * float) option
        /// The frequencies between which the engine has searched.
        SearchedHz: float * float
    }

/// The slack of sampled-beta, the frequency at which it is least, and its multipliers.
type internal SlackClaim =
    {
        Least: float
        Hertz: float
        Weights: float[][]
        Beta: float[]
        Mu: float
    }

/// The burst that starts the worst free run, and how long that was followed.
type internal FreeRunClaim =
    {
        Input: LoopInput
        Hertz: float
        Periods: int
        Seconds: float
    }

type internal StabilityClaims =
    {
        BaseLinear: StabilityVerdict
        BaseLinearReason: string
        OpenLoop: StabilityVerdict
        HBeta: StabilityVerdict
        /// The rho and beta that certify H-beta.
        Witness: (float * float) option
        /// The angles, in degrees, between which the Nyquist stability vector stays.
        NsvDegrees: (float * float) option
        Conclusion: StabilityConclusion
        Slack: SlackClaim option
        FreeRun: FreeRunClaim option
    }

/// The side that the gate judges. It is a parameter so that tests can hand the gate one with a fault.
[<NoEquality; NoComparison>]
type internal Predictor =
    {
        Open: ResetLoop -> Frequency -> int -> Answer
        Closed: ResetLoop -> Frequency -> ClosedLoopOptions -> Answer
        /// The ends of each multiple-reset region in Hz, and the frequencies at which it cannot tell.
        Regions: ResetLoop -> float list -> CancellationToken -> (float * float) list * float list
        /// The frequency in Hz and the value of the pseudo-sensitivity's peak, then those of the base-linear loop.
        Peaks: ResetLoop -> float list -> CancellationToken -> (float * float) list
        Margins: ResetLoop -> MarginClaims
        Stability: ResetLoop -> StabilityClaims
    }

module internal Predictor =
    /// The very point that the tool prints.
    let private answer (loop: ResetLoop) (input: LoopInput) (response: Response) : Answer =
        match Sweep.Point(loop, response, input) with
        | point when not point.HasAnswer -> Error(response.Status, response.Reason)
        | point when Seq.contains 2 point.Orders -> Ok point
        // Where only odd orders are listed, the even one after the last is known to vanish too.
        | point -> Ok(point.OnOrders [| 1 .. 2 * point.Orders.Count |])

    let private openLoop (loop: ResetLoop) (frequency: Frequency) (harmonics: int) =
        answer loop LoopInput.Reference (OpenLoop.Solve(loop, frequency, harmonics))

    let private closedLoop (loop: ResetLoop) (frequency: Frequency) (options: ClosedLoopOptions) =
        answer loop options.Input (ClosedLoop.Sweep(loop, [| frequency |], options)[0])

    let private regions (loop: ResetLoop) (grid: float list) (cancellation: CancellationToken) =
        let frequencies = [| for hertz in grid -> Frequency.FromHertz hertz |]

        let found =
            ClosedLoop.MultipleResetRegions(loop, frequencies, LoopInput.Reference, cancellation)

        [ for region in found.Regions -> region.From.Hertz, region.To.Hertz ],
        [ for point in found.Undecided -> point.Frequency.Hertz ]

    let private peaks (loop: ResetLoop) (grid: float list) (cancellation: CancellationToken) =
        let frequencies = [| for hertz in grid -> Frequency.FromHertz hertz |]

        PseudoSensitivity.OverallPeak(loop, frequencies, cancellation = cancellation)
        |> List.unfold (
            Option.ofObj
            >> Option.map (fun peak -> (peak.Frequency.Hertz, peak.Value), peak.BaseLinear)
        )

    let private margins (loop: ResetLoop) =
        let found = OpenLoop.Margins loop

        {
            PhaseMarginsDegrees =
                [
                    for one in found.GainCrossovers -> one.Frequency.Hertz, one.PhaseMarginDegrees
                ]
            GainMarginsDecibels =
                [
                    for one in found.PhaseCrossovers -> one.Frequency.Hertz, one.GainMarginDecibels
                ]
            Nearest =
                Map
                    [
                        for name, nearest in
                            [
                                "gain margin up", found.GainMarginUp
                                "gain margin down", found.GainMarginDown
                            ] do
                            if not (isNull nearest) then
                                name, nearest.GainMarginDecibels
                        if not (isNull found.PhaseMargin) then
                            "nearest phase margin", found.PhaseMargin.PhaseMarginDegrees
                        if found.DelayMarginSeconds.HasValue then
                            "delay margin", found.DelayMarginSeconds.Value
                    ]
            Modulus =
                Option.ofNullable found.ModulusMargin
                |> Option.map (fun margin -> found.ModulusFrequency.Value.Hertz, margin)
            SearchedHz = found.From.Hertz, found.To.Hertz
        }

    let private stability (loop: ResetLoop) =
        let report = Stability.Check loop

        {
            BaseLinear = report.BaseLinear.Verdict
            BaseLinearReason = report.BaseLinear.Reason
            OpenLoop = report.OpenLoop.Verdict
            HBeta = report.HBeta.Verdict
            Witness =
                Option.ofObj report.Witness
                |> Option.map (fun witness -> witness.Rho, witness.Beta)
            NsvDegrees =
                Option.ofObj report.Vector
                |> Option.map (fun vector -> vector.FromDegrees, vector.ToDegrees)
            Conclusion = report.Conclusion
            Slack =
                Option.ofObj report.Slack
                |> Option.map (fun slack ->
                    {
                        Least = slack.Least
                        Hertz = slack.Frequency.Hertz
                        Weights = [| for row in slack.Weights -> Array.ofSeq row |]
                        Beta = Array.ofSeq slack.Beta
                        Mu = slack.Mu
                    })
            FreeRun =
                Option.ofObj report.FreeRun
                |> Option.map (fun run ->
                    {
                        Input = run.Input
                        Hertz = run.Frequency.Hertz
                        Periods = run.Periods
                        Seconds = Seq.fold max (1.0 / run.Frequency.Hertz) run.Seconds
                    })
        }

    let engine: Predictor =
        {
            Open = openLoop
            Closed = closedLoop
            Regions = regions
            Peaks = peaks
            Margins = margins
            Stability = stability
        }
