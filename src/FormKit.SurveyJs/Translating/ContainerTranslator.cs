using System.Text.Json.Nodes;
using FormKit.SurveyJs.Definition;
using FormKit.SurveyJs.Expressions;

namespace FormKit.SurveyJs.Translating;

/// <summary>Translates <c>paneldynamic</c>, <c>multipletext</c> and the host's composite types.</summary>
internal sealed class ContainerTranslator(Translation translation, ElementTranslator elements)
{
    private const int MostPanels = 100;

    public void TranslatePanels(Element element, Draft draft)
    {
        var level = new Level("panel", element, element.Level);
        List<Element> template = translation.Outline.Read(element.Node.Children("templateElements"), level, null);
        string? shown = translation.Expressions.IsTrue(element.Node, "templateVisibleIf", new ExpressionSite(level));
        draft.Type = "list";
        draft.Set("questions", Fill(level, template, shown));
        LimitItems(element, draft, "Panel", usualCount: 0, MostPanels);
        if (element.Node.Text("keyName") is { } key)
        {
            draft.Rule(
                "distinct", ("by", key), ("message", translation.Texts.Message(element.Node, "keyDuplicationError")));
        }
    }

    public void TranslateTexts(Element element, Draft draft)
    {
        var level = new Level(null, element, element.Level);
        draft.Type = "fieldset";
        draft.Set("questions", Fill(
            level, [.. element.Node.Children("items")
                .Select(item => translation.Outline.Read(item, "text", level, null)).OfType<Element>()]));
    }

    public void TranslateComposite(Element element, Draft draft)
    {
        var level = new Level("composite", element, element.Level);
        draft.Type = "fieldset";
        draft.Set(
            "questions", Fill(level, translation.Outline.Read(element.Node.Children("elementsJSON"), level, null)));
    }

    /// <summary>Translates the elements of a level, which are asked while a condition holds.</summary>
    public JsonArray Fill(Level level, List<Element> inside, string? shown = null, string? disabled = Logic.Never)
    {
        JsonArray questions = [];
        elements.Translate(inside, questions);

        // A checkbox that shares the list puts each item there, under a name of its own.
        foreach (string key in level.Owner!.Sharers.Select(other => other.Node.Text("valuePropertyName"))
            .OfType<string>())
        {
            questions.Add(Unasked(level, key).When("keepWhen", null, usual: Logic.Never).Json);
        }

        foreach ((string name, string place) in level.Undeclared().ToList())
        {
            questions.Add(Unasked(level, name).Json);
            if (!level.Owner.Sharers.Any())
            {
                translation.Problems.Warn(
                    place, $"'{level.Owner.Name}' has no question named '{name}', so that is always empty.");
            }
        }

        return shown is null && disabled == Logic.Never ? questions :
        [
            new Draft(level, "section", "", null).When("enabledWhen", shown, usual: null)
                .When("lockedWhen", disabled, usual: Logic.Never).Set("questions", questions).Json,
        ];
    }

    /// <summary>A key that no question asks for.</summary>
    public static Draft Unasked(Level level, string key) =>
        new Draft(level, "json", Texts.Plain(key), key).When("enabledWhen", Logic.Never, usual: null);

    /// <summary>Sets how many items a list of panels or rows has.</summary>
    /// <param name="element">The question.</param>
    /// <param name="draft">The list.</param>
    /// <param name="noun">What the properties call an item: <c>Panel</c> or <c>Row</c>.</param>
    /// <param name="usualCount">How many items it starts with, unless it says.</param>
    /// <param name="usualMost">How many it may have, unless it says.</param>
    public void LimitItems(Element element, Draft draft, string noun, int usualCount, int usualMost)
    {
        Node node = element.Node;
        string counter = $"{noun.ToLowerInvariant()}Count";
        int count = node.Number(counter) is null ? usualCount : node.Count(counter) ?? 0;
        int most = node.Count($"max{noun}Count") ?? usualMost;
        int least = Math.Min(node.Count($"min{noun}Count") ?? 0, most);
        string? bound = node.Child("bindings")?.Text(counter);
        string? formula = translation.Expressions.Value(
            node.Text($"{counter}Expression") ?? (bound is null ? null : $"{{{bound}}}"),
            node.PlaceOf($"{counter}Expression"), element);

        // A responder who can remove items may post none at all, however many the list starts with.
        bool removes = node.Flag(noun == "Row" ? "allowRemoveRows" : "allowRemovePanel", usual: true);
        bool adds = node.Flag(noun == "Row" ? "allowAddRows" : "allowAddPanel", usual: true);
        least = removes ? least : Math.Clamp(count, least, most);
        bool isFilled = element.Sharers.Any() || formula is not null
            || node.Any("defaultValue") is not null || translation.IsWorkedOut(element);
        draft.Option("max", adds || isFilled ? most : Math.Max(count, least))
            .Option("padTo", formula is null ? (least > 0 ? $"{least}" : null) : $"max({least}, {formula})");
    }
}
