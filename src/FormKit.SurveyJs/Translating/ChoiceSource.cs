using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using FormKit.SurveyJs.Definition;
using FormKit.SurveyJs.Expressions;

namespace FormKit.SurveyJs.Translating;

/// <summary>Finds a question's choices: in the definition, in another question or at a URL.</summary>
internal sealed partial class ChoiceSource(Translation translation)
{
    private const int MostCounted = 10_000;
    private const int MostBorrowings = 8;

    /// <param name="question">The question whose choices are wanted.</param>
    /// <param name="site">Where their conditions will be used.</param>
    /// <param name="borrowings">How many questions have passed the choices on.</param>
    public Choices Of(Element question, ExpressionSite site, int borrowings = 0)
    {
        Node node = question.Node;
        site = site with { Self = question };
        if (node.Text("choicesFromQuestion") is { } name)
        {
            return Borrowed(question, name, site, borrowings);
        }

        if (node.Child("choicesByUrl") is { } source && source.Text("url") is { } url)
        {
            return new Choices { Dynamic = Fetched(node, source, url) };
        }

        IReadOnlyList<Node> items = node.Children(question.Type == "imagemap" ? "areas" : "choices");
        Choices written = Written(
            items.Count > 0 ? items : question.Matrix?.Children("choices") ?? [], site, (node, "choicesVisibleIf"));
        written.Listed.AddRange(Counted(node).Select(item => ToChoice(item, site, (node, "choicesVisibleIf"))));
        return written;
    }

    /// <param name="items">The choices, rows or columns.</param>
    /// <param name="site">Where their conditions will be used.</param>
    /// <param name="filter">The property whose condition serves the items that have none of their own.</param>
    public Choices Written(IEnumerable<Node> items, ExpressionSite site, (Node Owner, string Name)? filter) =>
        new() { Listed = [.. items.Where(HasValue).Select(item => ToChoice(item, site, filter))] };

    public string? ConditionOf(Node item, ExpressionSite site, (Node Owner, string Name)? filter)
    {
        site = site with { Item = item };
        return translation.Expressions.Value(item, "visibleIf", site)
            ?? (filter is var (owner, name) ? translation.Expressions.Value(owner, name, site) : null);
    }

    public string LabelOf(Node item, Level level) =>
        translation.Texts.Label(item, "text", level) ?? Texts.Plain(ItemValues.PlainLabelOf(item));

    private static IEnumerable<Node> Counted(Node dropdown)
    {
        (double first, double last) =
            ((double?)dropdown.Number("choicesMin") ?? 0, (double?)dropdown.Number("choicesMax") ?? 0);
        double step = (double?)dropdown.Number("choicesStep") is >= 1 and var given ? given : 1;
        return Enumerable.Range(0, last > first ? MostCounted : 0).Select(at => first + (at * step))
            .TakeWhile(value => value <= last).Select(value => Node.Root(JsonSerializer.SerializeToElement(value)));
    }

    [GeneratedRegex(@"\{(?:panel\.|row\.)?([^{}]+)\}")]
    private static partial Regex Placeholder();

    private bool HasValue(Node item)
    {
        if (ItemValues.ValueOf(item) is null && item.Any("value") is not null)
        {
            translation.Problems.Error(item.Place, "A choice's value must be a string, a number or a boolean.");
        }

        return ItemValues.KeyOf(item).Length > 0;
    }

    private Choices.Choice ToChoice(Node item, ExpressionSite site, (Node Owner, string Name)? filter) =>
        new(ItemValues.ValueOf(item)!.Value, LabelOf(item, site.Level), ConditionOf(item, site, filter))
        {
            IsExclusive = item.Flag("isExclusive"),
            Image = item.Text("imageLink") is { } link && link.StartsWith("https://", StringComparison.Ordinal)
                ? link
                : null,
        };

    private Choices Borrowed(Element question, string name, ExpressionSite site, int borrowings)
    {
        Node node = question.Node;
        if (site.Find(name) is not { } source || borrowings == MostBorrowings
            || !(source.HasChoices || source.Type is "matrixdynamic" or "paneldynamic"))
        {
            translation.Problems.Error(
                node.PlaceOf("choicesFromQuestion"),
                $"'{name}' names no question that has choices or rows of its own.");
            return new Choices { Dynamic = true };
        }

        string answer = $"{{#{site.PathTo(source)}}}";
        if (!source.HasChoices)
        {
            string member = node.Text("choiceValuesFromQuestion") ?? FirstMember(source.Node);
            return new Choices { Dynamic = new JsonObject { ["formula"] = $"valuesInArray({answer}, {Logic.Literal(member)})" } };
        }

        string? mode = node.Text("choicesFromQuestionMode");
        Choices all = Of(source, site, borrowings + 1);
        List<Choices.Choice> listed = all.Listed.ConvertAll(choice => choice with
        {
            When = Logic.And(
                choice.When,
                ConditionOf(Node.Root(choice.Value), site, (node, "choicesVisibleIf")),
                mode switch
                {
                    "selected" => Conditions.IsChosen(source, choice.Literal, site),
                    "unselected" => Logic.Not(Conditions.IsChosen(source, choice.Literal, site)),
                    _ => null,
                }),
        });
        if (mode == "selected" && source.Node.Flag("showOtherItem") && !node.Flag("showOtherItem"))
        {
            listed.Add(
                new(JsonSerializer.SerializeToElement("other"), "Other", Conditions.IsChosen(source, "'other'", site)));
        }

        return mode == "selected" && all.Dynamic is not null
            ? new Choices { Dynamic = new JsonObject { ["formula"] = source.IsMultiple ? answer : $"[{answer}]" } }
            : new Choices { Listed = listed, Dynamic = all.Dynamic };
    }

    private static string FirstMember(Node list) =>
        list.Children("columns").Concat(list.Children("templateElements"))
            .Select(member => member.Text("valueName") ?? member.Text("name")).FirstOrDefault() ?? "";

    private JsonNode Fetched(Node question, Node source, string written)
    {
        string url = written.Replace("{CACHE}", "", StringComparison.Ordinal)
            .Replace("{NOCACHE}", "", StringComparison.Ordinal).Trim();
        if (!url.StartsWith("http", StringComparison.OrdinalIgnoreCase))
        {
            if (translation.Options.BaseUrl is not { } page || url.StartsWith('{'))
            {
                translation.Problems.Error(
                    source.PlaceOf("url"), "The server cannot tell where this address leads. Write it in full, or set SurveyJsOptions.BaseUrl.");
                return true;
            }

            url = url.StartsWith("//", StringComparison.Ordinal)
                ? $"{page.Scheme}:{url}"
                : new Uri(page, url.StartsWith('/') ? "/" : ".") + url.TrimStart('/');
        }

        if (question.Text("choicesVisibleIf") is not null)
        {
            translation.Problems.Error(
                question.PlaceOf("choicesVisibleIf"),
                "Choices from a URL cannot be filtered here. Filter them in the URL's query.");
        }

        foreach (Match name in Placeholder().Matches(url)
            .Where(name => !name.Value.Contains('.', StringComparison.Ordinal)))
        {
            translation.Form.Reads.TryAdd(name.Groups[1].Value, source.PlaceOf("url"));
        }

        return new JsonObject
        {
            ["apiUrl"] = Placeholder().Replace(url, "{{$1}}"),
            ["apiResultAccessor"] = source.Text("path")?.Replace(';', '.').Replace(',', '.') ?? "",
            ["valuePath"] = source.Text("valueName") ?? "*",
            ["labelPath"] = source.Text("titleName") ?? "title",
        };
    }
}
