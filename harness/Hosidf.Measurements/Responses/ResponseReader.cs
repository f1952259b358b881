using System.Globalization;
using System.Numerics;
using Hosidf.Engine;
using Hosidf.Measurements.Files;
using Hosidf.Measurements.Scanning;
using static System.FormattableString;

namespace Hosidf.Measurements.Responses;

/// <summary>
/// Turns the channels of a response into Hz and complex gains. A unit that is not stated is asked for.
/// </summary>
internal sealed class ResponseReader(MeasurementFile file, IReadOnlyDictionary<string, string> options)
{
    private readonly Scan listing = file.Listing;
    private readonly ResponseColumns columns = new(file, options);
    private readonly Dictionary<string, string> units = [];
    private readonly List<string> warnings = [];

    /// <summary>The unit of the values in the file.</summary>
    private Unit size = Unit.One;

    public ResponseFile Read()
    {
        var (form, listed) = columns.Choose();
        var spread = columns.Optional("uncertainty", listed[1])
            ?? (options.ContainsKey("averages") || options.ContainsKey("coherence") ? Coherence(listed[1]) : null);
        Track[] tracks = spread is null ? listed : [.. listed, spread];
        RequireShape(form, tracks);
        var loaded = file.LoadUnchecked(tracks);
        var frequencies = loaded[0].RequireSound(listing).Values;

        // At 0 Hz a response is often infinite or missing.
        int[] kept = [.. Enumerable.Range(0, frequencies.Length).Where(i => frequencies[i] != 0)];
        ChannelValues Sound(ChannelValues channel) => channel.RequireSound(listing, i => frequencies[i] == 0);
        var parts = Array.ConvertAll(loaded[1..listed.Length], Sound);
        var toHertz = UnitOf(listed[0], "frequency_unit", ["Hz", "rad/s"], unit => unit.Hertz is not null).Hertz!.Value;
        var valueAt = form == ResponseForm.Polar ? Polar(parts[0], parts[1], kept) : Cartesian(parts[0], parts[^1]);
        var spreadAt = spread is null ? null : Spread(() => Sound(loaded[^1]), kept);
        if (kept.Length < frequencies.Length)
        {
            Warn($"The point at 0 Hz is left out.");
        }

        // Joined sweeps repeat the point where they meet. Two different values there are still refused.
        kept = [.. kept.DistinctBy(i => (frequencies[i], valueAt(i)))];
        try
        {
            var response = new MeasuredResponse(
                kept.Select(i => Frequency.FromHertz(frequencies[i] * toHertz)),
                kept.Select(valueAt),
                spreadAt is null ? null : kept.Select(i => spreadAt(i, valueAt(i).Magnitude)))
            {
                UnstablePoles = UnstablePoles(),
            };
            warnings.AddRange(columns.Guesses.Concat(response.Doubts()).Select(doubt => $"{file.Name}: {doubt}"));
            return new(response, Scan.Capped(file.Name, file.WarningsFor(tracks).Concat(warnings)))
            {
                Chosen = columns.Chosen.Select(role => KeyValuePair.Create(role.Key, role.Value.Name)).Concat(units)
                    .ToDictionary(),
            };
        }
        catch (ArgumentException error)
        {
            throw new InputException(file.Name, error.Message);
        }
    }

