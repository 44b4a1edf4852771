using FormKit.Text;

namespace FormKit.ImportExport;

/// <summary>A sheet's header row, and what each of its columns fills.</summary>
internal sealed class SheetLayout : RowOrigin
{
    private const int RowsAboveHeader = 50;

    private readonly HeaderMatch _match;

    // An earlier row that looks like a header too, and has rows of its own.
    private SheetLayout? _rival;

    private SheetLayout(Sheet sheet, SheetRow header, HeaderMatch match, int rowsAbove)
        : base(sheet.Part)
    {
        (Sheet, HeaderRow, _match, RowsAbove) = (sheet, header, match, rowsAbove);
        Headers = [.. header.Cells.Select(cell => cell is null ? "" : FormulaGuard.Remove(CellText.Of(cell).Trim()))];
        Columns = match.Match(Headers);
        ProblemIndex = Array.IndexOf(Headers, RejectFile.ProblemColumn);
        if (ProblemIndex >= 0)
        {
            Columns[ProblemIndex] = Column.BuiltIn(RejectFile.ProblemColumn) with { IsSkipped = true };
        }

        string[] own = [.. Headers.Skip(ProblemIndex + 1)];
        IsOwnExport = own.AsSpan().StartsWith(BuiltIns.OfRecords) || own.AsSpan().StartsWith(BuiltIns.OfSubmissions);
    }

    public Sheet Sheet { get; }

    public SheetRow HeaderRow { get; }

    public int RowsAbove { get; }

    public string[] Headers { get; }

    public Column?[] Columns { get; }

    /// <summary>The column of a file of rejects that holds the problems, or -1.</summary>
    public int ProblemIndex { get; }

    /// <summary>Whether FormKit wrote it, so that its text is exact and an empty cell means no value.</summary>
    public bool IsOwnExport { get; }

    public char Delimiter => Sheet.Delimiter ?? ',';

    /// <summary>How many different things it names. A row of data may repeat one by chance.</summary>
    public int Score => Columns.OfType<Column>().Distinct().Count();

    /// <summary>The row near the top that names the most, or null where none names anything.</summary>
    public static SheetLayout? Find(Sheet sheet, HeaderMatch match, int? number)
    {
        IEnumerable<SheetRow> rows = number is null
            ? sheet.Read(SheetPass.Look).Take(RowsAboveHeader)
            : sheet.Read(SheetPass.Look).TakeWhile(row => row.Number <= number).Where(row => row.Number == number);
        SheetLayout[] named =
            [.. rows.Select((row, above) => new SheetLayout(sheet, row, match, above)).Where(one => one.Score > 0)];
        SheetLayout? best = named.MaxBy(layout => layout.Score);
        best?._rival = Array.Find(named, one =>
            one.RowsAbove < best.RowsAbove - 1 && one.Score * 2 >= one.Headers.Count(header => header.Length > 0));
        return best;
    }

    public bool Has(string key) => Array.Exists(Columns, column => column?.Key == key);

    /// <summary>The rows under the header.</summary>
    public IEnumerable<SheetRow> Rows(SheetPass pass) =>
        Sheet.Read(pass).SkipWhile(row => row.Number <= HeaderRow.Number);

    public override (string Column, string? Value) Locate(object original, string key)
    {
        int index = Array.FindIndex(Columns, column => column?.Key == key);
        index = index >= 0 ? index : Array.FindIndex(Columns, column => column?.Key == key.Split('.', '[')[0]);
        return index < 0
            ? (key.TrimStart('#'), null)
            : (Headers[index], ((SheetRow)original)[index] is { } cell ? CellText.Of(cell) : "");
    }

    public void CheckHeader()
    {
        if (_rival is not null)
        {
            throw ImportStoppedException.Invalid(
                FormattableString.Invariant(
                    $"This is ambiguous: row {_rival.HeaderRow.Number} or this one could be the header. ")
                + "Put each table in a file of its own, or name the row with --header-row.",
                Part,
                HeaderRow.Number);
        }

        if (Columns.Index().Where(one => one.Item is not null).GroupBy(one => one.Item!.Key, one => Headers[one.Index])
            .FirstOrDefault(same => same.Count() > 1) is { } twins)
        {
            throw ImportStoppedException.Invalid(
                $"The columns '{string.Join("' and '", twins)}' both fill '{twins.Key.TrimStart('#')}'. Keep one.",
                Part,
                HeaderRow.Number);
        }
    }

    public ImportProblem DescribeUnknown(int index)
    {
        string[] names =
        [
            .. _match.Columns.Where(column => column is { IsBuiltIn: false, Names.Length: > 0 })
                .Select(column => column.Names[0]),
        ];
        string[] others = [.. Headers.Where((header, i) => i != index && Columns[i] is null && header.Length > 0)];
        return new ImportProblem
        {
            Part = Part,
            Row = HeaderRow.Number,
            Column = Headers[index],
            Message = $"This names no one property or question.{Spelling.Hint(Headers[index], names)} "
                + (others.Length == 0 ? "" : $"Nor do: {string.Join(", ", others.Take(20))}. ")
                + $"Rename it to one of: {string.Join(", ", names.Take(50))}; or use --ignore-unknown-columns.",
        };
    }
}
