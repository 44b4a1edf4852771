using FormKit.Formulas;
using FormKit.SurveyJs.Definition;

namespace FormKit.SurveyJs.Expressions;

/// <summary>Says what each name in a SurveyJS expression stands for.</summary>
internal sealed class NameRewriter
{
    public const string TotalSuffix = "-total";

    private const string UnwrappedSuffix = "-unwrapped";

    // The elements whose own conditions are being put into another's.
    private readonly HashSet<Element> _expanding = [];

    public void Rewrite(Syntax.Name name, ExpressionEdit edit, bool inItems, ExpressionRewriter expressions)
    {
        string path = name.Path.Replace(UnwrappedSuffix, "", StringComparison.Ordinal);
        string? formula = path.Split('.', 2) switch
        {
            ["$item", var property] when edit.Site.Item is not null => Member("item", property, edit),
            [['$', .. var owner], var property] => Property(owner, property, edit.Site, expressions),
            [var word, var rest] => Member(word.ToLowerInvariant(), rest, edit),
            _ => Word(path.ToLowerInvariant(), edit.Site),
        };
        if (formula is null && (path.StartsWith('$') || path.ToLowerInvariant() is "pageno" or "pagecount"))
        {
            edit.Faults.Add(
                new(name.Start, $"Only the browser knows '{path}'. Test the answers that it follows from."));
            return;
        }

        // In a list function's condition, a plain name is first of all a member of the item.
        formula ??= inItems ? $"{{{path}}}" : Read(edit.Site.Level.Form, path, edit);
        edit.Replace(name, name.AsWritten && formula.StartsWith('{') ? formula.Insert(1, "#") : formula);
    }

    /// <summary>
    /// Deals with the functions that name an element in quotes. True where it replaced the whole call.
    /// </summary>
    public bool RewriteQuoted(Syntax.Call call, ExpressionEdit edit, ExpressionRewriter expressions)
    {
        if (call is not { Function: "displayValue" or "getComment" or "propertyValue" or "isContainerReady" }
            || call.Arguments is not [Syntax.Constant { Value.Text: var name } first, ..])
        {
            return false;
        }

        if (edit.Site.Find(name) is not { } element)
        {
            edit.Faults.Add(new(first.Start, $"No question, panel or page is named '{name}'."));
            return true;
        }

        if (call is { Function: "propertyValue", Arguments: [_, Syntax.Constant { Value.Text: var property }] }
            && Property(name, property, edit.Site, expressions) is { } value)
        {
            edit.Replace(call, value);
            return true;
        }

        edit.Replace(first, Logic.Literal(element.IsPanel ? element.Name : edit.Site.PathTo(element)));
        return false;
    }

    private static string Read(Level level, string path, ExpressionEdit edit)
    {
        level.Reads.TryAdd(path, edit.Place);
        return (level.Parent is null && level.Start(path) is { } question
            ? edit.Site.Substitute?.Invoke(question, path)
            : null)
            ?? $"{{{edit.Site.PathTo(level, path)}}}";
    }

    private static string? Word(string word, ExpressionSite site)
    {
        for (Level? level = site.Level; level is not null; level = level.Parent)
        {
            if (site.Item is null && level.Constants.TryGetValue(word, out string? constant))
            {
                return constant;
            }
        }

        return word switch
        {
            "item" or "choice" or "column" when site.Item is { } item => Logic.AsRead(ItemValues.ValueOf(item)),
            "self" when site.Self is { HasAnswer: true } self => $"{{{site.PathTo(self)}}}",
            "rowindex" or "visiblerowindex" when site.Around("row") is { } row =>
                row.Constants.GetValueOrDefault(word) ?? $"{{{site.PathTo(row, "rowIndex")}}}",
            "rowname" or "rowvalue" or "rowtitle" => site.Around("row")?.Constants.GetValueOrDefault(word),
            "panelindex" or "visiblepanelindex" when site.Around("panel") is { } panel =>
                $"{{{site.PathTo(panel, "panelIndex")}}}",
            "matrix" when site.Around("row")?.Owner is { } matrix => $"{{{site.PathTo(matrix)}}}",
            "correctedanswers" or "correctedanswercount" => $"{{{site.PathTo(site.Level.Form, "correctAnswers")}}}",
            "incorrectedanswers" or "incorrectedanswercount" =>
                $"{{{site.PathTo(site.Level.Form, "incorrectAnswers")}}}",
            _ => null,
        };
    }

    private static string? Member(string word, string rest, ExpressionEdit edit)
    {
        ExpressionSite site = edit.Site;
        return word switch
        {
            "item" or "choice" or "column" when site.Item is { } item =>
                Logic.AsRead(rest == "value" ? ItemValues.ValueOf(item) : item.Any(rest)),
            "row" or "panel" or "composite" when site.Around(word) is { } level => Read(level, rest, edit),
            "panel" when site.Self?.Parent?.Type == "panel" && site.Level.Start(rest) is not null =>
                Read(site.Level, rest, edit),
            "parentpanel" when site.Around("panel", skip: 1) is { } outer => Read(outer, rest, edit),
            "prevpanel" or "nextpanel" or "prevrow" or "nextrow" when site.Around(word[4..]) is { } level =>
                level.Constants.TryGetValue(word, out string? row)
                    ? $"{{{site.PathTo(level.Owner!)}.{row}.{rest}}}"
                    : $"{{{site.PathTo(level, $"{word}.{rest}")}}}",
            "totalrow" when site.Around("row")?.Owner is { } matrix =>
                Read(matrix.Level, $"{matrix.Key}{TotalSuffix}.{rest}", edit),
            _ => null,
        };
    }

    // What SurveyJS's model would give for a property of an element; null where that cannot be known here.
    private string? Property(string owner, string property, ExpressionSite site, ExpressionRewriter expressions)
    {
        Element? element = owner switch
        {
            "self" => site.Self,
            "parent" => site.Level.Owner,
            _ => site.Find(owner),
        };
        if (element is null || !_expanding.Add(element))
        {
            return null;
        }

        string Switch(string condition, string flag, bool usual) =>
            expressions.IsTrue(element.Node, condition, site with { Self = element, Item = null })
            ?? (element.Node.Flag(flag, usual) ? "true" : "false");

        string? formula = property switch
        {
            "value" when element.HasAnswer => $"{{{site.PathTo(element)}}}",
            "visible" or "isVisible" => $"isTrue({Switch("visibleIf", "visible", usual: true)})",
            "isRequired" => $"isTrue({Switch("requiredIf", "isRequired", usual: false)})",
            _ => element.Node.Any(property) is { } constant ? Logic.Literal(constant) : null,
        };
        _expanding.Remove(element);
        return formula;
    }
}
