using System.Text.Json;
using FormKit.Json;
using FormKit.Validation.Pipeline;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Rules;

/// <summary>
/// <c>distinct</c>: no two items of a list, or answers of a fieldset, are the same, or have the same member.
/// </summary>
internal sealed class DistinctRule(string? member, bool ignoreCase, Message message) : Check
{
    public static void Read(RuleReader rule)
    {
        rule.RequireFit(rule.Field.Shape.Type is AnswerType.Array or AnswerType.Object, "lists and fieldsets");
        rule.Add(new DistinctRule(
            rule.Options.String("by"), rule.Options.Boolean("ignore_case") == true, rule.Message("duplicate")));
    }

    public override void Run(ValidationRun run, Field field, JsonSlice value)
    {
        var seen = new HashSet<string>(ignoreCase ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal);
        foreach (JsonSlice item in value.Kind == JsonValueKind.Array ? value.Items : value.Members)
        {
            JsonSlice compared = member is null ? item : item.Member(member);
            if (!NoAnswer.Is(compared) && !seen.Add(JsonOrder.Canonical(compared)))
            {
                run.Report(field, message);
                return;
            }
        }
    }
}
