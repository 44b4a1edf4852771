using System.Text.Json;
using FormKit.Text;

namespace FormKit.Json;

/// <summary>Refuses what a JSON parser lets through: repeated keys, lone surrogates and deep nesting.</summary>
internal static class JsonGuard
{
    private const int LongestQuotedKey = 80;

    /// <summary>Checks a whole document of valid UTF-8.</summary>
    /// <param name="utf8">The document.</param>
    /// <param name="maxDepth">How many arrays and objects may lie inside one another.</param>
    /// <param name="handWritten">Whether comments and trailing commas are allowed.</param>
    public static TextFault? Check(ReadOnlySpan<byte> utf8, int maxDepth, bool handWritten)
    {
        if (utf8.Trim(" \t\r\n"u8).IsEmpty)
        {
            return new TextFault("", "The text is empty. Write a JSON object.");
        }

        var reader = new Utf8JsonReader(utf8, new JsonReaderOptions
        {
            // One more than allowed, so that the refusal below comes first and names the limit.
            MaxDepth = maxDepth + 1,
            AllowTrailingCommas = handWritten,
            CommentHandling = handWritten ? JsonCommentHandling.Skip : JsonCommentHandling.Disallow,
        });
        var open = new Stack<HashSet<string>>();
        try
        {
            while (reader.Read())
            {
                if (Refusal(ref reader, open, maxDepth) is { } message)
                {
                    return TextFault.At(utf8, (int)reader.TokenStartIndex, message);
                }
            }

            return null;
        }
        catch (JsonException error)
        {
            return Malformed(utf8, error);
        }
        catch (InvalidOperationException)
        {
            return TextFault.At(utf8, (int)reader.TokenStartIndex, TextFault.LoneSurrogate);
        }
    }

    private static string? Refusal(ref Utf8JsonReader reader, Stack<HashSet<string>> open, int maxDepth)
    {
        switch (reader.TokenType)
        {
            case JsonTokenType.StartObject or JsonTokenType.StartArray when reader.CurrentDepth >= maxDepth:
                return $"The JSON is nested more than {maxDepth} levels deep.";
            case JsonTokenType.StartObject:
                open.Push([]);
                break;
            case JsonTokenType.EndObject:
                open.Pop();
                break;
            case JsonTokenType.PropertyName when reader.GetString() is { } name && !open.Peek().Add(name):
                string shown = name.Length > LongestQuotedKey ? "" : $" '{name}'";
                return $"The key{shown} appears twice in one object. Keep one.";
            case JsonTokenType.String when reader.ValueIsEscaped:
                // Unescaping is what finds a lone surrogate.
                _ = reader.GetString();
                break;
        }

        return null;
    }

    private static TextFault Malformed(ReadOnlySpan<byte> utf8, JsonException error)
    {
        int offset = 0;
        for (long line = error.LineNumber ?? 0; line > 0; line--)
        {
            offset += utf8[offset..].IndexOf((byte)'\n') + 1;
        }

        // The reader's message ends with its own zero-based position, and may advise a change of its options.
        string reason = error.Message.Split(" LineNumber:")[0]
            .Replace(" which is not supported in this mode. Change the reader options", "", StringComparison.Ordinal);
        return TextFault.At(utf8, offset + (int)(error.BytePositionInLine ?? 0), $"The JSON is malformed: {reason}");
    }
}
