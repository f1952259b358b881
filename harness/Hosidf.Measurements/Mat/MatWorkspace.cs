using System.Text.RegularExpressions;
using Hosidf.Measurements.Scanning;

namespace Hosidf.Measurements.Mat;

/// <summary>What the versions of MAT share: variables, objects, and structs that name the signals in them.</summary>
internal sealed partial class MatWorkspace(Scan scan)
{
    public const int LongestText = 200;

    private static readonly string[] NamingFields = ["Name", "Path", "Unit", "label"];

    private readonly HashSet<string> variables = [];
    private readonly Dictionary<string, string> texts = [];

    public Scan Scan => scan;

    /// <summary>The frd objects, each with its number among the objects of the file.</summary>
    public List<(string Group, string Leaf, long Id)> Responses { get; } = [];

    /// <summary>Starts a variable. MATLAB's load gives the last of several with one name.</summary>
    /// <returns>Whether this pass has any use for it.</returns>
    public bool Begin(string variable)
    {
        bool IsIn(string path) => path.StartsWith(variable, StringComparison.Ordinal)
            && path.AsSpan(variable.Length) is [] or ['.' or '(' or '{' or ' ', ..];
        if (!variables.Add(variable))
        {
            scan.Warn($"'{variable}' is saved more than once. The last is used, as in MATLAB.");
            scan.Remove(scan.Tracks.Where(track => IsIn(track.Key)));
            Responses.RemoveAll(response => IsIn(response.Group + response.Leaf));
        }

        return scan.Wanted?.Any(IsIn) ?? true;
    }

    /// <param name="read">Gives the text. It is only called for a field that could name a signal.</param>
    public void AddText(string group, string leaf, long[] dimensions, Func<string> read)
    {
        scan.Note($"'{group}{leaf}' holds text.");
        if (scan.Wanted is null && NamingFields.Contains(leaf) && dimensions is [1, > 0 and <= LongestText]
            && texts.Count < NamingFields.Length * Scan.MostChannels)
        {
            texts[group + leaf] = read().Trim();
        }
    }

    public void SkipSparse(string name) => scan.Lose($"'{name}' is skipped: it is sparse. Save full({name}).");

    public void SkipCrowded(string name) => scan.Lose(
        $"'{name}' is skipped: it has more than {MatArray.MostParts} elements, or lies too deep in others.");

    /// <summary>Whether Octave wrote the file. Its models have no delay, and their frequencies are in rad/s.</summary>
    public bool IsOctave { get; set; }

    /// <summary>An object is stored in a form that only MATLAB knows, so the user is told how to get arrays.</summary>
    public void SkipObject(string name, string className)
    {
        var export = className.Split('.')[^1] switch
        {
            "frd" when IsOctave =>
                $"Save the arrays of [response, w] = frdata({name}, 'vector'); frequency_hz = w/(2*pi)",
            "frd" => $"Save it alone with -v7, or save the arrays of {MatFrd.Export(name)}",
            "idfrd" or "genfrd" or "ufrd" => $"Save frd({name}) with -v7",
            "tf" or "zpk" or "ss" or "pid" or "idtf" or "idss" =>
                $"Type it in the loop file, with the coefficients of [num, den] = tfdata({name}, 'v')" + (IsOctave
                    ? ""
                    : $", times exp(-s*T) for its delay T = totaldelay({name}), which those leave out. "
                        + $"Of a discrete model, save absorbDelay(frd({name}, w)) with -v7"),
            "timeseries" => $"Save t_s = {name}.Time and {name}.Data",
            "table" => $"Export it with writetable({name}, 'run.csv')",
            "timetable" => $"Export it with writetimetable({name}, 'run.csv')",
            "iddata" => $"Save {name}.SamplingInstants, {name}.InputData and {name}.OutputData",
            "Dataset" or "SimulationOutput" => "Log in Simulink's format Structure with time, and save that struct",
            _ => "Save its numbers as plain arrays",
        };
        if (className == "string")
        {
            scan.Note($"'{name}' holds text.");
            return;
        }

        scan.Lose($"'{name}' is skipped: it is {(IsOctave ? "an Octave" : "a MATLAB")} {className} object. {export}.");
    }

    /// <summary>
    /// Names the signals of dSPACE ControlDesk, run.Y(i).Data with its time in run.X, and of Simulink's
    /// "Structure with time". Their paths in MATLAB still find them.
    /// </summary>
    public void NameSignals()
    {
        var byKey = scan.Tracks.ToDictionary(track => track.Key);
        List<(Track Track, string[] Names)> named = [];
        foreach (var track in scan.Tracks)
        {
            string? Beside(string field) => texts.GetValueOrDefault(track.Group + field) is [_, ..] text ? text : null;
            if (SignalPath().Match(track.Key) is not { Success: true, Groups: var parts })
            {
                continue;
            }

            var (run, isSimulink) = (parts["run"].Value, parts["array"].Value == "signals");
            track.Unit = Beside("Unit") ?? Label.Parse(Beside("Name") ?? Beside("label") ?? "").CertainUnit;
            if (parts["array"].Value == "X"
                && (byKey.ContainsKey($"{run}Y.Data") || byKey.ContainsKey($"{run}Y(1).Data")))
            {
                AsTime(track);
                continue;
            }

            track.Axis = isSimulink ? byKey.GetValueOrDefault($"{run}time") : DspaceTime(track, run, byKey);
            if (isSimulink && track.Axis is { } time)
            {
                time.Unit = "s";
            }

            if ((Beside("Name") ?? Beside("label")) is { } name)
            {
                var (leaf, path) = (name + parts["column"].Value, Beside("Path") is { } place ? $"{place}/" : "");
                named.Add((track, [leaf, path + leaf, run + leaf, run + path + leaf]));
            }
        }

        var uses = named.SelectMany(signal => signal.Names.Distinct()).Concat(byKey.Keys).CountBy(name => name)
            .ToDictionary();
        foreach (var (track, names) in named)
        {
            track.Rename(Array.Find(names, name => uses[name] == 1) ?? track.Key, names[0]);
        }
    }

    private static void AsTime(Track track)
    {
        if (track.Unit is null)
        {
            track.Doubts.Add($"'{track.Name}' states no unit. It is taken as the time in s, as dSPACE writes it.");
        }

        track.Unit ??= "s";
        track.IsTime = Unit.Parse(track.Unit) is { IsTime: true };
    }

    /// <summary>Each raster has its own time, which XIndex picks.</summary>
    private static Track? DspaceTime(Track track, string run, Dictionary<string, Track> byKey)
    {
        var index = byKey.GetValueOrDefault($"{track.Group}XIndex")?.First;
        Track[] fitting = [.. Enumerable.Range(1, MatArray.MostParts).Where(i => i == (index ?? i))
            .Select(i => byKey.GetValueOrDefault(FormattableString.Invariant($"{run}X({i}).Data")))
            .OfType<Track>().Where(time => index is not null || time.Count == track.Count)];
        return byKey.GetValueOrDefault($"{run}X.Data") ?? (fitting is [var only] ? only : null);
    }

    [GeneratedRegex(@"^(?<run>(.*\.)?)(?<array>\w+)(\([0-9]+\))?\.(Data|(?<=signals[^.]*\.)values)(?<column>\(.*\))?$")]
    private static partial Regex SignalPath();
}
