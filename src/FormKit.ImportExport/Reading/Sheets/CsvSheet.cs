using CsvHelper;

namespace FormKit.ImportExport;

/// <summary>A text file, as one delimiter parts it.</summary>
internal sealed class CsvSheet(TextFile file, char delimiter, bool hasHint) : Sheet
{
    public override string? Part => file.Part;

    public override char? Delimiter => delimiter;

    /// <summary>One reading for each delimiter that the file may have.</summary>
    public static Sheet[] Candidates(TextFile file, char? named)
    {
        using var reader = new StreamReader(file.Open());
        char[] start = new char[16];
        string firstLine = new string(start, 0, reader.ReadBlock(start)).Split('\r', '\n')[0].TrimStart('"');
        char? hint = firstLine.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && firstLine.Length > 4
            && firstLine[4] is <= '~' and not '"'
            ? firstLine[4]
            : null;
        return [.. ((named ?? hint)?.ToString() ?? ",;\t|").Select(one => new CsvSheet(file, one, hint is not null))];
    }

    public override IEnumerable<SheetRow> Read(SheetPass pass)
    {
        CsvMalformedReason? fault = null;
        using Stream stream = file.Open(tracked: pass != SheetPass.Look);
        using var reader = CsvReader.Create(stream, new CsvReaderOptions
        {
            Separator = delimiter,
            HasHeader = false,
            DetectSeparatorHint = false,
            SkipEmptyLines = false,
            TrimWhitespace = true,
            MaxRecordSize = ReadContext.MaxRowBytes,
            OnMalformedRecord = record => fault = record.Reason,
        });
        for (long number = 1; Advance(reader, number, pass); number++, fault = null)
        {
            SheetRow row = Current(reader, number, pass, fault);
            if (fault == CsvMalformedReason.UnterminatedQuote && pass != SheetPass.Look)
            {
                const string Message =
                    "A quote opens here and is never closed. Double a quote that is part of the text.";
                throw ImportStoppedException.Unreadable(Message, Part, number);
            }

            if (!row.IsBlank && !(hasHint && number == 1))
            {
                yield return row;
            }
        }
    }

    private SheetRow Current(CsvReader reader, long number, SheetPass pass, CsvMalformedReason? fault)
    {
        ReadOnlySpan<byte> raw = reader.Current.RawRecord;
        object?[] cells = new object?[reader.FieldCount];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = reader.GetString(i) is { Length: > 0 } text ? text : null;
        }

        // Joined files have a byte-order mark in the middle, and DOS ends a file with U+001A.
        if (pass != SheetPass.ImportExactly
            && cells is [string { Length: > 0 } first, ..]
            && first[0] is '\uFEFF' or '\u001A')
        {
            cells[0] = first[1..].Trim('"');
        }

        if (pass == SheetPass.ImportExactly && raw.IndexOf("\"\""u8) >= 0)
        {
            MarkQuotedEmpties(raw, cells);
        }

        return new SheetRow(number, cells, raw.Length, fault == CsvMalformedReason.TextAfterClosingQuote
            ? "Text follows a closing quote, so a quote may be missing. Double a quote that is part of the text."
            : null);
    }

    private void MarkQuotedEmpties(ReadOnlySpan<byte> raw, object?[] cells)
    {
        (int column, bool quoted) = (0, false);
        foreach (byte letter in raw)
        {
            if (letter == '"' && column < cells.Length)
            {
                quoted = !quoted;
                cells[column] ??= "";
            }

            column += letter == delimiter && !quoted ? 1 : 0;
        }
    }

    private bool Advance(CsvReader reader, long number, SheetPass pass)
    {
        try
        {
            return reader.Read();
        }
        catch (CsvFormatException) when (pass == SheetPass.Look && number > 1)
        {
            // This may be the wrong delimiter. With the right one, the import meets the fault again.
            return false;
        }
        catch (CsvFormatException)
        {
            const string Message = "The row is past the limit of 16 MB. Perhaps a quote in it is never closed.";
            throw ImportStoppedException.Unreadable(Message, Part, number);
        }
    }
}
