using Hosidf.Engine;
using Hosidf.Formats.Golden;
using Hosidf.Formats.Loops;
using Hosidf.Reports.Pages;
using Hosidf.Verification;
using Hosidf.Verification.Golden;
using Hosidf.Verification.Studies;

namespace Hosidf.Reports.Publishing;

/// <summary>The validation reports: Markdown pages and their plots, computed but not yet written.</summary>
public sealed class Report
{
    private static readonly string[] ComparedLoops =
        ["closed-example", "cglp-pid", "shaped-cglp-pid", "pci-pid", "sore"];

    private Report(GateResult gate, IReadOnlyList<LoadedLoop> loops, Page[] pages)
    {
        Verdict = gate.Summary;
        Files = [.. pages.Prepend(IndexPage.Of(gate, loops, pages)).SelectMany(page => page.Files)];
    }

    /// <summary>The accuracy gate's verdict, in one line.</summary>
    public string Verdict { get; }

    public IReadOnlyList<ReportFile> Files { get; }

    /// <summary>The project's own report, on the bundled loops and the paper.</summary>
    public static Report OfBundled(TraceSet traces, GateOptions options)
    {
        var cancellation = options.Cancellation;
        ReferenceSolution Bundled(string name) => new(BundledLoops.Load(name), cancellation);
        LoadedLoop[] loops = [.. BundledLoops.Names.Select(BundledLoops.Load)];
        var compared = GoldenChecks.Compare(traces, cancellation);
        var paperChecks = GoldenChecks.PaperChecks();
        var (open, closed) = (Bundled("open-example"), Bundled("closed-example"));
        var caseStudy = (Bundled("cglp-pid"), PublishedFigures.Bundled.Frequency);
        var gate = Verification.Gate.Run(loops, options);
        return new(
            new([.. gate.Checks, .. compared.Select(one => one.Check), .. paperChecks]),
            loops,
            Build(
                () => ConvergencePage.Of(
                    [(open, PaperFiguresPage.OpenFrequency)],
                    [(closed, PaperFiguresPage.ReferenceFrequency), caseStudy]),
                () => PaperFiguresPage.Of(open, closed),
                () => PaperNumbersPage.Of(paperChecks),
                () => MethodsPage.Of(ComparedLoops.Select(Bundled)),
                () => SamplingPage.Of(cancellation),
                () => ShapingPage.Of(cancellation),
                () => ScenariosPage.Of(cancellation),
                () => GoldenPage.Of(traces, compared, cancellation)));
    }

    /// <summary>The same for the user's loops, with a page for their traces if they have any.</summary>
    public static Report Of(IReadOnlyList<LoadedLoop> loops, TraceSet? traces, GateOptions options)
    {
        var cases = loops.Select(loop => new ReferenceSolution(loop, options.Cancellation))
            .Select(reference => (Reference: reference, At: Focus(reference)))
            .ToArray();
        var fitted = Array.ConvertAll(cases, one => (Reference: one.Reference.OnFits(), one.At));
        var compared = traces is null ? [] : GoldenChecks.Compare(traces, options.Cancellation);
        return new(
            new([.. Verification.Gate.Run(loops, options).Checks, .. compared.Select(one => one.Check)]),
            loops,
            [
                .. Build(
                    () => ConvergencePage.Of(fitted, fitted),
                    () => ResponsesPage.Of(cases),
                    () => MethodsPage.Of(fitted.Select(one => one.Reference))),
                .. traces is null ? [] : new[] { GoldenPage.Of(traces, compared, options.Cancellation) },
            ]);
    }

    private static Page[] Build(params Func<Page>[] pages) =>
        [.. pages.AsParallel().AsOrdered().Select(build => build())];

    /// <summary>The last crossover in the band, or else its middle or its top: the first with a steady state.</summary>
    private static Frequency Focus(ReferenceSolution reference)
    {
        var loop = reference.Loaded;
        var (low, high) = (loop.Band.From.Hertz, loop.Band.To.Hertz);
        Frequency[] candidates =
        [
            .. OpenLoop.Margins(loop.Loop).GainCrossovers.Select(crossover => crossover.Frequency.Hertz)
                .Where(hertz => hertz >= low && hertz <= high)
                .TakeLast(1)
                .Concat([Math.Sqrt(low * high), high])
                .Select(hertz => Frequency.FromHertz(Math.Clamp(Digits.Round(hertz, 2), low, high)))
                .SelectMany(frequency => reference.Grid(new(frequency, frequency), 1))
                .DefaultIfEmpty(loop.Band.From),
        ];
        return candidates.FirstOrDefault(
            frequency => ClosedLoop.Solve(loop.Loop, frequency).Status == ResponseStatus.Ok, candidates[0]);
    }
}
