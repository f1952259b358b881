using Hosidf.Engine;
using static System.FormattableString;

namespace Hosidf.Analysis.Sweeps;

/// <summary>Gathers what a sweep has to say besides its numbers, so that each thing is said once.</summary>
public sealed class SweepRemarks
{
    private static readonly Warning Repeats = Warning.Of(
        "subharmonic", "The response is a subharmonic: it repeats only after several periods of the input.");

    private readonly OrderedDictionary<string, SweepRemark> warnings = [];
    private readonly OrderedDictionary<string, SweepRemark> gaps = [];
    private int count;

    /// <summary>One for each text, among them that of a subharmonic.</summary>
    public IReadOnlyList<SweepRemark> Warnings => warnings.Values;

    /// <summary>One for each status without an answer, since a reason may hold its own frequency's numbers.</summary>
    public IReadOnlyList<SweepRemark> Gaps => gaps.Values;

    public static SweepRemarks Of(IEnumerable<ResultPoint> points)
    {
        var remarks = new SweepRemarks();
        foreach (var point in points)
        {
            remarks.Add(point);
        }

        return remarks;
    }

    /// <summary>Takes the sweep's next point.</summary>
    public void Add(ResultPoint point)
    {
        count++;
        foreach (var warning in point.Status == ResultNames.Subharmonic ? [Repeats, .. point.Warnings] : point.Warnings)
        {
            Note(warnings, warning.Message, warning.Code, warning.Message, point);
        }

        if (!point.HasAnswer)
        {
            Note(gaps, point.Status, point.Status, point.Reason ?? "", point);
        }
    }

    private void Note(
        OrderedDictionary<string, SweepRemark> kind, string key, string code, string text, ResultPoint point)
    {
        if (!kind.TryGetValue(key, out var remark))
        {
            kind[key] = remark = new(code, text);
        }

        remark.Add(count, point.Frequency.Hertz, text);
    }
}

/// <summary>A warning, or a reason for having no answer, with the stretches of the sweep that it applies to.</summary>
/// <param name="code">That of the warning, or the status.</param>
/// <param name="text">That of the first point.</param>
public sealed class SweepRemark(string code, string text)
{
    /// <summary>Up to so many frequencies or stretches are named one by one.</summary>
    private const int MostNamed = 3;

    private readonly List<List<double>> stretches = [];
    private int last = -1;
    private bool isAlike = true;

    public string Code => code;

    public string Text => text;

    /// <summary>The text, with its frequency if it holds only at the first point.</summary>
    public string Explanation(Func<double, string> number) =>
        isAlike ? text : $"At {number(stretches[0][0])} Hz: {text}";

    /// <summary>Such as "at 5, 7 Hz" or "at 12 frequencies from 1 to 3 Hz and at 44 Hz".</summary>
    /// <param name="number">Writes a frequency in Hz, without the unit.</param>
    public string Where(Func<double, string> number)
    {
        double[] all = [.. stretches.SelectMany(stretch => stretch)];
        string Range(IReadOnlyList<double> hertz) => hertz.Count == 1
            ? $"at {number(hertz[0])} Hz"
            : $"from {number(hertz.Min())} to {number(hertz.Max())} Hz";
        return all.Length <= MostNamed ? $"at {string.Join(", ", all.Select(number))} Hz"
            : stretches.Count > MostNamed
                ? Invariant($"at {all.Length} frequencies in {stretches.Count} stretches {Range(all)}")
            : Invariant($"at {all.Length} frequencies{(stretches.Count > 1 ? "," : "")} ")
                + string.Join(" and ", stretches.Select(Range));
    }

    internal void Add(int position, double hertz, string words)
    {
        if (position > last + 1)
        {
            stretches.Add([]);
        }

        stretches[^1].Add(hertz);
        (last, isAlike) = (position, isAlike && words == text);
    }
}
