namespace Hosidf.ReferenceSim

open System

/// How an element's own states flow from one sample to the next.
type StateRule =
    /// By the stage's rule for the element, together with the filter behind it.
    | AsTheStage = 0
    /// By the backward Euler rule. The filter behind it is sampled apart, and sees the states after their jump.
    | BackwardEuler = 1

/// A jump law on a clock, with what it remembers of the samples so far.
type ISampledLaw =
    /// Takes the element's states after they have flowed to this sample, with its input and its trigger there.
    /// If they jump, it changes them in place. It returns whether the sample counts as a reset.
    abstract Step: states: float[] * input: float * trigger: float -> bool

/// Says when an element's states jump, and to what. A state whose gamma is 1 never does.
type IJumpLaw =
    /// The law from rest, on a clock with this sample time in seconds.
    abstract Start: gamma: float[] * period: float -> ISampledLaw

    /// In continuous time, the multiple of itself by which a state jumps at each zero of the trigger.
    /// A law that needs a clock has none.
    abstract JumpFactor: gamma: float -> float option

    /// The law for a large signal, whose response is in proportion to its input.
    abstract Homogeneous: IJumpLaw

    abstract StateRule: StateRule

/// The classical reset: when the trigger changes its sign, each state is multiplied by its gamma.
[<Sealed>]
type ZeroCrossingReset private () =
    static member val Law: IJumpLaw = ZeroCrossingReset()

    interface IJumpLaw with
        member _.Start(gamma: float[], _: float) : ISampledLaw =
            let canReset = Array.exists ((<>) 1.0) gamma

            // The last sign other than zero: a quantised trigger may rest at zero without having crossed it.
            let side = ref 0.0

            { new ISampledLaw with
                member _.Step(states: float[], _: float, trigger: float) : bool =
                    let resets = canReset && trigger * side.Value < 0.0

                    if resets then
                        for i in 0 .. gamma.Length - 1 do
                            states[i] <- gamma[i] * states[i]

                    if trigger <> 0.0 then
                        side.Value <- Math.CopySign(1.0, trigger)

                    resets
            }

        member _.JumpFactor(gamma: float) : float option = Some(gamma - 1.0)
        member this.Homogeneous: IJumpLaw = this
        member _.StateRule: StateRule = StateRule.AsTheStage
