using System.Text.Json;
using Hosidf.Analysis.Plots;
using Hosidf.Analysis.Sweeps;
using Hosidf.Formats.Loops;
using Hosidf.Formats.Results;
using Hosidf.Library.Text;
using Hosidf.Plots;

namespace Hosidf.Library.Results;

/// <summary>
/// A sweep. A long one is solved while it is written, so that it takes little memory, and is kept only once its
/// <see cref="Value"/> is read.
/// </summary>
/// <param name="loaded">The loop.</param>
/// <param name="table">With points that are solved while they are read.</param>
/// <param name="harmonics">N_h.</param>
/// <param name="progress">Is told how many points have been written.</param>
/// <param name="cancellation">Stops the work that is left.</param>
internal sealed class SweepOutcome(
    LoadedLoop loaded, ResultTable table, int harmonics, Action<int> progress, CancellationToken cancellation)
    : StudyResult<ResultTable>(loaded, table)
{
    private ResultTable? kept;
    private SweepRemarks? remarks;
    private SensitivityPeak? peak;

    public override ResultTable Value => kept ??= base.Value.Solved();

    public override IReadOnlyList<Warning> Warnings =>
    [
        .. base.Value.Margins?.CodedWarnings ?? [],
        .. Remarks.Warnings.Select(one => Warning.Of(one.Code, $"{one.Where(TextTable.Plain)}: {one.Text}")),
        .. (peak ?? kept?.Peak)?.Warnings ?? [],
    ];

    public override IReadOnlyList<string> Errors => [.. ErrorsOf(Remarks)];

    public override Figure Figure => ResultFigures.Of(Pass());

    internal override IReadOnlyList<string> Notes => base.Value.Notes;

    private protected override bool ListsWarningsInPlace => true;

    private SweepRemarks Remarks => remarks ??= SweepRemarks.Of(Value.Points);

    public static IEnumerable<string> ErrorsOf(SweepRemarks remarks) => remarks.Gaps.Select(gap =>
        $"no answer {gap.Where(TextTable.Plain)} ({gap.Code}). {gap.Explanation(TextTable.Plain)}");

    public override string ToString() => Text(everyCrossover: false);

    public string Text(bool everyCrossover) => SweepText.Of(Pass(), everyCrossover);

    internal override Dictionary<string, Action<Stream>> Formats(string path) => new()
    {
        [".csv"] = stream => ResultCsv.Write(stream, Pass()),
        [".json"] = WriteJson,
        [".mat"] = stream => ResultMat.Write(stream, Pass()),
        [".svg"] = WriteSvg,
    };

    private protected override void WriteMembers(Utf8JsonWriter json) => ResultJson.Write(json, Pass());

    /// <summary>The table for one reading of all its numbers.</summary>
    public ResultTable Pass()
    {
        var source = kept ?? base.Value;
        return source with
        {
            Points = Watched(Sweep.Evaluated(source.Points, harmonics, cancellation)),
            FindPeak = source.FindPeak is { } find ? known => peak = find(known) : null,
        };
    }

    /// <summary>Gathers the remarks as the points pass, so that these need not be solved again for them.</summary>
    private IEnumerable<ResultPoint> Watched(IEnumerable<ResultPoint> points)
    {
        var gathered = new SweepRemarks();
        foreach (var (index, point) in points.Index())
        {
            gathered.Add(point);
            progress(index + 1);
            yield return point;
        }

        remarks = gathered;
    }
}
