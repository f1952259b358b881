using Hosidf.Formats.Golden;
using Hosidf.Formats.Loops;
using Hosidf.Library.Text;
using Hosidf.Verification;
using Hosidf.Verification.Golden;
using static Hosidf.Library.Text.TextTable;

namespace Hosidf.Library.Gating;

/// <summary>New traces against the old ones.</summary>
/// <param name="review">Both.</param>
/// <param name="stored">The folder's set after storing, or null if nothing was accepted.</param>
internal sealed class RecordOutcome(TraceReview review, TraceSet? stored) : StudyResult(null)
{
    public override IReadOnlyList<Warning> Warnings =>
    [
        .. review.Warnings.Select(LoopFile.OfMeasurementFile),
        .. review.Refusals.Select(cause => Warning.Of("recording-skipped", $"skipped: {cause}")),
    ];

    /// <summary>Stores the new traces if they are accepted.</summary>
    /// <exception cref="UsageException">A recording is missing or unfit, and the others may not go alone.</exception>
    public static RecordOutcome Of(TraceReview review, bool isAccepted, bool skipsRefused)
    {
        var others = review.Comparisons.Length;
        var advice = others == 0 ? "" : $" --skip-refused takes the other {Plain(others)}.";
        return review.Refusals.Length > 0 && (others == 0 || !skipsRefused)
            ? throw new UsageException($"{string.Join('\n', review.Refusals)}\nNo trace is changed.{advice}")
            : new(review, isAccepted ? review.Accept() : null);
    }

    public override void WriteJson(Stream stream) =>
        GateJson.Write(stream, new(review.Comparisons.Select(one => one.Check)));

    public override string ToString() => Text(review) + (
        review.Changed.Length == 0 ? $"Nothing to store: {review.Set.Folder} is up to date.\n"
        : stored is not null ? $"Stored {Plain(review.Changed.Length)} in {stored.Folder}. It has {stored.Census}\n"
        : $"Nothing is stored. Add --accept to store {Plain(review.Changed.Length)} in {review.Set.Folder}.\n");

    private static string Text(TraceReview review)
    {
        var table = new TextTable("trace", "old", "new", "check", "signal", "old |H1|", "new |H1|", "change (%)")
        {
            TextColumns = 5,
        };
        foreach (var (trace, check) in review.Comparisons.Select(one => (one.Trace, one.Check)))
        {
            var (old, (key, signal)) = (review.Set.Find(trace.Name), trace.Signals.First());
            var before = old?.Signals.GetValueOrDefault(key)?.Harmonics[0];
            var after = signal.Harmonics[0];
            table.Add(
                trace.Name,
                old is null ? "none" : Origin(old),
                Origin(trace),
                GateResult.NameOf(check.Verdict).Replace('-', ' '),
                key,
                before is { } size ? Number(size.Magnitude) : "",
                Number(after.Magnitude),
                before is { } was ? Fixed(100 * (after - was).Magnitude / was.Magnitude, 2) : "");
        }

        var findings = review.Comparisons.SelectMany(one => one.Check.Findings.Take(1).Select(first => first.Message))
            .Concat(review.Comparisons.SelectMany(one => one.Notes).Distinct())
            .Select(message => $"{Printable(message)}\n\n");
        return $"{table}\n{string.Concat(findings)}";
    }

    private static string Origin(GoldenTrace trace) =>
        $"{GoldenTrace.NameOf(trace.Origin.Provenance)} {TraceList.Day(trace)}";
}
