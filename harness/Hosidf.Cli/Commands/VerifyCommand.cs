using System.CommandLine;
using System.Globalization;
using Hosidf.Cli.Gating;
using Hosidf.Cli.Options;
using Hosidf.Formats.Loops;
using Hosidf.Verification;

namespace Hosidf.Cli.Commands;

internal sealed class VerifyCommand : ToolCommand
{
    private const int MostRandomLoops = 10_000;
    private const int HighestSeed = 1_000_000_000;

    private readonly VerifyOptions gate = new();
    private readonly GateOutput output = new();

    private readonly LoopsArgument loops = new("The default is every bundled loop.");

    private readonly Flag random = new(
        "--random", "COUNT", "Check the exact method on so many random stable loops, in place of LOOP.");

    private readonly Flag measured = new(
        "--measured", "COUNT", "Measure so many random plants, and judge each result on the true plant.");

    private readonly Flag stability = new(
        "--stability", "COUNT", "Check what is concluded of so many random sampled loops with their resets.");

    private readonly Flag tuning = new(
        "--tuning", "COUNT", "Tune so many random measured loops, and compare each with a tuning on the true plant.");

    private readonly Flag scenarios = new(
        "--scenarios", "COUNT", "Check so many random scenarios, each on a random sampled loop with its hardware.");

    private readonly Flag save = new(
        "--save", "DIR", "With --measured or --scenarios, write each loop's files into this folder.");

    private readonly Flag seed = new("--seed", "N", "The seed of the first random loop. The default is 1.");

    private readonly Option<bool> printLoop = new("--print-loop")
    {
        Description = "Print the loop file of --seed, and check nothing.",
    };

    public VerifyCommand()
        : base("verify", "The accuracy gate: check the engine against the simulator.") =>
        Takes([loops, .. gate.All, .. output.All, random, measured, stability, scenarios, tuning, save, seed,
            printLoop]);

    public override ExitCode Run(Invocation call)
    {
        Option[] generators = [random, measured, stability, scenarios, tuning, printLoop];
        call.Exclude(printLoop, [.. gate.All, .. output.All]);
        foreach (var generator in generators)
        {
            call.Exclude(generator, [.. generators.Except([generator]), gate.Traces, gate.Record, gate.Hz]);
        }

        call.Exclude(gate.Check, [random, stability, scenarios, tuning]);

        var (names, chosen) = (call.Value(loops) ?? [], Array.Find(generators, call.IsGiven));
        return call.IsGiven(save) && chosen != measured && chosen != scenarios
                ? throw new UsageException("--save needs --measured COUNT or --scenarios COUNT.")
            : chosen is null && call.IsGiven(seed)
                ? throw new UsageException(
                    "--seed needs --random, --measured, --stability, --scenarios, --tuning or --print-loop.")
            : chosen is null ? CheckLoops(call, loops.Load(call))
            : names.Length > 0 ? throw new UsageException($"Random loops, as of {chosen.Name}, take no LOOP.")
            : chosen is Flag count ? CheckRandomLoops(call, count)
            : PrintLoop(call);
    }

    private ExitCode CheckLoops(Invocation call, Study[]? studies)
    {
        var request = gate.Read(call);
        if (call.IsGiven(gate.Hz))
        {
            var points = (int)request.Options(call.Cancellation).Tolerances["sweep", "points"];
            request = request with { Frequencies = gate.Hz.Frequencies(call, null, points) };
        }

        output.Check(call, [.. studies?.SelectMany(study => LoopFile.Inputs(study.Loaded)) ?? []]);
        var result = AccuracyGate.Run(studies, request, call.Cancellation);
        if (request.IsRecording && result.Succeeded)
        {
            call.Terminal.Error.WriteLine($"Wrote {request.Tolerances}");
        }
        else if (request.IsRecording)
        {
            call.Terminal.Fail($"Nothing is recorded in {request.Tolerances}, since the gate did not pass.");
        }

        return output.Show(call, result);
    }

    private ExitCode CheckRandomLoops(Invocation call, Flag flag)
    {
        var (count, first) = (flag.Count(call, MostRandomLoops, "random loops")!.Value, Seed(call));
        var request = gate.Read(call);
        output.Check(call, []);
        if (call.Value(save) is { } folder)
        {
            var options = request.Options(call.Cancellation);
            IEnumerable<KeyValuePair<string, string>> Files(int each) => flag == scenarios
                ? [ScenarioCampaign.File(each, options) is var (name, text) ? new(name, text) : default]
                : MeasuredCampaign.Files(each, options);
            foreach (var (name, text) in Enumerable.Range(first, count).SelectMany(Files))
            {
                AtomicFile.WriteText(Path.Combine(folder, name), text);
                call.Terminal.Error.WriteLine($"Wrote {Path.Combine(folder, name)}");
            }
        }

        return output.Show(call, AccuracyGate.RunCampaign(flag.Name[2..], count, first, request, call.Cancellation));
    }

    private ExitCode PrintLoop(Invocation call)
    {
        call.Terminal.Out.Write(Campaign.LoopText(Seed(call)));
        return ExitCode.Done;
    }

    private int Seed(Invocation call) =>
        int.TryParse(call.Value(seed) ?? "1", NumberStyles.None, CultureInfo.InvariantCulture, out var value)
            && value <= HighestSeed
            ? value
            : throw new UsageException($"{seed.Name}: a seed is a whole number from 0 to 1,000,000,000.");
}
