/// Holds the slack of a sampled loop to the frequency responses of the simulator's loop, with the engine's multipliers.
module internal Hosidf.Verification.SampledBetaCheck

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra
open Hosidf.Engine
open Hosidf.ReferenceSim

let private complex (value: float) = Complex(value, 0.0)

/// The least eigenvalue of the condition's matrix against the weights, at a frequency in Hz.
let private slackAt (tested: LoopUnderTest) (stage: StageSettings) (states: int[]) (claim: SlackClaim) =
    let responses, count = JumpResponses(tested.Model, stage), states.Length
    let units = states |> Array.map (HBetaCheck.unitOfState tested)

    let square (entry: int -> int -> Complex) =
        CreateMatrix.Dense(count, count, Func<int, int, Complex> entry)

    let weights = square (fun i j -> complex claim.Weights.[i].[j])
    let beta = CreateMatrix.DenseOfColumnArrays(Array.map complex claim.Beta)
    let identity = square (fun i j -> if i = j then Complex.One else Complex.Zero)

    let gamma =
        square (fun i j -> identity[i, j] * tested.Model.Element.Gamma[states[i]])

    let whitening = weights.Cholesky().Factor.Inverse()

    fun (hertz: float) ->
        let q = Complex.FromPolarCoordinates(1.0, -Math.Tau * hertz / stage.RateHz)
        let columns = states |> Array.map (fun state -> responses.At(hertz, state, states))
        let gx = square (fun i j -> (fst columns[j]).[i] * units[i] / units[j])

        let gz =
            CreateMatrix.DenseOfRowArrays(Array.map2 (fun (_, z: Complex) (unit: float) -> z / unit) columns units)

        let form =
            weights * (gamma + (identity - gamma) * gx) + beta * gz * (1.0 + q)
            - beta * beta.Transpose() / complex (4.0 * claim.Mu)
            - gz.ConjugateTranspose() * gz * complex (claim.Mu * (1.0 - q).Magnitude ** 2.0)

        let scaled = whitening * form * whitening.ConjugateTranspose()

        (scaled + scaled.ConjugateTranspose()).Evd(Symmetricity.Hermitian).EigenValues
        |> Seq.map (fun value -> value.Real / 2.0)
        |> Seq.min

let private isProper (states: int[]) (claim: SlackClaim) =
    claim.Mu > 0.0
    && Array.forall (Array.length >> (=) states.Length) (Array.append claim.Weights [| claim.Beta |])
    && claim.Weights.Length = states.Length
    && claim.Weights = Array.transpose claim.Weights
    && Seq.forall
        (fun size -> CreateMatrix.DenseOfRowArrays(claim.Weights).SubMatrix(0, size, 0, size).Determinant() > 0.0)
        (seq { 1 .. states.Length })

let private compare (tested: LoopUnderTest) (stage: StageSettings) (states: int[]) (claim: SlackClaim) =
    let slack = slackAt tested stage states claim
    let half = log10 (stage.RateHz / 2.0)

    let grid =
        HBetaCheck.grid tested
        |> Array.filter (fun place -> place < half)
        |> Array.append (if tested.IsTabulated then [||] else [| half |])
        |> Array.sort

    let shortfall (logHertz: float) = -slack(10.0 ** logHertz)

    let place, found =
        [
            grid[0]
            Array.last grid
            if not tested.IsTabulated then
                log10 claim.Hertz
        ]
        |> List.map (fun place -> place, shortfall place)
        |> List.append (Extremes.crests shortfall grid)
        |> List.maxBy (fun (_, value) -> if Double.IsNaN value then infinity else value)

    let evidence =
        if tested.Claims.Conclusion = StabilityConclusion.Proven && not (found < 0.0) then
            Contradicted "Sampled-beta is certified, but on the simulator's loop its slack is not positive here."
        elif tested.IsTabulated then
            // The engine's slack also covers its own fit beyond the table, of which the simulator knows nothing.
            Confirmed
        else
            let tolerance = tested.Tolerance("stability", "slack")

            Compared
                [
                    ValuePair.scaled ("sampled-beta", "slack") tolerance (max 1.0 (abs found)) (claim.Least, -found)
                ]

    Some(Decimals.significant 6 (10.0 ** place)), evidence

/// What there is to say of the slack, with its frequency if it has one.
let check (tested: LoopUnderTest) : (float option * Evidence) list =
    let states = Array.ofList (HBetaCheck.resetStates tested)

    match tested.Stage, tested.Claims.Slack with
    | Some stage, Some claim when isProper states claim -> [ compare tested stage states claim ]
    | Some _, Some _ -> [ None, Contradicted "The multipliers of sampled-beta are not positive." ]
    | Some _, None when states.Length > 0 && tested.Claims.Conclusion = StabilityConclusion.Proven ->
        [ None, Contradicted "A sampled loop is called proven without a slack." ]
    | _ -> []
