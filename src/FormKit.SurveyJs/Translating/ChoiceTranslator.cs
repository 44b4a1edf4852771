using System.Text.Json;
using FormKit.Formulas.Functions;
using FormKit.SurveyJs.Definition;
using FormKit.SurveyJs.Expressions;

namespace FormKit.SurveyJs.Translating;

/// <summary>Translates the types that pick from choices, with "other", "none" and the comments of choices.</summary>
internal sealed class ChoiceTranslator(Translation translation)
{
    private static readonly (string Flag, string Value, string Text, string Label)[] Exclusive =
    [
        ("showNoneItem", "none", "noneText", "None"),
        ("showRefuseItem", "refused", "refuseText", "Refuse to answer"),
        ("showDontKnowItem", "dontknow", "dontKnowText", "Don't know"),
    ];

    public void Translate(Element element, Draft draft)
    {
        Node node = element.Node;
        Choices choices = new ChoiceSource(translation).Of(element, element);
        if (node.Flag("hideIfChoicesEmpty") && choices.Dynamic is null)
        {
            draft.Shown = Logic.Or(choices.Listed.Select(choice => choice.When));
        }

        bool isWhole = element.Type == "ranking" && !node.Flag("selectToRankEnabled");
        draft.Type = isWhole ? "ranking" : "select";
        draft.Option("multiSelect", element.IsMultiple && !isWhole ? true : null)
            .Option("randomize", node.Text("choicesOrder") == "random" ? true : null);
        bool isOpen = choices is { Listed: [], Dynamic: null } || node.Flag("choicesLazyLoadEnabled")
            || node.Flag("allowCustomChoices");
        if (element.Type != "ranking")
        {
            AddBuiltIn(element, draft, choices);
        }

        AddShared(element, choices);
        if (isOpen)
        {
            // The page's own code supplies these choices, or the responder may add to them.
            translation.Problems.Warn(
                node.Place, "The definition does not list all of this question's choices, so any value is accepted.");
            draft.Option("anyValue", true);
        }

        draft.Set("choices", choices.Listed.Count > 0 ? choices.ToJson() : null)
            .Option("dynamic", isOpen ? null : choices.Dynamic);
        if (element.IsMultiple && !isWhole)
        {
            LimitCount(element, draft, choices);
        }
    }

    private static void LimitCount(Element element, Draft draft, Choices choices)
    {
        string kind = element.Type == "imagemap" ? "Areas" : "Choices";
        TextTranslator.LimitLength(draft, element.Node.Count($"maxSelected{kind}"));
        if (element.Node.Count($"minSelected{kind}") is { } least)
        {
            // SurveyJS demands the minimum of a blank answer too, but not of "none".
            string? holds = Logic.Or(choices.Listed.Where(choice => choice.IsExclusive)
                .Select(choice => Conditions.IsChosen(element, choice.Literal, element))
                .Prepend($"{{{draft.Path}.length}} >= {least}"));
            draft.Demand(holds, "too_few", $"{least}")["always"] = true;
        }
    }

    private static JsonElement Text(string value) => JsonSerializer.SerializeToElement(value);

    // An answer that another question gave stays, though it is none of this one's choices.
    private void AddShared(Element element, Choices choices)
    {
        HashSet<string> own =
            [.. choices.Listed.Where(choice => choice.When is null).Select(choice => choice.Value.GetRawText())];
        foreach (Element other in element.Sharers.Where(other => other.HasChoices))
        {
            choices.Listed.AddRange(new ChoiceSource(translation).Of(other, element).Listed
                .Where(choice => own.Add(choice.Value.GetRawText()))
                .Select(choice => choice with { When = Conditions.IsChosen(element, choice.Literal, element) }));
        }
    }

    private void AddBuiltIn(Element element, Draft draft, Choices choices)
    {
        Node node = element.Node;
        Node[] commented = [.. node.Children("choices").Where(choice => choice.Flag("showCommentArea"))];
        string? valueKey = node.Text("valuePropertyName") ?? (commented.Length > 0 ? "value" : null);
        draft.Option("valueKey", valueKey);
        foreach (string value in commented.Where(choice => choice.Flag("isCommentRequired"))
            .Select(choice => Logic.Literal(ItemValues.KeyOf(choice))))
        {
            string comment = $"getComment({Logic.Literal(draft.Path)}, {value}) != ''";
            draft.Demand(Logic.Or(Logic.Not(Conditions.IsChosen(element, value, element)), comment), "required");
        }

        foreach ((_, string value, string text, string label) in Exclusive.Where(one => node.Flag(one.Flag)))
        {
            choices.Listed.Add(
                new(Text(value), translation.Texts.Label(node, text, element.Level) ?? label) { IsExclusive = true });
        }

        if (!node.Flag("showOtherItem"))
        {
            return;
        }

        // A matrix's cell follows the survey, whatever its column says.
        bool apart = node.Text("storeOthersAsComment") is null or "default" || element.Matrix is not null
            ? translation.Survey.Flag("storeOthersAsComment", usual: true)
            : node.Flag("storeOthersAsComment");
        if (node.Flag("showCommentArea") || (valueKey is null ? !apart : element.IsMultiple))
        {
            draft.Option("other", true);

            // A choice that is hidden after it was picked stays beside the text, as if it had been typed too.
            for (int at = 0; element.IsMultiple && at < choices.Listed.Count; at++)
            {
                Choices.Choice choice = choices.Listed[at];
                choices.Listed[at] =
                    choice with { When = Logic.Or(choice.When, Conditions.IsChosen(element, choice.Literal, element)) };
            }

            draft.Demand(Logic.Not(Conditions.IsChosen(element, "'other'", element)), "required");
        }
        else
        {
            AddOtherText(element, draft, choices);
        }
    }

    private void AddOtherText(Element element, Draft draft, Choices choices)
    {
        Node node = element.Node;
        string label = translation.Texts.Label(node, "otherText", element.Level) ?? "Other";

        // To SurveyJS, a written choice with this value is the "other" choice too.
        choices.Listed.RemoveAll(
            choice => choice.Value.ValueKind == JsonValueKind.String && choice.Value.ValueEquals("other"));
        choices.Listed.Add(new(Text("other"), label));
        var text = new Draft(element.Level, "textarea", label, element.Key + QuestionFunctions.CommentSuffix)
        {
            Shown = Conditions.IsChosen(element, "'other'", element),
        };
        text.Require(Logic.Not(translation.Triggers.Leaving(element)))
            .Option("placeholder", translation.Texts.Label(node, "otherPlaceholder", element.Level));
        if (translation.Texts.Message(node, "otherErrorText") is { } message)
        {
            text.Rule("presence", ("message", message));
        }

        TextTranslator.LimitLength(text, translation.Survey.Count("maxCommentLength"));
        draft.Companions.Add(text);
    }
}
