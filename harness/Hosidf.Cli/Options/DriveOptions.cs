using System.CommandLine;
using Hosidf.Analysis.Simulating;
using Hosidf.Formats.Loops;

namespace Hosidf.Cli.Options;

/// <summary>The flags that only a sampled loop takes: an input from a file, and the sensor.</summary>
internal sealed class DriveOptions
{
    private readonly Flag channel = new("--channel", "NAME", "The channel of --drive, if the file has several.");
    private readonly MeasurementArgument reading = new();

    private readonly Flag resolution = new(
        "--resolution", "X", "The encoder's step in a sampled loop, in the unit of y.");

    private readonly Flag noise = new("--noise", "RMS", "White noise ahead of the encoder, in the unit of y.");
    private readonly Flag seed = new("--seed", "N", "The seed of --noise.");

    public Flag File { get; } = new(
        "--drive", "FILE", "Run a sampled loop from rest under the input in this file, beside the base-linear loop.");

    /// <summary>The flags that describe the sensor.</summary>
    public Option[] OfSensor => [resolution, noise, seed];

    /// <summary>The flags that say how to read the file.</summary>
    public Option[] OfFile => [channel, .. reading.OfTime, .. reading.OfText];

    /// <summary>The request with the sensor, and with the samples of the file if there is one.</summary>
    public TransientRequest Read(Invocation call, Study study, TransientRequest request)
    {
        request = request with
        {
            Resolution = Size(call, resolution),
            NoiseRms = Size(call, noise),
            Seed = seed.Count(call, int.MaxValue, "seeds", least: 0) ?? 0,
        };
        if (call.Value(File) is not { } path)
        {
            return request;
        }

        var source = reading.Read(call, path);
        using var file = source.Open();
        var drive = DriveFile.Read(file, call.Value(channel), source.Timing, study.Loop.Sampling!.Rate.Hertz);
        call.Terminal.Warn(drive.Warnings.Select(LoopFile.OfMeasurementFile));
        return request with { Drive = drive.Values, DriveName = $"'{drive.Channel}' of {path}" };
    }

    private static double Size(Invocation call, Flag flag) =>
        call.Value(flag) is { } given && NumberText.Finite(flag.Name, given) != 0
            ? NumberText.Positive(flag.Name, given)
            : 0;
}
