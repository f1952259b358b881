using System.Numerics;
using Hosidf.Measurements.Files;
using Hosidf.Measurements.Scanning;
using static System.FormattableString;

namespace Hosidf.Measurements.Mat;

/// <summary>
/// Turns an frd object into channels: its frequencies in Hz, and the response from each input to each output, with its
/// delays in it. They are named as MATLAB indexes them: G(2,1) is from input 1 to output 2.
/// </summary>
internal static class MatFrd
{
    private static readonly Dictionary<string, double> TimeUnits = new()
    {
        ["nanoseconds"] = 1e-9,
        ["microseconds"] = 1e-6,
        ["milliseconds"] = 1e-3,
        ["seconds"] = 1,
        ["minutes"] = 60,
        ["hours"] = 3600,
    };

    public static IReadOnlyDictionary<string, string[]> Properties { get; } = new Dictionary<string, string[]>
    {
        ["frd"] = ["Data_", "TimeUnit_", "InputUnit_", "OutputUnit_"],
        ["frddata"] = ["Frequency", "Response", "FreqUnits", "Delay", "Ts"],
    };

    public static void Add(MatObjects? objects, long id, string group, string leaf, Scan scan)
    {
        InputException Unread(string cause) =>
            scan.Error($"It is an frd object {cause}. Save the arrays of {Export(group + leaf)}.");
        if (objects?[id, "Data_"] is not { } reference)
        {
            throw Unread("whose contents are missing or in a form that is not known");
        }

        var data = MatObjects.IdIn(reference.Real) ?? throw Unread("with an array of models");
        if (objects[data, "Frequency"]?.Real is not { } stored || objects[data, "Response"] is not { } response
            || response.Dimensions is not [var outputs, var inputs, ..] || outputs * inputs > MatArray.MostParts
            || response.Real.Count != outputs * inputs * stored.Count)
        {
            throw Unread("without one response at each frequency");
        }

        // The frequencies are stored in radians per time unit, whichever unit the object shows them in. Only releases
        // that had no time unit kept the one shown, in FreqUnits.
        var timeUnit = objects[id, "TimeUnit_"]?.Text ?? "seconds";
        var seconds = TimeUnits.TryGetValue(timeUnit, out var known) ? known : throw Unread($"in {timeUnit}");
        var toHertz = objects[data, "FreqUnits"]?.Text is { } oldUnit
            ? Unit.Parse(oldUnit)?.Hertz ?? throw Unread($"in {oldUnit}")
            : 1 / (Math.Tau * seconds);
        var axis = scan.Add($"{group}{leaf}.", "Frequency");
        axis.Unit = "Hz";
        stored.ForEach(frequency => axis.Add(frequency * toHertz));

        // A sampled model counts its delays in samples.
        var delayUnit = seconds * (objects[data, "Ts"]?.Real is [not 0 and var step] ? Math.Abs(step) : 1);
        double Delay(string place, long index) => delayUnit
            * (objects[data, "Delay"]?.Parts.Find(part => part.Name == place).Value?.Real switch
            {
                null => 0,
                [var all] => all,
                var each => index < each.Count ? each[(int)index] : throw Unread("whose delays do not fit it"),
            });
        for (var entry = 0L; entry < outputs * inputs; entry++)
        {
            var (input, output) = Math.DivRem(entry, outputs);
            var track = scan.Add(group, Invariant($"{leaf}({output + 1},{input + 1})"));
            if (outputs * inputs == 1)
            {
                track.Rename(group + leaf, leaf);
            }

            track.Axis = axis;
            track.Unit = Ratio(objects[id, "OutputUnit_"], output, objects[id, "InputUnit_"], input);
            var delay = Delay("Input", input) + Delay("Output", output) + Delay("IO", entry);
            for (var i = 0; i < stored.Count; i++)
            {
                var at = (int)(entry + (i * outputs * inputs));
                var value = new Complex(response.Real[at], response.Imaginary?[at] ?? 0)
                    * Complex.FromPolarCoordinates(1, -Math.Tau * stored[i] * toHertz * delay);
                track.Add(value.Real, value.Imaginary);
            }
        }
    }

    /// <summary>An frd keeps its delay apart from its values until absorbDelay joins them.</summary>
    public static string Export(string name) =>
        $"[response, frequency_hz] = frdata(chgFreqUnit(absorbDelay({name}), 'Hz'))";

    private static string? Ratio(MatValue? outputUnits, long output, MatValue? inputUnits, long input)
    {
        static string? Of(MatValue? units, long index) =>
            units?.Parts.ElementAtOrDefault((int)index).Value?.Text is [_, ..] text ? text : null;
        var (top, bottom) = (Of(outputUnits, output), Of(inputUnits, input));
        return bottom is null ? top : $"{top ?? "1"}/{bottom}";
    }
}
