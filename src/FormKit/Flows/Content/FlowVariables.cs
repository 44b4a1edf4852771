namespace FormKit.Flows.Content;

/// <summary>The values that come from elsewhere than a question, each by its name.</summary>
public sealed record FlowVariables : FlowPart
{
    /// <summary>Values that arrive with the answers, or as URL parameters.</summary>
    public IReadOnlyDictionary<string, FlowVariable>? External { get; init; }

    /// <summary>Values that a script works out.</summary>
    public IReadOnlyDictionary<string, FlowVariable>? Calculated { get; init; }

    /// <summary>Values that are fetched from a service.</summary>
    public IReadOnlyDictionary<string, FlowVariable>? Api { get; init; }

    /// <summary>Values that a step's or the form's rule sets.</summary>
    public IReadOnlyDictionary<string, FlowVariable>? Lookup { get; init; }
}
