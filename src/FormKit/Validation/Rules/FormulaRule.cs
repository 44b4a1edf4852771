using FormKit.Formulas;
using FormKit.Json;
using FormKit.Validation.Pipeline;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Rules;

/// <summary><c>formula</c>: a formula must hold. It may read any answer of its step.</summary>
internal sealed class FormulaRule(BoundFormula holds, BoundFormula? count, Message message) : Check
{
    public static void Read(RuleReader rule)
    {
        string? text = rule.Options.String("holds", required: true);
        string? count = rule.Options.String("count");
        bool always = rule.Options.Boolean("always") == true;
        BoundFormula? Bind(string? formula, string name) =>
            formula is null ? null : rule.Compilation.Formula(formula, rule.Options.PlaceOf(name));

        rule.AddCross(
            () => Bind(text, "holds") is { } holds
                ? new FormulaRule(holds, Bind(count, "count"), rule.Message("formula")) { ChecksBlank = always }
                : null,
            inline: always);
    }

    public override void Run(ValidationRun run, Field field, JsonSlice value)
    {
        if (!holds.Holds(run.Slots))
        {
            run.Report(field, count is null ? message : message with { Count = count.ToAnswer(run.Slots).ToString() });
        }
    }
}
