using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using FormKit.Json;
using FormKit.Text;

namespace FormKit.Validation.Pipeline;

/// <summary>Reads a JSON object of answers into slots in one pass, or refuses it whole.</summary>
internal static class AnswerReader
{
    /// <summary>Checks size and encoding, and gives the answers as UTF-8 in an array.</summary>
    public static Issue? Decode(AnswerJson answers, RuleEnvironment limits, out ArraySegment<byte> utf8)
    {
        utf8 = default;

        // A character takes at most four bytes in any encoding, and at least one in UTF-8.
        if (answers.Text?.Length > limits.MaxAnswerBytes || answers.Bytes.Length > (4L * limits.MaxAnswerBytes) + 4)
        {
            return TooLarge(limits);
        }

        bool decoded = answers.Text is { } text
            ? UnicodeText.TryToUtf8(text, out ReadOnlyMemory<byte> bytes, out TextFault? fault)
            : UnicodeText.TryToUtf8(answers.Bytes, out bytes, out fault);
        if (bytes.Length > limits.MaxAnswerBytes)
        {
            return TooLarge(limits);
        }

        utf8 = MemoryMarshal.TryGetArray(bytes, out ArraySegment<byte> segment) ? segment : bytes.ToArray();
        return decoded ? null : Malformed(fault!);
    }

    /// <summary>Fills <paramref name="inputs"/>, which must be empty, and lists the keys that have no slot.</summary>
    public static Issue? Read(
        ArraySegment<byte> json,
        SlotLayout layout,
        JsonSlice[] inputs,
        int maxDepth,
        out HashSet<string>? unknownKeys)
    {
        unknownKeys = null;
        try
        {
            if (TryRead(json, layout, inputs, maxDepth, ref unknownKeys))
            {
                return null;
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            // The careful reader below finds the same fault, and words it.
        }

        return Malformed(
            JsonGuard.Check(json, maxDepth, handWritten: false)
            ?? new TextFault("", "The answers must be a JSON object, with a key for each question."));
    }

    private static bool TryRead(
        ArraySegment<byte> json,
        SlotLayout layout,
        JsonSlice[] inputs,
        int maxDepth,
        ref HashSet<string>? unknownKeys)
    {
        var reader = new Utf8JsonReader(json, new JsonReaderOptions { MaxDepth = maxDepth });
        if (!reader.Read() || reader.TokenType != JsonTokenType.StartObject)
        {
            return false;
        }

        int slot = -1;
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            ReadOnlySpan<byte> key = reader.ValueIsEscaped ? Encoding.UTF8.GetBytes(reader.GetString()!) : reader.ValueSpan;
            slot = layout.Index.Find(key, slot + 1);
            bool repeated = slot < 0 ? !(unknownKeys ??= []).Add(reader.GetString()!) : !inputs[slot].IsMissing;

            reader.Read();
            int start = (int)reader.TokenStartIndex;
            bool escaped = reader.ValueIsEscaped;
            bool container = reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray;
            if (container)
            {
                reader.Skip();
            }

            var value = new JsonSlice(json.Array!, json.Offset + start, (int)reader.BytesConsumed - start, escaped && !container);
            if (repeated || ((escaped || container) && HidesFault(value.Raw, maxDepth)))
            {
                return false;
            }

            if (slot >= 0)
            {
                inputs[slot] = value;
            }
        }

        return !reader.Read();
    }

    // Only an object can repeat a key, and only \uD800 to \uDFFF can be a lone surrogate.
    private static bool HidesFault(ReadOnlySpan<byte> value, int maxDepth) =>
        ((value[0] != '"' && value.Contains((byte)'{')) || value.IndexOf(@"\ud"u8) >= 0 || value.IndexOf(@"\uD"u8) >= 0)
        && JsonGuard.Check(value, maxDepth, handWritten: false) is not null;

    public static Issue TooLarge(RuleEnvironment limits) =>
        Refusal("too_large", $"The answers are larger than the limit of {limits.MaxAnswerBytes} bytes.");

    private static Issue Malformed(TextFault fault) => Refusal("malformed", fault.ToString());

    private static Issue Refusal(string code, string message) =>
        new() { Field = "", Label = "", Code = code, Message = message };
}
