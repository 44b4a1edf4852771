namespace FormKit.Flows.Content;

/// <summary>How a group repeats.</summary>
public sealed record GroupRepeat : FlowPart
{
    /// <summary>The key of the array.</summary>
    public required string SchemaKey { get; init; }

    /// <summary>The fewest items. The default is 0.</summary>
    public int? Min { get; init; }

    /// <summary>The most items. The default is 1,000.</summary>
    public int? Max { get; init; }
}
