using System.Text.Json;
using FormKit.Flows;
using FormKit.Json;

namespace FormKit.AspNetCore.Api;

/// <summary>Gives a SurveyJS front end the definition that a flow was made from, without a quiz's solutions.</summary>
internal static class SurveyJsRoute
{
    private const string Solution = "correctAnswer";

    public static async Task<IResult> SendAsync(HttpContext context)
    {
        FlowRevision revision = await context.LatestFlowAsync();
        JsonElement definition = revision.Content.SurveyJs
            ?? throw Refusals.NotFound("This flow was not made from a SurveyJS definition.");
        return Results.Bytes(
            JsonOutput.ToBytes(writer => Write(writer, definition)), "application/json; charset=utf-8");
    }

    private static void Write(Utf8JsonWriter writer, JsonElement value)
    {
        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                writer.WriteStartObject();
                foreach (JsonProperty member in value.EnumerateObject()
                    .Where(member => !member.Name.Equals(Solution, StringComparison.OrdinalIgnoreCase)))
                {
                    writer.WritePropertyName(member.Name);
                    Write(writer, member.Value);
                }

                writer.WriteEndObject();
                break;
            case JsonValueKind.Array:
                writer.WriteStartArray();
                foreach (JsonElement item in value.EnumerateArray())
                {
                    Write(writer, item);
                }

                writer.WriteEndArray();
                break;
            default:
                value.WriteTo(writer);
                break;
        }
    }
}
