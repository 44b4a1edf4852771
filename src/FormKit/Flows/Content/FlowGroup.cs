using FormKit.Conditions;

namespace FormKit.Flows.Content;

/// <summary>Steps that belong together.</summary>
public sealed record FlowGroup : FlowPart
{
    /// <summary>An identifier for the author's own use.</summary>
    public string? Id { get; init; }

    /// <summary>The group's title.</summary>
    public required string Label { get; init; }

    /// <summary>The condition outside which the group is skipped.</summary>
    public Condition? EnabledWhen { get; init; }

    /// <summary>Makes the group's questions repeat, with an array of objects as their answer.</summary>
    public GroupRepeat? Repeat { get; init; }

    /// <summary>The steps, in order.</summary>
    public required IReadOnlyList<FlowStep> Steps { get; init; }
}
