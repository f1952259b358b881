namespace Hosidf.Verification

open System
open System.Threading
open Hosidf.Engine
open Hosidf.Formats.Loops

/// A true loop, and the same loop as a user has it: with a table for its plant.
[<NoEquality; NoComparison>]
type internal MeasuredLoop =
    {
        Seed: int
        Truth: TrueLoop
        Loaded: LoadedLoop
        /// The name and the text of the loop file, of its table, and of the loop file with the true plant.
        Files: Lazy<(string * string) list>
    }

module internal MeasuredLoop =
    let private csv (response: MeasuredResponse) =
        let deviations = Option.ofObj response.Uncertainties |> Option.toList

        [
            String.Join(",", "frequency (Hz),re,im" :: [ for _ in deviations -> "uncertainty" ])
            for point, value in Seq.indexed response.Values do
                [ response.Frequencies[point].Hertz; value.Real; value.Imaginary ]
                @ [ for stated in deviations -> stated[point] ]
                |> List.map Decimals.shortest
                |> String.concat ","
        ]

    /// The ways to measure a plant. The seeds take them in turn.
    let private methods: (TrueLoop -> Dice -> Measurement) list =
        [ SteppedSine.measure; RecordingsCampaign.measure ]

    let ofSeed (seed: int) (dice: Dice) (cancellation: CancellationToken) : MeasuredLoop =
        let truth = TrueLoop.ofSeed seed dice cancellation
        let measurement = methods[dice.Below methods.Length] truth dice
        let name = $"measured-{seed}"

        // A quarter of the users state the plant's unstable poles: half of those who have any, and some who have none.
        let stated =
            Some truth.UnstablePoles
            |> Option.filter (fun _ -> seed % 8 = 2 || seed % 8 = 5)

        let response =
            MeasuredResponse(
                measurement.Response.Frequencies,
                measurement.Response.Values,
                measurement.Response.Uncertainties,
                UnstablePoles = Option.toNullable stated
            )

        let poles = stated |> Option.fold (fun _ count -> $", unstable_poles = {count}") ""

        let table =
            {
                Entry = $"{{ frf = \"{name}.csv\"{poles} }}"
                BandHz = (Seq.head response.Frequencies).Hertz, (Seq.last response.Frequencies).Hertz
            }

        let note = $"# Simulated: the random plant of seed {seed}"
        let measured = $"{note}, measured by {measurement.Description}.\n"
        let toml = measured + Recipe.text truth.Recipe truth.Gain (Some table)

        {
            Seed = seed
            Truth = truth
            Loaded = LoopDocument.Parse(toml, $"{name}.toml").Evaluate(fun _ -> response)
            Files =
                lazy
                    [
                        $"{name}.toml", toml
                        $"{name}.csv", measured + String.Join("\n", csv response) + "\n"
                        truth.Model.Loaded.Source, $"{note}.\n" + Recipe.text truth.Recipe truth.Gain None
                    ]
        }
