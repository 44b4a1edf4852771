using System.Text.Json;
using FormKit.Diagnostics;
using FormKit.Json;

namespace FormKit.AspNetCore.Admin;

/// <summary>Reads an admin's JSON, which like a definition's file may have comments and trailing commas.</summary>
internal static class AdminBody
{
    public static async Task<JsonElement> BodyAsync(this HttpContext context)
    {
        var problems = new ProblemList();
        JsonElement? json = DefinitionJson.Parse(
            await RequestBody.ReadAsync(context, DefinitionJson.MaxBytes), problems);
        problems.ThrowIfErrors("The body");
        return json is { ValueKind: JsonValueKind.Object } body
            ? body
            : throw Refusals.Bad("The body must be a JSON object.");
    }

    public static JsonElement Member(this JsonElement body, string name) =>
        body.TryGetProperty(name, out JsonElement value)
            ? value
            : throw Refusals.Bad($"{name}: The body must have this property.");

    public static string? Text(this JsonElement body, string name) =>
        (body.TryGetProperty(name, out JsonElement value) ? value.ValueKind : JsonValueKind.Null) switch
        {
            JsonValueKind.Null => null,
            JsonValueKind.String => value.GetString(),
            _ => throw Refusals.Bad($"{name}: This must be a string."),
        };

    public static int? Whole(this JsonElement body, string name) =>
        (body.TryGetProperty(name, out JsonElement value) ? value.ValueKind : JsonValueKind.Null) switch
        {
            JsonValueKind.Null => null,
            JsonValueKind.Number when value.TryGetInt32(out int number) => number,
            _ => throw Refusals.Bad($"{name}: This must be a whole number."),
        };

    /// <summary>A definition that is given as JSON, or as a string that holds its text.</summary>
    public static string Source(this JsonElement body, string name) =>
        body.Member(name) is { ValueKind: JsonValueKind.String } text
            ? text.GetString()!
            : body.Member(name).GetRawText();
}
