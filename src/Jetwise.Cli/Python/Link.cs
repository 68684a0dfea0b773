using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace Jetwise.Cli;

/// <summary>
/// The pipes to the Python package. A message is its length in four bytes and a JSON object, which raw arrays may follow. A
/// request has a <c>task</c> and <c>keywords</c>. Each reply has a <c>kind</c>, and the last is <c>done</c> or <c>failure</c>.
/// Both ends come in one wheel, so the messages have no version.
/// </summary>
internal sealed class Link(Stream requests, Stream replies)
{
    private readonly ArrayBufferWriter<byte> text = new();
    private readonly Lock gate = new();

    /// <summary>The bytes that follow the last request.</summary>
    public Stream Numbers => requests;

    /// <summary>The next request, or null when Python has no more.</summary>
    public JsonDocument? Receive()
    {
        Span<byte> length = stackalloc byte[sizeof(int)];
        if (requests.ReadAtLeast(length, length.Length, throwOnEndOfStream: false) < length.Length)
        {
            return null;
        }

        byte[] request = new byte[BinaryPrimitives.ReadInt32LittleEndian(length)];
        requests.ReadExactly(request);
        return JsonDocument.Parse(request);
    }

    /// <summary>The table of numbers that follows a request, row after row.</summary>
    public double[] ReadRows(JsonElement request)
    {
        double[] numbers = new double[request.GetProperty("rows").GetInt32() * request.GetProperty("columns").GetInt32()];
        requests.ReadExactly(MemoryMarshal.AsBytes(numbers.AsSpan()));
        return numbers;
    }

    public void Send(string kind, Action<Utf8JsonWriter>? writeFields = null, Action<Stream>? writeArrays = null)
    {
        lock (gate)
        {
            text.ResetWrittenCount();
            using (var json = new Utf8JsonWriter(text))
            {
                json.WriteStartObject();
                json.WriteString("kind", kind);
                writeFields?.Invoke(json);
                json.WriteEndObject();
            }

            Span<byte> length = stackalloc byte[sizeof(int)];
            BinaryPrimitives.WriteInt32LittleEndian(length, text.WrittenCount);
            replies.Write(length);
            replies.Write(text.WrittenSpan);
            writeArrays?.Invoke(replies);
            replies.Flush();
        }
    }

    public void SendText(string kind, string sentence) => Send(kind, json => json.WriteString("text", sentence));

    public void SendValues(IEnumerable<string> warnings, List<double> values) => Send(
        "values", json => ResultJson.Field(json, "warnings", warnings), stream =>
            stream.Write(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(values))));

    public void SendProgress(double fraction, string line) => Send("progress", json =>
    {
        json.WriteNumber("fraction", fraction);
        json.WriteString("text", line);
    });

    public void SendResult(RunOutcome outcome, RunOptions options)
    {
        Signals.Token.ThrowIfCancellationRequested();
        CrossSection result = outcome.Result ?? throw new InputException("--time ran out before the first point. Allow more.");
        Send("result", json => Describe(json, result, options, outcome.Folder));
    }

    /// <summary>The events follow as records, each with one field for each array.</summary>
    public void SendEvents(EventHeader header, EventSample sample, RunOptions options)
    {
        List<EventArray> arrays = EventArrays.Of(header, sample);
        Send(
            "events",
            json =>
            {
                EventSummary summary = sample.Summary(header.Result, file: null);
                Describe(json, header.Result with { Events = summary }, options, folder: null);
                json.WriteNumber("count", sample.Count);
                DescribeOrigin(json, header);
                ResultJson.Field(json, "biased_sigma_pb", header.Result.BiasedSigma);
                ResultJson.Field(json, "biased_error_pb", header.Result.BiasedError);
                ResultJson.Objects(json, "arrays", arrays, array =>
                {
                    json.WriteString("name", array.Name);
                    json.WriteString("type", array.Type);
                    ResultJson.Field(json, "shape", array.Shape);
                });
            },
            stream => EventArrays.Write(stream, arrays, sample, Signals.Token));
    }

    /// <summary>What weights at other values need to make the run's amplitudes again.</summary>
    private static void DescribeOrigin(Utf8JsonWriter json, EventHeader header)
    {
        Settings settings = header.Result.Settings;
        json.WriteStartObject("origin");
        json.WriteString("card", header.Card);
        json.WriteString("fingerprint", ModelCopies.ModelDigest(settings) ?? "");
        json.WriteString("parameters", settings.ParameterFile?.Text ?? "");
        json.WriteEndObject();
    }

    private static void Describe(Utf8JsonWriter json, CrossSection result, RunOptions options, string? folder)
    {
        CrossSection shown =
            result.Events is { File: null } events ? result with { Events = events with { File = "memory" } } : result;
        json.WriteString("text", Summary.Of(shown, options, folder, new Style(redirected: true)));
        json.WriteStartObject("json");
        ResultJson.WriteFields(json, result, options);
        json.WriteEndObject();
    }
}
