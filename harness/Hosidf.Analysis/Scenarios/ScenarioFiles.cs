using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Hosidf.Analysis.Simulating;
using Hosidf.Engine;
using Hosidf.Formats.Loops;
using Hosidf.Measurements;
using Hosidf.Measurements.Files;

namespace Hosidf.Analysis.Scenarios;

/// <summary>
/// The recordings and spectra of a loop's scenarios. Each is read once, however many cases and threads there are.
/// </summary>
public sealed partial class ScenarioFiles : IScenarioFiles
{
    private readonly ConcurrentDictionary<(string, string?, double), double[]> recordings = [];
    private readonly ConcurrentDictionary<(string, string?), (double[], double[])> spectra = [];
    private readonly ConcurrentQueue<string> warnings = [];

    /// <summary>What was assumed, left out or converted in the files that were read so far.</summary>
    public IEnumerable<Warning> Warnings => warnings.Distinct().Select(LoopFile.OfMeasurementFile);

    public double[] Recording(string path, string? channel, double rateHz)
    {
        if (!recordings.TryGetValue((path, channel, rateHz), out var values))
        {
            using var file = MeasurementFile.Open(path);
            try
            {
                var drive = Read(file, channel, rateHz);
                drive.Warnings.ToList().ForEach(warnings.Enqueue);
                recordings[(path, channel, rateHz)] = values = drive.Values;
            }
            catch (BadInputException error)
            {
                throw new InputException(path, error.Cause.Replace("--channel", "the key channel"));
            }
        }

        return values;
    }

    public (double[] Hertz, double[] Densities) Spectrum(string path, string? channel) =>
        spectra.TryGetValue((path, channel), out var known) ? known : spectra[(path, channel)] = Read(path, channel);

    [GeneratedRegex(@"√|sqrt|rt\(?hz|hz\^\(?-?(0?\.5|1/2)|\bdb|\basd\b", RegexOptions.IgnoreCase)]
    private static partial Regex NoPower();

    [GeneratedRegex(@"rad|[km]hz|rpm|omega", RegexOptions.IgnoreCase)]
    private static partial Regex NoHertz();

    /// <summary>
    /// Times in a loop file are in seconds, so those of a recording are too unless it says otherwise.
    /// </summary>
    private DriveFile Read(MeasurementFile file, string? channel, double rateHz)
    {
        try
        {
            return DriveFile.Read(file, channel, new(), rateHz);
        }
        catch (BadInputException doubt) when (doubt.Cause.Contains("--time-unit", StringComparison.Ordinal))
        {
            warnings.Enqueue($"{file.Name}: Its time states no unit, and is taken to be in seconds.");
            return DriveFile.Read(file, channel, new() { TimeUnit = "s" }, rateHz);
        }
    }

    /// <summary>The first column holds the frequency.</summary>
    private (double[], double[]) Read(string path, string? channel)
    {
        using var file = MeasurementFile.Open(path);
        if (file.Channels.Count < 2 || (file.Channels.Count > 2 && channel is null))
        {
            throw new InputException(
                path, "A PSD has a column of Hz and one of densities. With more, name it with the key channel.");
        }

        var columns = file.Read("1", channel ?? "2");
        var (hertz, density) = (columns[0], columns[1]);
        if (NoHertz().IsMatch($"{hertz.Name} {hertz.Unit}") || NoPower().IsMatch($"{density.Name} {density.Unit}"))
        {
            throw new InputException(
                path,
                $"The columns are {Spelling.Quote(hertz.Name)} and {Spelling.Quote(density.Name)}, but a PSD is in "
                + "units squared over Hz, against Hz. Square an amplitude density.");
        }

        if (density.Unit is ['n' or 'u' or 'µ' or 'μ' or 'm' or 'k', 'm' or 'N' or 'V' or 'A' or 'r', ..])
        {
            warnings.Enqueue(
                $"{path}: The densities in {density.Unit} are taken as they are. The key scale converts them.");
        }

        return (hertz.Values, density.Values);
    }
}
