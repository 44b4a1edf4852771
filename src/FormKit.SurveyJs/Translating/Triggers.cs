using FormKit.SurveyJs.Definition;
using FormKit.SurveyJs.Expressions;

namespace FormKit.SurveyJs.Translating;

/// <summary>
/// Reads a survey's triggers. They fire as answers change, and a server sees only the last state, so each becomes a
/// condition on that state.
/// </summary>
internal sealed class Triggers(Translation translation)
{
    private readonly Dictionary<Element, HashSet<string?>> _passing = [];
    private readonly Dictionary<Element, HashSet<string?>> _leaving = [];
    private readonly Dictionary<Element, string?> _revealing = [];

    /// <summary>For each name that triggers set, when each does and to what, in order.</summary>
    public OrderedDictionary<string, List<Setter>> Setters { get; } = new(StringComparer.OrdinalIgnoreCase);

    private ExpressionSite Site => new(translation.Form);

    private string? Mode => translation.Survey.Text("questionsOnPageMode");

    private bool ShowsOneAtATime => Mode is "questionPerPage" or "inputPerPage";

    /// <summary>When a responder never gets to this element, if it is what <see cref="ScreenOf"/> gives.</summary>
    public string? Passing(Element screen) => Logic.Or(_passing.GetValueOrDefault(screen, []));

    /// <summary>
    /// What is shown together with an element: its page, or what holds it there if each has its own screen.
    /// </summary>
    public Element ScreenOf(Element element) =>
        element.Parent is null || (ShowsOneAtATime && element.Parent.Parent is null)
            ? element
            : ScreenOf(element.Parent);

    /// <summary>When a responder is taken away from this question's page before it is checked.</summary>
    public string? Leaving(Element question) => Logic.Or(_leaving.GetValueOrDefault(ScreenOf(question), []));

    public string? Revealing(Element element) => _revealing.GetValueOrDefault(element);

    public void Read(List<Element> pages)
    {
        // On a single page there is nothing to pass over.
        List<Element> screens =
            Mode == "singlePage" ? [] : ShowsOneAtATime ? [.. pages.SelectMany(page => page.Children)] : pages;
        foreach (Node trigger in translation.Survey.Children("triggers"))
        {
            string? written = ExpressionOf(trigger);
            string? When(ExpressionSite site) =>
                translation.Expressions.IsTrue(written, trigger.PlaceOf("expression"), site) ?? Logic.Never;

            switch (trigger.Text("type")?.ToLowerInvariant().Replace("trigger", "", StringComparison.Ordinal))
            {
                case "complete":
                    ReadJump(written, When, screens, target: null);
                    break;
                case "skip" when translation.Form.Named(trigger.Text("gotoName") ?? "") is { } target:
                    ReadJump(written, When, screens, ScreenOf(target));
                    break;
                case "setvalue":
                    AddSetter(
                        trigger, When(Site), trigger.Any("setValue") is { } value ? Logic.Literal(value) : "null");
                    break;
                case "copyvalue":
                    AddSetter(trigger, written is null ? null : When(Site), CopyOf(trigger));
                    break;
                case "runexpression" when translation.BuildsOnItself(
                    trigger, "runExpression", trigger.Text("setToName")):
                    AddSetter(trigger, When(Site), "null");
                    break;
                case "runexpression":
                    AddSetter(trigger, When(Site), translation.Expressions.Value(trigger, "runExpression", Site));
                    break;
                case "visible":
                    Reveal(trigger, When(Site));
                    break;
                default:
                    translation.Problems.Error(
                        trigger.Place,
                        "This trigger's type is not one of SurveyJS's own, or it names no question to go to.");
                    break;
            }
        }
    }

    // Old definitions give a name, an operator and a value in place of an expression.
    private static string? ExpressionOf(Node trigger)
    {
        (string? name, string test) = (trigger.Text("name"), trigger.Text("operator")?.ToLowerInvariant() ?? "equal");
        string value = test is "empty" or "notempty" ? "" : Logic.AsRead(trigger.Any("value"));
        return trigger.Text("expression") ?? (name is null ? null : $"{{{name}}} {test} {value}");
    }

    private static void Add(Dictionary<Element, HashSet<string?>> conditions, Element screen, string? condition)
    {
        conditions.TryAdd(screen, []);
        conditions[screen].Add(condition);
    }

    private string? CopyOf(Node trigger) => (trigger.Text("fromName"), trigger.Flag("copyDisplayValue")) switch
    {
        (null, _) => null,
        var (name, shown) => translation.Expressions.Value(
            shown ? $"displayValue({Logic.Literal(name)})" : $"{{#{name}}}", trigger.PlaceOf("fromName"), Site),
    };

    // A trigger fires on a screen that holds an answer which it reads, and there the later answers are still blank.
    private void ReadJump(string? written, Func<ExpressionSite, string?> when, List<Element> screens, Element? target)
    {
        Element?[] read = [.. ExpressionRewriter.PathsIn(written).Select(translation.Form.Start)];
        bool readsOthers = read.Length == 0 || read.Contains(null);
        int end = target is null ? screens.Count : screens.IndexOf(target);
        for (int at = 0; at < end; at++)
        {
            if (!readsOthers && !read.Any(question => ScreenOf(question!) == screens[at]))
            {
                continue;
            }

            int here = at;
            string? fires = Logic.And(
                translation.Conditions.FullyShown(screens[at]),
                when(Site with { Substitute = (question, _) => screens.IndexOf(ScreenOf(question)) > here ? "null" : null }));
            screens[(at + 1)..end].ForEach(later => Add(_passing, later, fires));

            // A skip happens as the answer is given, so nothing checks the rest of that screen.
            if (target is not null)
            {
                Add(_leaving, screens[at], fires);
            }
        }
    }

    private void AddSetter(Node trigger, string? when, string? value)
    {
        if (trigger.Text("setToName") is { } name)
        {
            Setters.TryAdd(name, []);
            Setters[name].Add(
                new Setter(when, value ?? "null", trigger.Place) { IsVariable = trigger.Flag("isVariable") });
        }
    }

    private void Reveal(Node trigger, string? when)
    {
        foreach (Node name in trigger.Children("pages").Concat(trigger.Children("questions")))
        {
            if (translation.Form.Named(name.Json.ToString()) is { } element)
            {
                (element.IsRevealed, _revealing[element]) = (true, when);
            }
        }
    }
}
