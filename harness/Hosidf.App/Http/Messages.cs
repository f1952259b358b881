using System.Text.Json;
using System.Text.Json.Serialization;
using Hosidf.App.Designs;
using Hosidf.Formats.Loops;
using Microsoft.AspNetCore.Http;

namespace Hosidf.App.Http;

/// <summary>Reads requests and writes answers, and turns an exception into a problem that the page can show.</summary>
internal static class Messages
{
    // A design holds its loop file twice, as text and as fields, and JSON escapes some of it.
    private const int LargestRequest = 16 << 20;

    public static JsonSerializerOptions Json { get; } = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase), new ChartJson() },
    };

    /// <summary>The body, up to a size at which every reader refuses it.</summary>
    public static async Task<byte[]> ReadBytes(HttpContext context)
    {
        using var body = new MemoryStream();
        var buffer = new byte[1 << 14];
        while (body.Length <= LargestRequest
            && await context.Request.Body.ReadAsync(buffer, context.RequestAborted) is > 0 and var count)
        {
            body.Write(buffer, 0, count);
        }

        return body.ToArray();
    }

    public static async Task<T> Read<T>(HttpContext context) => await ReadBytes(context) switch
    {
        { Length: > LargestRequest } => throw new FieldException(null, "The loop is past the limit of 1 MB."),
        var body => JsonSerializer.Deserialize<T>(body, Json) ?? throw new JsonException("It is null."),
    };

    /// <summary>Whether the page takes several answers, each on a line and better than the one before.</summary>
    public static bool IsStream(HttpContext context) => context.Request.Query.ContainsKey("stream");

    public static async Task Write(HttpContext context, object answer)
    {
        var response = context.Response;
        if (!response.HasStarted)
        {
            response.ContentType = IsStream(context) ? "application/x-ndjson" : "application/json; charset=utf-8";
        }

        byte[] line = [.. JsonSerializer.SerializeToUtf8Bytes(answer, Json), (byte)'\n'];
        await response.Body.WriteAsync(line, context.RequestAborted);
    }

    public static Task WriteProblem(HttpContext context, Exception error)
    {
        var (status, problem) = Explain(error is AggregateException many ? many.Flatten().InnerExceptions[0] : error);
        if (context.Response.HasStarted)
        {
            return Write(context, new { problem });
        }

        context.Response.StatusCode = status;
        return Write(context, problem);
    }

    /// <summary>Only the exceptions for bad input blame the user.</summary>
    internal static (int Status, Problem Problem) Explain(Exception error) => error switch
    {
        FieldException bad => (422, new(bad.Message, bad.Field, bad.MissingUpload, bad.IsPrompt)),
        BadInputException => (422, new(error.Message, (error as LoopException)?.Key)),
        JsonException => (400, new($"The request is not one of this page's. Reload the page. {error.Message}")),
        IOException => (500, new(error.Message)),
        OutOfMemoryException => (500, new("There is not enough memory. Ask for fewer frequencies or harmonics.")),
        _ => (500, new($"This is a fault in hosidf, and not in your input: {error.Message}")),
    };
}

/// <summary>Why a request has no answer.</summary>
internal sealed record Problem(
    string Message, string? Field = null, string? MissingUpload = null, bool IsPrompt = false);
