using System.Text.Json;

namespace FormKit.Json;

/// <summary>
/// Writes one object of a definition, leaving out what is null. The counterpart of <see cref="ObjectReader"/>.
/// </summary>
internal sealed class ObjectWriter
{
    private readonly Utf8JsonWriter _writer;
    private readonly HashSet<string> _written = [];

    public ObjectWriter(Utf8JsonWriter writer)
    {
        _writer = writer;
        writer.WriteStartObject();
    }

    public ObjectWriter Add(string name, string? value) =>
        Add(name, value, (json, text) => json.WriteStringValue(text));

    public ObjectWriter Add(string name, bool? value) =>
        Add(name, value, (json, flag) => json.WriteBooleanValue(flag == true));

    public ObjectWriter Add(string name, double? value) =>
        Add(name, value, (json, number) => json.WriteNumberValue(number ?? 0));

    public ObjectWriter Add(string name, JsonElement? value) =>
        Add(name, value, (json, element) => element?.WriteTo(json));

    public ObjectWriter Add(string name, IReadOnlyList<string>? values) =>
        List(name, values, (json, text) => json.WriteStringValue(text));

    public ObjectWriter Add(string name, IReadOnlyDictionary<string, string>? values) =>
        Map(name, values, (json, text) => json.WriteStringValue(text));

    public ObjectWriter Add<T>(string name, T? value, Action<Utf8JsonWriter, T> write)
    {
        if (value is not null && _written.Add(name))
        {
            _writer.WritePropertyName(name);
            write(_writer, value);
        }

        return this;
    }

    public ObjectWriter Word<T>(string name, T? value)
        where T : struct, Enum => Add(name, value?.ToString().ToLowerInvariant());

    public ObjectWriter List<T>(string name, IEnumerable<T>? items, Action<Utf8JsonWriter, T> write) =>
        Add(name, items, (json, all) =>
        {
            json.WriteStartArray();
            foreach (T item in all)
            {
                write(json, item);
            }

            json.WriteEndArray();
        });

    public ObjectWriter Map<T>(
        string name,
        IEnumerable<KeyValuePair<string, T>>? entries,
        Action<Utf8JsonWriter, T> write) =>
        Add(name, entries, (json, all) =>
            all.Aggregate(new ObjectWriter(json), (map, entry) => map.Add(entry.Key, entry.Value, write)).End());

    /// <summary>Closes the object, after the properties that the reader did not know.</summary>
    public void End(IReadOnlyDictionary<string, JsonElement>? rest = null)
    {
        foreach ((string name, JsonElement value) in rest ?? new Dictionary<string, JsonElement>())
        {
            Add(name, value);
        }

        _writer.WriteEndObject();
    }
}
