using System.Text.Json.Nodes;
using FormKit.Formulas.Functions;
using FormKit.SurveyJs.Definition;
using FormKit.SurveyJs.Expressions;

namespace FormKit.SurveyJs.Translating;

/// <summary>
/// Translates elements, with what all types share. The types' own parts are left to their translators.
/// </summary>
internal sealed class ElementTranslator(Translation translation)
{
    private Texts Texts => translation.Texts;

    private Conditions Conditions => translation.Conditions;

    public void Translate(IEnumerable<Element> elements, JsonArray into)
    {
        foreach (Element element in elements)
        {
            foreach (Draft draft in element.HasAnswer ? TranslateQuestion(element) : TranslateOther(element))
            {
                into.Add(draft.Json);
                translation.Origins[draft.Json] = element.Node.Place;
            }
        }
    }

    /// <summary>For a page or a panel that needs at least one answer, the rule that says so.</summary>
    public void RequireOne(Element panel, JsonArray questions)
    {
        string? required = Conditions.Required(panel);
        Element[] inside = [.. panel.Questions()];
        if (required == Logic.Never || inside.Length == 0)
        {
            return;
        }

        // A rule belongs to a question, so the first that can be answered carries it.
        string? answered =
            Logic.Or(inside.Select(question => $"{{{((ExpressionSite)panel).PathTo(question)}}} notempty"));
        List<string?> earlier = [];
        foreach ((Element question, JsonObject json) in Find(inside, questions))
        {
            JsonNode rules = (json["validation"] ??= new JsonObject())["formula"] ??= new JsonArray();
            rules.AsArray().Add(new JsonObject
            {
                ["holds"] = Logic.Or([Logic.Not(required), answered, .. earlier]) ?? "true",
                ["code"] = "required",
                ["message"] = Texts.Message(panel.Node, "requiredErrorText"),
                ["always"] = true,
            });
            earlier.Add(Conditions.Answerable(question));
            if (earlier[^1] is null)
            {
                return;
            }
        }
    }

    private static IEnumerable<JsonObject> Flatten(JsonArray questions) => questions.OfType<JsonObject>().SelectMany(
        question => (string?)question["type"] == "section" ? Flatten(question["questions"]!.AsArray()) : [question]);

    private IEnumerable<(Element, JsonObject)> Find(Element[] inside, JsonArray questions) =>
        from question in inside
        join json in Flatten(questions)
            on (question.Node.Place, question.Key) equals (translation.Origins[json], (string?)json["schemaKey"])
        select (question, json);

    private IEnumerable<Draft> TranslateOther(Element element)
    {
        Node node = element.Node;
        string? shown = Conditions.Reached(element);
        if (element.IsPanel)
        {
            JsonArray questions = [];
            Translate(element.Children, questions);
            RequireOne(element, questions);
            yield return new Draft(element.Level, "section", Texts.Label(node, "title", element.Level) ?? "", null)
                .Set("id", element.Name.Length > 0 ? element.Name : null)
                .Set("help", Texts.Label(node, "description", element.Level))
                .When("enabledWhen", shown, usual: null)
                .When("lockedWhen", Conditions.Disabled(element), usual: Logic.Never)
                .Set("questions", questions);
        }
        else if (Texts.Label(node, element.Type == "html" ? "html" : "altText", element.Level) is { Length: > 0 } text)
        {
            yield return new Draft(element.Level, "informational", text, null).When("enabledWhen", shown, usual: null);
        }
    }

