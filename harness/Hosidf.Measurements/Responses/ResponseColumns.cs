using Hosidf.Measurements.Scanning;

namespace Hosidf.Measurements.Responses;

internal enum ResponseForm
{
    Complex,
    Cartesian,
    Polar,
}

/// <summary>Tells which channels of a file make up a response, from the options or else from names and units.</summary>
internal sealed class ResponseColumns(MeasurementFile file, IReadOnlyDictionary<string, string> options)
{
    /// <summary>
    /// The words for each role. A name with several, such as "Gain (Real)", has the first of its roles.
    /// </summary>
    private static readonly (string Role, string[] Words)[] Names =
    [
        ("coherence", ["coherence", "coh"]),
        ("uncertainty", ["uncertainty", "std", "sd", "sigma", "var", "variance"]),
        ("real", ["re", "real", "realteil"]),
        ("imag", ["im", "imag", "imaginary"]),
        ("phase", ["phase", "ph", "phi", "angle", "arg"]),
        ("magnitude",
            ["mag", "magn", "magnitude", "gain", "abs", "amp", "amplitude", "modulus", "betrag", "response", "ratio"]),
        ("frequency", ["f", "freq", "freqs", "frequency", "frequencies", "frequenz", "w", "omega", "wout", "\u03C9"]),
    ];

    /// <summary>
    /// Words for a column about the measurement, which is the response only if nothing else could be.
    /// </summary>
    private static readonly string[] SideWords = ["drive", "source", "excitation", "stimulus", "input", "noise"];

    private static readonly (ResponseForm Form, string[] Roles)[] Forms =
    [
        (ResponseForm.Complex, ["response"]),
        (ResponseForm.Cartesian, ["real", "imag"]),
        (ResponseForm.Polar, ["magnitude", "phase"]),
    ];

    private const string Estimate =
        "Make a response of it first: hosidf frf FILE --from INPUT --to OUTPUT --out plant.csv. "
        + "If it is a response already, name its channels, the frequency among them.";

    private readonly Scan listing = file.Listing;

    /// <summary>The channels that were chosen, by role.</summary>
    public Dictionary<string, Track> Chosen { get; } = [];

    /// <summary>The choices that were not certain.</summary>
    public List<string> Guesses { get; } = [];

    /// <summary>The form, and the channels: the frequency first, then the one or two of the values.</summary>
    public (ResponseForm Form, Track[] Tracks) Choose()
    {
        var asked = Array.FindAll(Forms, form => form.Roles.Any(options.ContainsKey));
        if (asked.Length > 1)
        {
            throw listing.Error($"Name either response, or real and imag, or magnitude and phase.");
        }

        var (chosen, roles) =
            asked is [var only] ? only : Array.Find(Forms, form => form.Roles.All(role => Candidates(role).Count > 0));
        if (listing.Tracks.Exists(track => track.IsTime || track.Interval is not null)
            && !options.ContainsKey("frequency")
            && (roles is null || Candidates("frequency") is []
                && listing.Tracks.TrueForAll(track => track.Axis is null)))
        {
            throw listing.Error(
                $"This is a recording over time, of {Scan.List(listing.Tracks)}. {Estimate}{listing.Losses}");
        }

        if (roles is null)
        {
            var example = $"{listing.Spell("frequency", "1")}, {listing.Spell("magnitude", "2")} and "
                + $"{listing.Spell("phase", "3")}, or real and imag for the last two";
            var found = $"No response is recognised among {Scan.List(listing.Tracks)}";
            throw listing.Error($"{found}. Give its channels by name or number: {example}.{listing.Losses}");
        }

        var values = Array.ConvertAll(roles, role => One(role, null));
        if (values[0].Axis != values[^1].Axis && values.All(track => track.Axis is not null))
        {
            throw listing.Error($"{Scan.List(values)} do not have the same frequencies.");
        }

        Chosen["frequency"] = values[0].Axis is { IsTime: false } axis && !options.ContainsKey("frequency")
            ? axis
            : One("frequency", values[0]);
        Track[] tracks = [Chosen["frequency"], .. values];
        return tracks.Distinct().Count() == tracks.Length
            ? (chosen, tracks)
            : throw listing.Error($"One channel has two roles among {Scan.List(tracks)}.");
    }