    private int? UnstablePoles() => !options.TryGetValue("unstable_poles", out var text) ? null
        : byte.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count) ? count
        : throw new ArgumentException("unstable_poles counts the poles in the right half plane: 0, 1, 2 and so on.");

    private Track Coherence(Track beside) => columns.Optional("coherence", beside) ?? throw listing.Ask(
        $"No channel is known as the coherence.", "coherence", [.. listing.Tracks.Select(track => track.Name)]);

    private void RequireShape(ResponseForm form, Track[] tracks)
    {
        foreach (var (index, track) in tracks.Index())
        {
            if (track.Count != tracks[0].Count)
            {
                var counts = Invariant($"'{tracks[0].Name}' has {tracks[0].Count} values");
                throw listing.Error($"{counts}, but '{track.Name}' has {track.Count}.");
            }

            var isResponse = form == ResponseForm.Complex && index == 1;
            if (!(isResponse ? track.IsComplex : track.IsReal))
            {
                throw listing.Error($"'{track.Name}' must be {(isResponse ? "complex" : "real")}.");
            }
        }
    }

    private Func<int, Complex> Cartesian(ChannelValues real, ChannelValues imaginary)
    {
        Unit Of(Track part) => (options.GetValueOrDefault("magnitude_unit") ?? part.Unit) is null
            ? Unit.One
            : UnitOf(part, "magnitude_unit", ["abs", "um/V"], unit => unit != Unit.Decibel);
        if (Of(real.Track).Factor != Of(imaginary.Track).Factor)
        {
            throw listing.Error($"'{real.Track.Name}' and '{imaginary.Track.Name}' have different units.");
        }

        UseSize(Of(real.Track));
        var others = real.Track == imaginary.Track ? real.Imaginary : imaginary.Values;
        return i => new Complex(real.Values[i], others?[i] ?? 0) * size.Factor;
    }

    private Func<int, Complex> Polar(ChannelValues magnitude, ChannelValues phase, int[] kept)
    {
        // Only decibels can be negative. Positive numbers could be either.
        var (track, isNegative) = (magnitude.Track, Array.Exists(kept, i => magnitude.Values[i] < 0));
        UseSize(isNegative && track.Unit is null && !options.ContainsKey("magnitude_unit")
            ? Unit.Decibel
            : UnitOf(track, "magnitude_unit", ["dB", "abs"], _ => true));
        if (isNegative && size != Unit.Decibel)
        {
            throw listing.Ask($"'{track.Name}' has negative values, so it may be in dB.", "magnitude_unit", ["dB"]);
        }

        var toRadians = UnitOf(phase.Track, "phase_unit", ["deg", "rad"], angle => angle.Symbol == "rad").Factor;
        return i => Complex.FromPolarCoordinates(
            size == Unit.Decibel ? Math.Pow(10, magnitude.Values[i] / 20) : magnitude.Values[i] * size.Factor,
            phase.Values[i] * toRadians);
    }

    // A controller designed for um/V would be wrong by this factor, so the conversion must not go unseen.
    private void UseSize(Unit unit)
    {
        size = unit;
        if (unit.Factor != 1 && !options.ContainsKey("magnitude_unit"))
        {
            var keep = $"To keep its numbers, give {listing.Spell("magnitude_unit", "abs")}";
            Warn($"The response is multiplied by {unit.Factor:g6} to give {unit.Symbol}. {keep}.");
        }
    }

    /// <summary>
    /// One standard deviation in the complex plane, from a point's index and magnitude. A column that was found, and
    /// not asked for, is left out if it cannot be used.
    /// </summary>
    private Func<int, double, double>? Spread(Func<ChannelValues> load, int[] kept)
    {
        var isCoherence = !columns.Chosen.ContainsKey("uncertainty");
        try
        {
            var (track, values, _) = load();
            if (Array.FindIndex(
                kept, i => isCoherence ? values[i] is not (> 0 and <= 1) : values[i] < 0) is >= 0 and var at)
            {
                var range = isCoherence ? "a coherence lies above 0 and up to 1" : "an uncertainty is not negative";
                throw listing.Error($"'{track.Name}' holds {values[kept[at]]}, but {range}.");
            }

            if (!isCoherence)
            {
                return Uncertainty(track, values);
            }

            var averages = Averages();
            return (i, magnitude) => magnitude * Math.Sqrt((1 - values[i]) / (averages * values[i]));
        }
        catch (InputException error) when (!isCoherence && !options.ContainsKey("uncertainty"))
        {
            Warn($"The uncertainty is left out. {error.Cause}");
            columns.Chosen.Remove("uncertainty");
            return null;
        }
    }

    private Func<int, double, double> Uncertainty(Track track, double[] values)
    {
        var isVariance = track.Label.Words.Intersect(["var", "variance"]).Any();
        var unit = track.Unit is null ? null : Unit.Parse(track.Unit);
        if (track.Unit is not null && (unit is null || isVariance) || unit is null && size == Unit.Decibel)
        {
            throw listing.Error($"'{track.Name}' needs a unit in its header: %, dB, abs or that of the response.");
        }

        if (track.Label.Words is not ["uncertainty"] && !options.ContainsKey("uncertainty"))
        {
            var ignore = listing.Spell("uncertainty", "none");
            Warn($"'{track.Name}' is taken as the uncertainty of the response. If it is not, give {ignore}.");
        }

        // A unit that was given for the magnitude replaces the file's here too.
        var factor = unit is null || options.ContainsKey("magnitude_unit") && size != Unit.Decibel
            ? size.Factor
            : unit.Factor;
        return (i, magnitude) => unit switch
        {
            { Symbol: "1", Factor: < 1 } => magnitude * values[i] * unit.Factor,
            { Symbol: "dB" } => magnitude * (Math.Pow(10, values[i] / 20) - 1),
            _ => factor * (isVariance ? Math.Sqrt(values[i]) : values[i]),
        };
    }

    private double Averages() =>
        double.TryParse(options.GetValueOrDefault("averages"), CultureInfo.InvariantCulture, out var count)
        && count is >= 2 and < double.PositiveInfinity
            ? count
            : throw listing.Ask(
                $"A coherence gives an uncertainty only with the number of its averages, from 2.", "averages", []);

    private Unit UnitOf(Track track, string key, string[] choices, Func<Unit, bool> fits)
    {
        var stated = options.GetValueOrDefault(key) ?? track.Unit;
        if (Unit.Parse(stated) is not { } unit || !fits(unit))
        {
            var problem = stated is null ? "states no unit" : $"cannot be read in '{stated}'";
            throw listing.Ask($"'{track.Name}' {problem}.", key, choices);
        }

        units[key] = stated!;
        return unit;
    }

    private void Warn(FormattableString warning) => warnings.Add($"{file.Name}: {Invariant(warning)}");
}
