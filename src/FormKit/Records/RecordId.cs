using System.Globalization;
using System.Text.Json.Serialization;

namespace FormKit.Records;

/// <summary>
/// A record's id: a positive 64-bit integer, shown as a string. It can be written to an integer property or a string
/// one. Ids rise, are unique across tables and are never reused; they are easy to guess.
/// </summary>
[JsonConverter(typeof(RecordIdConverter))]
public readonly record struct RecordId
{
    /// <summary>Wraps a number.</summary>
    public RecordId(long value)
    {
        Value = value;
    }

    /// <summary>The id as a number.</summary>
    public long Value { get; }

    /// <summary>Reads an id from its digits.</summary>
    public static bool TryParse(string? text, out RecordId id)
    {
        bool parsed = long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long value);
        id = new RecordId(value);
        return parsed;
    }

    /// <summary>The id's digits.</summary>
    public override string ToString() => Value.ToString(CultureInfo.InvariantCulture);
}
