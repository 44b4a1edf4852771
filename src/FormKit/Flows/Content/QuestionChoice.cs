using System.Text.Json;
using FormKit.Conditions;

namespace FormKit.Flows.Content;

/// <summary>One answer that can be picked.</summary>
public sealed record QuestionChoice : FlowPart
{
    /// <summary>What the responder sees. The default is the value.</summary>
    public string? Label { get; init; }

    /// <summary>The answer: a string, a number or a boolean.</summary>
    public required JsonElement Value { get; init; }

    /// <summary>The condition outside which it is no valid answer.</summary>
    public Condition? EnabledWhen { get; init; }

    /// <summary>Whether it cannot be chosen together with another.</summary>
    public bool? Exclusive { get; init; }

    /// <summary>The address of its picture.</summary>
    public string? Image { get; init; }
}
