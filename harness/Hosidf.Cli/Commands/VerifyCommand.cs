using System.CommandLine;
using System.Globalization;
using Hosidf.Cli.Gating;
using Hosidf.Cli.Golden;
using Hosidf.Cli.Options;
using Hosidf.Formats;
using Hosidf.Formats.Loops;
using Hosidf.Verification;

namespace Hosidf.Cli.Commands;

internal sealed class VerifyCommand : ToolCommand
{
    private const int MostRandomLoops = 10_000;
    private const int HighestSeed = 1_000_000_000;

    private readonly VerifyOptions gate = new();
    private readonly GateOutput output = new();
    private readonly TracesOption traces = new();

    private readonly Argument<string[]> loops = new("LOOP")
    {
        Arity = ArgumentArity.ZeroOrMore,
        Description = "Loop files, or names of bundled loops. The default is every bundled loop.",
    };

    private readonly Flag random = new(
        "--random", "COUNT", "Check the exact method on so many random stable loops, in place of LOOP.");

    private readonly Flag measured = new(
        "--measured", "COUNT", "Measure so many random plants, and judge each result on the true plant.");

    private readonly Flag stability = new(
        "--stability", "COUNT", "Check what is concluded of so many random sampled loops with their resets.");

    private readonly Flag save = new("--save", "DIR", "With --measured, write each loop's files into this folder.");

    private readonly Flag seed = new("--seed", "N", "The seed of the first random loop. The default is 1.");

    private readonly Option<bool> printLoop = new("--print-loop")
    {
        Description = "Print the loop file of --seed, and check nothing.",
    };

    public VerifyCommand()
        : base("verify", "The accuracy gate: check the engine against the simulator.") =>
        Takes([loops, .. gate.All, traces, .. output.All, random, measured, stability, save, seed, printLoop]);

    public override ExitCode Run(Invocation call)
    {
        Option[] generators = [random, measured, stability, printLoop];
        call.Exclude(traces, gate.Record);
        call.Exclude(printLoop, [.. gate.All, .. output.All]);
        foreach (var generator in generators)
        {
            call.Exclude(generator, [.. generators.Except([generator]), traces, gate.Record, gate.Hz]);
        }

        call.Exclude(gate.Check, [random, stability]);

        var (names, chosen) = (call.Value(loops) ?? [], Array.Find(generators, call.IsGiven));
        return call.IsGiven(save) && chosen != measured ? throw new UsageException("--save needs --measured COUNT.")
            : chosen is null && call.IsGiven(seed)
                ? throw new UsageException("--seed needs --random, --measured, --stability or --print-loop.")
            : chosen is null ? CheckLoops(call, Load(call, names))
            : names.Length > 0 ? throw new UsageException($"Random loops, as of {chosen.Name}, take no LOOP.")
            : chosen is Flag count ? CheckRandomLoops(call, count)
            : PrintLoop(call);
    }

    internal static LoadedLoop[] Load(Invocation call, string[] names)
    {
        LoadedLoop[] loaded = names.Length == 0
            ? [.. BundledLoops.Names.Select(BundledLoops.Load)]
            : [.. names.Distinct().Select(LoopFile.Load)];
        foreach (var warning in loaded.SelectMany(loop => loop.Warnings))
        {
            call.Terminal.Warn(warning);
        }

        return loaded;
    }

    private static GateResult WithProgress(Invocation call, GateOptions options, Func<GateResult> run)
    {
        options.Progress = call.Terminal.ShowProgress;
        return run();
    }

    private static void RequireOwnRecords(LoadedLoop[] loaded, GateOptions options)
    {
        if (options.Tolerances.Path is not null
            && loaded.GroupBy(loop => loop.Id).FirstOrDefault(same => same.Count() > 1) is { } twins)
        {
            throw new UsageException($"{string.Join(" and ", twins.Select(loop => loop.Source))} would share one "
                + "record, since a tolerance file knows a loop by its file name. Rename one.");
        }

        if (options.IsRecording)
        {
            AtomicFile.RequireWritable(options.Tolerances.Path!);
        }
    }

    /// <summary>A model error means something only where the simulator and the engine agree on the truth.</summary>
    private static void Record(Invocation call, LoadedLoop[] loaded, GateOptions options, GateResult result)
    {
        var path = options.Tolerances.Path!;
        if (result.Verdict != Verdict.Passed)
        {
            call.Terminal.Fail($"Nothing is recorded in {path}, since the gate did not pass.");
            return;
        }

        AtomicFile.WriteText(path, options.Tolerances.TextWith(Gate.ModelErrorsOf(loaded, result)));
        call.Terminal.Error.WriteLine($"Wrote {path}");
    }

    private ExitCode CheckLoops(Invocation call, LoadedLoop[] loaded)
    {
        var options = gate.Read(call);
        options.Frequencies = call.IsGiven(gate.Hz)
            ? gate.Hz.Frequencies(call, loaded[0].Band, (int)options.Tolerances["sweep", "points"])
            : null;
        RequireOwnRecords(loaded, options);
        var show = output.Prepare(call, [.. loaded.SelectMany(LoopFile.Inputs)]);
        var recorded = traces.Checks(call, options, isWholeGate: call.Value(loops) is null or []);
        var result = WithProgress(call, options,
            () => options.ResultOf([.. Gate.Run(loaded, options).Checks, .. recorded]));
        if (options.IsRecording)
        {
            Record(call, loaded, options, result);
        }

        return show(result, GateText.Of(result));
    }

    private ExitCode CheckRandomLoops(Invocation call, Flag flag)
    {
        var count = NumberText.Count(flag.Name, call.Value(flag)!, MostRandomLoops, "random loops");
        var (first, options, show) = (Seed(call), gate.Read(call), output.Prepare(call, []));
        if (call.Value(save) is { } folder)
        {
            foreach (var (name, text) in Enumerable.Range(first, count)
                .SelectMany(each => MeasuredCampaign.Files(each, options)))
            {
                AtomicFile.WriteText(Path.Combine(folder, name), text);
                call.Terminal.Error.WriteLine($"Wrote {Path.Combine(folder, name)}");
            }
        }

        var result = WithProgress(call, options,
            () => flag == random ? Campaign.Run(first, count, options)
                : flag == stability ? StabilityCampaign.Run(first, count, options)
                : MeasuredCampaign.Run(first, count, options));
        return show(result, GateText.Outcomes(result) + GateText.Of(result));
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
