using FormKit.SurveyJs.Definition;
using FormKit.SurveyJs.Expressions;

namespace FormKit.SurveyJs.Translating;

/// <summary>Says, as formulas, when an element is shown, required and disabled, and when its answer is kept.</summary>
internal sealed class Conditions(Translation translation)
{
    /// <summary>Variables for what a browser holds for a question with a default, shown or not.</summary>
    public OrderedDictionary<string, (string Formula, string Place)> Held { get; } = [];

    private ExpressionRewriter Expressions => translation.Expressions;

    /// <summary>That a question's answer is, or includes, a value.</summary>
    public static string IsChosen(Element question, string literal, ExpressionSite site) =>
        $"isChosen({{#{site.PathTo(question)}}}, {literal})";

    /// <summary>Its own condition, apart from those of the panels and the page around it.</summary>
    public string? Shown(Element element, Func<Element, string, string?>? substitute = null)
    {
        Node node = element.Node;
        bool visible = node.Flag("visible", usual: true);
        string? own = Expressions.IsTrue(node, "visibleIf", (ExpressionSite)element with { Substitute = substitute })
            ?? translation.Triggers.Revealing(element)
            ?? (visible ? null : Logic.Never);
        return element.Owner is var (question, choice)
            ? Logic.And(own, IsChosen(question, Logic.Literal(ItemValues.KeyOf(choice)), element))
            : own;
    }

    public string? FullyShown(Element element, Func<Element, string, string?>? substitute = null) =>
        Logic.And(element.Parent is null ? null : FullyShown(element.Parent, substitute), Shown(element, substitute));

    /// <summary>When it is shown, and no trigger passes over it.</summary>
    public string? Reached(Element element) =>
        Logic.And(Shown(element), Logic.Not(translation.Triggers.Passing(element)));

    public string? Required(Element element)
    {
        bool always = element.Node.Flag("isRequired");
        string? required = Expressions.IsTrue(element.Node, "requiredIf", element) ?? (always ? null : Logic.Never);
        return required == Logic.Never
            ? required
            : Logic.And(
                required, Logic.Not(translation.Triggers.Leaving(element)), ShownByDefaults(element, otherwise: null));
    }

    /// <summary>A flow's steps cannot be locked, so a page's condition goes to what is directly on it.</summary>
    public string? Disabled(Element element)
    {
        bool always = element.Node.Flag("readOnly");
        string? own = element.Node.Text("enableIf") is null && always
            ? null
            : Expressions.IsFalse(element.Node, "enableIf", element);
        return element.Parent is { Type: "page" } page ? Logic.Or(own, Disabled(page)) : own;
    }

    /// <summary>Whether a browser posts the answer of this question while it is hidden.</summary>
    public bool IsPostedHidden(Element question)
    {
        string? own = question.Node.Text("clearIfInvisible");
        string? clearing = own is null or "default" ? translation.Survey.Text("clearInvisibleValues") : own;

        // Completing a survey clears neither a matrix's cells nor the start page.
        return clearing is "none" or "false"
            || question.Level.Prefix == "row"
            || question.Page == translation.StartPage;
    }

    /// <summary>When the answer is kept although the question is not asked.</summary>
    public string? Kept(Element question)
    {
        if (IsPostedHidden(question))
        {
            return null;
        }

        // A page that a trigger passes over, and a dynamic panel that is hidden, are neither checked nor cleared.
        bool canBePassed = question.Level.Owner is { } owner
            ? owner.Node.Text("templateVisibleIf") is not null
            : translation.Triggers.Passing(translation.Triggers.ScreenOf(question)) != Logic.Never;
        return Logic.Or(canBePassed ? FullyShown(question) : Logic.Never, ShownByDefaults(question, Logic.Never));
    }

    /// <summary>When it is shown and nothing around it is disabled.</summary>
    public string? Answerable(Element element) =>
        Logic.And(
            element.Parent is null ? null : Answerable(element.Parent), Shown(element), Logic.Not(Disabled(element)));

    // A hidden question holds its default until the browser completes, and is then left out of the post. This gives the
    // element's condition as the browser read it, where such a default bears on it.
    private string? ShownByDefaults(Element element, string? otherwise)
    {
        string? DefaultOf(Element read, string path)
        {
            if (read.IsNeverShown || IsPostedHidden(read) || !path.Equals(read.Key, StringComparison.OrdinalIgnoreCase)
                || read.Node.Any("defaultValue") is not { } value || FullyShown(read) is not { } shown)
            {
                return null;
            }

            string name = $"{read.Key}-held";
            Held[name] = ($"iif(({shown}) or {{{path}}} notempty, {{{path}}}, {Logic.AsRead(value)})", read.Node.Place);
            return $"{{{((ExpressionSite)element).PathTo(read.Level, name)}}}";
        }

        return FullyShown(element, DefaultOf) is var seen && seen != FullyShown(element) ? seen : otherwise;
    }
}
