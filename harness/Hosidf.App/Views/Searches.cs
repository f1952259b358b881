using System.Collections.Concurrent;
using Hosidf.Analysis.Tuning;
using Hosidf.App.Designs;
using Hosidf.App.Text;
using Hosidf.Engine;
using Hosidf.Library.Results;

namespace Hosidf.App.Views;

/// <summary>The tunings under way. A page stops its own by a second request, and gets the best so far.</summary>
internal sealed class Searches
{
    private readonly ConcurrentDictionary<string, CancellationTokenSource> stops = [];

    /// <exception cref="FieldException">A field of the tuning is wrong.</exception>
    public SearchView Run(Setup setup, TuneRequest request)
    {
        if (request.Design.Tune.Vary.Count == 0)
        {
            throw new FieldException("tune.vary", "Tick what the search may change.");
        }

        LimitsView.RequireNoFiles(setup, [request.Design.Tune.Goal, .. request.Design.Tune.Limits]);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(setup.Cancellation, StopOf(request.Id).Token);
        try
        {
            var options = new TuningOptions
            {
                Effort = request.Effort,
                Progress = progress => setup.SendEarly(SearchView.Of(progress)),
            };
            var tuned = Evaluation.AtFields(() => (TuningOutcome)setup.Study.Tune(options, stop.Token)).Tuned;
            return SearchView.Of(request.Design, tuned);
        }
        catch (OperationCanceledException) when (!setup.Cancellation.IsCancellationRequested)
        {
            return new(1, "", ["The search was stopped before it had tried a design."], null);
        }
        finally
        {
            stops.TryRemove(request.Id, out _);
        }
    }

    /// <summary>It also counts if it overtakes the request that starts the search.</summary>
    public void Stop(string id) => StopOf(id).Cancel();

    private CancellationTokenSource StopOf(string id) => stops.GetOrAdd(id, _ => new());
}

/// <summary>How far a tuning has come, or what it found.</summary>
/// <param name="Findings">Null until the search ends.</param>
/// <param name="Design">With the tuned numbers. Null unless they keep every limit.</param>
internal sealed record SearchView(double Fraction, string Stage, IReadOnlyList<string>? Findings, Design? Design)
{
    /// <summary>The best linear controller under the same limits, if one was found.</summary>
    public Design? Rival { get; init; }

    public static SearchView Of(TuningProgress progress) => new(
        progress.Fraction,
        $"{char.ToUpperInvariant(progress.Stage[0])}{progress.Stage[1..]}: "
            + (progress.Goal is { } goal ? $"best so far {Display.Number(goal)}" : "nothing keeps the limits yet"),
        null,
        null);

    public static SearchView Of(Design start, TunedLoop tuned)
    {
        if (!tuned.IsFeasible)
        {
            return new(1, "", [.. tuned.Conclusions, "The design is unchanged."], null);
        }

        var found = tuned.Document.ToDesign();
        var expressions = found.Parameters.ToDictionary(parameter => parameter.Name, parameter => parameter.Expression);
        var values = tuned.Problem.Variables.Zip(
            tuned.Result.Best.Values, (variable, value) => $"{variable.Name} = {Display.Number(value, 5)}");
        return new(1, "", [$"Found {string.Join(", ", values)}.", .. tuned.Conclusions], start with
        {
            Parameters =
            [
                .. start.Parameters.Select(one =>
                    one with { Expression = expressions.GetValueOrDefault(one.Name.Trim(), one.Expression) }),
            ],
            Gamma = tuned.Document.Reset is null ? start.Gamma : found.Gamma,
            Cglp = tuned.Document.Reset?.Cglp is null ? start.Cglp : found.Cglp,
            Crossover = found.Crossover,
        })
        {
            Rival = tuned.Rival?.Document.ToDesign().WithMeasured(fields => fields with { Upload = UploadOf(fields) }),
        };

        string UploadOf(BlockFields fields) => start.MeasuredFields()
            .Select(one => one.Fields).FirstOrDefault(one => one.File == fields.File)?.Upload ?? "";
    }
}
