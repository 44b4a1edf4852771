using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace FormKit.Records;

/// <summary>How a host's own types map to properties when it gives no serializer metadata.</summary>
[RequiresUnreferencedCode(UsesReflection)]
[RequiresDynamicCode(UsesReflection)]
internal static class RecordJson
{
    public const string UsesReflection = "Uses reflection. When trimming, call the overload that takes a JsonTypeInfo.";

    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        Converters = { new JsonStringEnumConverter() },
    };

    public static JsonTypeInfo<T> TypeInfo<T>() => (JsonTypeInfo<T>)Options.GetTypeInfo(typeof(T));
}
