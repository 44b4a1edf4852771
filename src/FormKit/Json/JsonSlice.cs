using System.Buffers;
using System.Text;
using System.Text.Json;

namespace FormKit.Json;

/// <summary>
/// One value inside UTF-8 JSON that has already been checked, read in place. The default value stands for "missing".
/// Validation works on these so that it builds no tree and no string that it does not need.
/// </summary>
internal readonly struct JsonSlice
{
    public static readonly JsonSlice Null = Of("null"u8.ToArray());
    public static readonly JsonSlice True = Of("true"u8.ToArray());
    public static readonly JsonSlice False = Of("false"u8.ToArray());

    private static readonly JsonDocumentOptions AnyDepth = new() { MaxDepth = int.MaxValue };

    // Negative for a string that holds an escape.
    private readonly int _length;

    public JsonSlice(byte[] buffer, int start, int length, bool escaped)
    {
        Buffer = buffer;
        Start = start;
        _length = escaped ? -length : length;
    }

    public byte[]? Buffer { get; }

    public int Start { get; }

    public int Length => _length < 0 ? -_length : _length;

    public bool IsEscaped => _length < 0;

    public bool IsMissing => _length == 0;

    /// <summary>The value's JSON text, quotes included.</summary>
    public ReadOnlySpan<byte> Raw => Buffer.AsSpan(Start, Length);

    public JsonValueKind Kind => IsMissing ? JsonValueKind.Undefined : Buffer![Start] switch
    {
        (byte)'"' => JsonValueKind.String,
        (byte)'{' => JsonValueKind.Object,
        (byte)'[' => JsonValueKind.Array,
        (byte)'t' => JsonValueKind.True,
        (byte)'f' => JsonValueKind.False,
        (byte)'n' => JsonValueKind.Null,
        _ => JsonValueKind.Number,
    };

    public bool IsString => !IsMissing && Buffer![Start] == '"';

    public bool IsBoolean => Kind is JsonValueKind.True or JsonValueKind.False;

    /// <summary>A string's content as UTF-8. It allocates only where the string holds an escape.</summary>
    public ReadOnlySpan<byte> Text => IsEscaped ? Unescape() : Buffer.AsSpan(Start + 1, _length - 2);

    /// <summary>An array's items; none for any other value.</summary>
    public JsonChildren Items => new(Kind == JsonValueKind.Array ? this : default);

    /// <summary>An object's members; none for any other value.</summary>
    public JsonChildren Members => new(Kind == JsonValueKind.Object ? this : default);

    /// <summary>Wraps valid JSON that has no white space around it.</summary>
    public static JsonSlice Of(byte[] json) => Of(json, 0, json.Length);

    public static JsonSlice Of(byte[] buffer, int start, int length) =>
        new(buffer, start, length, buffer[start] == '"' && buffer.AsSpan(start, length).Contains((byte)'\\'));

    public static JsonSlice From(JsonElement element) =>
        element.ValueKind == JsonValueKind.Undefined ? default : Of(JsonOutput.ToBytes(element.WriteTo));

    public static JsonSlice From(string text) => Of(JsonOutput.ToBytes(writer => writer.WriteStringValue(text)));

    public static JsonSlice Write(Action<Utf8JsonWriter> write) => Of(JsonOutput.ToBytes(write));

    public JsonSlice Member(ReadOnlySpan<byte> name)
    {
        JsonChildren members = Members;
        while (members.MoveNext())
        {
            if (members.Name.Text.SequenceEqual(name))
            {
                return members.Current;
            }
        }

        return default;
    }

    public JsonSlice Member(string name) => Member(Encoding.UTF8.GetBytes(name));

    public JsonSlice Item(int index)
    {
        foreach (JsonSlice item in Items)
        {
            if (index-- == 0)
            {
                return item;
            }
        }

        return default;
    }

    public string GetString() => Encoding.UTF8.GetString(Text);

    public string? AsString() => IsString ? GetString() : null;

    public JsonElement ToElement() => IsMissing ? default : JsonElement.Parse(Raw, AnyDepth);

    /// <summary>A string's content, or any other value's JSON.</summary>
    public override string ToString() => Encoding.UTF8.GetString(IsString ? Text : Raw);

    /// <summary>Copies the value without the white space between its parts.</summary>
    public void CopyTo(IBufferWriter<byte> output) => output.Advance(CopyTo(output.GetSpan(Length)));

    /// <summary>The same, into room for its <see cref="Length"/>. It gives the number of bytes that it wrote.</summary>
    public int CopyTo(Span<byte> output)
    {
        ReadOnlySpan<byte> raw = Raw;
        if (raw is not [(byte)'{' or (byte)'[', ..] || !raw.ContainsAnyInRange((byte)0, (byte)' '))
        {
            raw.CopyTo(output);
            return raw.Length;
        }

        (int written, int start) = (0, 0);
        for (int at = 0; at < raw.Length; at = raw[at] == '"' ? JsonChildren.EndOfString(raw, at) : at + 1)
        {
            if (raw[at] <= ' ')
            {
                raw[start..at].CopyTo(output[written..]);
                (written, start) = (written + at - start, at + 1);
            }
        }

        raw[start..].CopyTo(output[written..]);
        return written + raw.Length - start;
    }

    private ReadOnlySpan<byte> Unescape()
    {
        var reader = new Utf8JsonReader(Raw);
        reader.Read();
        var text = new byte[Length];
        return text.AsSpan(0, reader.CopyString(text));
    }
}
