namespace FormKit.SurveyJs.Definition;

/// <summary>A page, a panel or a question, in its place in the definition.</summary>
internal sealed class Element(Node node, string type, Level level, Element? parent)
{
    public Node Node => node;

    /// <summary>
    /// SurveyJS's type in lower case. A type that the host describes is replaced by what it stands for.
    /// </summary>
    public string Type => type;

    public Level Level => level;

    /// <summary>The page or panel that holds it, within its level.</summary>
    public Element? Parent => parent;

    public string Name { get; } = node.Text("name")?.Trim() ?? "";

    /// <summary>The key of its answer.</summary>
    public string Key => node.Text("valueName")?.Trim() ?? Name;

    public List<Element> Children { get; } = [];

    /// <summary>For a matrix's cell, the matrix, which lends it choices.</summary>
    public Node? Matrix { get; init; }

    /// <summary>For an element inside a choice, the question and that choice.</summary>
    public (Element Question, Node Choice)? Owner { get; set; }

    public Element Page => parent?.Page ?? this;

    public bool IsPanel => type is "page" or "panel";

    public bool HasAnswer => !IsPanel && type is not ("html" or "image" or "empty");

    public bool IsMultiple => type switch
    {
        "checkbox" or "tagbox" or "ranking" => true,
        "imagepicker" => node.Flag("multiSelect"),
        "imagemap" => node.Flag("multiSelect", usual: true),
        _ => false,
    };

    public bool HasChoices =>
        IsMultiple || type is "radiogroup" or "dropdown" or "buttongroup" or "imagepicker" or "imagemap";

    public bool IsNeverShown =>
        (!node.Flag("visible", usual: true) && node.Text("visibleIf") is null && !IsRevealed)
        || parent?.IsNeverShown == true;

    /// <summary>Whether a trigger can show it.</summary>
    public bool IsRevealed { get; set; }

    public bool IsNeverEnabled =>
        (node.Flag("readOnly") && node.Text("enableIf") is null) || parent?.IsNeverEnabled == true;

    /// <summary>The other questions that give the same answer.</summary>
    public IEnumerable<Element> Sharers => level.WithKey(Key).Where(other => other != this);

    /// <summary>The questions in it, through any panels.</summary>
    public IEnumerable<Element> Questions() =>
        Children.SelectMany(child => child.HasAnswer ? child.Questions().Prepend(child) : child.Questions());
}
