using System.Text.Json;
using FormKit.Json;

namespace FormKit.ImportExport;

/// <summary>Reads a JSON file of any size a token or a whole value at a time.</summary>
internal sealed class JsonItems(Stream stream, string? part)
{
    public const int MaxDepth = 56;

    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    private JsonReaderState _state = new(new JsonReaderOptions
    {
        AllowTrailingCommas = true,
        AllowMultipleValues = true,
        CommentHandling = JsonCommentHandling.Skip,
    });

    private byte[] _buffer = new byte[64 * 1024];
    private int _start;
    private int _end;
    private bool _ended;
    private long _taken;

    /// <summary>The name, where the token is one.</summary>
    public string Name { get; private set; } = "";

    /// <summary>The whole value that starts at the token, where it was asked for.</summary>
    public JsonElement Value { get; private set; }

    public int Size { get; private set; }

    /// <summary>
    /// Moves to the next token, or over the next value. Gives <see cref="JsonTokenType.None"/> at the end.
    /// </summary>
    public JsonTokenType Next(bool wholeValue = false)
    {
        try
        {
            JsonTokenType? token;
            while ((token = TryNext(wholeValue)) is null)
            {
                Fill();
            }

            return token.Value;
        }
        catch (JsonException error)
        {
            string reason = error.Message.Split(" LineNumber:")[0];
            throw ImportStoppedException.Unreadable(
                FormattableString.Invariant($"The JSON is malformed at line {error.LineNumber + 1}: {reason}"), part);
        }
        catch (InvalidOperationException)
        {
            throw ImportStoppedException.Unreadable(Text.TextFault.LoneSurrogate, part);
        }
    }

    private JsonTokenType? TryNext(bool wholeValue)
    {
        var reader = new Utf8JsonReader(_buffer.AsSpan(_start.._end), _ended, _state);
        if (!reader.Read())
        {
            // What was passed is white space, of which there may be any amount.
            (_start, _state) = (_start + (int)reader.BytesConsumed, reader.CurrentState);
            return _ended ? JsonTokenType.None : null;
        }

        (JsonTokenType token, int from) = (reader.TokenType, (int)reader.TokenStartIndex);
        (Name, _taken) = token == JsonTokenType.PropertyName ? (reader.GetString()!, 0) : (Name, _taken);
        if (wholeValue && token != JsonTokenType.EndArray)
        {
            if (!reader.TrySkip())
            {
                return null;
            }

            Take(_buffer.AsSpan((_start + from)..(_start + (int)reader.BytesConsumed)));
        }

        (_start, _state) = (_start + (int)reader.BytesConsumed, reader.CurrentState);
        return token;
    }

    private void Take(ReadOnlySpan<byte> json)
    {
        _taken++;
        if (JsonGuard.Check(json, MaxDepth, handWritten: true) is { } fault)
        {
            throw ImportStoppedException.Unreadable(
                fault.Message, Name.Length == 0 ? part : $"{part} {Name}".Trim(), _taken);
        }

        (Value, Size) = (JsonElement.Parse(json, Lenient), json.Length);
    }

    private void Fill()
    {
        int held = _end - _start;
        if (held >= ReadContext.MaxRowBytes)
        {
            throw ImportStoppedException.Unreadable("An item is past the limit of 16 MB.", part);
        }

        byte[] next =
            held > _buffer.Length / 2 && _buffer.Length < ReadContext.MaxRowBytes
                ? new byte[_buffer.Length * 2]
                : _buffer;
        _buffer.AsSpan(_start.._end).CopyTo(next);
        (_buffer, _start) = (next, 0);
        _end = held + stream.ReadAtLeast(next.AsSpan(held), next.Length - held, throwOnEndOfStream: false);
        _ended = _end < next.Length;
    }
}
