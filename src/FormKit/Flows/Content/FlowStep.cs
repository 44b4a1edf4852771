using FormKit.Conditions;

namespace FormKit.Flows.Content;

/// <summary>One page of questions.</summary>
public sealed record FlowStep : FlowPart
{
    /// <summary>An identifier that no other step has.</summary>
    public string? Id { get; init; }

    /// <summary>The page's title.</summary>
    public string? Label { get; init; }

    /// <summary>The condition outside which the step is skipped.</summary>
    public Condition? EnabledWhen { get; init; }

    /// <summary>The questions, in order.</summary>
    public required IReadOnlyList<Question> Questions { get; init; }

    /// <summary>Where to send the responder after this step. The first that is enabled counts.</summary>
    public IReadOnlyList<FlowRedirect>? Redirects { get; init; }

    /// <summary>The names of the rules that check the answers so far.</summary>
    public IReadOnlyList<string>? Validators { get; init; }

    /// <summary>Whether finishing the step sends <c>on_savepoint</c> webhooks.</summary>
    public bool? SavePoint { get; init; }

    /// <summary>Whether the step ends the flow.</summary>
    public bool? Terminal { get; init; }
}
