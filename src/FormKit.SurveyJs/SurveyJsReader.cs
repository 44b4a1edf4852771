using System.Text.Json;
using System.Text.Json.Nodes;
using FormKit.Diagnostics;
using FormKit.Json;
using FormKit.SurveyJs.Definition;
using FormKit.SurveyJs.Translating;
using FormKit.Validation;

namespace FormKit.SurveyJs;

/// <summary>Turns a SurveyJS definition into flow content that also holds the definition.</summary>
internal sealed class SurveyJsReader : DefinitionTranslator
{
    public SurveyJsOptions Options { get; } = new();

    public override JsonElement? Translate(JsonElement definition, RuleCatalog rules, ProblemList problems) =>
        Translate(definition, rules, problems, new ProblemList());

    /// <param name="definition">The definition.</param>
    /// <param name="rules">Has the host's functions.</param>
    /// <param name="problems">Gets the errors and warnings, and from now on names places as the definition does.</param>
    /// <param name="notes">Gets what is left out but changes no verdict.</param>
    public JsonElement? Translate(JsonElement definition, RuleCatalog rules, ProblemList problems, ProblemList notes)
    {
        var survey = Node.Root(definition);
        var translation = new Translation(survey, Options, [.. rules.Functions.Keys], problems);
        JsonObject content = new SurveyTranslator(translation).Translate();
        UnreadProperties.Report(survey, problems, notes);
        content[OriginalName] = JsonSerializer.SerializeToNode(definition);
        JsonElement? json = DefinitionJson.Parse(JsonOutput.ToBytes(writer => content.WriteTo(writer)), problems);
        problems.Relocate = place => OriginOf(place, content, translation.Origins);
        return problems.ErrorCount == 0 ? json : null;
    }

    // The place in the definition of the innermost part, on the way to a place in the flow, that came from there.
    private static string OriginOf(string place, JsonNode content, Dictionary<JsonNode, string> origins)
    {
        (JsonNode? part, string origin) = (content, "");
        foreach (string step in place.Split('.'))
        {
            part = part switch
            {
                JsonArray list when int.TryParse(step, out int at) => list.ElementAtOrDefault(at),
                JsonObject members => members[step],
                _ => null,
            };
            origin = part is null ? origin : origins.GetValueOrDefault(part, origin);
        }

        return origin;
    }
}
