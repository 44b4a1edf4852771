namespace FormKit.Validation;

/// <summary>Where a redirect sends a responder.</summary>
public sealed record RedirectTarget
{
    /// <summary>The address, with the answers in it encoded.</summary>
    public required string Url { get; init; }

    /// <summary>Whether it opens in a new tab, in which case it does not end the flow.</summary>
    public bool NewTab { get; init; }
}
