using System.Text.Json;
using FormKit.Json;

namespace FormKit.Conditions;

/// <summary>The names and numbers of <c>$type</c> that a JSON value can have.</summary>
internal static class BsonTypes
{
    public const string Names = "string, number, int, long, double, bool, array, object, null";

    public static string? Read(JsonElement operand) => operand.ToString() switch
    {
        "1" or "double" => "double",
        "2" or "string" => "string",
        "3" or "object" => "object",
        "4" or "array" => "array",
        "8" or "bool" or "boolean" => "bool",
        "10" or "null" => "null",
        "16" or "int" => "int",
        "18" or "long" => "long",
        "number" => "number",
        _ => null,
    };

    public static string Of(JsonSlice value) => value.Kind switch
    {
        JsonValueKind.String => "string",
        JsonValueKind.Object => "object",
        JsonValueKind.Array => "array",
        JsonValueKind.True or JsonValueKind.False => "bool",
        JsonValueKind.Null => "null",
        JsonValueKind.Number when IsIntegerWithin(value, "-2147483648"u8, "2147483647"u8) => "int",
        JsonValueKind.Number when IsIntegerWithin(value, "-9223372036854775808"u8, "9223372036854775807"u8) => "long",
        JsonValueKind.Number => "double",
        _ => "missing",
    };

    private static bool IsIntegerWithin(JsonSlice value, ReadOnlySpan<byte> least, ReadOnlySpan<byte> most) =>
        new ExactNumber(value.Raw).IsInteger
        && ExactNumber.Compare(value.Raw, least) >= 0
        && ExactNumber.Compare(value.Raw, most) <= 0;
}
