using System.Reflection;
using Microsoft.AspNetCore.Http;

namespace Hosidf.App.Http;

/// <summary>The page's files, which are built into the tool.</summary>
internal static class PageFiles
{
    private static readonly Assembly Home = typeof(PageFiles).Assembly;
    private static readonly string Build = $"\"{Home.ManifestModule.ModuleVersionId:N}\"";

    // A build on Windows names the resources of a subfolder with backslashes.
    private static readonly Dictionary<string, string> Resources = Home.GetManifestResourceNames()
        .ToDictionary(resource => resource["page".Length..].Replace('\\', '/'));

    public static async Task Send(HttpContext context)
    {
        var (path, response) = (context.Request.Path.Value ?? "", context.Response);
        if (!Resources.TryGetValue(path == "/" ? "/index.html" : path, out var resource))
        {
            response.StatusCode = StatusCodes.Status404NotFound;
            return;
        }

        (response.Headers.CacheControl, response.Headers.ETag) = ("no-cache", Build);
        if (context.Request.Headers.IfNoneMatch == Build)
        {
            response.StatusCode = StatusCodes.Status304NotModified;
            return;
        }

        await using var content = Home.GetManifestResourceStream(resource)!;
        (response.ContentType, response.ContentLength) = ($"{TypeOf(resource)}; charset=utf-8", content.Length);
        await content.CopyToAsync(response.Body, context.RequestAborted);
    }

    private static string TypeOf(string name) => Path.GetExtension(name) switch
    {
        ".html" => "text/html",
        ".js" => "text/javascript",
        ".css" => "text/css",
        ".svg" => "image/svg+xml",
        _ => "text/plain",
    };
}
