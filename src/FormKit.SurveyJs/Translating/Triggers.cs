using FormKit.SurveyJs.Definition;
using FormKit.SurveyJs.Expressions;

namespace FormKit.SurveyJs.Translating;

/// <summary>
/// Reads a survey's triggers. They fire as answers change, and a server sees only the last state, so each becomes a
/// condition on that state.
/// </summary>
internal sealed class Triggers(Translation translation)
{
    private readonly Dictionary<Element, string?> _passing = [];
    private readonly Dictionary<Element, string?> _leaving = [];
    private readonly Dictionary<Element, string?> _revealing = [];

    /// <summary>For each name that triggers set, when each does and to what, in order.</summary>
    public OrderedDictionary<string, List<Setter>> Setters { get; } = new(StringComparer.OrdinalIgnoreCase);

    private ExpressionSite Site => new(translation.Form);

    /// <summary>When a responder never gets to this page.</summary>
    public string? Passing(Element page) => _passing.GetValueOrDefault(page, Logic.Never);

    /// <summary>When a responder is taken away from this question's page before it is checked.</summary>
    public string? Leaving(Element question) => _leaving.GetValueOrDefault(question.Page, Logic.Never);

    public string? Revealing(Element element) => _revealing.GetValueOrDefault(element);

    public void Read(List<Element> pages)
    {
        foreach (Node trigger in translation.Survey.Children("triggers"))
        {
            string? written = ExpressionOf(trigger);
            string? When(ExpressionSite site) =>
                translation.Expressions.IsTrue(written, trigger.PlaceOf("expression"), site) ?? Logic.Never;

            switch (trigger.Text("type")?.ToLowerInvariant().Replace("trigger", "", StringComparison.Ordinal))
            {
                case "complete":
                    ReadJump(written, When, pages, target: null);
                    break;
                case "skip" when translation.Form.Named(trigger.Text("gotoName") ?? "") is { } target:
                    ReadJump(written, When, pages, target.Page);
                    break;
                case "setvalue":
                    AddSetter(trigger, When(Site), trigger.Any("setValue") is { } value ? Logic.Literal(value) : "null");
                    break;
                case "copyvalue":
                    AddSetter(trigger, written is null ? null : When(Site), CopyOf(trigger));
                    break;
                case "runexpression":
                    AddSetter(trigger, When(Site), translation.Expressions.Value(trigger, "runExpression", Site));
                    break;
                case "visible":
                    Reveal(trigger, When(Site));
                    break;
                default:
                    translation.Problems.Error(
                        trigger.Place, "This trigger's type is not one of SurveyJS's own, or it names no question to go to.");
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

    private string? CopyOf(Node trigger) => (trigger.Text("fromName"), trigger.Flag("copyDisplayValue")) switch
    {
        (null, _) => null,
        var (name, shown) => translation.Expressions.Value(
            shown ? $"displayValue({Logic.Literal(name)})" : $"{{#{name}}}", trigger.PlaceOf("fromName"), Site),
    };

    // A trigger fires on a page that holds an answer which it reads, and there the later answers are still blank.
    private void ReadJump(string? written, Func<ExpressionSite, string?> when, List<Element> pages, Element? target)
    {
        Element?[] read = [.. ExpressionRewriter.PathsIn(written).Select(translation.Form.Start)];
        bool readsOthers = read.Length == 0 || read.Contains(null);
        int end = target is null ? pages.Count : pages.IndexOf(target);
        for (int at = 0; at < end; at++)
        {
            if (!readsOthers && !read.Any(question => question!.Page == pages[at]))
            {
                continue;
            }

            int here = at;
            string? fires = Logic.And(
                translation.Conditions.Shown(pages[at]),
                when(Site with { IsUnanswered = question => pages.IndexOf(question.Page) > here }));
            foreach (Element later in pages[(at + 1)..end])
            {
                _passing[later] = Logic.Or(Passing(later), fires);
            }

            // A skip happens as the answer is given, so nothing checks the rest of that page.
            if (target is not null)
            {
                _leaving[pages[at]] = Logic.Or(_leaving.GetValueOrDefault(pages[at], Logic.Never), fires);
            }
        }
    }

    private void AddSetter(Node trigger, string? when, string? value)
    {
        if (trigger.Text("setToName") is { } name)
        {
            Setters.TryAdd(name, []);
            Setters[name].Add(new Setter(when, value ?? "null", trigger.Place) { IsVariable = trigger.Flag("isVariable") });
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
