namespace FormKit.Commands;

/// <summary>Which statuses to list. What is left null does not narrow them.</summary>
public sealed record StatusQuery
{
    /// <inheritdoc cref="RecordStatus.Table"/>
    public string? Table { get; init; }

    /// <inheritdoc cref="RecordStatus.ReferenceId"/>
    public string? ReferenceId { get; init; }

    /// <inheritdoc cref="RecordStatus.Name"/>
    public string? Name { get; init; }

    /// <inheritdoc cref="RecordStatus.RequesterId"/>
    public string? RequesterId { get; init; }

    /// <summary>The page, from 1, which is the default.</summary>
    public int Page { get; init; } = 1;

    /// <summary>The most on a page. The default is 50.</summary>
    public int PerPage { get; init; } = 50;
}
