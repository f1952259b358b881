using Microsoft.AspNetCore.Http;

namespace Hosidf.App.Http;

/// <summary>Keeps other web sites out. A browser lets any of them send requests to the loopback address.</summary>
internal static class Guard
{
    // plotly.js sets style attributes, and draws an exported image from a blob.
    private const string ContentPolicy =
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' blob: data:; "
        + "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    /// <summary>Sets the protective headers, and says whether the request comes from the page or the user.</summary>
    public static bool Admits(HttpContext context)
    {
        var (request, headers) = (context.Request, context.Response.Headers);
        headers.ContentSecurityPolicy = ContentPolicy;
        headers.XContentTypeOptions = "nosniff";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        headers.CacheControl = "no-store";

        // Any port passes, since an SSH tunnel may change it. A name that an outsider points at us does not.
        var isLocal = request.Host.Host.ToLowerInvariant() is "127.0.0.1" or "localhost" or "[::1]";
        var isOwnOrigin = request.Headers.Origin.Count == 0 || request.Headers.Origin == $"http://{request.Host}";

        // Another site may link to the page, but not load anything else.
        var isOwnFetch = request.Headers["Sec-Fetch-Site"].ToString() is "" or "none" or "same-origin";
        return isLocal && isOwnOrigin && (isOwnFetch || request.Path == "/");
    }

    public static Task Refuse(HttpContext context)
    {
        context.Response.StatusCode = StatusCodes.Status403Forbidden;
        context.Response.ContentType = "text/plain; charset=utf-8";
        return context.Response.WriteAsync("hosidf answers only its own page, at 127.0.0.1 or localhost.");
    }
}