    /// <summary>The channel for a role that a response can do without, if it is named or there is only one.</summary>
    public Track? Optional(string role, Track beside)
    {
        if (options.TryGetValue(role, out var name))
        {
            return name == "none" ? null : Chosen[role] = file.Find(name);
        }

        // That of the magnitude or the phase alone is not the uncertainty of the response.
        var parts = Names.Where(entry => entry.Role is "real" or "imag" or "phase" or "magnitude" or "frequency")
            .SelectMany(entry => entry.Words).Except(["response"]).Concat(SideWords);
        var found = Candidates(role).FindAll(track => track.Count == beside.Count && track.Group == beside.Group
            && !track.Label.Words.Intersect(parts).Any());
        return found is [var only] ? Chosen[role] = only : null;
    }

    private static string? NamedRole(Track track) => track.Leaf.StartsWith('|')
        ? "magnitude"
        : Array.Find(Names, entry => track.Label.Words.Intersect(entry.Words).Any()).Role;

    /// <summary>Whether the unit is one for the role, or null if it does not tell.</summary>
    private static bool? Fits(Track track, string role) => (role, Unit.Parse(track.Unit)) switch
    {
        (_, null) => null,
        ("frequency", var unit) => unit.Hertz is not null,
        ("phase", var unit) => unit.Symbol == "rad",
        ("magnitude", var unit) => unit.Symbol is "dB" or "1" || unit.Symbol.Contains('/') && unit.Hertz is null,
        _ => null,
    };

    private Track One(string role, Track? beside)
    {
        if (options.TryGetValue(role, out var name))
        {
            return Chosen[role] = file.Find(name);
        }

        static List<Track> Narrow(List<Track> tracks, Predicate<Track> holds) =>
            tracks.Exists(holds) ? tracks.FindAll(holds) : tracks;
        var rivals = Narrow(Candidates(role), track => track.Count == beside?.Count);
        rivals = Narrow(rivals, track => track.Group == beside?.Group);
        var found = Narrow(rivals, track => Fits(track, role) != false && (!track.IsReal || role != "response")
            || track.Axis is not null && role == "response");
        found = Narrow(found, track => !track.Label.Words.Intersect(SideWords).Any());
        found = Narrow(found, track => NamedRole(track) == role && Fits(track, role) == true);
        if (found is not [var only])
        {
            string[] choices = [.. (found is [] ? listing.Tracks : found).Select(track => track.Name)];
            throw found is []
                ? listing.Ask($"None of {Scan.List(listing.Tracks)} is the {role}.{listing.Losses}", role, choices)
                : listing.Ask($"The {role} could be {Scan.List(found)}.", role, choices);
        }

        if (rivals.FindAll(track => track != only) is [_, ..] others)
        {
            Guesses.Add($"'{only.Name}' is taken as the {role}, and not {Scan.List(others)}.");
        }
        else if (role == "magnitude" && Fits(only, role) == false && !options.ContainsKey("magnitude_unit"))
        {
            Guesses.Add($"'{only.Name}' is taken as the magnitude, though {only.Unit} is no ratio of two signals.");
        }

        return Chosen[role] = only;
    }

    private List<Track> Candidates(string role) => listing.Tracks.FindAll(track => track.Count > 1 && role switch
    {
        // A complex array of [f, H] has real frequencies in it.
        "response" => track.IsComplex && NamedRole(track) is not ("coherence" or "uncertainty")
            && (!track.IsReal || NamedRole(track) != "frequency"),
        _ => track.IsReal && (NamedRole(track) == role || NamedRole(track) is not ("coherence" or "uncertainty")
            && Fits(track, role) == true && (role != "magnitude" || Unit.Parse(track.Unit) == Unit.Decibel)),
    });
}
