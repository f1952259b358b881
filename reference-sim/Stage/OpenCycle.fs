/// The steady state of a sampled open loop. Its integrators never forget how they started, so each block in turn is
/// given the start from which it repeats. Where a mean would make an integrator drift, the drift is left out.
module internal Hosidf.ReferenceSim.OpenCycle

open System
open System.Numerics

/// A mean below this share of the peak is rounding noise.
[<Literal>]
let private NoMean = 1e-13

/// Beyond this share of the peak, the start of a periodic response is too sensitive to be found.
[<Literal>]
let private Unresolved = 1e-6

[<Literal>]
let private MostRepetitions = 64

let private resonance =
    Halt.because Outcome.NoSteadyState "the open loop has no periodic response: a mode resonates, drifts or grows"

let private instability =
    Halt.because Outcome.Diverged "the open loop is unstable: its state grows without bound"

/// Makes a runner remember the inputs that come before a period, and gives it a state.
let private prepare (block: Recurrence) (input: float[]) (start: float[]) (runner: Runner) =
    for lag in block.LongestLag .. -1 .. 1 do
        runner.Remember input[(input.Length - lag % input.Length) % input.Length]

    start.CopyTo(runner.State, 0)

let private grows (transition: float[][]) =
    Seq.fold (fun power _ -> Dense.multiply power power) transition (seq { 1..32 })
    |> Dense.norm
        <
        1e140
    |> not

/// The power of the transition over so many samples, and the sum of all lower powers.
let rec private powers (transition: float[][]) (count: int) =
    if count = 1 then
        transition, Dense.identity transition.Length
    else
        let half, sum = powers transition (count / 2)

        let even, evenSum =
            Dense.multiply half half, Dense.addMatrices sum 1.0 (Dense.multiply half sum)

        if count % 2 = 0 then
            even, evenSum
        else
            Dense.multiply even transition, Dense.addMatrices evenSum 1.0 even

/// Newton's method on a start whose `residual` is linear in it. The later rounds only remove rounding errors.
let private settle (correct: float[] -> float[]) (run: float[] -> float[] * float[]) (order: int) =
    let next (start: float[], _) _ =
        let output, residual = run start
        Dense.plusScaled start -1.0 (correct residual), output

    let start, before = List.fold next (Dense.zeros order, [||]) [ 1..3 ]
    let output = fst (run start)

    if
        Dense.largest (Dense.plusScaled output -1.0 before)
        <= Unresolved * Dense.largest output
    then
        Ok output
    else
        Error resonance

let private integrates (block: Recurrence) = (Dense.tryInverse block.Change).IsNone

/// Under an input without a mean, the states repeat if their own sum over the period vanishes.
let private linear (whole: float[]) (block: Recurrence) =
    let average = Array.average whole

    let mean =
        if block.Order > 0 && abs average > NoMean * Dense.largest whole then
            average
        else
            0.0

    let input = whole |> Array.map (fun value -> value - mean)
    let transition = Dense.addMatrices (Dense.identity block.Order) 1.0 block.Change

    let run (start: float[]) =
        let runner, sum = Runner block, Dense.zeros block.Order
        prepare block input start runner

        let step (value: float) =
            Dense.addScaled 1.0 runner.State sum
            runner.Step value

        Array.map step input, sum

    let offset =
        if mean = 0.0 || integrates block then
            0.0
        else
            mean * (Recurrence.responseAt Complex.One block).Real

    if block.Order = 0 then
        Ok(fst (run [||]))
    elif grows transition then
        Error instability
    else
        match Dense.tryInverse (snd (powers transition input.Length)) with
        | None -> Error resonance
        | Some inverse ->
            settle (Dense.apply inverse) run block.Order
            |> Result.map (Array.map ((+) offset))

let private chain (blocks: Recurrence list) (input: float[]) =
    blocks
    |> List.fold (fun signal block -> signal |> Result.bind (fun values -> linear values block)) (Ok input)

