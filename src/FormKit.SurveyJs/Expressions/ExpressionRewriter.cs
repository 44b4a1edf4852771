using System.Text;
using FormKit.Diagnostics;
using FormKit.Formulas;
using FormKit.Formulas.Functions;
using FormKit.Formulas.Values;
using FormKit.SurveyJs.Definition;
using FormKit.Text;

namespace FormKit.SurveyJs.Expressions;

/// <summary>
/// Turns SurveyJS's expressions into formulas. The language is the same, so only names change: each comes to say which
/// level of the answers it means.
/// </summary>
internal sealed class ExpressionRewriter(
    NameRewriter names, IReadOnlyCollection<string> hostFunctions, ProblemList problems)
{
    private const int MostMissingBrackets = 8;

    // An expression is rewritten for each choice or row that uses it, but its faults are reported once.
    private readonly HashSet<(string, string)> _reported = [];

    /// <summary>Null where the property is absent, or has a fault that has been reported.</summary>
    public string? Value(Node node, string property, ExpressionSite site) =>
        Rewrite(node.Text(property), node.PlaceOf(property), site)?.Text;

    public string? Value(string? text, string place, ExpressionSite site) => Rewrite(text, place, site)?.Text;

    /// <summary>A condition that holds only for <c>true</c> itself, as <c>visibleIf</c> does.</summary>
    public string? IsTrue(Node node, string property, ExpressionSite site) =>
        IsTrue(node.Text(property), node.PlaceOf(property), site);

    public string? IsTrue(string? text, string place, ExpressionSite site) => Rewrite(text, place, site) switch
    {
        null => null,
        var (formula, isBoolean) => isBoolean ? formula : $"isTrue({formula})",
    };

    /// <summary>A condition that holds only for <c>false</c> itself, which is when <c>enableIf</c> disables.</summary>
    public string? IsFalse(Node node, string property, ExpressionSite site) =>
        Rewrite(node.Text(property), node.PlaceOf(property), site) switch
        {
            null => Logic.Never,
            var (formula, isBoolean) => isBoolean ? Logic.Not(formula) : $"isFalse({formula})",
        };

    /// <summary>The paths that an expression reads.</summary>
    public static IEnumerable<string> PathsIn(string? text) =>
        Parse(text ?? "", out _, out _)?.SelfAndParts().OfType<Syntax.Name>().Select(name => name.Path) ?? [];

    public static bool ReadsClock(string text) => Parse(text, out _, out _)?.SelfAndParts().Any(part =>
        part is Syntax.Call { Function: "today" or "currentDate" or "currentYear" }) == true;

    private static Syntax? Parse(string written, out string text, out FormulaFault? fault)
    {
        // SurveyJS makes these replacements inside texts and names too, and a browser's verdict follows from that.
        text = new StringBuilder(written).Replace("=>", ">=").Replace("=<", "<=").Replace("<>", "!=")
            .Replace("equals", "equal ").ToString();
        Syntax? syntax = FormulaParser.Parse(text, out fault);

        // It also lets closing brackets be left out at the end.
        for (int added = 0; syntax is null && fault!.Offset >= text.Length && added < MostMissingBrackets; added++)
        {
            syntax = FormulaParser.Parse(text + new string(')', added + 1), out _);
            text += syntax is null ? "" : new string(')', added + 1);
        }

        return syntax;
    }

    private static bool IsBoolean(Syntax syntax) => syntax switch
    {
        Syntax.Chain { Rest: [(Operator.And or Operator.Or, _), ..] } => syntax.Parts.All(IsBoolean),
        Syntax.Chain chain => chain.Rest[0].Operator > Operator.Power,
        Syntax.Constant constant => constant.Value.Kind == ValueKind.Boolean,
        _ => syntax is Syntax.Unary,
    };

    private (string Text, bool IsBoolean)? Rewrite(string? written, string place, ExpressionSite site)
    {
        if (string.IsNullOrWhiteSpace(written))
        {
            return null;
        }

        var edit = new ExpressionEdit(site, place);
        Syntax? syntax = Parse(written, out string text, out FormulaFault? fault);
        if (syntax is null)
        {
            edit.Faults.Add(fault!);
        }
        else
        {
            Visit(syntax, edit, inItems: false);
        }

        // The condition of a piece of text changes no verdict, so its fault does not stop the form from loading.
        bool harmless = site.Self is { HasAnswer: false, IsPanel: false };
        Report(place, edit.Faults, harmless ? problems.Warn : problems.Error);
        Report(place, edit.Warnings, problems.Warn);
        return edit.Faults.Count > 0 ? null : (edit.ApplyTo(text).Trim(), IsBoolean(syntax!));
    }

    private void Report(string place, List<FormulaFault> faults, Action<string, string> report)
    {
        foreach (string message in faults.Select(fault => fault.ToString()).Where(one => _reported.Add((place, one))))
        {
            report(place, message);
        }
    }

    private void Visit(Syntax syntax, ExpressionEdit edit, bool inItems)
    {
        if (syntax is Syntax.Name name)
        {
            names.Rewrite(name, edit, inItems, this);
            return;
        }

        var call = syntax as Syntax.Call;
        if (call is not null && !hostFunctions.Contains(call.Function) && Replace(call, edit))
        {
            return;
        }

        bool overItems = call?.Function.EndsWith("InArray", StringComparison.Ordinal) == true;
        foreach ((int at, Syntax part) in syntax.Parts.Index())
        {
            Visit(part, edit, inItems || (overItems && at > 1));
        }
    }

    // True where the call has been dealt with whole, its arguments included.
    private bool Replace(Syntax.Call call, ExpressionEdit edit)
    {
        if (call.Function.Equals("not", StringComparison.OrdinalIgnoreCase))
        {
            edit.Warnings.Add(
                new(call.Start, "SurveyJS has no 'not', so this gives nothing, as in a browser. Write !(…)."));
            edit.Replace(call, "null");
            return true;
        }

        if (!BuiltInFunctions.OfSurveyJs.ContainsKey(call.Function))
        {
            string hint = Spelling.Hint(call.Function, BuiltInFunctions.OfSurveyJs.Keys.Concat(hostFunctions));
            edit.Faults.Add(new(
                call.Start, $"No function is named '{call.Function}'.{hint} The host can add one with AddFunction."));
            return true;
        }

        return names.RewriteQuoted(call, edit, this);
    }
}
