namespace FormKit.ImportExport;

/// <summary>
/// Rows to write. A cell is null, a <see cref="TimeCell"/>, or one of the kinds of <see cref="PlainValue"/>.
/// </summary>
internal sealed record OutgoingSheet(IReadOnlyList<string> Headers, IAsyncEnumerable<object?[]> Rows)
{
    /// <summary>How many rows there were when they were counted, or 0 if they were not.</summary>
    public long ExpectedRows { get; init; }

    /// <summary>How many texts were too long for their cells, once it is written.</summary>
    public long CutCells { get; set; }
}