    private IEnumerable<Draft> TranslateQuestion(Element element)
    {
        Node node = element.Node;
        string title = Texts.Label(node, "title", element.Level) ?? Texts.Label(node, "label", element.Level)
            ?? Texts.Plain(element.Name);
        var draft = new Draft(element.Level, "json", title, element.Key);
        draft.Set("help", Texts.Label(node, "description", element.Level));
        TranslateType(element, draft);
        AddComment(element, draft);
        string? shown = Logic.And(Conditions.Reached(element), draft.Shown);
        string? disabled = Conditions.Disabled(element);
        string? kept = Conditions.Kept(element);
        if (draft.Type != "computed")
        {
            Require(element, draft);
        }

        new ValidatorTranslator(translation).Translate(element, draft);
        new ValueTranslator(translation).Translate(element, draft);

        // A browser works out a hidden expression too, and other expressions read it.
        draft.When("enabledWhen", shown, usual: null).When("lockedWhen", disabled, usual: Logic.Never)
            .When("keepWhen", draft.Type == "computed" ? null : kept, usual: Logic.Never);
        draft.Companions.ForEach(companion => companion
            .When("enabledWhen", Logic.And(shown, companion.Shown), usual: null)
            .When("lockedWhen", disabled, usual: Logic.Never)
            .When("keepWhen", Logic.And(kept, companion.Shown), usual: Logic.Never));
        return [draft, .. draft.Companions, .. InsideChoices(element, shown)];
    }

    private IEnumerable<Draft> InsideChoices(Element element, string? shown)
    {
        JsonArray inside = [];
        Translate(element.Children, inside);
        return inside.Count == 0
            ? []
            : [new Draft(element.Level, "section", "", null).When("enabledWhen", shown, usual: null)
                .Set("questions", inside)];
    }

    private void TranslateType(Element element, Draft draft)
    {
        Action<Element, Draft>? translate = element.Type switch
        {
            _ when element.HasChoices => new ChoiceTranslator(translation).Translate,
            "text" or "comment" => new TextTranslator(translation).Translate,
            "boolean" => new SimpleTranslator(translation).TranslateBoolean,
            "rating" => new SimpleTranslator(translation).TranslateRating,
            "slider" => new SimpleTranslator(translation).TranslateSlider,
            "expression" => new SimpleTranslator(translation).TranslateExpression,
            "file" => FileTranslator.TranslateFile,
            "signaturepad" => FileTranslator.TranslateSignature,
            "matrix" => new MatrixTranslator(translation, this).TranslateSingle,
            "matrixdropdown" => new MatrixTranslator(translation, this).TranslateFixed,
            "matrixdynamic" => new MatrixTranslator(translation, this).TranslateDynamic,
            "paneldynamic" => new ContainerTranslator(translation, this).TranslatePanels,
            "multipletext" => new ContainerTranslator(translation, this).TranslateTexts,
            Outline.Composite => new ContainerTranslator(translation, this).TranslateComposite,
            _ => null,
        };
        translate?.Invoke(element, draft);
    }

    private void AddComment(Element element, Draft draft)
    {
        if (element.Node.Flag("showCommentArea"))
        {
            string label = Texts.Label(element.Node, "commentText", element.Level) ?? "Comment";
            var comment = new Draft(element.Level, "textarea", label, element.Key + QuestionFunctions.CommentSuffix);
            comment.Require(Logic.Never)
                .Option("placeholder", Texts.Label(element.Node, "commentPlaceholder", element.Level));
            TextTranslator.LimitLength(comment, translation.Survey.Count("maxCommentLength"));
            draft.Companions.Add(comment);
        }
    }

    private void Require(Element element, Draft draft)
    {
        string? required = Conditions.Required(element);
        string? message = Texts.Message(element.Node, "requiredErrorText");

        // SurveyJS checks what is inside these even while they are blank, and counts blank rows as no answer.
        if (draft.Type is "fieldset" or "list" or "json")
        {
            draft.Require(draft.Type == "fieldset" ? null : required);
            string answered = element.Type == "paneldynamic"
                ? $"countFilled({{{draft.Path}}}) > 0"
                : $"{{{draft.Path}}} notempty";
            if (required != Logic.Never)
            {
                draft.Demand(Logic.Or(Logic.Not(required), answered), "required", message: message)["always"] =
                    draft.Type == "fieldset";
            }
        }
        else
        {
            draft.Require(required);
        }

        if (required != Logic.Never && message is not null && draft.Type != "fieldset")
        {
            draft.Rule("presence", ("message", message));
        }
    }
}
