using Hosidf.Analysis;
using Hosidf.Analysis.Sweeps;
using Hosidf.App.Designs;
using Hosidf.Engine;
using Hosidf.Formats.Loops;

namespace Hosidf.App.Views;

/// <summary>A request's loop and sweep, evaluated and within the limits.</summary>
/// <param name="Harmonics">N_h.</param>
internal sealed record Setup(Study Study, IReadOnlyList<Frequency> Grid, int Harmonics, CancellationToken Cancellation)
{
    /// <summary>Sends the page an answer that a better one will follow, if the page has asked for such.</summary>
    public Action<object> SendEarly { get; init; } = _ => { };

    public LoadedLoop Loaded => Study.Loaded;

    public Margins Margins => Study.Margins;

    public ResetLoop Loop => Loaded.Loop;

    public bool HasResets => Loop.Reset.Gamma.Any(gamma => gamma != 1);

    public Axis FrequencyAxis => Axis.Hertz.Over(Grid[0].Hertz, Grid[^1].Hertz);

    /// <exception cref="FieldException">A field is wrong.</exception>
    public static Setup Of(DesignRequest request, RecentLoops loops, CancellationToken cancellation)
    {
        var study = loops.Of(request.Design);
        var points = FieldText.Count("points", request.Points, 2, Limits.Frequencies, "frequencies");
        var harmonics = FieldText.Count("harmonics", request.Harmonics, 1, Limits.Harmonics, "harmonics");
        try
        {
            Sweep.Require(points, harmonics);
        }
        catch (UsageException error)
        {
            throw new FieldException("harmonics", error.Message);
        }

        var band = request.Band is [> 0 and var from, var to] && to > from
            ? new(Frequency.FromHertz(from), Frequency.FromHertz(to))
            : study.Loaded.Band;
        return new(study, band.Grid(points), harmonics, cancellation);
    }
}
