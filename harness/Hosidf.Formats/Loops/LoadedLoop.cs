using Hosidf.Engine;

namespace Hosidf.Formats.Loops;

/// <summary>An evaluated loop file: the loop, with its names and its band.</summary>
public sealed class LoadedLoop
{
    internal LoadedLoop(
        LoopDocument document, ResetLoop loop, FrequencyBand band, Dictionary<string, double> numbers) =>
        (Document, Loop, Band, NumericParameters) = (document, loop, band, numbers);

    public LoopDocument Document { get; }

    public ResetLoop Loop { get; }

    /// <summary>What <see cref="LoopFile.Load"/> assumed, left out or converted in reading the files.</summary>
    public IReadOnlyList<string> Warnings { get; internal set; } = [];

    /// <summary>The path of the file as it was given, or the name of the bundled loop.</summary>
    public string Source => Document.Source.Name;

    /// <summary>The file's name without its folder and extension, such as <c>cglp-pid</c>.</summary>
    public string Id => Path.GetFileNameWithoutExtension(Source);

    /// <summary>The file's <c>name</c>, or else <see cref="Id"/>. It is the user's text: escape it.</summary>
    public string Name => string.IsNullOrWhiteSpace(Document.Name) ? Id : Document.Name;

    /// <summary>The file's <c>band_hz</c>, or else 1 to 1000 Hz, cut to the band of any measured block.</summary>
    public FrequencyBand Band { get; }

    /// <summary>The value of each entry of <c>[params]</c> that comes to a number.</summary>
    public IReadOnlyDictionary<string, double> NumericParameters { get; }
}
