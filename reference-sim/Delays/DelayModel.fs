namespace Hosidf.ReferenceSim

open System.Collections.Concurrent
open System.Runtime.CompilerServices

/// A loop's true delays, as Pade approximants and the corrections that make up for them. None of it depends on the
/// input's frequency.
type internal DelayModel =
    {
        /// The sum of the delays in seconds, which is the unit of time of the corrections.
        Seconds: float
        PadeOrder: int
        Exact: Stepper
        Approximate: Stepper
        /// A correction for each state that resets.
        OfJumps: DelayCorrection[]
        OfStep: DelayCorrection
    }

module internal DelayModel =
    /// The longest that a correction may last.
    [<Literal>]
    let private Horizon = 5000.0

    /// No step is longer than the shortest delay. Below this share of their sum, no correction ends within the budget.
    [<Literal>]
    let private ShortestShare = 5e-4

    /// Orders of the approximant, each with how long its corrections may last. A low order makes every step cheaper,
    /// but misses a lightly damped mode that the delay turns by many radians, and they then last as long as the mode.
    let private attempts =
        [ 10, 16.0; 20, 24.0; 10, 100.0; 20, 100.0; Pade.MaxOrder, Horizon ]

    let private create (loop: Loop) (injection: Injection) =
        let delays = Network.delays loop injection
        let seconds = List.sum delays

        let stepper (order: int) =
            Network.build loop injection (1.0 / seconds) order |> Result.map Stepper

        let attempt (exact: Stepper) (order: int, horizon: float) (approximate: Stepper) =
            let add (corrections: Result<DelayCorrection list, Halt>) (stimulus: Stimulus) =
                corrections
                |> Result.bind (fun found ->
                    MethodOfSteps(exact, approximate, stimulus).Correction horizon
                    |> Result.map (fun correction -> found @ [ correction ]))

            UnitStep :: List.init exact.Network.ResetStates.Length Jump
            |> List.fold add (Ok [])
            |> Result.map (fun corrections ->
                {
                    Seconds = seconds
                    PadeOrder = order
                    Exact = exact
                    Approximate = approximate
                    OfJumps = Array.ofList corrections.Tail
                    OfStep = corrections.Head
                })

        let rec firstGood (left: (int * float) list) (exact: Stepper) =
            match stepper (fst left.Head) |> Result.bind (attempt exact left.Head) with
            | Error _ when not left.Tail.IsEmpty -> firstGood left.Tail exact
            | result -> result

        if List.min delays < ShortestShare * seconds then
            "one delay is under 1/2000 of all together, which takes too many steps: add it to another in its path"
            |> Halt.outOfBudget
            |> Error
        else
            stepper 0 |> Result.bind (firstGood attempts)

    let private known =
        ConditionalWeakTable<Loop, ConcurrentDictionary<Injection, Lazy<Result<DelayModel, Halt>>>>()

    /// The model of a loop that has delays. It is kept for as long as the loop is, since a sweep asks again and again.
    let ofLoop (loop: Loop) (injection: Injection) : Result<DelayModel, Halt> =
        known.GetOrCreateValue(loop).GetOrAdd(injection, lazy (create loop injection)).Value

    /// The correction of another stimulus.
    let correction (model: DelayModel) (stimulus: Stimulus) : Result<DelayCorrection, Halt> =
        MethodOfSteps(model.Exact, model.Approximate, stimulus).Correction Horizon
