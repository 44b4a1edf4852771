namespace FormKit.ImportExport;

/// <summary>What a sheet's rows become.</summary>
internal abstract class SheetTarget
{
    public abstract IReadOnlyList<Column> Columns { get; }

    public abstract IncomingRow Begin(SheetLayout layout, SheetRow row);

    public abstract void Fill(IncomingRow incoming, SheetLayout layout, SheetRow row, CellReader reader);
}
