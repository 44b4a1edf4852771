namespace FormKit.ImportExport;

/// <summary>Reads rows as a table's records.</summary>
internal sealed class TableTarget(TableDefinition table) : SheetTarget
{
    private (bool HasId, bool HasExternalId)? _header;

    public override IReadOnlyList<Column> Columns { get; } =
    [
        .. table.Properties.Select(property => new Column(
            property.Name, CellReader.TypeOf(property), property.Name, BuiltIns.PropertyPrefix + property.Name)
        {
            Property = property,
        }),
        .. BuiltIns.ReadForRecords.Select(Column.BuiltIn),
    ];

    public override IncomingRow Begin(SheetLayout layout, SheetRow row)
    {
        (bool hasId, bool hasExternalId) = _header ??= (layout.Has("#id"), layout.Has("#external_id"));
        return new IncomingRecord
        {
            Origin = layout,
            Number = row.Number,
            Original = row,
            Size = row.Size,
            Table = table,
            HidesOldId = hasExternalId,
            References = hasId ? ReferenceIds.Imported : null,
        };
    }

    public override void Fill(IncomingRow incoming, SheetLayout layout, SheetRow row, CellReader reader)
    {
        var record = (IncomingRecord)incoming;
        record.Values.Edits.Capacity = layout.Columns.Length;
        for (int i = 0; i < layout.Columns.Length; i++)
        {
            if (layout.Columns[i] is not { IsSkipped: false } column)
            {
                continue;
            }

            object? value = reader.Read(row[i], column.Type, column.Key, record, exact: layout.IsOwnExport);
            if (column.Property is null)
            {
                record.SetBuiltIn(column.Names[0], value);
            }
            else if (value is not null || layout.IsOwnExport)
            {
                record.Set(column.Property, value);
            }
        }
    }
}
