using FormKit.Conditions;
using FormKit.Json;
using FormKit.Validation.Pipeline;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Rules;

/// <summary><c>confirmation</c>: <c>KEY_confirmation</c> must be the same, and is where the issue goes.</summary>
internal sealed class ConfirmationRule(Field copy, Message message) : Check
{
    public const string Suffix = "_confirmation";

    public static void Read(RuleReader rule) => rule.AddCross(() =>
    {
        ValuePath path = rule.Compilation.Bind(rule.Field.Key + Suffix, rule.Options.Place);
        if (rule.Compilation.FieldAt(path.Slot) is not { } copy)
        {
            return null;
        }

        copy.Limits.Confirms = rule.Field.Slot;
        return new ConfirmationRule(copy, rule.Message("confirmation") with { Attribute = rule.Field.Label });
    });

    public override void Run(ValidationRun run, Field field, JsonSlice value)
    {
        JsonSlice again = run.Slots[copy.Slot];
        bool gone = run.Depth == CheckDepth.Recheck && (copy.IsVirtual || field.IsVirtual);
        if (!gone && !run.Invalid[copy.Slot] && !JsonOrder.AreEqual(value, again))
        {
            run.Report(copy, message);
        }
    }
}
