using System.Text.Json;
using FormKit.Records;
using FormKit.Records.Storage;

namespace FormKit.Testing.Memory;

/// <summary>A record with its parsed search document.</summary>
internal sealed class MemoryRow(RecordRow row)
{
    private readonly JsonElement _search = JsonElement.Parse(row.Search.Span);

    public StoredRecord Record { get; } = row.Record with { Json = row.Record.Json.ToArray() };

    /// <summary>A string, long, double, bool or instant; an element for a list or shape; null if missing.</summary>
    public object? ValueOf(StoredField field)
    {
        if (field.IsBuiltIn)
        {
            return Record.ValueOf(field);
        }

        if (field.OnlyIn?.Contains(Record.Table) == false || !_search.TryGetProperty(field.Name, out JsonElement value))
        {
            return null;
        }

        return value.ValueKind switch
        {
            JsonValueKind.Number when value.TryGetInt64(out long whole) => whole,
            JsonValueKind.Number => value.GetDouble(),
            _ => PlainValue.Read(value),
        };
    }

    /// <summary>A list's elements, or a scalar as the one text that it joins by.</summary>
    public IEnumerable<string> TextsOf(StoredField field) => ValueOf(field) switch
    {
        null => [],
        JsonElement list => list.EnumerateArray().Select(element => element.GetString()!),
        var scalar => [PlainValue.ToText(scalar)],
    };
}
