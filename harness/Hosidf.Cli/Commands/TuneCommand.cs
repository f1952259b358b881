using Hosidf.Cli.Options;
using Hosidf.Engine;
using Hosidf.Formats.Loops;
using Hosidf.Library.Results;

namespace Hosidf.Cli.Commands;

internal sealed class TuneCommand : ToolCommand
{
    private const int LinesInLog = 10;

    private readonly LoopArgument loop = new() { IsRedesigned = true };
    private readonly Flag seed = new("--seed", "N", "The seed of the search. The default is 1.");
    private readonly Flag effort = new("--effort", "X", "A factor on the number of designs to try. The default is 1.");
    private readonly ResultOutput output = new("the tuned loop", ".toml");
    private readonly OutOption rival = new("--rival", "the tuned linear rival", ".toml");

    public TuneCommand()
        : base("tune", "Find the numbers that meet the goal and the limits of a loop's [tune] section.") =>
        Takes([loop, seed, effort, .. output.All, rival]);

    public override ExitCode Run(Invocation call)
    {
        var study = loop.Load(call);

        // The loop file itself may be replaced, since only the numbers that it gives to vary change.
        output.Out.Check(call, LoopFile.Inputs(study.Loaded).Skip(1));
        rival.Check(call, [.. LoopFile.Inputs(study.Loaded), .. new[] { call.Value(output.Out) }.OfType<string>()]);
        var (terminal, path, warned) = (call.Terminal, call.Value(output.Out), study.Warnings.Count);
        var result = (TuningOutcome)study.Tune(Request(call), call.Cancellation);
        terminal.Warn(study.Warnings.Skip(warned));
        var isSaved = result.Succeeded && output.Out.Save(call, result);
        if (output.IsJson(call))
        {
            result.WriteJson(terminal.Output);
        }
        else
        {
            (path is null ? terminal.Error : terminal.Out).Write(result.ToString());
            terminal.Out.Write(
                result.Succeeded && !isSaved ? LoopFile.TextAt(study.Loaded.Source, result.Tuned.Document) : "");
        }

        if (call.Value(rival) is { } other && !(result.Rival is { } found && rival.Save(call, found)))
        {
            terminal.Error.WriteLine($"{other} was not written: " + (result.Tuned.HasResets
                ? "no linear rival was found that keeps the limits."
                : "the loop is linear, so it has no rival."));
        }

        if (!result.Succeeded && (path is not null || output.IsJson(call)))
        {
            terminal.Fail(result.Errors[0] + (path is null ? "" : $" {path} was not written."));
        }

        return !result.Value.IsComplete ? ExitCode.Interrupted : result.Succeeded ? ExitCode.Done : ExitCode.Failed;
    }

    /// <summary>One line that is redrawn for a person, and a line for each tenth in a log.</summary>
    private static Action<TuningProgress> Progress(Terminal terminal)
    {
        var logged = 0;
        return progress =>
        {
            var line = FormattableString.Invariant($"{100 * progress.Fraction,3:0}%  ")
                + $"{progress.Stage}: "
                + (progress.Goal is { } goal ? $"best {TextTable.Number(goal)}" : "nothing feasible yet");
            if (terminal.IsInteractive)
            {
                terminal.ShowProgress(line);
            }
            else if (progress.Fraction * LinesInLog >= logged)
            {
                terminal.Error.WriteLine(line);
                logged = 1 + (int)(progress.Fraction * LinesInLog);
            }
        };
    }

    private TuningOptions Request(Invocation call) => new()
    {
        Seed = (seed.NotNegative(call) ?? 1) is <= int.MaxValue and var whole && double.IsInteger(whole)
            ? (int)whole
            : throw new UsageException("--seed: a seed is a whole number from 0 to 2147483647."),
        Effort = effort.Positive(call) ?? 1,
        Progress = Progress(call.Terminal),
    };
}
