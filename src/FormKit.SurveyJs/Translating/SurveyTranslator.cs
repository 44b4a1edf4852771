using System.Text.Json.Nodes;
using FormKit.SurveyJs.Definition;
using FormKit.SurveyJs.Expressions;

namespace FormKit.SurveyJs.Translating;

/// <summary>Translates a whole definition: its pages, its variables and its ending.</summary>
internal sealed class SurveyTranslator(Translation translation)
{
    private readonly ElementTranslator _elements = new(translation);

    private Node Survey => translation.Survey;

    private Level Form => translation.Form;

    public JsonObject Translate()
    {
        List<Element> pages = translation.Outline.ReadPages(Survey, Form);
        translation.StartPage = Survey.Flag("firstPageIsStartPage") && pages.Count > 1 ? pages[0] : null;
        translation.Triggers.Read(pages);
        string? title = translation.Texts.Message(Survey, "title");
        JsonArray steps = [.. pages.Select(TranslatePage)];
        JsonArray unasked = steps.FirstOrDefault()?["questions"] as JsonArray ?? [];
        JsonObject calculated = TranslateCalculated(unasked);
        KeepTriggered(calculated, unasked);
        new QuizTranslator(translation).AddScore(pages, calculated);
        JsonArray redirects = TranslateRedirects();
        JsonObject external = DeclareUnknown();
        WarnOfUnposted();
        return Without(new JsonObject
        {
            ["label"] = title,
            ["language"] = Survey.Text("locale") is { } locale ? Texts.CultureOf(locale) : null,
            ["readAhead"] = true,
            ["groups"] = new JsonArray(new JsonObject { ["label"] = "", ["steps"] = steps }),
            ["variables"] = Without(new JsonObject { ["external"] = external, ["calculated"] = calculated }),
            ["redirects"] = redirects,
            ["translations"] = translation.Texts.Translations,
        });
    }

    private static JsonObject Without(JsonObject json)
    {
        foreach (string name in json.Where(one =>
            one.Value is null or JsonObject { Count: 0 } or JsonArray { Count: 0 }).Select(one => one.Key).ToList())
        {
            json.Remove(name);
        }

        return json;
    }

    private JsonObject TranslatePage(Element page)
    {
        JsonArray questions = [];
        if (translation.Texts.Label(page.Node, "description", Form) is { } description)
        {
            questions.Add(new Draft(Form, "informational", description, null).Json);
        }

        _elements.Translate(page.Children, questions);
        _elements.RequireOne(page, questions);
        JsonObject step = Without(new JsonObject
        {
            ["id"] = Form.Named(page.Name) == page && page.Name.Length > 0 ? page.Name : null,
            ["label"] = translation.Texts.Label(page.Node, "title", Form),
            ["enabledWhen"] = Logic.ToJson(translation.Conditions.Reached(page)),
        });
        step["questions"] = questions;
        translation.Origins[step] = page.Node.Place;
        return step;
    }

    private JsonObject TranslateCalculated(JsonArray questions)
    {
        JsonObject variables = [];
        foreach (Node value in Survey.Children("calculatedValues"))
        {
            string? formula = translation.Expressions.Value(value, "expression", new ExpressionSite(Form));
            bool isPosted = value.Flag("includeIntoResult");
            if (value.Text("name")?.Trim() is not { } name)
            {
                continue;
            }

            if (Form.WithKey(name).FirstOrDefault() is { } question)
            {
                translation.Problems.Error(
                    value.PlaceOf("name"), $"The question at {question.Node.Place} has this name too. Rename one.");
            }
            else if (isPosted && translation.BuildsOnItself(value, "expression", name))
            {
                questions.Add(ContainerTranslator.Unasked(Form, name).When("keepWhen", null, Logic.Never).Json);
            }
            else
            {
                Form.Keys.Add(name);
                variables[name] = Without(new JsonObject
                {
                    ["formula"] = SimpleTranslator.AsPosted(formula ?? "null"),
                    ["virtual"] = isPosted ? null : true,
                });
                translation.Origins[variables[name]!] = value.Place;
            }
        }

        foreach ((string name, (string formula, string place)) in translation.Conditions.Held)
        {
            translation.Origins[variables[name] = new JsonObject { ["formula"] = formula, ["virtual"] = true }] = place;
        }

        return variables;
    }

    // A trigger may set a name that no question has.
    private void KeepTriggered(JsonObject variables, JsonArray questions)
    {
        foreach ((string name, List<Setter> setters) in translation.Triggers.Setters)
        {
            if (Form.Keys.Contains(name) || Form.Start(name) is not null)
            {
                continue;
            }

            string formula = Setter.Combine(setters);
            JsonObject json = new() { ["formula"] = formula, ["virtual"] = true };
            if (setters.TrueForAll(setter => setter.IsVariable))
            {
                Form.Keys.Add(name);
                variables[name] = json;
            }
            else
            {
                json = ContainerTranslator.Unasked(Form, name).When("keepWhen", null, Logic.Never)
                    .Set("formula", formula).Json;
                questions.Add(json);
            }

            translation.Origins[json] = setters[0].Place;
        }
    }

    private JsonArray TranslateRedirects()
    {
        IEnumerable<(string? Url, string? When)> all = Survey.Children("navigateToUrlOnCondition")
            .Select(
                one => (one.Text("url"), translation.Expressions.Value(one, "expression", new ExpressionSite(Form))))
            .Append((Survey.Text("navigateToUrl"), null));
        return
        [
            .. all.Where(one => Uri.TryCreate(one.Url, UriKind.Absolute, out Uri? url)
                && url.Scheme is "http" or "https" && !one.Url.Contains('{', StringComparison.Ordinal))
                .Select(one => Without(new JsonObject { ["url"] = one.Url, ["enabledWhen"] = Logic.ToJson(one.When) })),
        ];
    }

    private JsonObject DeclareUnknown()
    {
        JsonObject variables = [];
        foreach ((string name, string place) in Form.Undeclared())
        {
            bool isLocale = name.Equals("locale", StringComparison.OrdinalIgnoreCase);
            variables[name] = isLocale ? new JsonObject { ["default"] = Survey.Text("locale") ?? "en" } : [];
            translation.Problems.Warn(
                place, $"No question or calculated value is named '{name}'. If the page sets it as a variable, post it with the answers.");
        }

        return variables;
    }

    private void WarnOfUnposted()
    {
        HashSet<Element?> read = [.. Form.Reads.Keys.Select(Form.Start)];
        foreach (Element question in translation.Unposted.Where(read.Contains))
        {
            translation.Problems.Warn(
                question.Node.Place,
                $"Expressions read '{question.Name}', but it is never shown, so a browser does not post it. "
                + "If the page gives it a value, set its 'clearIfInvisible' to 'none'.");
        }
    }
}
