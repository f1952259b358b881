using System.Net;
using System.Net.Sockets;
using Hosidf.App.Designs;
using Hosidf.App.Http;
using Hosidf.Formats.Loops;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Hosidf.App;

/// <summary>The app's web server, on the loopback address. It runs until it is disposed.</summary>
public sealed class AppServer : IDisposable
{
    private readonly WebApplication host;
    private readonly Uploads uploads;

    private AppServer(WebApplication host, Uploads uploads) => (this.host, this.uploads) = (host, uploads);

    /// <summary>Where the page is.</summary>
    public Uri Address => new(host.Urls.Single());

    /// <param name="loop">The loop that the page starts with, or null to go on with the browser's last work.</param>
    /// <param name="port">0 takes any free port.</param>
    /// <exception cref="IOException">The port cannot be had.</exception>
    public static AppServer Start(LoadedLoop? loop, int port)
    {
        MakeRoomBesideSweeps();
        var server = new AppServer(Build(port), new Uploads());
        try
        {
            var routes = new Routes(server.uploads, loop is null ? null : Opening.Given(loop, server.uploads));
            server.host.Run(context => Guard.Admits(context) ? routes.Answer(context) : Guard.Refuse(context));
            Listen(server.host, port);
            return server;
        }
        catch
        {
            server.Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        // A cancelled token drops the open requests, and so ends the sweeps that they wait for.
        host.StopAsync(new CancellationToken(canceled: true)).GetAwaiter().GetResult();
        ((IDisposable)host).Dispose();
        uploads.Dispose();
    }

    // Each sweep takes a thread of the pool for every core. Without spare ones, quick requests would wait behind them.
    private static void MakeRoomBesideSweeps()
    {
        ThreadPool.GetMinThreads(out var workers, out var completions);
        ThreadPool.SetMinThreads(Math.Max(workers, 6 * Environment.ProcessorCount), completions);
    }

    // The empty builder reads no settings file and no environment variable, so nothing can add an address.
    private static WebApplication Build(int port)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, CallersLifetime>();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;

            // Each route applies its own limit, and names it.
            kestrel.Limits.MaxRequestBodySize = null;
            kestrel.Listen(IPAddress.Loopback, port);
        });
        return builder.Build();
    }

    private static void Listen(WebApplication host, int port)
    {
        try
        {
            host.StartAsync().GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            var cause = error.InnerException is AddressInUseException
                ? "is in use, perhaps by another hosidf serve."
                : $"cannot be opened: {error.Message}.";
            throw new IOException(
                FormattableString.Invariant($"Port {port} {cause} Choose another with --port, or any with --port 0."));
        }
    }

    /// <summary>Leaves Ctrl+C to the caller.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
