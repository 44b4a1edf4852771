using System.Text.Json;
using System.Text.Json.Nodes;
using FormKit.Diagnostics;
using FormKit.Flows.Content;
using FormKit.Json;
using FormKit.Validation;

namespace FormKit.AspNetCore.Studio;

/// <summary>A file's text as the flow content that the builder edits. It need not be a valid flow.</summary>
/// <param name="FlowContent">Null where the text has no outline of groups.</param>
/// <param name="Problems">What was found while reading it.</param>
internal sealed record FlowConversion(JsonObject? FlowContent, IReadOnlyList<Problem> Problems)
{
    public static FlowConversion Of(HttpContext context, string text)
    {
        var problems = new ProblemList();
        JsonElement? given = DefinitionJson.Parse(text, problems);
        JsonElement? json = FlowReader.Translate(given, context.Get<IOptions<FormValidationOptions>>().Value, problems);
        JsonObject? content = json is { } root && problems.ErrorCount == 0 ? Parse(FlowReader.Unwrap(root)) : null;
        if (content?.ContainsKey("groups") != true)
        {
            FlowReader.Read(json, problems);
            return new(null, problems.All);
        }

        if (DefinitionTranslator.IsSurveyJs(FlowReader.Unwrap(given!.Value)))
        {
            // Edits would leave the original behind.
            content.Remove(DefinitionTranslator.OriginalName);
        }

        return new(content, problems.All);
    }

    /// <summary>An object without its comments, and with every number's own digits.</summary>
    public static JsonObject? Parse(JsonElement json) => WebJson.Parse(JsonOutput.ToBytes(json.WriteTo)) as JsonObject;

    public JsonObject OrRefuse() => FlowContent ?? throw new DefinitionException("The flow", Problems);
}
