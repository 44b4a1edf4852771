using System.Text.Json;
using FormKit.Diagnostics;

namespace FormKit.SurveyJs.Definition;

/// <summary>Reads which elements a definition has, and resolves the types that the host describes.</summary>
internal sealed class Outline(SurveyJsOptions options, ProblemList problems)
{
    public const string Composite = "composite";
    public const string Unknown = "unknown";

    // Fixed rows multiply their columns, and a host's types can hold each other.
    private const int MaxElements = 20_000;
    private const int MaxDepth = 12;

    private static readonly HashSet<string> OwnTypes =
    [
        "boolean", "buttongroup", "checkbox", "comment", "dropdown", "empty", "expression", "file", "html", "image",
        "imagemap", "imagepicker", "matrix", "matrixdropdown", "matrixdynamic", "multipletext", "panel", "paneldynamic",
        "radiogroup", "ranking", "rating", "signaturepad", "slider", "tagbox", "text",
    ];

    private readonly HashSet<string> _unknownTypes = [];
    private int _count;

    public List<Element> ReadPages(Node survey, Level form)
    {
        IReadOnlyList<Node> pages = survey.Children("pages");
        if (pages.Count == 0)
        {
            // The survey stands for its only page, but its title and its conditions are not that page's.
            var only = new Element(Node.Root(JsonElement.Parse("{}")), "page", form, null);
            only.Children.AddRange(Read(survey.Children("elements"), form, only));
            return [only];
        }

        return [.. pages.Select(page => Read(page, "page", form, null)).OfType<Element>()];
    }

    public List<Element> Read(IEnumerable<Node> nodes, Level level, Element? parent) =>
        [.. nodes.Select(node => Read(node, node.Text("type"), level, parent)).OfType<Element>()];

    /// <summary>Null where the node is no element, which has been reported.</summary>
    public Element? Read(Node node, string? written, Level level, Element? parent, Node? matrix = null)
    {
        if (!HasRoom(node, level))
        {
            return null;
        }

        string? type = written?.Trim().ToLowerInvariant();
        if (type is null || !node.IsObject)
        {
            problems.Warn(node.Place, "This element has no 'type', so it is left out, as it is in a browser.");
            node.Dismiss();
            return null;
        }

        var element = new Element(node, parent is null && type == "page" ? type : Resolve(node, type), level, parent)
        {
            Matrix = matrix,
        };
        if (element.HasAnswer && element.Key.Length == 0)
        {
            problems.Error(node.PlaceOf("name"), "This question has no 'name', so its answer has no key. Add one.");
            return null;
        }

        level.Add(element);
        ReadChildren(element);
        return element;
    }

    private void ReadChildren(Element element)
    {
        if (element.IsPanel)
        {
            element.Children.AddRange(Read(element.Node.Children("elements"), element.Level, element));
        }

        foreach (Node choice in element.HasChoices ? element.Node.Children("choices") : [])
        {
            List<Element> inside = Read(choice.Children("elements"), element.Level, element);
            inside.ForEach(child => child.Owner = (element, choice));
            element.Children.AddRange(inside);
        }
    }

    private bool HasRoom(Node node, Level level)
    {
        int depth = 0;
        for (Level? outer = level; outer is not null; outer = outer.Parent)
        {
            depth++;
        }

        if (_count <= MaxElements && (++_count > MaxElements || depth > MaxDepth))
        {
            _count = MaxElements + 1;
            problems.Error(
                node.Place, $"A definition may have at most {MaxElements} elements and cells, {MaxDepth} levels deep.");
        }

        return _count <= MaxElements;
    }

    private string Resolve(Node node, string type)
    {
        Node last = node;
        for (int step = 0; step < MaxDepth && options.Types.TryGetValue(type, out JsonElement json); step++)
        {
            Node described = Node.Root(json, node.Place);
            last = last.Fallback = described.Child("questionJSON") ?? described;
            if (last.Any("elementsJSON") is not null)
            {
                return Composite;
            }

            type = last.Text("type")?.ToLowerInvariant() ?? Unknown;
        }

        if (OwnTypes.Contains(type) || type == Unknown)
        {
            return type;
        }

        if (_unknownTypes.Add(type))
        {
            problems.Warn(
                node.PlaceOf("type"),
                $"'{type}' is not one of SurveyJS's own types, so questions of it take any JSON. "
                + "The host can describe it with SurveyJsOptions.AddType.");
        }

        node.Dismiss();
        return Unknown;
    }
}
