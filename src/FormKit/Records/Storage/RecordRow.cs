namespace FormKit.Records.Storage;

/// <summary>A record to write, with the document that queries see.</summary>
public sealed class RecordRow
{
    /// <summary>The record.</summary>
    public required StoredRecord Record { get; init; }

    /// <summary>
    /// A JSON object in UTF-8 whose values are of the kinds in <see cref="StoredKind"/>, with no null and no U+0000.
    /// </summary>
    public required ReadOnlyMemory<byte> Search { get; init; }

    /// <summary>
    /// Whether the search document says all that the record's JSON does. If so, a store may keep only that, and return
    /// it with its keys and numbers respelled. If not, it returns the JSON byte for byte.
    /// </summary>
    public bool SearchIsWhole =>
        !Record.Table.StartsWith(TableDefinition.ReservedPrefix) && Search.Span.SequenceEqual(Record.Json.Span);
}