/// m, and the samples that reset. They are known from the trigger, so the state after a period is linear in its start.
let private element (loop: SampledLoop) (z: float[]) (trigger: float[]) =
    let order = loop.OfElement.Order
    let resets = ResizeArray<int>()

    let runUnder (input: float[]) (start: float[]) =
        let runner = ResettingRunner { loop with OfAfter = [] }

        // The law remembers the period before.
        for k in 0 .. z.Length - 1 do
            runner.Law.Step(runner.Runner.State, z[k], trigger[k]) |> ignore

        prepare loop.OfElement input start runner.Runner
        resets.Clear()

        let step (k: int) (value: float) =
            let output = runner.Step(value, trigger[k])

            if runner.HasReset then
                resets.Add k

            output

        let output = Array.mapi step input
        output, Dense.plusScaled runner.Runner.State -1.0 start

    if not loop.Element.CanJump then
        linear z loop.OfElement |> Result.map (fun m -> m, [||])
    else
        let change =
            Dense.identity order
            |> Array.map (runUnder (Dense.zeros z.Length) >> snd)
            |> Array.transpose

        if grows (Dense.addMatrices (Dense.identity order) 1.0 change) then
            Error instability
        else
            settle (Dense.solveConserving 0.0 change) (runUnder z) order
            |> Result.map (fun m -> m, resets.ToArray())

/// Under an incommensurate sine the resets beat with the samples, as slowly as chance has it. Behind an integrator that
/// is drift, so the lines below the input's frequency are left out. Each half of the period mirrors the other, so only
/// the odd ones exist.
let private withoutBeats (period: CommonPeriod) (values: float[]) =
    let turns, result = CommonPeriod.turns period, Array.copy values

    for line in 1..2 .. period.Turns - 1 do
        let size = 2.0 / float values.Length * CommonPeriod.line turns line values
        let mutable index = 0

        for k in 0 .. values.Length - 1 do
            result[k] <-
                result[k]
                - (size.Real * turns[index].Real + size.Imaginary * turns[index].Imaginary)

            index <- CommonPeriod.advance turns.Length line index

    result

/// The common periods after which the resets repeat. Only a dwell makes them more than one.
let private repetitions (loop: SampledLoop) (z: float[]) (trigger: float[]) =
    let law, states =
        loop.Element.Law.Start(loop.Element.Gamma, loop.Period), Dense.zeros loop.OfElement.Order

    let next (_: int) =
        [| 0 .. z.Length - 1 |]
        |> Array.filter (fun k -> law.Step(states, z[k], trigger[k]))

    let second = List.last (List.init 2 next)

    seq { for index in 1..MostRepetitions -> next index }
    |> Seq.tryFindIndex ((=) second)
    |> Option.fold (fun _ later -> later + 1) 1

let find (loop: SampledLoop) (period: CommonPeriod) : Result<SampledCycle, Halt> =
    let e = CommonPeriod.sine period

    let beatsDrift =
        not period.IsExact && List.exists integrates (loop.OfPlant :: loop.OfC3)

    let behindElement (e: float[], z: float[], trigger: float[]) (m: float[], resets: int[]) =
        let cycle (u: float[]) (y: float[]) =
            {
                Period = period
                Values = [| e; (if beatsDrift then withoutBeats period y else y); u; m; z; trigger |]
                ResetsAt = resets
                Repeats = true
                Unsettled = 0.0
            }

        chain loop.OfC2 z
        |> Result.bind (Dense.plusScaled m 1.0 >> chain loop.OfC3)
        |> Result.bind (fun u ->
            linear (Array.append [| Array.last u |] u[.. u.Length - 2]) loop.OfPlant
            |> Result.map (cycle u))

    let fromTrigger (z: float[]) (trigger: float[]) =
        let count = repetitions loop z trigger

        let repeated (values: float[]) =
            Array.concat (Array.replicate count values)

        let whole = repeated e, repeated z, repeated trigger

        element loop (repeated z) (repeated trigger)
        |> Result.bind (fun (m, resets) ->
            chain loop.OfAfter m |> Result.bind (fun m -> behindElement whole (m, resets)))

    chain loop.OfC1 e
    |> Result.bind (fun z -> chain loop.OfCs z |> Result.bind (fromTrigger z))

/// The element alone, with the sine at its own input.
let ofElement (loop: SampledLoop) (period: CommonPeriod) : Result<SampledCycle, Halt> =
    let unity = Recurrence.tustin 1.0 (Realisation.constant 1.0)

    find
        { loop with
            OfC1 = []
            OfC2 = []
            OfC3 = []
            OfPlant = unity
        }
        period
