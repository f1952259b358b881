/// Each false claim about a loop with its resets is caught, on a loop on which the engine itself passes.
module Hosidf.Verification.Tests.StabilityFaultTests

open Expecto
open Hosidf.Engine
open Hosidf.Formats.Loops
open Hosidf.Verification
open Hosidf.Verification.Tests.Bench

let private stored (name: string) =
    LoopFile.Load $"{__SOURCE_DIRECTORY__}/../../data/stability/{name}.toml"

let private concluding (conclusion: StabilityConclusion) (claims: StabilityClaims) =
    { claims with Conclusion = conclusion }

let private inSlack (change: SlackClaim -> SlackClaim) (claims: StabilityClaims) =
    { claims with
        Slack = Option.map change claims.Slack
    }

let private positive = inSlack (fun slack -> { slack with Least = 0.1 })

/// Stable without resets, and divergent with them, in continuous time.
let private continuous () =
    let text = (stored "late-trigger").Document.ToToml()

    Recipe.load
        "late.toml"
        (text.Substring(0, text.IndexOf "[sampling]").Replace("583700.0)", "583700.0)*exp(-s*5e-4)"))

let private faults =
    [
        "a false certificate for a loop that diverges",
        (fun () -> stored "flipped-state"),
        concluding StabilityConclusion.Proven >> positive,
        "a free run of the simulator diverges"

        "a false certificate for a loop that decays",
        (fun () -> stored "pci-pid-2khz"),
        concluding StabilityConclusion.Proven >> positive,
        "its slack is not positive"

        "a certificate without a slack",
        (fun () -> stored "pci-pid"),
        (fun claims -> { claims with Slack = None }),
        "without a slack"

        "a certificate with a negative mu",
        (fun () -> stored "pci-pid"),
        inSlack (fun slack -> { slack with Mu = -slack.Mu }),
        "not positive"

        "a slack that is 0.001 too large",
        (fun () -> stored "pci-pid"),
        inSlack (fun slack ->
            { slack with
                Least = slack.Least + 0.001
            }),
        "slack: predicted"

        "a wrong weight between two reset states",
        (fun () -> bundled "sampled-sore"),
        inSlack (fun slack ->
            { slack with
                Weights =
                    slack.Weights
                    |> Array.mapi (fun i -> Array.mapi (fun j x -> if i = j then x else 0.5 * x))
            }),
        "slack: predicted"

        "a divergence that is missed",
        (fun () -> stored "late-trigger"),
        concluding StabilityConclusion.Decays,
        "said to decay"

        "a divergence that is missed in continuous time",
        continuous,
        concluding StabilityConclusion.Decays,
        "said to decay"

        "a divergence that is not there",
        (fun () -> stored "pci-pid-2khz"),
        concluding StabilityConclusion.Diverges,
        "no free run of the simulator does"

        "a divergence that is not there in continuous time",
        (fun () -> bundled "pci-pid"),
        concluding StabilityConclusion.Diverges,
        "no free run of the simulator does"
    ]

[<Tests>]
let tests =
    testList
        "Seeded faults in stability"
        [
            for fault, load, change, words in faults do
                test fault {
                    let loop, options = load (), at "stability" [ 100.0 ]
                    run loop options |> expect Verdict.Passed

                    let result = runWith (claiming change) loop options

                    expect Verdict.Failed result
                    Expect.exists result.Findings (fun finding -> finding.Message.Contains(words: string)) words
                }

            test "a simulation that gives up confirms no verdict" {
                // The simulator refuses a period of ten million samples.
                let unstable (claims: StabilityClaims) =
                    { concluding StabilityConclusion.Unknown claims with
                        BaseLinear = StabilityVerdict.Unstable
                    }

                runWith (claiming unstable) (stored "pci-pid") (at "stability" [ 1e-3 ])
                |> expect Verdict.CouldNotRun
            }

            test "random sampled loops reach all three conclusions, and a false certificate fails them" {
                let result = StabilityCampaign.Run(25, 16, GateOptions()).Checks[0]
                expect Verdict.Passed result

                for said in [ "proven"; "decays"; "diverges" ] do
                    Expect.exists result.Outcomes (fun outcome -> outcome.Key.Contains $"engine {said}") said

                StabilityCampaign.Run(25, 16, GateOptions(), claiming (concluding StabilityConclusion.Proven)).Checks[0]
                |> expect Verdict.Failed
            }
        ]
