using Hosidf.Engine;
using Hosidf.Measurements.Files;

namespace Hosidf.Measurements.Responses;

/// <summary>
/// A measured frequency response, read from a table, MATLAB arrays or an frd object: a frequency with either complex
/// values, real and imaginary parts, or magnitude and phase.
/// </summary>
/// <param name="Response">In SI units, if the file states its units.</param>
/// <param name="Warnings">What was left out or converted. Each names the file.</param>
public sealed record ResponseFile(MeasuredResponse Response, IReadOnlyList<string> Warnings)
{
    /// <summary>The options that say what the headers do not. In a loop file they stand beside <c>frf</c>.</summary>
    public static IReadOnlyList<string> OptionKeys { get; } =
    [
        "frequency", "response", "real", "imag", "magnitude", "phase",
        "frequency_unit", "magnitude_unit", "phase_unit", "separator", "decimal", "encoding",
        "uncertainty", "coherence", "averages", "unstable_poles",
    ];

    /// <summary>The channels and units that were used, as the options that would name them.</summary>
    public IReadOnlyDictionary<string, string> Chosen { get; init; } = new Dictionary<string, string>();

    /// <summary>Reads a file. The options have the keys in <see cref="OptionKeys"/>.</summary>
    /// <param name="asFlags">Whether messages spell the options as flags, and not as keys of a loop file.</param>
    /// <exception cref="InputException">The file holds no response.</exception>
    /// <exception cref="QuestionException">An option is needed.</exception>
    public static ResponseFile Read(
        string path, IReadOnlyDictionary<string, string>? options = null, bool asFlags = false) =>
        Read(InputFile.Open(path, SizeLimit.MeasurementFile), path, options, asFlags);

    /// <summary>Reads and closes a stream. <paramref name="name"/> names it in messages.</summary>
    /// <exception cref="InputException">The file holds no response.</exception>
    /// <exception cref="QuestionException">An option is needed.</exception>
    public static ResponseFile Read(
        Stream stream, string name, IReadOnlyDictionary<string, string>? options = null, bool asFlags = false)
    {
        options ??= new Dictionary<string, string>();
        using var file = MeasurementFile.Open(stream, name, new ReadOptions
        {
            Separator = options.GetValueOrDefault("separator"),
            DecimalMark = options.GetValueOrDefault("decimal"),
            Encoding = options.GetValueOrDefault("encoding"),
            AreKeys = !asFlags,
        });
        return options.Keys.Except(OptionKeys).FirstOrDefault() is { } unknown
            ? throw new InputException(name, $"'{unknown}' is not one of the options {string.Join(", ", OptionKeys)}.")
            : new ResponseReader(file, options).Read();
    }
}
