using System.Text.Json.Nodes;
using FormKit.SurveyJs.Definition;
using FormKit.SurveyJs.Expressions;

namespace FormKit.SurveyJs.Translating;

/// <summary>Translates <c>text</c> and <c>comment</c>, with their input types and bounds.</summary>
internal sealed class TextTranslator(Translation translation)
{
    // What a browser's own controls post, for the input types that FormKit has no type for.
    private static readonly Dictionary<string, string> Formats = new()
    {
        ["month"] = "^[0-9]{4,6}-(?:0[1-9]|1[0-2])$",
        ["week"] = "^[0-9]{4,6}-W(?:0[1-9]|[1-4][0-9]|5[0-3])$",
        ["color"] = "^#[0-9a-fA-F]{6}$",
    };

    public static void LimitLength(Draft draft, int? most)
    {
        if (most is not null)
        {
            draft.Rule("length", ("maximum", most));
        }
    }

    /// <summary>The code of a date or a time that is past its <c>min</c> or its <c>max</c>.</summary>
    public static string DateCode(Draft draft, string side) =>
        (draft.Type is "datetime" or "time" ? "datetime_at_or_" : "date_on_or_") + (side == "min" ? "after" : "before");

    public void Translate(Element element, Draft draft)
    {
        Node node = element.Node;
        string input = element.Type == "comment" ? "comment" : node.Text("inputType")?.ToLowerInvariant() ?? "text";
        draft.Type = input switch
        {
            "comment" => "textarea",
            "number" or "range" => "number",
            "datetime-local" or "datetime_local" or "datetime" => "datetime",
            "date" or "time" or "password" => input,
            _ => "text",
        };
        draft.Option("placeholder", translation.Texts.Label(node, "placeholder", element.Level));

        // The input's own limits hold back only what is typed.
        bool isOnlyTyped = !translation.IsWorkedOut(element);
        if (input is "text" or "tel" && MaskTranslator.Translate(node, draft, isOnlyTyped, translation.Problems))
        {
            return;
        }

        if (Formats.TryGetValue(input, out string? format))
        {
            draft.Rule("format", ("with", format));
        }

        if (input == "email"
            && !node.Children("validators").Any(one => one.Text("type") is "email" or "emailvalidator"))
        {
            ValidatorTranslator.DemandEmail(draft);
        }

        if (draft.Type is "number" or "date" or "datetime" or "time" || input is "month" or "week")
        {
            AddBound(element, draft, "min", "<", "greater_than_or_equal_to");
            AddBound(element, draft, "max", ">", "less_than_or_equal_to");
        }
        else if (isOnlyTyped)
        {
            bool isOwn = node.Number("maxLength") >= 0;
            LimitLength(draft, isOwn ? node.Count("maxLength") : translation.Survey.Count("maxTextLength"));
        }

        if (input == "number" && node.Number("step") is > 0 and var step)
        {
            draft.Rule("numericality", ("step", step), ("message", translation.Texts.Message(node, "stepErrorText")));
        }
    }

    private void AddBound(Element element, Draft draft, string side, string beyond, string code)
    {
        Node node = element.Node;
        string? expression = translation.Expressions.Value(node, $"{side}ValueExpression", element);
        string? constant = node.Text(side);
        if (constant is ['=', .. var written])
        {
            (expression, constant) =
                (expression ?? translation.Expressions.Value(written, node.PlaceOf(side), element), null);
        }

        string? message =
            translation.Texts.Message(node, $"{side}ErrorText")?.Replace("{0}", "%{count}", StringComparison.Ordinal);
        if (expression is null && draft.Type == "number")
        {
            if (node.Number(side) is { } number)
            {
                draft.Rule("numericality", (code, (JsonNode)number), ("message", message));
            }

            return;
        }

        if ((expression ?? (constant is null ? null : Logic.Literal(constant))) is not { } bound)
        {
            return;
        }

        string answer = $"{{#{draft.Path}}}";
        bound = expression is null ? bound : $"isoDate({bound}, '{draft.Type}')";
        string outside = draft.Type is "date" or "datetime"
            ? $"getDate({answer}) {beyond} getDate({bound})"
            : $"{answer} {beyond} {bound} and {bound} != ''";
        draft.Demand(Logic.Not(outside), draft.Type == "number" ? code : DateCode(draft, side), bound, message);
    }
}
