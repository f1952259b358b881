namespace Hosidf.Verification

open System.Numerics
open System.Threading
open Hosidf.Engine

/// One signal of a steady state, from either side.
[<NoEquality; NoComparison>]
type internal Wave =
    {
        Name: string
        Harmonic: int -> Complex
        Peak: Lazy<float>
        Rms: Lazy<float>
    }

/// A steady state, from either side.
[<NoEquality; NoComparison>]
type internal Steady =
    {
        Waves: Wave list
        ResetPhases: float[]
    }

/// A steady state, or the status and the reason of a point without one.
type internal Prediction = Result<Steady, ResponseStatus * string>

type internal StabilityClaims =
    {
        BaseLinear: StabilityVerdict
        OpenLoop: StabilityVerdict
        HBeta: StabilityVerdict
    }

/// The side that the gate judges. It is a parameter so that tests can hand the gate one with a fault.
[<NoEquality; NoComparison>]
type internal Predictor =
    {
        Open: ResetLoop -> Frequency -> int -> Prediction
        Closed: ResetLoop -> Frequency -> ClosedLoopOptions -> Prediction
        /// The ends of each multiple-reset region in Hz, and the frequencies at which it cannot tell.
        Regions: ResetLoop -> Frequency[] -> CancellationToken -> (float * float) list * float list
        Stability: ResetLoop -> StabilityClaims
    }

module internal Predictor =
    let private wave (name: string) (signal: Signal) : Wave =
        {
            Name = name
            Harmonic = signal.Harmonic
            Peak = lazy signal.Peak
            Rms = lazy signal.Rms
        }

    let private prediction (response: Response) (waves: unit -> Wave list) : Prediction =
        if response.Status = ResponseStatus.Ok then
            Ok
                {
                    Waves = waves ()
                    ResetPhases = Array.ofSeq response.ResetPhases
                }
        else
            Error(response.Status, response.Reason)

    let private openLoop (loop: ResetLoop) (frequency: Frequency) (harmonics: int) =
        let response = OpenLoop.Solve(loop, frequency, harmonics)
        prediction response (fun () -> [ wave "cr" response.Element; wave "l" response.Output ])

    let private closedLoop (loop: ResetLoop) (frequency: Frequency) (options: ClosedLoopOptions) =
        let response = ClosedLoop.Solve(loop, frequency, options)
        prediction response (fun () -> [ wave "e" response.Error; wave "y" response.Output; wave "u" response.Control ])

    let private regions (loop: ResetLoop) (grid: Frequency[]) (cancellation: CancellationToken) =
        let found =
            ClosedLoop.MultipleResetRegions(loop, grid, LoopInput.Reference, cancellation)

        [ for region in found.Regions -> region.From.Hertz, region.To.Hertz ],
        [ for point in found.Undecided -> point.Frequency.Hertz ]

    let private stability (loop: ResetLoop) =
        let report = Stability.Check loop

        {
            BaseLinear = report.BaseLinear.Verdict
            OpenLoop = report.OpenLoop.Verdict
            HBeta = report.HBeta.Verdict
        }

    let engine: Predictor =
        {
            Open = openLoop
            Closed = closedLoop
            Regions = regions
            Stability = stability
        }
