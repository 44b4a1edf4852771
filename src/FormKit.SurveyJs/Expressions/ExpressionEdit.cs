using System.Text;
using FormKit.Formulas;

namespace FormKit.SurveyJs.Expressions;

/// <summary>The replacements to make in one expression, and what was found wrong with it.</summary>
internal sealed class ExpressionEdit(ExpressionSite site, string place)
{
    private readonly List<(Syntax Part, string Text)> _replacements = [];

    public ExpressionSite Site => site;

    public string Place => place;

    public List<FormulaFault> Faults { get; } = [];

    public List<FormulaFault> Warnings { get; } = [];

    public void Replace(Syntax part, string text) => _replacements.Add((part, text));

    public string ApplyTo(string expression)
    {
        var result = new StringBuilder();
        int at = 0;
        foreach ((Syntax part, string text) in _replacements.OrderBy(one => one.Part.Start))
        {
            // The spaces keep a word that replaces braces apart from an operator beside it.
            bool isWord = text is not ['{' or '\'', ..];
            result.Append(expression, at, part.Start - at).Append(isWord ? $" {text} " : text);
            at = part.End;
        }

        return result.Append(expression, at, expression.Length - at).ToString();
    }
}
