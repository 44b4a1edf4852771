namespace FormKit.ImportExport;

internal static class SheetWriter
{
    /// <summary>
    /// Writes a sheet for a spreadsheet program to open, and gives the number of rows under the header.
    /// </summary>
    public static Task<long> WriteAsync(
        Stream output,
        ExportFormat format,
        OutgoingSheet sheet,
        CancellationToken token) =>
        format switch
        {
            ExportFormat.Csv => CsvSheetWriter.WriteAsync(output, sheet, withMark: true, token),
            ExportFormat.Xlsx => WorkbookWriter.WriteAsync(output, sheet, token),
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
}
