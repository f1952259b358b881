namespace Hosidf.Verification

open System.Collections.Generic

/// What a check is called, and what it shows.
type CheckDefinition =
    {
        Name: string
        /// What sort of claim it tests, such as "agreement" or "model-error".
        Kind: string
        /// One or two sentences, for a reader who has not seen the code.
        Meaning: string
    }

/// Every check of the gate, in the order in which results show them.
[<AbstractClass; Sealed>]
type CheckCatalog =
    static let all =
        let define (kind: string) (name: string) (meaning: string) =
            {
                Name = name
                Kind = kind
                Meaning = meaning
            }

        let agreement = define CheckCatalog.Agreement

        [|
            agreement "open" "Theorem 1 gives the simulated open loop: harmonics, waveforms, peaks, RMS and resets."
            agreement
                "exact"
                ("The exact method gives the closed loop that is simulated from rest: e, y and u under a reference, "
                 + "a disturbance and noise, with their harmonics, waveforms, peaks, RMS, means and resets.")
            agreement
                "zhang"
                "Theorem 2 gives the loop that is simulated with resets at the zeros of its trigger's first harmonic."
            agreement
                "saikumar"
                "The method gives the simulated open loop's harmonics, carried round the base-linear loop."
            agreement "df" "The describing function closes the loop through the simulated open loop's first harmonic."
            agreement
                "margins"
                "At each crossover the simulated open loop has the reported margin, and it has no other in the band."
            agreement "peak" "The simulated error is largest where the peak of the pseudo-sensitivity is reported."
            agreement
                "resets"
                "The simulator counts more than two resets a period just inside each reported region, and two outside."
            agreement
                "stability"
                ("What is certified does not diverge in the simulator, what is unstable does, and free runs agree with "
                 + "the conclusion. The witness of H-beta and the slack of sampled-beta hold on its own model.")
            agreement
                "scenario"
                ("Each scenario of the file gives the simulator's samples and figures or, with random sources, its RMS "
                 + "error within the errors of both.")
            agreement
                "measured"
                "With the plant given as a table of its response, the engine still gives the simulated loop."
            define
                "data"
                "data"
                "On the real measurement the engine gives the simulated fit, within the uncertainty that it states."
            for method in [ "zhang"; "saikumar"; "df" ] do
                define
                    CheckCatalog.ModelError
                    $"model-{method}"
                    $"What the approximate method {method} leaves out of the simulated loop is within its record."
            agreement "random" "The exact method gives the simulated closed loop, on loops drawn at random."
            agreement
                "true-plant"
                ("From a simulated measurement of a random plant, the engine gives the verdicts of the true loop, and "
                 + "its values within the stated uncertainty.")
            agreement
                "tuning"
                ("Tuned on a simulated measurement, a random loop passes the check, is no worse than before, and "
                 + "comes within 5% of what the true plant allows.")
            agreement
                "recordings"
                ("From a simulated recording of a random plant, frf gives the true response within its stated "
                 + "uncertainty and loses no mode without a warning, and fit gives that plant or says that it is poor.")
            define
                "golden-traces"
                "golden"
                ("A recording agrees with the loop file's controller, with its plant up to the allowed drift, and with "
                 + "the exact sampled prediction.")
            define
                CheckCatalog.Plausibility
                "paper"
                ("The predicted peaks are near those that the paper measured, and rank alike. This shows "
                 + "plausibility, not accuracy: the tolerance is our choice, and the paper's reference spans so few "
                 + "steps of its encoder that quantisation, which the prediction leaves out, shapes its peaks.")
        |]

    /// The kind of a check in which the engine and the simulator compute the same thing.
    static member Agreement: string = "agreement"

    /// The kind of a check that holds an approximate method to its record.
    static member ModelError: string = "model-error"

    /// The kind of the comparison with the paper's measurements.
    static member Plausibility: string = "published-measurements"

    static member All: IReadOnlyList<CheckDefinition> = all

    static member Find(name: string) : CheckDefinition =
        all |> Array.find (fun check -> check.Name = name)
