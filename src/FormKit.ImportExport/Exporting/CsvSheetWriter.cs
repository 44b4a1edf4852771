using CsvHelper;

namespace FormKit.ImportExport;

internal static class CsvSheetWriter
{
    /// <summary>Excel reads a file with no byte-order mark in the system's code page.</summary>
    public static CsvWriter Create(Stream output, char delimiter, bool withMark) => CsvWriter.Create(
        output,
        new CsvWriterOptions
        {
            Separator = delimiter,
            Quoting = CsvQuoting.WhenNeededOrWhitespace,
            ValidateFieldCount = false,
            WriteByteOrderMark = withMark,
        },
        leaveOpen: true);

    public static async Task<long> WriteAsync(
        Stream output,
        OutgoingSheet sheet,
        bool withMark,
        CancellationToken token)
    {
        CsvWriter csv = Create(output, ',', withMark);
        await using (csv.ConfigureAwait(false))
        {
            long count = -1;
            await foreach (object?[] row in sheet.Rows.Prepend([.. sheet.Headers]).ConfigureAwait(false))
            {
                foreach (object? cell in row)
                {
                    WriteCell(csv, cell);
                }

                await csv.EndRecordAsync(token).ConfigureAwait(false);
                count++;
            }

            await csv.FlushAsync(token).ConfigureAwait(false);
            return count;
        }
    }

    public static void WriteCell(CsvWriter csv, object? cell)
    {
        // Empty text is quoted, to tell it from no value. A program that parts cells at ';' must find no formula.
        if (cell is string text && (text.Length == 0 || text.AsSpan().ContainsAny(';', '\t')))
        {
            csv.WriteField(FormulaGuard.Add(text), CsvQuoting.Always);
        }
        else
        {
            csv.WriteField(cell switch
            {
                null => null,
                string plain => FormulaGuard.Add(plain),
                _ => CellText.Of(cell),
            });
        }
    }
}
