using System.Text.Json;
using FormKit.Json;
using FormKit.Validation.Pipeline;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Rules;

/// <summary>
/// <c>presence</c>, which sets how a field is required; and the demand that a required box be ticked.
/// </summary>
internal sealed class PresenceRule(Presence presence) : Check
{
    private readonly Message _notAccepted = presence.Message with { Code = "accepted" };

    public static void Read(RuleReader rule) =>
        rule.Field.Presence = rule.AllowsNoAnswer
            ? null
            : new Presence(rule.Message("required"), rule.BindWhen() ?? rule.Field.Presence?.When);

    public override void Run(ValidationRun run, Field field, JsonSlice value)
    {
        if (value.Kind == JsonValueKind.False && presence.Applies(run))
        {
            run.Report(field, _notAccepted);
        }
    }
}
