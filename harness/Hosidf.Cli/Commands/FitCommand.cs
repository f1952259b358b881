using System.CommandLine;
using Hosidf.Cli.Options;
using Hosidf.Engine;
using Hosidf.Measurements.Responses;

namespace Hosidf.Cli.Commands;

internal sealed class FitCommand : ToolCommand
{
    private readonly Argument<string> source =
        new("FILE") { Description = "A measured response, as a plant takes it." };
    private readonly Flag order = new("--order", "N", "The number of poles. By default the data decide.");
    private readonly Flag band = new("--hz", "FROM:TO", "The band to fit. The default is all of the data.");
    private readonly Option<bool> stable = new("--stable") { Description = "The system has no unstable pole." };

    // A plot does not hold the model, so the text is printed beside any file.
    private readonly ResultOutput output =
        new("the model, or a plot of it with the data", ".json", ".mat", ".svg") { AlwaysPrints = true };

    private readonly Dictionary<string, Flag> keys = ResponseFile.OptionKeys.ToDictionary(
        key => key,
        key => new Flag($"--{key.Replace('_', '-')}", "TEXT", $"As the key {key} beside frf in a loop file."));

    public FitCommand()
        : base("fit", "A model with a delay, fitted to a measured response.") =>
        Takes([source, order, band, stable, .. output.All, .. keys.Values]);

    public override ExitCode Run(Invocation call)
    {
        var (path, options) = (call.Value(source)!, Request(call));
        output.Out.Check(call, [path]);
        var given =
            keys.Where(key => call.IsGiven(key.Value)).ToDictionary(key => key.Key, key => call.Value(key.Value)!);
        return output.Show(call, new DataFile(path).Fit(options, given, call.Cancellation));
    }

    private FitOptions Request(Invocation call)
    {
        Frequency? End(string text) =>
            text == "" ? null : UsageException.Guard(() => Frequency.FromHertz(NumberText.Positive(band.Name, text)));
        var ends = (call.Value(band) ?? ":").Split(':').Select(End).ToArray();
        if (ends is not [var from, var to] || from?.Hertz >= to?.Hertz)
        {
            throw new UsageException($"{band.Name}: a band is FROM:TO, with FROM below TO, as in 5:2000.");
        }

        var poles = order.Count(call, FitOptions.MostPoles, "poles", least: 0);
        return new() { Order = poles, From = from, To = to, IsStable = call.Value(stable) };
    }
}
