using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using FormKit.Validation.Dates;

namespace FormKit.Validation;

/// <summary>
/// How a host's own types map to answers: camel-case names, enums by name, local times in the flow's zone.
/// </summary>
[RequiresUnreferencedCode(AnswerSet.NeedsReflection)]
[RequiresDynamicCode(AnswerSet.NeedsReflection)]
internal static class ReflectedJson
{
    private static readonly ConcurrentDictionary<TimeZoneInfo, JsonSerializerOptions> ByZone = new();

    public static JsonSerializerOptions For(TimeZoneInfo zone) =>
        ByZone.GetOrAdd(zone, static zone => new JsonSerializerOptions(JsonSerializerOptions.Web)
        {
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase), new InstantConverter(zone) },
        });

    // The serializer's own converter reads a time with no offset in the machine's zone.
    private sealed class InstantConverter(TimeZoneInfo zone) : JsonConverter<DateTimeOffset>
    {
        public override DateTimeOffset Read(
            ref Utf8JsonReader reader,
            Type typeToConvert,
            JsonSerializerOptions options
        ) => IsoDates.ReadInstant(Encoding.UTF8.GetBytes(reader.GetString() ?? ""), zone) ?? throw new JsonException();

        public override void Write(Utf8JsonWriter writer, DateTimeOffset value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value);
    }
}
