using System.Text;
using System.Text.Json;
using System.Threading.Channels;
using Hosidf.Formats.Loops;
using Hosidf.Formats.Results;

namespace Hosidf.Cli.Entry;

/// <summary>Answers one command line after another in one process, which then starts and fits only once.</summary>
/// <param name="run">Runs the words of a request.</param>
internal sealed class BatchCommand(Func<string[], Terminal, ResponseCache, CancellationToken, ExitCode> run)
    : ToolCommand("batch", "Answer requests such as {\"args\": [\"closed\", \"a.toml\"]}, one a line, in JSON.")
{
    private const string Shape = "A request is one line of JSON, as in {\"args\": [\"closed\", \"a.toml\"]}.";

    public override ExitCode Run(Invocation call)
    {
        var (queue, responses) = (Channel.CreateUnbounded<Request>(), new ResponseCache());

        // On a thread of its own, so that a request to cancel arrives while another is being answered.
        new Thread(() => Read(call.Terminal.In, queue.Writer)) { IsBackground = true }.Start();
        foreach (var request in queue.Reader.ReadAllAsync(call.Cancellation).ToBlockingEnumerable())
        {
            using var output = new MemoryStream();
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(call.Cancellation, request.Cancellation);
            var terminal = new Terminal(output, TextWriter.Null, isInteractive: false);
            var code = request.Args switch
            {
                null => Refuse(terminal, Shape),
                ["batch" or "serve", ..] => Refuse(terminal, $"{request.Args[0]} never ends, so no batch runs it."),
                var args => run(args, terminal, responses, stop.Token),
            };
            Answer(call.Terminal.Output, request, code, terminal, output.GetBuffer().AsSpan(0, (int)output.Length));
            call.Cancellation.ThrowIfCancellationRequested();
        }

        return ExitCode.Done;
    }

    private static ExitCode Refuse(Terminal terminal, string message)
    {
        terminal.Fail(message);
        return ExitCode.BadInput;
    }

    private static void Read(TextReader input, ChannelWriter<Request> queue)
    {
        var stop = new CancellationTokenSource();
        try
        {
            while (input.ReadLine() is { } line)
            {
                var request = Parse(line);
                if (Member(request, "cancel") is { ValueKind: JsonValueKind.True })
                {
                    stop.Cancel();
                    stop = new();
                }
                else if (!string.IsNullOrWhiteSpace(line))
                {
                    queue.TryWrite(new(Words(Member(request, "args")), Member(request, "id"), stop.Token));
                }
            }

            queue.Complete();
        }
        catch (Exception error)
        {
            queue.Complete(error);
        }
    }

    private static JsonElement Parse(string line)
    {
        try
        {
            return JsonElement.Parse(line);
        }
        catch (JsonException)
        {
            return default;
        }
    }

    private static JsonElement? Member(JsonElement request, string name) =>
        request.ValueKind == JsonValueKind.Object && request.TryGetProperty(name, out var value) ? value : null;

    /// <summary>A number counts as its text. Null unless there is a list of such words.</summary>
    private static string[]? Words(JsonElement? list)
    {
        try
        {
            return list is { ValueKind: JsonValueKind.Array } words && words.EnumerateArray()
                .All(word => word.ValueKind is JsonValueKind.String or JsonValueKind.Number)
                    ? [.. words.EnumerateArray().Select(word => word.ToString())]
                    : null;
        }
        catch (InvalidOperationException)
        {
            // Half of a surrogate pair is legal in JSON, but is no text.
            return null;
        }
    }

    private static void Answer(Stream stream, Request request, ExitCode code, Terminal said, ReadOnlySpan<byte> printed)
    {
        using var json = new Utf8JsonWriter(stream);
        json.WriteStartObject();
        if (request.Id is { } id)
        {
            json.WritePropertyName("id");
            json.WriteRawValue(id.GetRawText());
        }

        json.WriteNumber("exit", (int)code);
        json.WritePropertyName("result");

        // A result is one whole line. What a failure cut short is none.
        var isResult = printed is [(byte)'{', .., (byte)'\n'] && printed.Count((byte)'\n') == 1;
        json.WriteRawValue(isResult ? printed[..^1] : "null"u8, skipInputValidation: true);
        json.Text("text", isResult || printed is [] or [(byte)'{', ..] ? null : Encoding.UTF8.GetString(printed));
        json.CodedWarnings(said.Warnings);
        json.List("errors", said.Errors, json.WriteStringValue);
        json.WriteEndObject();
        json.Flush();
        stream.WriteByte((byte)'\n');
        stream.Flush();
    }

    /// <param name="Args">Null if the line is no request.</param>
    /// <param name="Id">Any value, which the answer repeats.</param>
    private sealed record Request(string[]? Args, JsonElement? Id, CancellationToken Cancellation);
}
