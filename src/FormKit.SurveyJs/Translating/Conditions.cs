using FormKit.SurveyJs.Definition;
using FormKit.SurveyJs.Expressions;

namespace FormKit.SurveyJs.Translating;

/// <summary>Says, as formulas, when an element is shown, required and disabled, and when its answer is kept.</summary>
internal sealed class Conditions(Translation translation)
{
    private ExpressionRewriter Expressions => translation.Expressions;

    /// <summary>That a question's answer is, or includes, a value.</summary>
    public static string IsChosen(Element question, string literal, ExpressionSite site) =>
        $"isChosen({{#{site.PathTo(question)}}}, {literal})";

    /// <summary>Its own condition, apart from those of the panels and the page around it.</summary>
    public string? Shown(Element element)
    {
        Node node = element.Node;
        bool visible = node.Flag("visible", usual: true);
        string? own = Expressions.IsTrue(node, "visibleIf", element)
            ?? translation.Triggers.Revealing(element)
            ?? (visible ? null : Logic.Never);
        return element.Owner is var (question, choice)
            ? Logic.And(own, IsChosen(question, Logic.Literal(ItemValues.KeyOf(choice)), element))
            : own;
    }

    public string? FullyShown(Element element) =>
        Logic.And(element.Parent is null ? null : FullyShown(element.Parent), Shown(element));

    public string? Required(Element element)
    {
        bool always = element.Node.Flag("isRequired");
        string? required = Expressions.IsTrue(element.Node, "requiredIf", element) ?? (always ? null : Logic.Never);
        return Logic.And(required, Logic.Not(translation.Triggers.Leaving(element)));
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
            || (question.Level.Prefix == "row" && clearing is not ("onHidden" or "onHiddenContainer"))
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
            : translation.Triggers.Passing(question.Page) != Logic.Never;
        return canBePassed ? FullyShown(question) : Logic.Never;
    }
}
