using System.Globalization;
using System.Text.Json;
using FormKit.Records.Storage;

namespace FormKit.Records;

/// <summary>A typed record's properties while they are being changed, hidden ones included.</summary>
internal sealed class RecordDocument
{
    private readonly OrderedDictionary<string, object> _values = new(StringComparer.Ordinal);

    public RecordDocument(StoredRecord? record)
    {
        if (record is not null)
        {
            foreach (JsonProperty property in JsonElement.Parse(record.Json.Span).EnumerateObject())
            {
                _values[property.Name] = property.Value;
            }
        }
    }

    /// <summary>A <see cref="PlainValue"/>, or null if the property is missing.</summary>
    public object? this[string property]
    {
        get => _values.TryGetValue(property, out object? value) && value is JsonElement json
            ? PlainValue.Read(json)
            : value;
        set
        {
            if (value is null)
            {
                _values.Remove(property);
            }
            else
            {
                _values[property] = value;
            }
        }
    }

    /// <summary>The claims of the table's unique properties.</summary>
    public List<UniqueClaim> ClaimsIn(TableDefinition table) =>
    [
        .. from property in table.Properties
           where property.Unique && this[property.Name] is not null
           select ClaimFor(table, property, this[property.Name]!),
    ];

    /// <summary>What the edits make of nothing, if they only set a few different properties. Otherwise empty.</summary>
    public static ReadOnlyMemory<byte> TryWriteNew(ValueEdit[] edits)
    {
        const int Few = 48;
        bool isPlain = edits.Length <= Few;
        for (int i = 0; isPlain && i < edits.Length; i++)
        {
            isPlain = edits[i].Kind == EditKind.Set;
            for (int j = 0; isPlain && j < i; j++)
            {
                isPlain = edits[j].Property != edits[i].Property;
            }
        }

        return !isPlain ? default : PlainValue.ToJson(edits, static (writer, edits) =>
        {
            writer.WriteStartObject();
            foreach (ValueEdit edit in edits)
            {
                if (edit.Value is not null)
                {
                    writer.WritePropertyName(edit.Property);
                    PlainValue.Write(writer, edit.Value);
                }
            }

            writer.WriteEndObject();
        });
    }

    public static string PropertyOf(UniqueClaim claim) => claim.Scope[(claim.Scope.LastIndexOf('#') + 1)..];

    public ReadOnlyMemory<byte> ToJson() => PlainValue.ToJson(_values, static (writer, values) =>
    {
        writer.WriteStartObject();
        foreach ((string name, object value) in values)
        {
            writer.WritePropertyName(name);
            PlainValue.Write(writer, value);
        }

        writer.WriteEndObject();
    });

    private static UniqueClaim ClaimFor(TableDefinition table, PropertyDefinition property, object plain)
    {
        // "G29" drops trailing zeros, so that 1.5 and 1.50 are one value.
        string text = TypedValue.Fit(property.Type, plain) switch
        {
            decimal digits => digits.ToString("G29", CultureInfo.InvariantCulture),
            var typed => PlainValue.ToText(typed ?? plain),
        };
        return new UniqueClaim(
            $"table#{table.Name}#{property.Name}",
            property.UniqueIgnoresCase ? CaseFolding.Fold(text) : text);
    }
}
