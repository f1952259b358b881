using System.Text;
using System.Text.RegularExpressions;
using Hosidf.Engine;
using Hosidf.Formats.Loops;
using Hosidf.Formats.Results;
using Hosidf.Measurements.Files;

namespace Hosidf.Analysis.Export;

/// <summary>What a controller is written as.</summary>
public enum ExportTarget
{
    /// <summary>One C99 header.</summary>
    C,

    /// <summary>A MATLAB function, for a MATLAB Function block of Simulink.</summary>
    Matlab,

    /// <summary>The coefficients alone.</summary>
    Json,
}

/// <summary>A sampled loop's controller as a file, with the very coefficients that the engine analyses.</summary>
/// <param name="FileName">The name to save it under. MATLAB needs this one.</param>
/// <param name="Text">The file.</param>
public sealed partial record ControllerExport(string FileName, string Text)
{
    /// <summary>MATLAB's keywords, and the functions and variables that the exported function uses.</summary>
    private static readonly string[] Reserved =
        ("break case catch classdef continue do else elseif end endfor endfunction endif endwhile for function global "
        + "if otherwise parfor persistent return spmd switch try until while isempty zeros mod struct "
        + "state reference measurement feedforward nargin e m u v w z").Split(' ');

    public static string ExtensionOf(ExportTarget target) => target switch
    {
        ExportTarget.C => ".h",
        ExportTarget.Matlab => ".m",
        _ => ".json",
    };

    /// <param name="loaded">A loop with <c>[sampling]</c>.</param>
    /// <param name="target">The language.</param>
    /// <param name="name">What the function and its state are called after, or null for the loop file's name.</param>
    /// <exception cref="InputException">The loop is not sampled.</exception>
    /// <exception cref="UsageException">The name is no identifier, or a block cannot be sampled.</exception>
    public static ControllerExport Of(LoadedLoop loaded, ExportTarget target, string? name = null)
    {
        if (loaded.Loop.Sampling is null)
        {
            throw new InputException(
                loaded.Source,
                "The loop has no sample rate, so there is no digital controller to export. Add a table [sampling] "
                + "with a line such as rate_hz = 10000.");
        }

        name ??= NameFrom(loaded.Id);
        if (!IsName(name))
        {
            throw new UsageException(
                $"{Spelling.Quote(name)} cannot name the controller. A name is a letter and up to 49 more letters, "
                + "digits or underscores, and no word that the code uses itself.");
        }

        var controller = UsageException.Guard(() => SampledController.Of(loaded.Loop));
        var preamble = Preamble(loaded, controller.Sampling);
        return new(name + ExtensionOf(target), target switch
        {
            ExportTarget.C => new CHeader(name).Write(loaded.Loop, loaded.Hardware, preamble),
            ExportTarget.Matlab => new MatlabFunction(name).Write(loaded.Loop, loaded.Hardware, preamble),
            _ => Json(loaded, controller, name),
        });
    }

    /// <summary>The nearest valid name, such as <c>cglp_pid</c> for <c>cglp-pid</c>.</summary>
    public static string NameFrom(string text)
    {
        var name = string.Concat(text.Take(39).Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'));
        return IsName(name) ? name : $"controller_{name}";
    }

    private static bool IsName(string name) => Identifier().IsMatch(name) && !Reserved.Contains(name);

    [GeneratedRegex(@"\A[A-Za-z][A-Za-z0-9_]{0,49}\z")]
    private static partial Regex Identifier();

    private static string[] Preamble(LoadedLoop loaded, Sampling sampling)
    {
        // Only what can neither end a comment nor continue it on the next line is kept of the loop's name.
        var name = string.Concat(loaded.Name.Take(60).Select(letter =>
            char.IsLetterOrDigit(letter) || " -+=.,:;()".Contains(letter) ? letter : '_'));
        var latency = loaded.Loop.Plant.HasMeasurement
            ? "the latency that the measured plant holds"
            : FormattableString.Invariant($"{sampling.LatencySeconds} s of latency");
        var element = sampling.Element == ElementRule.Tustin ? "by Tustin's transform" : "with its input held";
        return
        [
            $"The controller of the loop \"{name}\", written by hosidf export.",
            FormattableString.Invariant($"Call it at {sampling.Rate.Hertz} Hz. It was analysed with {latency}."),
            $"The reset element advances {element}. " + (loaded.Hardware.Saturation is var (low, high)
                ? FormattableString.Invariant($"The output is limited to [{low}, {high}], ")
                    + (loaded.Hardware.AntiWindup ? "with anti-windup." : "without anti-windup.")
                : "The output is not limited."),
        ];
    }

    private static string Json(LoadedLoop loaded, SampledController controller, string name)
    {
        using var stream = new MemoryStream();
        JsonText.Write(stream, loaded.Name, json =>
        {
            var (sampling, element) = (controller.Sampling, controller.Element);
            void Numbers(IEnumerable<double> row)
            {
                json.WriteStartArray();
                row.ToList().ForEach(json.Value);
                json.WriteEndArray();
            }

            json.WriteString("name", name);
            json.Number("rateHz", sampling.Rate.Hertz);
            json.Number("latency", sampling.LatencySeconds);
            json.WriteStartObject("element");
            json.WriteString("rule", sampling.Element == ElementRule.Tustin ? "tustin" : "zoh");
            json.List("transition", element.Transition, Numbers);
            json.List("inputNow", element.InputNow, json.Value);
            json.List("inputBefore", element.InputBefore, json.Value);
            json.List("c", element.Continuous.C, json.Value);
            json.Number("d", element.Continuous.D);
            json.List("gamma", element.Continuous.Gamma, json.Value);
            json.WriteEndObject();
            if (loaded.Hardware.Saturation is var (low, high))
            {
                json.List("saturation", [low, high], json.Value);
                var schemes = AntiWindup.Of(loaded.Loop, controller, loaded.Hardware);
                var blocks = schemes.Zip(["c1", "element", "c2", "c3"]).Where(x => x.First is not null);
                json.Objects("antiWindup", blocks, x =>
                {
                    json.WriteString("block", x.Second);
                    json.Number("direction", x.First!.Direction);
                    json.List("gains", x.First.Gains, json.Value);
                });
            }

            foreach (var (key, filter) in ControllerCode.Filters(controller))
            {
                json.WriteStartObject(key);
                json.List("sos", filter.Sections, s => Numbers([s.B0, s.B1, s.B2, 1, s.A1, s.A2]));
                json.WriteNumber("delaySamples", filter.DelaySamples);
                json.WriteEndObject();
            }
        });
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
