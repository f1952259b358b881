using Hosidf.Measurements.Files;
using Hosidf.Measurements.Scanning;

namespace Hosidf.Measurements;

/// <summary>
/// A file of channels: delimited text, xlsx, LVM, TDMS or MAT, told apart by content. Opening lists the
/// channels and keeps no values; each read passes over the file once more and keeps only the channels asked for.
/// Every member reports bad input with an <see cref="InputException"/>.
/// </summary>
public sealed class MeasurementFile : IDisposable
{
    private readonly Stream stream;
    private readonly FileFormat format;
    private readonly bool areKeys;

    private MeasurementFile(Stream stream, FileFormat format, Scan listing, bool areKeys) =>
        (this.stream, this.format, Listing, this.areKeys) = (stream, format, listing, areKeys);

    /// <summary>The file, as messages name it.</summary>
    public string Name => Listing.File;

    /// <summary>"text", "xlsx", "LVM", "TDMS", "MAT 4", "MAT 5" or "MAT 7.3".</summary>
    public string Format => format.Name;

    /// <summary>The numeric channels, in the order of the file.</summary>
    public IReadOnlyList<Channel> Channels => field ??= Describe(new Clocks(Listing));

    /// <summary>
    /// What was skipped, lost or guessed, such as the end of a TDMS file that was cut off. Each names the file.
    /// </summary>
    public IReadOnlyList<string> Warnings => field ??= ListWarnings(new Clocks(Listing));

    internal Scan Listing { get; }

    /// <summary>Opens a file and lists its channels.</summary>
    public static MeasurementFile Open(string path, ReadOptions? options = null) =>
        Open(InputFile.Open(path, SizeLimit.MeasurementFile), path, options);

    /// <summary>Opens the bytes of a file. <paramref name="name"/> names it in messages.</summary>
    public static MeasurementFile Open(byte[] bytes, string name, ReadOptions? options = null) =>
        Open(new MemoryStream(bytes, writable: false), name, options);

    /// <summary>Takes over a stream, which need not seek. <paramref name="name"/> names it in messages.</summary>
    public static MeasurementFile Open(Stream stream, string name, ReadOptions? options = null)
    {
        var seekable = InputFile.Seekable(stream, name, SizeLimit.MeasurementFile);
        try
        {
            options ??= new();
            var format = FileFormat.Detect(seekable, name, options);
            var file = new MeasurementFile(seekable, format, new Scan(name, options.AreKeys, null), options.AreKeys);
            return file.Pass(file.Listing) is { Tracks: [] } empty
                ? throw empty.Error($"The file holds no numeric channels that can be read.{empty.Losses}")
                : file;
        }
        catch
        {
            seekable.Dispose();
            throw;
        }
    }

    /// <summary>
    /// The values of real channels, in the order asked for. A name may leave out the group or the unit, and ignore
    /// case, if only one channel fits; a number counts the channels from 1. A missing or non-finite value is refused.
    /// </summary>
    public IReadOnlyList<ChannelData> Read(params IReadOnlyList<string> channels) =>
        [.. Load([.. channels.Select(Find)]).Select(values => ChannelData.From(values, Name))];

    /// <summary>
    /// Channels on one even clock, with their rate. Channels that start whole samples apart are aligned. It refuses
    /// other offsets, other rates, and a time that has a gap, stalls or runs backwards, and says where.
    /// </summary>
    public Recording ReadRecording(IReadOnlyList<string> channels, Timing? timing = null) =>
        new RecordingReader(this, [.. channels.Select(Find)], timing ?? new()).Read();

    /// <summary>The first values of each of <see cref="Channels"/>: real parts, and NaN where one is missing.</summary>
    public IReadOnlyList<double[]> Preview(int count) =>
        [.. LoadUnchecked(Listing.Tracks, count).Select(channel => channel.Values)];

    /// <inheritdoc/>
    public void Dispose() => stream.Dispose();

    internal Track Find(string name) => ChannelNames.Find(Listing, name);

    /// <summary>The values of listed channels, all of them finite.</summary>
    internal ChannelValues[] Load(IReadOnlyList<Track> listed) =>
        Array.ConvertAll(LoadUnchecked(listed), channel => channel.RequireSound(Listing));

    internal ChannelValues[] LoadUnchecked(IReadOnlyList<Track> listed, long most = long.MaxValue)
    {
        var counts = listed.Distinct().ToDictionary(track => track.Key, track => Math.Min(track.Count, most));
        SizeLimit.MeasurementFile.RequireUnpacked(counts.Values.Sum(count => 8.0 * count), Name);
        var tracks = Pass(new Scan(Name, areKeys, counts)).Tracks.ToDictionary(track => track.Key);

        // A file that is still being recorded has grown. The values past the listed count were not kept.
        return [.. listed.Select(old => tracks.GetValueOrDefault(old.Key) is { } track && track.Count >= old.Count
            ? new ChannelValues(old, track.Values!, track.Imaginary)
            : throw Listing.Error($"The file changed while it was being read."))];
    }

    /// <summary>The warnings about the file, and the guesses about these channels.</summary>
    internal IEnumerable<string> WarningsFor(IEnumerable<Track> tracks) =>
        Listing.Warnings.Concat(tracks.SelectMany(Doubts).Select(doubt => $"{Name}: {doubt}"));

    private static IEnumerable<string> Doubts(Track track) => track.Doubts.Concat(new[]
    {
        track.Unit == track.Label.Unit && track.Label.IsDoubtful
            ? $"'{track.Name}' is taken to be in {track.Unit}, going by its name."
            : null,
        track is { Namesake: { } other, IsTime: false }
            ? $"Two channels are named '{track.Name}'. That name gives the first, and '{other}' the second."
            : null,
    }.OfType<string>());

    private List<Channel> Describe(Clocks clocks) => Listing.Tracks.ConvertAll(track => new Channel(
        track.Name,
        track.Count,
        clocks.Rate(track),
        track.Unit,
        double.IsFinite(track.First) ? track.First : null,
        double.IsFinite(track.Last) ? track.Last : null,
        !track.IsReal));

    private List<string> ListWarnings(Clocks clocks)
    {
        List<string> warnings = [.. WarningsFor(Listing.Tracks)];
        foreach (var track in Listing.Tracks)
        {
            (string?, int?)[] ofClock = clocks.Of(track) is []
                ? [(track.Break?.Cause, track.Break?.Line), (Clocks.Rounding(track), null)]
                : [];
            warnings.AddRange(track.Flaws.Take(1).Select(flaw => ((string?)flaw.Cause, flaw.Line)).Concat(ofClock)
                .Where(at => at.Item1 is not null).Select(at => Listing.Error($"{at.Item1}", at.Item2).Message));
        }

        return Scan.Capped(Name, warnings);
    }

    private Scan Pass(Scan scan)
    {
        try
        {
            stream.Position = 0;
            format.Read(stream, scan);
            return scan;
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            throw InputFile.IsLocked(error)
                ? scan.Error($"{InputFile.Locked}")
                : scan.Error($"The file is damaged or cannot be read. {error.Message}");
        }
    }
}
