using System.Buffers;

namespace FormKit.Json;

/// <summary>Walks the items of an array or the members of an object. It trusts the JSON to be valid.</summary>
internal struct JsonChildren(JsonSlice parent)
{
    private static readonly SearchValues<byte> Structure = SearchValues.Create("\"{}[]"u8);

    // The offset, in the parent, of the first byte not yet read.
    private int _position = 1;

    public JsonSlice Current { get; private set; }

    /// <summary>The current member's name, as a JSON string.</summary>
    public JsonSlice Name { get; private set; }

    public static int EndOfString(ReadOnlySpan<byte> json, int openingQuote)
    {
        int at = openingQuote + 1;
        while (true)
        {
            at += json[at..].IndexOfAny((byte)'"', (byte)'\\');
            if (json[at] == '"')
            {
                return at + 1;
            }

            at += 2;
        }
    }

    public readonly JsonChildren GetEnumerator() => this;

    public readonly int Count()
    {
        int count = 0;
        for (JsonChildren rest = this; rest.MoveNext();)
        {
            count++;
        }

        return count;
    }

    public readonly List<JsonSlice> ToList() => [.. this];

    public readonly IEnumerable<(string Name, JsonSlice Value)> Named()
    {
        for (JsonChildren rest = this; rest.MoveNext();)
        {
            yield return (rest.Name.GetString(), rest.Current);
        }
    }

    public bool MoveNext()
    {
        ReadOnlySpan<byte> json = parent.Raw;
        SkipSeparators(json);
        if (_position >= json.Length - 1)
        {
            return false;
        }

        if (json[0] == '{')
        {
            Name = Take(json);
            SkipSeparators(json);
        }

        Current = Take(json);
        return true;
    }

    private static int EndOfContainer(ReadOnlySpan<byte> json, int at)
    {
        int depth = 0;
        do
        {
            at += json[at..].IndexOfAny(Structure);
            if (json[at] == '"')
            {
                at = EndOfString(json, at);
            }
            else
            {
                depth += json[at++] is (byte)'{' or (byte)'[' ? 1 : -1;
            }
        }
        while (depth > 0);

        return at;
    }

    private static bool IsSeparator(byte value) => value is <= (byte)' ' or (byte)',' or (byte)':';

    private void SkipSeparators(ReadOnlySpan<byte> json)
    {
        while (_position < json.Length && IsSeparator(json[_position]))
        {
            _position++;
        }
    }

    private JsonSlice Take(ReadOnlySpan<byte> json)
    {
        int start = _position;
        if (json[start] == '"')
        {
            _position = EndOfString(json, start);
        }
        else if (json[start] is (byte)'{' or (byte)'[')
        {
            _position = EndOfContainer(json, start);
        }
        else
        {
            while (_position < json.Length - 1 && !IsSeparator(json[_position]))
            {
                _position++;
            }
        }

        return JsonSlice.Of(parent.Buffer!, parent.Start + start, _position - start);
    }
}
