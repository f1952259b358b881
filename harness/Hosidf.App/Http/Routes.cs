using Hosidf.App.Designs;
using Hosidf.App.Edits;
using Hosidf.App.Views;
using Hosidf.Formats.Loops;
using Hosidf.Measurements.Responses;
using Microsoft.AspNetCore.Http;

namespace Hosidf.App.Http;

/// <summary>The page's private interface. Every request carries its whole design.</summary>
/// <param name="given">The loop that was named on the command line.</param>
internal sealed class Routes(Uploads uploads, Design? given)
{
    // Lets the page tell a reload, which keeps the work, from a new `serve LOOP`, which opens that loop.
    private readonly Guid launch = Guid.NewGuid();

    private readonly RecentLoops loops = new(uploads);
    private readonly Searches searches = new();

    public async Task Answer(HttpContext context)
    {
        try
        {
            await Dispatch(context);
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            // The page has moved on, and nobody reads the answer.
        }
        catch (Exception error) when (!context.Response.HasStarted || Messages.IsStream(context))
        {
            await Messages.WriteProblem(context, error);
        }
    }

    private Task Dispatch(HttpContext context) => (context.Request.Method, context.Request.Path.Value) switch
    {
        ("GET", "/api/start") => Messages.Write(context, new
        {
            launch,
            given,
            Bundled = BundledLoops.Names.Select(Opening.Bundled),
            Blank = new LoopDocument().ToDesign(),
            Filters = FilterChoice.Palette,
            ResponseFile.OptionKeys,
        }),
        ("POST", "/api/open") => Open(context),
        ("POST", "/api/save") => Ask<Design>(context, design => new { Text = Evaluation.AtFields(design.ToToml) }),
        ("POST", "/api/upload") => Upload(context),
        ("GET", "/api/upload") => SendFile(context, uploads.Open(context.Request.Query["id"].ToString())),
        ("POST", "/api/preview") => Ask<BlockFields>(context, fields => Preview.Of(fields, uploads)),

        ("POST", "/api/edit/rename") => Ask<Renaming>(context, edit => edit.Apply()),
        ("POST", "/api/edit/filter") => Ask<FilterChoice>(context, edit => edit.Apply(uploads)),
        ("POST", "/api/edit/convert") => Ask<Conversion>(context, edit => edit.Apply(uploads, context.RequestAborted)),

        ("POST", "/api/summary") =>
            Show<SummaryRequest>(context, (setup, request) => SummaryView.Of(setup, request, uploads)),
        ("POST", "/api/peak") => Show(context, PeakView.Of),
        ("POST", "/api/regions") => Show<ResponseRequest>(context, RegionsView.Of),
        ("POST", "/api/stability") => Show(context, ConditionView.All),
        ("POST", "/api/limits") => Show<DesignRequest>(context, LimitsView.All),
        ("POST", "/api/bode") => Show<CurvesRequest>(context, BodeView.Of),
        ("POST", "/api/curves") => Show<CurvesRequest>(context, ChartJson.Curves),
        ("POST", "/api/waveform") => Show<WaveformRequest>(context, WaveformView.Of),
        ("POST", "/api/nyquist") => Show(context, LoopGainView.Nyquist),
        ("POST", "/api/nichols") => Show(context, LoopGainView.Nichols),
        ("POST", "/api/step") => Show<StepRequest>(context, StepView.Of),
        ("POST", "/api/plant") => Show<PlantRequest>(context, PlantView.Of),
        ("POST", "/api/controller") => Show<CurvesRequest>(context, ControllerView.Of),
        ("POST", "/api/nonlinearity") => Show<ResponseRequest>(context, NonlinearityView.Of),
        ("POST", "/api/stability-vector") => Show(context, ConditionView.Chart),

        ("POST", "/api/tune") => Show<TuneRequest>(context, searches.Run),
        ("POST", "/api/tune/stop") => Stop(context),

        ("POST", "/api/export/curves") => Export<CurvesRequest>(context, Exports.Curves),
        ("POST", "/api/export/waveform") => Export<WaveformRequest>(context, Exports.Waveform),
        ("POST", "/api/export/controller") => Show<ControllerRequest>(context, Exports.Controller),
        _ => PageFiles.Send(context),
    };

    // Only ever a label in messages and downloads.
    private static string NameOf(HttpContext context) => context.Request.Query["name"].ToString();

    private static async Task Open(HttpContext context) =>
        await Messages.Write(context, Opening.File(await Messages.ReadBytes(context), NameOf(context)));

    private static async Task SendFile(HttpContext context, Stream content)
    {
        await using (content)
        {
            context.Response.ContentType = "application/octet-stream";
            context.Response.ContentLength = content.Length;
            await content.CopyToAsync(context.Response.Body, context.RequestAborted);
        }
    }

    private Task Stop(HttpContext context)
    {
        searches.Stop(context.Request.Query["id"].ToString());
        return Messages.Write(context, new());
    }

    private async Task Upload(HttpContext context)
    {
        var id = await uploads.Add(
            context.Request.Body, context.Request.ContentLength, NameOf(context), context.RequestAborted);
        await Messages.Write(context, new { id });
    }

    private static async Task Ask<TRequest>(HttpContext context, Func<TRequest, object> answer)
    {
        var request = await Messages.Read<TRequest>(context);
        await Messages.Write(context, await Compute(() => answer(request)));
    }

    private Task Show(HttpContext context, Func<Setup, object> view) =>
        Show<DesignRequest>(context, (setup, _) => view(setup));

    private Task Show<TRequest>(HttpContext context, Func<Setup, TRequest, object> view)
        where TRequest : DesignRequest => Ask<TRequest>(context, request => view(SetupOf(request, context), request));

    private async Task Export<TRequest>(HttpContext context, Action<Setup, TRequest, string, Stream> write)
        where TRequest : DesignRequest
    {
        var request = await Messages.Read<TRequest>(context);

        // Through a file, so that a long sweep needs little memory and a fault leaves no half download.
        await using var file = uploads.Scratch();
        await SendFile(context, await Compute(() =>
        {
            write(SetupOf(request, context), request, context.Request.Query["format"].ToString(), file);
            file.Position = 0;
            return file;
        }));
    }

    private Setup SetupOf(DesignRequest request, HttpContext context)
    {
        var setup = Setup.Of(request, loops, context.RequestAborted);
        return Messages.IsStream(context)
            ? setup with { SendEarly = answer => Messages.Write(context, answer).GetAwaiter().GetResult() }
            : setup;
    }

    // On a thread of its own: a sweep that held the pool's threads would keep its own cancellation from arriving.
    private static Task<T> Compute<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
