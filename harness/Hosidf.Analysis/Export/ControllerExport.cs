using System.Diagnostics.CodeAnalysis;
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

    /// <summary>A function block in the Structured Text of IEC 61131-3.</summary>
    St,
}

/// <summary>The numbers that exported code computes with.</summary>
[SuppressMessage("Naming", "CA1720", Justification = "These are the words of the command line.")]
public enum ExportPrecision
{
    /// <summary>64 bits.</summary>
    Double,

    /// <summary>32 bits, with no promotion to 64.</summary>
    Single,
}

/// <summary>How a controller is written as code.</summary>
public sealed record ExportOptions
{
    /// <summary>The numbers that it computes with.</summary>
    public ExportPrecision Precision { get; init; }

    /// <summary>Whether C is a file to compile on its own, and not a header.</summary>
    public bool IsSource { get; init; }
}

/// <summary>A sampled loop's controller as a file, with the very coefficients that the engine analyses.</summary>
/// <param name="FileName">The name to save it under. MATLAB needs this one.</param>
/// <param name="Text">The file.</param>
public sealed partial record ControllerExport(string FileName, string Text)
{
    /// <summary>Rounding that changes the force by this share gets a warning.</summary>
    private const double Noticeable = 0.01;

    /// <summary>MATLAB's keywords, and the functions and variables that the exported function uses.</summary>
    private static readonly string[] Reserved =
        ("break case catch classdef continue do else elseif end endfor endfunction endif endwhile for function global "
        + "if otherwise parfor persistent return spmd switch try until while isempty zeros struct single "
        + "double true false state fault reference measurement feedforward r_in y_in f_in nargin e m u v w z")
        .Split(' ');

    /// <summary>For single precision, a sentence on how far the force is from the exact one.</summary>
    public string? Rounding { get; private init; }

    /// <summary>Whether the loop diverges, or the rounding matters.</summary>
    public IReadOnlyList<Warning> Warnings { get; private init; } = [];

    /// <summary>A CSV of errors and feedforwards from rest, with the forces that the code must give.</summary>
    public Lazy<string> Vectors { get; private init; } = new("");

    public static string ExtensionOf(ExportTarget target) => target switch
    {
        ExportTarget.C => ".h",
        ExportTarget.Matlab => ".m",
        ExportTarget.St => ".st",
        _ => ".json",
    };

    /// <param name="loaded">A loop with <c>[sampling]</c>.</param>
    /// <param name="target">The language.</param>
    /// <param name="name">What the function and its state are called after, or null for the loop file's name.</param>
    /// <param name="options">The precision and the like, or null for double precision.</param>
    /// <exception cref="InputException">The loop is not sampled.</exception>
    /// <exception cref="UsageException">The name is no identifier, or a block cannot be sampled.</exception>
    public static ControllerExport Of(
        LoadedLoop loaded, ExportTarget target, string? name = null, ExportOptions? options = null)
    {
        if (loaded.Loop.Sampling is null)
        {
            throw new InputException(
                loaded.Source,
                "The loop has no sample rate, so there is no digital controller to export. Add a table [sampling] "
                + "with a line such as rate_hz = 10000.");
        }

        (name, options) = (name ?? NameFrom(loaded.Id, target), options ?? new());
        if (!IsName(name, target))
        {
            throw new UsageException(
                $"{Spelling.Quote(name)} cannot name the controller. A name is a letter and up to 49 more letters, "
                + $"digits or underscores, and no word that the code uses itself. Try {NameFrom(name, target)}.");
        }

        var isSingle = options.Precision == ExportPrecision.Single;
        if (target == ExportTarget.Json && isSingle)
        {
            throw new UsageException("The coefficients in JSON are the exact ones. Single precision is for code.");
        }

        var controller = UsageException.Guard(() => SampledController.Of(loaded.Loop));
        var program = ControllerCode.Of(loaded.Loop, loaded.Hardware);
        var stability = Stability.Check(loaded.Loop);
        var (share, hertz) = isSingle ? ProgramTrials.Rounding(loaded) : default;
        var rounding = isSingle
            ? FormattableString.Invariant($"In single precision the force differs from the exact one by up to ")
                + FormattableString.Invariant($"{100 * share:G2}% RMS, for a sine at {hertz:G3} Hz.")
            : null;
        ProgramText? code = target switch
        {
            ExportTarget.C => new CText(name, program, options),
            ExportTarget.Matlab => new MatlabFunction(name, program, options, loaded.Hardware.Saturation is not null),
            ExportTarget.St => new StructuredText(name, program, options),
            _ => null,
        };
        return new(
            name + (target == ExportTarget.C && options.IsSource ? ".c" : ExtensionOf(target)),
            code?.Write(Preamble(loaded, $"{stability.Summary} {rounding}")) ?? Json(loaded, controller, name))
        {
            Rounding = rounding,
            Vectors = new(() => ProgramTrials.Vectors(loaded, program, options.Precision)),
            Warnings =
            [
                .. StabilityWarning(stability),
                .. share > Noticeable
                    ? [Warning.Of("single-precision", $"{rounding} Use double precision, or a lower rate.")]
                    : Array.Empty<Warning>(),
            ],
        };
    }

