using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using FormKit.Json;

namespace FormKit.Validation;

/// <summary>
/// Renames answers to the properties of a type, so that <c>company_name</c> fills <c>CompanyName</c>. A key that
/// already names a property keeps it, and the keys of a dictionary stay as they are.
/// </summary>
internal static class PropertyNames
{
    public static byte[] Match(JsonSlice answers, JsonTypeInfo type) =>
        JsonOutput.ToBytes(writer => Write(writer, answers, type));

    private static void Write(Utf8JsonWriter writer, JsonSlice value, JsonTypeInfo? type)
    {
        switch (value.Kind, type?.Kind)
        {
            case (JsonValueKind.Array, JsonTypeInfoKind.Enumerable):
                writer.WriteStartArray();
                foreach (JsonSlice item in value.Items)
                {
                    Write(writer, item, InfoOf(type!.ElementType!, type));
                }

                writer.WriteEndArray();
                break;
            case (JsonValueKind.Object, JsonTypeInfoKind.Dictionary):
                writer.WriteStartObject();
                foreach ((string key, JsonSlice member) in value.Members.Named())
                {
                    writer.WritePropertyName(key);
                    Write(writer, member, InfoOf(type!.ElementType!, type));
                }

                writer.WriteEndObject();
                break;
            case (JsonValueKind.Object, JsonTypeInfoKind.Object):
                WriteObject(writer, value, type!);
                break;
            default:
                writer.WriteRawValue(value.Raw, skipInputValidation: true);
                break;
        }
    }

    private static void WriteObject(Utf8JsonWriter writer, JsonSlice value, JsonTypeInfo type)
    {
        (string Name, JsonSlice Value)[] members = [.. value.Members.Named()];
        var taken = members.Select(member => member.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        JsonPropertyInfo[] properties = [.. type.Properties.Where(one => !one.IsExtensionData)];
        writer.WriteStartObject();
        foreach ((string key, JsonSlice member) in members)
        {
            string letters = Letters(key);
            JsonPropertyInfo? property =
                Array.Find(properties, one => one.Name == key)
                ?? Array.Find(properties, one => one.Name.Equals(key, StringComparison.OrdinalIgnoreCase)
                    && !Array.Exists(members, other => other.Name == one.Name))
                ?? Array.Find(properties, one => Letters(one.Name) == letters && taken.Add(one.Name));
            writer.WritePropertyName(property?.Name ?? key);
            Write(writer, member, property is { CustomConverter: null } ? InfoOf(property.PropertyType, type) : null);
        }

        writer.WriteEndObject();
    }

    // A source-generated context may lack a type, such as that of an ignored property.
    private static JsonTypeInfo? InfoOf(Type type, JsonTypeInfo owner) =>
        owner.Options.TryGetTypeInfo(Nullable.GetUnderlyingType(type) ?? type, out JsonTypeInfo? info) ? info : null;

    private static string Letters(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();
}
