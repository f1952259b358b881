using System.Globalization;
using Hosidf.Cli.Options;
using Hosidf.Library.Scenarios;

namespace Hosidf.Cli.Commands;

internal sealed class RunCommand : ToolCommand
{
    private readonly LoopArgument loop = new();
    private readonly Flag scenario = new("--scenario", "NAME", "Run this scenario alone.");
    private readonly Flag seed = new("--seed", "N", "The seed of the random sources. The default is 1.");
    private readonly ResultOutput output = new("the figures, or their plots", ".csv", ".json", ".mat", ".svg");
    private readonly OutOption trace = new("--trace", "every sample", ".csv", ".json", ".mat");
    private readonly OutOption spectrum = new("--spectrum", "the error's spectra", ".csv");

    public RunCommand()
        : base("run", "The loop's scenarios: settling, MA and MSD after moves, and the error under noise.") =>
        Takes([loop, scenario, seed, .. output.All, trace, spectrum]);

    public override ExitCode Run(Invocation call)
    {
        var number =
            int.TryParse(call.Value(seed) ?? "1", NumberStyles.None, CultureInfo.InvariantCulture, out var value)
            ? value
            : throw new UsageException($"{seed.Name}: a seed is a whole number from 0 to 2,147,483,647.");
        var isDrawn = call.Value(output.Out)?.EndsWith(".svg", StringComparison.OrdinalIgnoreCase) ?? false;
        var result = ((RunOutcome)loop.Load(call, output.Out, trace, spectrum).Run(
            call.Value(scenario), number, isDrawn || call.IsGiven(trace) || call.IsGiven(spectrum), call.Cancellation))
            .With(RunData.Figures);
        trace.Save(call, result.With(RunData.Samples));
        spectrum.Save(call, result.With(RunData.Spectra));
        return output.Show(call, result);
    }
}
