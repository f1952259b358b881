namespace Hosidf.Verification

open System
open System.Numerics
open System.Threading
open Hosidf
open Hosidf.Engine

/// All that a user can read of a steady state, from either side.
[<NoEquality; NoComparison>]
type internal Steady =
    {
        /// Each has one harmonic for every order from 1 on, the even ones included.
        Signals: (string * ResultSignal) list
        /// Over all the periods, in radians.
        ResetPhases: float[]
        /// The samples at which a sampled loop resets, if it repeats on its clock.
        ResetSamples: int[] option
        /// How many periods of the input pass before it repeats.
        Periods: int
        /// Ratios that describe the whole response, such as sigma2, by name.
        Figures: (string * float) list
        /// The relative error that the engine states for a series that it cut off.
        StatedError: float
        /// The standard deviation that measured data give to a harmonic of a signal or, without an order, to its peak.
        Deviation: string -> int option -> float
    }

    /// A figure that is missing is not a number.
    member this.Figure(name: string) : float =
        this.Figures |> List.tryFind (fst >> (=) name) |> Option.fold (fun _ -> snd) nan

/// A steady state, or the status and the reason of a point without one.
type internal Answer = Result<Steady, ResponseStatus * string>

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
    /// Past this order a peak costs more than the simulation. Only Theorem 2's long sums have more.
    [<Literal>]
    let private LastOrderWithSizes = 2000

    let private signalOf (orders: int[]) (signal: Signal) =
        // Where only odd orders are listed, the even one after the last is known to vanish too.
        let harmonics =
            Array.zeroCreate<Complex>(
                max (Array.last orders) (if Array.contains 2 orders then 0 else 2 * orders.Length)
            )

        signal.Harmonics
        |> Seq.iteri (fun index value -> harmonics[orders[index] - 1] <- value)

        if harmonics.Length > LastOrderWithSizes then
            ResultSignal.OfHarmonics harmonics
        else
            ResultSignal(harmonics, signal.Peak, signal.Rms, signal.Mean, At = Func<float, float> signal.At)

    let private answer (response: Response) (read: unit -> (string * Signal) list * (string * float) list) : Answer =
        if response.HasAnswer then
            let orders = Array.ofSeq response.Orders
            let signals, figures = read ()

            Ok
                {
                    Signals = [ for name, signal in signals -> name, signalOf orders signal ]
                    ResetPhases = Array.ofSeq response.ResetPhases
                    ResetSamples = Option.ofObj response.ResetSamples |> Option.map Array.ofSeq
                    Periods = response.Periods
                    Figures = figures
                    StatedError = response.TruncationError.GetValueOrDefault()
                    Deviation = fun _ _ -> 0.0
                }
        else
            Error(response.Status, response.Reason)

    let private openLoop (loop: ResetLoop) (frequency: Frequency) (harmonics: int) =
        let response = OpenLoop.Sweep(loop, [| frequency |], harmonics)[0]
        answer response (fun () -> [ "cr", response.Element; "l", response.Output ], [])

    let private closedLoop (loop: ResetLoop) (frequency: Frequency) (options: ClosedLoopOptions) =
        let response = ClosedLoop.Sweep(loop, [| frequency |], options)[0]

        let uncertainty =
            lazy (Option.ofObj (Uncertainty.Of(loop, response, options.Input)))

        let deviation (name: string) (order: int option) =
            let stated =
                uncertainty.Value
                |> Option.map (fun all -> Map [ "e", all.Error; "y", all.Output; "u", all.Control ] |> Map.find name)

            match stated, order with
            | None, _ -> 0.0
            | Some signal, None -> signal.Peak
            | Some signal, Some wanted ->
                Seq.zip response.Orders signal.Harmonics
                |> Seq.sumBy (fun (listed, size) -> if listed = wanted then size else 0.0)

        answer response (fun () ->
            [ "e", response.Error; "y", response.Output; "u", response.Control ],
            [
                if 2 * options.Harmonics <= LastOrderWithSizes then
                    "pseudo-sensitivity", response.PseudoSensitivity
                    "sigma2", response.Sigma2
                    "shift", response.ResetShift
                    "risk", response.ResetRisk
            ])
        |> Result.map (fun steady -> { steady with Deviation = deviation })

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
