using System.Globalization;
using System.Runtime.CompilerServices;
using Hosidf.Formats.Golden;
using Hosidf.Reports.Publishing;
using VerifyTests;
using VerifyXunit;

namespace Hosidf.Reports.Tests;

/// <summary>
/// The files in reports/ are Verify's snapshots of the bundled report. What differs is written to reports.received/,
/// and docs/reports.md says how to accept it.
/// </summary>
public sealed class SnapshotTests : IDisposable
{
    private const string Name = "reports";

    /// <summary>Verify finds its snapshots by this ending, so the folder has a second name during the test.</summary>
    private readonly string verified = Checkout.PathOf($"{Name}.verified");

    [ModuleInitializer]
    internal static void WriteTheBytesOfTheTool() => VerifierSettings.UseUtf8NoBom();

    [Fact]
    public Task The_committed_report_is_what_the_code_gives_where_a_comma_is_the_decimal_mark()
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NegativeSign) = (",", "−");
        CultureInfo.CurrentCulture = culture;

        var report = Report.OfBundled(TraceSet.Bundled, new());

        Assert.StartsWith("PASSED", report.Verdict);
        LinkSnapshots();
        var files = report.Files.Select(file =>
            new Target(Path.GetExtension(file.Name)[1..], file.Text, Path.GetFileNameWithoutExtension(file.Name)));
        return Verifier.Verify(files)
            .UseDirectory(Checkout.PathOf("."))
            .UseFileName(Name)
            .UseUniqueDirectory()
            .UseSplitModeForUniqueDirectory()
            .DisableDiff();
    }

    /// <summary>Deleting a link leaves the folder behind it alone.</summary>
    public void Dispose()
    {
        if (Directory.Exists(verified))
        {
            Directory.Delete(verified, recursive: true);
        }
    }

    /// <summary>Windows lets few accounts make a link, so there it is a copy.</summary>
    private void LinkSnapshots()
    {
        Dispose();
        if (!OperatingSystem.IsWindows())
        {
            Directory.CreateSymbolicLink(verified, Name);
            return;
        }

        Directory.CreateDirectory(verified);
        foreach (var path in Directory.GetFiles(Checkout.PathOf(Name)))
        {
            File.Copy(path, Path.Combine(verified, Path.GetFileName(path)));
        }
    }
}
