using FormKit.Conditions;

namespace FormKit.Flows.Content;

/// <summary>A place to send the responder.</summary>
public sealed record FlowRedirect : FlowPart
{
    /// <summary>The address. Answers put into it are encoded.</summary>
    public required UrlTemplate Url { get; init; }

    /// <summary>The condition outside which it does not fire.</summary>
    public Condition? EnabledWhen { get; init; }

    /// <summary>Whether it opens in a new tab, in which case it does not end the flow.</summary>
    public bool? NewTab { get; init; }
}
