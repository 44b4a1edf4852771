namespace FormKit.Flows.Content;

/// <summary>A flow's texts in one language.</summary>
public sealed record FlowTranslation : FlowPart
{
    /// <summary>The translation of each label, by the label as it is written.</summary>
    public IReadOnlyDictionary<string, string>? Labels { get; init; }

    /// <summary>The translation of each message, by its code or by a rule's own text.</summary>
    public IReadOnlyDictionary<string, string>? Messages { get; init; }
}
