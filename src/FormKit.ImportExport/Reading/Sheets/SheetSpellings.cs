namespace FormKit.ImportExport;

/// <summary>
/// Settles how an ambiguous date or number is written by its column, or else by the whole sheet. It reads the sheet
/// once more for that, and only when such a value is met.
/// </summary>
internal sealed class SheetSpellings(SheetLayout layout, ReadContext context)
{
    private Dictionary<string, Spellings>? _byColumn;
    private Spellings _all;

    public (Spellings Column, Spellings File) Find(string key)
    {
        _byColumn ??= Scan();
        return (_byColumn[key], _all);
    }

    private Dictionary<string, Spellings> Scan()
    {
        var seen = new Spellings[layout.Columns.Length];
        foreach (SheetRow row in layout.Rows(SheetPass.Look))
        {
            context.CancellationToken.ThrowIfCancellationRequested();
            for (int i = 0; i < seen.Length; i++)
            {
                _all |= seen[i] |= (layout.Columns[i]?.Type, row[i]) switch
                {
                    (PropertyType.Integer or PropertyType.Float or PropertyType.Decimal, string text) => NumberText
                        .Read(text.Trim())
                        .Shows,
                    (PropertyType.Date or PropertyType.DateTime, string text) => DateText.Parse(text.Trim())?.Shows
                        ?? default,
                    _ => default,
                };
            }
        }

        return layout.Columns.Zip(seen)
            .Where(one => one.First is not null)
            .ToDictionary(one => one.First!.Key, one => one.Second);
    }
}
