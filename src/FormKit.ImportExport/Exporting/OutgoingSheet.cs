namespace FormKit.ImportExport;

/// <summary>Rows to write. A cell is null, or one of the kinds of <see cref="PlainValue"/>.</summary>
internal sealed record OutgoingSheet(IReadOnlyList<string> Headers, IAsyncEnumerable<object?[]> Rows);
