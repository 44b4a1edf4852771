using System.Text.Json.Nodes;
using FormKit.Diagnostics;
using FormKit.SurveyJs.Definition;
using FormKit.SurveyJs.Expressions;

namespace FormKit.SurveyJs.Translating;

/// <summary>What all parts share while one definition is translated.</summary>
internal sealed class Translation(
    Node survey,
    SurveyJsOptions options,
    IReadOnlyCollection<string> hostFunctions,
    ProblemList problems)
{
    public Node Survey => survey;

    public SurveyJsOptions Options => options;

    public ProblemList Problems => problems;

    public Level Form { get; } = new(null, null, null);

    public Outline Outline { get; } = new(options, problems);

    public Texts Texts { get; } = new(survey.Text("locale"));

    public ExpressionRewriter Expressions { get; } = new(new NameRewriter(), hostFunctions, problems);

    public Triggers Triggers => field ??= new Triggers(this);

    public Conditions Conditions => field ??= new Conditions(this);

    /// <summary>The place in the definition that each translated part came from.</summary>
    public Dictionary<JsonNode, string> Origins { get; } = [];

    /// <summary>The form's questions that are never shown, and that the definition gives no value.</summary>
    public List<Element> Unposted { get; } = [];

    public Element? StartPage { get; set; }

    /// <summary>Whether an expression or a trigger can give a question its answer.</summary>
    public bool IsWorkedOut(Element question) =>
        (question.Node.Any("defaultValueExpression") ?? question.Node.Any("setValueExpression")) is not null
        || Triggers.Setters.ContainsKey(question.Key);

    /// <summary>Whether an expression reads the name that it sets, as a counter does. If so, it warns.</summary>
    public bool BuildsOnItself(Node owner, string property, string? name)
    {
        bool reads = ExpressionRewriter.PathsIn(owner.Text(property)).Contains(name, StringComparer.OrdinalIgnoreCase);
        if (reads)
        {
            Problems.Warn(
                owner.PlaceOf(property), $"'{name}' builds on its own earlier value, so it is taken as it is posted.");
        }

        return reads;
    }
}
