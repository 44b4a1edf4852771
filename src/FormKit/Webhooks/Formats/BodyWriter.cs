using System.Buffers;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace FormKit.Webhooks.Formats;

/// <summary>
/// Writes a JSON body. This is on the path of every submit, so each thread reuses its buffer and writer.
/// </summary>
internal static class BodyWriter
{
    /// <summary>Room for the deepest answers that a host may allow, and an envelope around them.</summary>
    public const int MaxDepth = 1100;

    private const int LargestKeptBuffer = 64 * 1024;

    private static readonly JsonWriterOptions Options = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        MaxDepth = MaxDepth,
    };

    // Taken out while in use, so that a nested call makes its own.
    [ThreadStatic]
    private static Tuple<ArrayBufferWriter<byte>, Utf8JsonWriter>? _spare;

    public static JsonDocumentOptions Reading => new() { MaxDepth = MaxDepth };

    public static byte[] Write<TState>(TState state, Action<Utf8JsonWriter, TState> write)
    {
        Tuple<ArrayBufferWriter<byte>, Utf8JsonWriter> tools = _spare ?? CreateTools();
        _spare = null;
        (ArrayBufferWriter<byte> buffer, Utf8JsonWriter writer) = tools;

        write(writer, state);
        writer.Flush();
        byte[] body = buffer.WrittenSpan.ToArray();

        buffer.ResetWrittenCount();
        writer.Reset();
        _spare = buffer.Capacity <= LargestKeptBuffer ? tools : null;
        return body;
    }

    public static byte[] Write(Action<Utf8JsonWriter> write) => Write(write, static (writer, action) => action(writer));

    /// <summary>Writes a UTC time to the millisecond, as JavaScript does.</summary>
    public static void WriteTime(this Utf8JsonWriter writer, ReadOnlySpan<byte> name, DateTimeOffset time)
    {
        const int ThroughMilliseconds = 23;
        Span<byte> text = stackalloc byte[32];
        time.UtcDateTime.TryFormat(text, out _, "O", CultureInfo.InvariantCulture);
        text[ThroughMilliseconds] = (byte)'Z';
        writer.WriteString(name, text[..(ThroughMilliseconds + 1)]);
    }

    /// <summary>Copies JSON that is known to be valid, so that numbers keep their digits.</summary>
    public static void WriteJson(this Utf8JsonWriter writer, ReadOnlySpan<byte> name, ReadOnlyMemory<byte> json)
    {
        writer.WritePropertyName(name);
        writer.WriteRawValue(json.Span, skipInputValidation: true);
    }

    private static Tuple<ArrayBufferWriter<byte>, Utf8JsonWriter> CreateTools()
    {
        var buffer = new ArrayBufferWriter<byte>();
        return new(buffer, new Utf8JsonWriter(buffer, Options));
    }
}
