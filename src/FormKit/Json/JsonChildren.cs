using System.Runtime.CompilerServices;

namespace FormKit.Json;

/// <summary>Walks the items of an array or the members of an object. It trusts the JSON to be valid.</summary>
internal struct JsonChildren(JsonSlice parent)
{
    // The offset, in the parent, of the first byte not yet read.
    private int _position = 1;

    public JsonSlice Current { get; private set; }

    /// <summary>The current member's name, as a JSON string.</summary>
    public JsonSlice Name { get; private set; }

    public static int EndOfString(ReadOnlySpan<byte> json, int openingQuote) => EndOfString(json, openingQuote, out _);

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndOfString(ReadOnlySpan<byte> json, int openingQuote, out bool isEscaped)
    {
        int at = JsonGrammar.NextStop(json, openingQuote + 1);
        for (isEscaped = false; json[at] != '"'; isEscaped = true)
        {
            at = JsonGrammar.NextStop(json, at + 2);
        }

        return at + 1;
    }

    private static int EndOfContainer(ReadOnlySpan<byte> json, int at)
    {
        int depth = 0;
        do
        {
            byte sign = json[at];
            at = sign == '"' ? EndOfString(json, at, out _) : at + 1;
            depth += sign switch
            {
                (byte)'{' or (byte)'[' => 1,
                (byte)'}' or (byte)']' => -1,
                _ => 0,
            };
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
        (int start, bool isEscaped) = (_position, false);
        if (json[start] == '"')
        {
            _position = EndOfString(json, start, out isEscaped);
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

        return new JsonSlice(parent.Buffer!, parent.Start + start, _position - start, isEscaped);
    }
}
