namespace FormKit.ImportExport;

/// <summary>Rows of cells that can be read from the top any number of times.</summary>
internal abstract class Sheet
{
    /// <summary>The file in an archive, or the workbook's sheet.</summary>
    public abstract string? Part { get; }

    /// <summary>What parts a CSV file's cells. Null for a workbook.</summary>
    public virtual char? Delimiter => null;

    /// <summary>The rows that hold anything.</summary>
    public abstract IEnumerable<SheetRow> Read(SheetPass pass);
}
