namespace FormKit.ImportExport;

/// <summary>A sheet or a JSON list, which can say where a row has a value.</summary>
internal abstract class RowOrigin(string? part)
{
    public string? Part => part;

    public abstract (string Column, string? Value) Locate(object original, string key);
}
