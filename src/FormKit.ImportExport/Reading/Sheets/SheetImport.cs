namespace FormKit.ImportExport;

/// <summary>Chooses the sheet or delimiter whose header fits, and reads the rows under it.</summary>
internal static class SheetImport
{
    public static IEnumerable<IncomingRow> Read(Sheet[] candidates, string? stem, ReadContext context)
    {
        if (context.Flow is null && ArchiveSheet.Find(candidates, stem, context) is { } exported)
        {
            return exported;
        }

        SheetTarget target = context.Flow is { } revision
            ? new FlowTarget(revision.Flow)
            : new TableTarget(
                context.TableFor(stem, candidates is [CsvSheet { Part: not null }, ..]) ?? throw NoTable(candidates));
        var match = new HeaderMatch(target.Columns);
        SheetLayout[] layouts =
        [
            .. candidates.Select(sheet => SheetLayout.Find(sheet, match, context.Options.HeaderRow))
                .OfType<SheetLayout>()
                .OrderByDescending(layout => layout.Score),
        ];
        if (layouts is not [var best, ..])
        {
            string names = string.Join(
                ", ", target.Columns.Where(one => !one.IsBuiltIn).Select(one => one.Key).Take(50));
            throw ImportStoppedException.Invalid(
                $"No row near the top is a header. Add one that names the columns: {names}.",
                candidates is [CsvSheet first, ..] ? first.Part : null);
        }

        foreach (SheetLayout other in layouts.Skip(1).Where(other => other.Sheet.Delimiter is null))
        {
            context.Note(other.Score < best.Score
                ? $"The sheet '{other.Part}' was not read. Name it with --sheet to import it."
                : throw ImportStoppedException.Invalid(
                    $"This is ambiguous: the sheets '{best.Part}' and '{other.Part}' both fit. Name one with --sheet."));
        }

        best.CheckHeader();
        return ReadRows(best, target, context);
    }

    private static ImportStoppedException NoTable(Sheet[] sheets) => ImportStoppedException.Invalid(
            "The file does not say which table it is for. Name one with --table, or a flow with --flow.",
            sheets is [CsvSheet first, ..] ? first.Part : null);

    private static IEnumerable<IncomingRow> ReadRows(SheetLayout layout, SheetTarget target, ReadContext context)
    {
        if (layout.RowsAbove > 0)
        {
            context.Note(FormattableString.Invariant(
                $"Row {layout.HeaderRow.Number} was taken for the header, and what is above it was not read."));
        }

        var reader = new CellReader(
            context, new SheetSpellings(layout, context).Find, layout is { Delimiter: ',', ProblemIndex: < 0 });
        foreach (string header in layout.Headers.Where(
                (_, i) => layout.Columns[i] is { IsSkipped: true } && i != layout.ProblemIndex))
        {
            context.Note($"The column '{header}' was left out, since a new submission gets its own.");
        }

        bool isGuarded = layout.Sheet.Delimiter is not null && (layout.IsOwnExport || layout.ProblemIndex >= 0);
        bool isExact =
            layout.IsOwnExport && layout.Rows(SheetPass.Look).FirstOrDefault() is not null && !QuotesAll(layout);
        long rowsAbove = 0;
        foreach (SheetRow row in layout.Rows(isExact ? SheetPass.ImportExactly : SheetPass.Import))
        {
            if (layout.Headers.Length > 1 && Equals(row[0], layout.HeaderRow[0])
                && row.Cells.AsSpan().SequenceEqual(layout.HeaderRow.Cells))
            {
                context.Note("Rows that repeat the header were left out.");
                continue;
            }

            for (int i = 0; isGuarded && i < row.Cells.Length; i++)
            {
                row.Cells[i] = row.Cells[i] is string text ? FormulaGuard.Remove(text) : null;
            }

            IncomingRow incoming = target.Begin(layout, row);
            if (row.Fault is not null || (rowsAbove++ > 1 && layout.ProblemIndex < 0 && row.IsTotal))
            {
                incoming.Refuse(
                    null, row.Fault ?? "This looks like totals. Remove it or, if it is data, make it the first row.");
            }
            else if (Fits(layout, row, incoming, context))
            {
                target.Fill(incoming, layout, row, reader);
            }

            yield return incoming;
        }
    }

    // A program that has saved the export again with every cell in quotes means nothing by an empty one.
    private static bool QuotesAll(SheetLayout layout) =>
        layout.Sheet.Delimiter is not null
        && layout.HeaderRow.Size
            >= layout.Headers.Sum(header => System.Text.Encoding.UTF8.GetByteCount(header) + 3) - 1;

    // A column that names nothing does no harm until it holds something.
    private static bool Fits(SheetLayout layout, SheetRow row, IncomingRow incoming, ReadContext context)
    {
        for (int i = 0; i < row.Cells.Length; i++)
        {
            if ((i < layout.Columns.Length && layout.Columns[i] is not null) || SheetRow.IsEmpty(row[i]))
            {
                continue;
            }

            bool isNamed = i < layout.Headers.Length && layout.Headers[i].Length > 0;
            if (context.Options.IgnoreUnknownColumns && i < layout.Headers.Length)
            {
                context.Note(
                    isNamed
                        ? $"The column '{layout.Headers[i]}' was left out."
                        : "A column with no header was left out.");
                continue;
            }

            incoming.Refuse(isNamed
                ? throw new ImportStoppedException(ImportStatus.Invalid, layout.DescribeUnknown(i))
                : incoming.Describe(null, FormattableString.Invariant(
                    $"Cell {i + 1} has no header. Name its column, or put text that holds the delimiter in quotes."))
                    with
                { Value = CellText.Of(row[i]!) });
            return false;
        }

        if (row.Cells.Length < layout.Headers.Length && layout.Headers[^1].Length > 0)
        {
            context.Note("Some rows have fewer cells than the header. The missing ones were taken as empty.");
        }

        return true;
    }
}
