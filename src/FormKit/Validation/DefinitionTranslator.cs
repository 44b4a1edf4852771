using System.Text.Json;
using FormKit.Diagnostics;

namespace FormKit.Validation;

/// <summary>
/// Turns a SurveyJS definition into flow content. The FormKit.SurveyJs package has the one that does.
/// </summary>
internal abstract class DefinitionTranslator
{
    /// <summary>The property of the flow content that keeps the definition.</summary>
    public const string OriginalName = "surveyJs";

    public static bool IsSurveyJs(JsonElement root) =>
        root.ValueKind == JsonValueKind.Object
        && !root.TryGetProperty("groups", out _)
        && ((string[])["pages", "elements", "questions"]).Any(name => root.TryGetProperty(name, out _));

    /// <summary>Null where the definition has errors.</summary>
    public abstract JsonElement? Translate(JsonElement definition, RuleCatalog rules, ProblemList problems);
}
