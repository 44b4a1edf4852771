using System.Text.Json.Nodes;
using FormKit.SurveyJs.Definition;
using FormKit.SurveyJs.Expressions;

namespace FormKit.SurveyJs.Translating;

/// <summary>Translates a question's <c>validators</c>.</summary>
internal sealed class ValidatorTranslator(Translation translation)
{
    /// <summary>Adds SurveyJS's test of an email address, which lets more through than FormKit's own.</summary>
    public static JsonObject DemandEmail(Draft draft)
    {
        const string Word = @"[^\s<>()\[\].,;:@""]+";
        const string Label = @"[^\s<>()\[\].,;:@""=]";
        return draft.Rule(
            "format", ("with", $@"^(?:{Word}(?:\.{Word})*|"".+"")@(?:{Label}+\.)+{Label}{{2,}}$"),
            ("code", "invalid_email"));
    }

    public void Translate(Element element, Draft draft)
    {
        foreach (Node validator in element.Node.Children("validators"))
        {
            string? message = translation.Texts.Message(validator, "text");
            bool blocks = validator.Text("notificationType") is not ("warning" or "info");
            foreach (JsonObject rule in RulesOf(validator, element, draft))
            {
                translation.Origins[rule] = validator.Place;
                if (message is not null)
                {
                    rule["message"] = message;
                }

                if (!blocks)
                {
                    rule["severity"] = "warning";
                }
            }
        }
    }

    private static IEnumerable<JsonObject> Between(
        Draft draft, string amount, (decimal? Bound, string Code) least, (decimal? Bound, string Code) most,
        string? unless)
    {
        if (least.Bound is { } low)
        {
            yield return draft.Demand(
                Logic.Or(unless, $"!({amount} < {Logic.Literal(low)})"), least.Code, Logic.Literal(low));
        }

        if (most.Bound is { } high)
        {
            yield return draft.Demand(
                Logic.Or(unless, $"!({amount} > {Logic.Literal(high)})"), most.Code, Logic.Literal(high));
        }
    }

    private List<JsonObject> RulesOf(Node validator, Element element, Draft draft)
    {
        (string answer, string length) = ($"{{#{draft.Path}}}", $"{{{draft.Path}.length}}");
        switch (validator.Text("type")?.ToLowerInvariant().Replace("validator", "", StringComparison.Ordinal))
        {
            case "numeric":
                return
                [
                    draft.Demand($"isNumber({answer})", "not_a_number"),
                    .. Between(
                        draft,
                        $"max({answer})",
                        (validator.Number("minValue"), "greater_than_or_equal_to"),
                        (validator.Number("maxValue"), "less_than_or_equal_to"),
                        Logic.Never),
                ];
            case "text":
                return
                [
                    .. validator.Flag("allowDigits", usual: true)
                        ? []
                        : (JsonObject[])[draft.Rule("format", ("without", "[0-9]$"))],
                    .. Between(
                        draft,
                        length,
                        (validator.Count("minLength"), "too_short"),
                        (validator.Count("maxLength"), "too_long"),
                        unless: $"{length} = 0"),
                ];
            case "answercount":
                (decimal? least, decimal? most) = (validator.Count("minCount"), validator.Count("maxCount"));
                bool isArray = element.IsMultiple
                    || element.Type is "file" or "matrixdynamic" or "paneldynamic" or Outline.Unknown;
                return isArray ? [.. Between(draft, length, (least, "too_few"), (most, "too_many"), Logic.Never)] : [];
            case "regex":
                JsonNode? ignoreCase = validator.Flag("caseInsensitive") ? true : null;
                return validator.Text("regex") is { } pattern
                    ? [draft.Rule("format", ("with", pattern), ("ignore_case", ignoreCase))]
                    : [];
            case "email":
                return [DemandEmail(draft)];
            case "expression":
                return translation.Expressions.Value(validator, "expression", element) is { } formula
                    ? [draft.Rule("formula", ("holds", formula), ("always", true))]
                    : [];
            default:
                translation.Problems.Error(
                    validator.Place,
                    "This validator is not one of SurveyJS's own, so the server cannot run it. "
                    + "Write it as an expression validator that calls a function of the host's.");
                validator.Dismiss();
                return [];
        }
    }
}
