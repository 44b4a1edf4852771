namespace FormKit.ImportExport;

/// <summary>
/// A row's cells: null, text or, from a workbook, a number, a boolean, a time, or a <see cref="PaddedNumber"/>.
/// </summary>
internal sealed record SheetRow(long Number, object?[] Cells, int Size, string? Fault = null)
{
    public object? this[int column] => column < Cells.Length ? Cells[column] : null;

    public bool IsBlank => Array.TrueForAll(Cells, IsEmpty);

    public static bool IsEmpty(object? cell) => cell is null || (cell is string text && string.IsNullOrWhiteSpace(text));
}