    /// <summary>The nearest valid name, such as <c>cglp_pid</c> for <c>cglp-pid</c>.</summary>
    public static string NameFrom(string text, ExportTarget target = ExportTarget.C)
    {
        var name = string.Concat(text.Take(39).Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'));
        string Tidy(string plain) => target == ExportTarget.St
            ? string.Join('_', plain.Split('_', StringSplitOptions.RemoveEmptyEntries))
            : plain;
        return IsName(Tidy(name), target) ? Tidy(name) : Tidy($"controller_{name}");
    }

    private static bool IsName(string name, ExportTarget target) => Identifier().IsMatch(name)
        && !Reserved.Contains(name) && (target != ExportTarget.St || StructuredText.IsName(name));

    [GeneratedRegex(@"\A[A-Za-z][A-Za-z0-9_]{0,49}\z")]
    private static partial Regex Identifier();

    [GeneratedRegex(@"\S.{0,109}(?=\s|$)|\S+")]
    private static partial Regex Line();

    private static Warning[] StabilityWarning(StabilityReport report) =>
        report.BaseLinear is { Verdict: StabilityVerdict.Unstable } unstable
            ? [Warning.Of("base-linear-unstable", $"The base-linear loop is unstable. {unstable.Reason}")]
            : report.Conclusion == StabilityConclusion.Diverges ? [Warning.Of("loop-diverges", report.Summary)] : [];

    private static string[] Preamble(LoadedLoop loaded, string findings)
    {
        // Only what can neither end a comment nor continue it on the next line is kept of a text.
        static string Safe(IEnumerable<char> text, string allowed) => string.Concat(
            text.Select(letter => char.IsLetterOrDigit(letter) || allowed.Contains(letter) ? letter : '_'));

        var sampling = loaded.Loop.Sampling!;
        var latency = loaded.Loop.Plant.HasMeasurement
            ? "the latency that the measured plant holds"
            : FormattableString.Invariant($"{sampling.LatencySeconds} s of latency");
        var element = loaded.Loop.Reset.Higs is not null ? "as a HIGS"
            : sampling.Element == ElementRule.Tustin ? "by Tustin's transform" : "with its input held";
        return
        [
            $"The controller of the loop \"{Safe(loaded.Name.Take(60), " -+=.,:;()")}\", written by hosidf export.",
            FormattableString.Invariant($"Call it at {sampling.Rate.Hertz} Hz. It was analysed with {latency}."),
            $"The reset element advances {element}. " + (loaded.Hardware.Saturation is var (low, high)
                ? FormattableString.Invariant($"The output is limited to [{low}, {high}], ")
                    + (loaded.Hardware.AntiWindup ? "with anti-windup." : "without anti-windup.")
                : "The output is not limited."),
            .. Line().Matches(Safe($"Verdict: {findings}", " -+=.,:;()[]%'<>")).Select(line => line.Value),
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
            json.WriteString(
                "rule", element.Law is HigsLaw ? "higs" : sampling.Element == ElementRule.Tustin ? "tustin" : "zoh");
            json.List("transition", element.Transition, Numbers);
            json.List("inputNow", element.InputNow, json.Value);
            json.List("inputBefore", element.InputBefore, json.Value);
            json.List("c", element.OutputRow, json.Value);
            json.Number("d", element.Continuous.D);
            json.List("gamma", element.Continuous.Gamma, json.Value);
            if (element.Continuous is { DeadBand: > 0 } or { DwellSeconds: > 0 })
            {
                json.Number("deadBand", element.Continuous.DeadBand);
                json.Number("dwellSamples", element.Law.Dwell);
            }

            if (element.Law is HigsLaw law)
            {
                json.WriteStartObject("higs");
                json.Number("factor", law.Leak);
                json.Number("gain", element.Continuous.Higs!.Gain);
                json.WriteEndObject();
            }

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
