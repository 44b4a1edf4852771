namespace FormKit.Flows.Content;

/// <summary>An address with <c>{{answer}}</c> placeholders. In JSON it is a string, or an object.</summary>
public sealed record UrlTemplate : FlowPart
{
    /// <summary>The address.</summary>
    public required string Template { get; init; }

    /// <summary>The address to use while a placeholder has no value.</summary>
    public string? Fallback { get; init; }
}
