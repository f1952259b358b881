using System.CommandLine;
using Hosidf.Engine;

namespace Hosidf.Cli.Options;

/// <summary>The options that open, closed and simulate share.</summary>
internal sealed class SweepOptions
{
    private const int PointsInATable = 13;
    private const int PointsInAFile = 200;

    private static readonly string[] Extensions = [".csv", ".json", ".mat", ".svg"];

    public HzOption Hz { get; } = new();

    public Flag Harmonics { get; } =
        new("--harmonics", "N", "The number of odd harmonics, N_h. The default is 100: orders 1 to 199.");

    public ResultOutput Output { get; } = new("the result", Extensions);

    public OutOption Trace { get; } = new("--trace", "the signals over time, at one frequency,", Extensions);

    public OutOption[] Files => [Output.Out, Trace];

    public Symbol[] All => [Hz, Harmonics, .. Output.All, Trace];

    /// <summary>Completes the request from the flags, and shows its result.</summary>
    public ExitCode Run(Invocation call, Study study, SweepRequest request, bool everyCrossover = false)
    {
        var (isJson, isSaved) = (Output.IsJson(call), call.IsGiven(Output.Out));
        var grid = Hz.Frequencies(call, study.Loaded.Band, isJson || isSaved ? PointsInAFile : PointsInATable);
        request = request with
        {
            Frequencies = grid,
            Harmonics = Harmonics.Count(call, Limits.Harmonics, "harmonics") ?? request.Harmonics,
            Progress = call.Terminal.ShowProgress,
        };
        if (call.IsGiven(Trace) && (grid.Count != 1 || call.Value(Trace) == call.Value(Output.Out)))
        {
            throw new UsageException($"{Trace.Name} needs one frequency, as in --hz 100, and a file of its own.");
        }

        var sweep = study.Sweep(request, call.Cancellation);

        // What is written twice is kept, and not solved twice.
        _ = isJson && isSaved ? sweep.Value : null;
        var code = Output.Show(call, sweep, () => sweep.Text(everyCrossover));
        if (!call.IsGiven(Trace) || !sweep.Succeeded)
        {
            return code;
        }

        var trace = study.Trace(grid[0], request, call.Cancellation);
        trace.Notes.Except(sweep.Notes).ToList().ForEach(call.Terminal.Error.WriteLine);
        trace.Errors.ToList().ForEach(call.Terminal.Fail);
        return trace.Succeeded && Trace.Save(call, trace) ? code : ExitCode.Failed;
    }
}
