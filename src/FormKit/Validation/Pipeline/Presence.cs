using FormKit.Conditions;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Pipeline;

/// <summary>That a field must be answered: always, or while a condition holds.</summary>
internal sealed record Presence(Message Message, Clause? When = null)
{
    public static readonly Presence Always = new(new Message("required"));

    public bool Applies(ValidationRun run) => When?.Matches(run.Slots, default) ?? true;
}
