using Hosidf.Formats.Golden;
using Hosidf.Verification;
using Hosidf.Verification.Golden;
using static Hosidf.Library.Text.TextTable;

namespace Hosidf.Cli.Golden;

/// <summary>New traces against the old ones.</summary>
internal static class ReviewText
{
    public static void Show(Invocation call, TraceReview review)
    {
        foreach (var warning in review.Warnings.Concat(review.Refusals.Select(cause => $"skipped: {cause}")))
        {
            call.Terminal.Warn(warning);
        }

        call.Terminal.Out.Write(Text(review));
    }

    /// <summary>The last line, given the folder's set after storing, or null if nothing was accepted.</summary>
    public static string Outcome(TraceReview review, TraceSet? stored) =>
        review.Changed.Length == 0 ? $"Nothing to store: {review.Set.Folder} is up to date."
        : stored is not null ? $"Stored {Plain(review.Changed.Length)} in {stored.Folder}. It has {stored.Census}"
        : $"Nothing is stored. Add --accept to store {Plain(review.Changed.Length)} in {review.Set.Folder}.";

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
