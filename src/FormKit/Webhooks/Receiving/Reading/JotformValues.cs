using System.Globalization;
using System.Text.Json;
using FormKit.Webhooks.Formats;

namespace FormKit.Webhooks.Receiving.Reading;

/// <summary>Gives Jotform's compound answers the shapes that FormKit's own questions have.</summary>
internal static class JotformValues
{
    private static readonly string[] DateParts =
        ["month", "day", "year", "hour", "min", "ampm", "timeInput", "datetime", "litemode"];

    /// <summary>Gives null for what was left blank, which Jotform sends as empty text in any depth of parts.</summary>
    public static JsonElement? Normalize(JsonElement value)
    {
        if (IsBlank(value))
        {
            return null;
        }

        if (value.ValueKind != JsonValueKind.Object)
        {
            return value;
        }

        if (DateOf(value) is { } date)
        {
            return LooseJson.Build(writer => writer.WriteStringValue(date));
        }

        // Ticking "Other" turns the array of a multiple choice into an object: {"0": "Red", "other": "Teal"}.
        JsonProperty[] parts = [.. value.EnumerateObject().Where(part => !IsBlank(part.Value))];
        if (value.Get("other").ValueKind == JsonValueKind.String
            && parts.All(
                part => part.Value.Text() is not null && (part.Name == "other" || part.Name.All(char.IsAsciiDigit))))
        {
            return LooseJson.ListOf(parts.Select(part => part.Value.ToString()));
        }

        bool isAddress = value.EnumerateObject().Any(part => part.Name is "addr_line1" or "addr_line2" or "postal");
        return LooseJson.Build(writer =>
        {
            writer.WriteStartObject();
            foreach (JsonProperty part in parts)
            {
                string? ours = JotformNames.AddressParts.FirstOrDefault(names => names.Theirs == part.Name).Ours;
                writer.WritePropertyName(isAddress ? ours ?? part.Name : part.Name);
                part.Value.WriteTo(writer);
            }

            writer.WriteEndObject();
        });
    }

    private static bool IsBlank(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.ValueEquals(""u8),
        JsonValueKind.Object => value.EnumerateObject().All(part => IsBlank(part.Value)),
        JsonValueKind.Array => value.EnumerateArray().All(IsBlank),
        JsonValueKind.Null or JsonValueKind.Undefined => true,
        _ => false,
    };

    /// <summary>
    /// Gives an ISO date, with its time if it has one. A partial or impossible date stays in its parts.
    /// </summary>
    private static string? DateOf(JsonElement value)
    {
        if (!value.EnumerateObject().All(part => DateParts.Contains(part.Name)))
        {
            return null;
        }

        string day = $"{value.Get("year").Text()} {value.Get("month").Text()} {value.Get("day").Text()}";
        string time = $"{value.Get("hour").Text()}:{value.Get("min").Text()} {value.Get("ampm").Text()}".TrimEnd();
        bool hasTime = value.Get("hour").Text() is not null;
        string[] patterns = hasTime ? ["yyyy M d h:m tt", "yyyy M d H:m"] : ["yyyy M d", "yyyy MMMM d"];
        CultureInfo culture = CultureInfo.InvariantCulture;
        string text = hasTime ? $"{day} {time}" : day;
        return DateTime.TryParseExact(text, patterns, culture, DateTimeStyles.None, out DateTime parsed)
            ? parsed.ToString(hasTime ? "s" : "yyyy-MM-dd", culture)
            : null;
    }
}
