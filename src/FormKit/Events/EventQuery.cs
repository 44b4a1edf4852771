namespace FormKit.Events;

/// <summary>Which events to list. What is left null does not narrow them.</summary>
public sealed record EventQuery
{
    /// <summary>Only events of this type.</summary>
    public string? Type { get; init; }

    /// <summary>Only events about this subject.</summary>
    public string? Subject { get; init; }

    /// <summary>The page, from 1, which is the default.</summary>
    public int Page { get; init; } = 1;

    /// <summary>The most on a page. The default is 50.</summary>
    public int PerPage { get; init; } = 50;
}
