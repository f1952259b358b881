namespace Hosidf.ReferenceSim

open System
open System.Numerics

/// The frequency responses of a sampled loop without its resets to a jump of a state of its element.
[<Sealed>]
type JumpResponses(loop: Loop, settings: StageSettings) =
    let sampled = SampledLoop.create loop settings
    let element = sampled.OfElement

    let reading (state: int) (block: Recurrence) =
        { block with
            Output = Dense.basis element.Order state
            Direct = [||]
        }

    /// The responses to a jump of one state: of each of some states after their jumps, and of the trigger.
    member _.At(hertz: float, jumping: int, states: int[]) : Complex[] * Complex =
        let z = Complex.FromPolarCoordinates(1.0, Math.Tau * hertz / settings.RateHz)
        let gain = Recurrence.responseAt z

        let series =
            List.fold (fun (product: Complex) block -> product * gain block) Complex.One

        let kicked =
            { element with
                Feeds = [| struct (0, Dense.basis element.Order jumping) |]
                Direct = [||]
            }

        let roundTrip =
            series (sampled.OfPlant :: sampled.OfC3 @ sampled.OfC4 @ sampled.OfC1) / z

        let input =
            -roundTrip * gain kicked
            / (1.0 + roundTrip * (gain element + series sampled.OfC2))

        states
        |> Array.map (fun state -> gain (reading state kicked) + gain (reading state element) * input),
        series sampled.OfCs * input
