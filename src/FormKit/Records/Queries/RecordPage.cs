namespace FormKit.Records;

/// <summary>One page of a query's results.</summary>
public sealed class RecordPage
{
    /// <summary>The records on this page.</summary>
    public required IReadOnlyList<TableRecord> Items { get; init; }

    /// <summary>The page's number, from 1.</summary>
    public required int Page { get; init; }

    /// <summary>The most records on a page.</summary>
    public required int PerPage { get; init; }

    /// <summary>How many records match, on all pages.</summary>
    public required long Total { get; init; }

    /// <summary>How many pages there are.</summary>
    public long TotalPages => (Total + PerPage - 1) / PerPage;

    /// <summary>Whether a later page has records.</summary>
    public bool HasNextPage => Page < TotalPages;

    /// <summary>Whether this is not the first page.</summary>
    public bool HasPreviousPage => Page > 1;
}
