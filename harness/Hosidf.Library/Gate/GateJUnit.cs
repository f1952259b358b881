using System.Text;
using System.Xml;
using System.Xml.Linq;
using Hosidf.Verification;

namespace Hosidf.Library.Gating;

/// <summary>
/// The result of the gate as JUnit XML: a suite for each subject and a case for each check. A check that could not
/// run is an error, and one that does not apply is skipped. Each shard's names say which it is, so that a CI
/// server that merges the files cannot put one shard's pass in place of another's failure.
/// </summary>
internal static class GateJUnit
{
    public static void Write(Stream stream, GateResult result)
    {
        var checks = result.Verdict == Verdict.CouldNotRun && result.Count(Verdict.CouldNotRun) == 0
            ? [.. result.Checks, NothingChecked(result)]
            : result.Checks;
        Write(stream, "hosidf verify", result.Part.Length == 0 ? "" : $" ({result.Part})", checks);
    }

    public static void Write(Stream stream, string command, string part, IReadOnlyList<CheckResult> checks)
    {
        var suites = checks.GroupBy(check => check.Subject).Select(suite => new XElement(
            "testsuite", Counts(suite.Key + part, [.. suite]), suite.Select(check => Case(check, part))));
        var settings = new XmlWriterSettings { Indent = true, Encoding = new UTF8Encoding(false), NewLineChars = "\n" };
        using (var xml = XmlWriter.Create(stream, settings))
        {
            new XElement("testsuites", Counts(command + part, checks), suites).Save(xml);
        }

        stream.WriteByte((byte)'\n');
    }

    /// <summary>A reader of JUnit files would show a run of skipped cases as green.</summary>
    private static CheckResult NothingChecked(GateResult result) =>
        new("gate", "gate", "hosidf verify", Verdict.CouldNotRun, 0, [], [], result.Summary, [], [], 0);

    private static XAttribute[] Counts(string name, IReadOnlyList<CheckResult> checks) =>
    [
        new("name", Legal(name)),
        new("tests", checks.Count),
        new("failures", checks.Count(check => check.Verdict == Verdict.Failed)),
        new("errors", checks.Count(check => check.Verdict == Verdict.CouldNotRun)),
        new("skipped", checks.Count(check => check.Verdict == Verdict.DoesNotApply)),
        Time(checks.Sum(check => check.Seconds)),
    ];

    private static XAttribute Time(double seconds) => new("time", FormattableString.Invariant($"{seconds:F3}"));

    /// <summary>Jenkins takes what stands before a dot for a package, and would show stage.toml as "toml".</summary>
    private static string ClassName(string subject) => Legal(subject).Replace('.', '_');

    private static XElement Case(CheckResult check, string part) => new(
        "testcase",
        new XAttribute("classname", ClassName(check.Subject)),
        new XAttribute("name", Legal(check.Name + part)),
        Time(check.Seconds),
        check.Verdict switch
        {
            Verdict.Passed => null,
            Verdict.Failed => Outcome("failure", check),
            Verdict.CouldNotRun => Outcome("error", check),
            _ => Outcome("skipped", check),
        },
        check.Measures.Length == 0 ? null : new XElement("system-out", Lines(check.Measures.Select(Line))));

    private static XElement Outcome(string element, CheckResult check) => new(
        element,
        new XAttribute("message", Legal(check.Findings.FirstOrDefault()?.Message ?? check.Reason)),
        Lines(check.Findings.SelectMany(Details)));

    private static IEnumerable<string> Details(Finding finding) =>
        [finding.Message, .. finding.Reproduce.Select(command => $"  {command}")];

    private static string Line(Measure measure) => FormattableString.Invariant($"{measure.Name}: {measure.Error:g3}")
        + (measure.Tolerance is { } limit ? FormattableString.Invariant($" (tolerance {limit:g3})") : "");

    private static string Lines(IEnumerable<string> lines) => string.Join('\n', lines.Select(Legal));

    /// <summary>A file's name may hold characters that XML cannot, even when escaped.</summary>
    private static string Legal(string text) => string.Concat(text.EnumerateRunes().Select(letter =>
        Rune.IsControl(letter) || letter.Value is 0xFFFE or 0xFFFF ? " " : letter.ToString()));
}
