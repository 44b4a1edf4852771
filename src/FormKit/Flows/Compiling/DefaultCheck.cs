using FormKit.Validation.Pipeline;
using FormKit.Validation.Shapes;
using FormKit.Validation.Wording;

namespace FormKit.Flows.Compiling;

/// <summary>
/// Warns of a default that could never be an answer, since every responder who relies on it would be refused.
/// </summary>
internal static class DefaultCheck
{
    public static void Report(FieldDraft field, string place, FlowScope scope)
    {
        if (field.Default.IsMissing
            || (field.Shape is ChoiceShape { Choices: var choices }
                && (choices.Dynamic is not null || choices.Written.Any(choice => choice.EnabledWhen is not null))))
        {
            return;
        }

        var run = new ValidationRun(scope.Environment, new SlotLayout(0, [], scope.Environment.TimeZone), []);
        if (field.Shape.Check(field.Default, run) is { } wrong)
        {
            scope.Problems.Warn(place, $"The default {DefaultMessages.TextOf(wrong)}.");
        }
    }
}
