namespace FormKit.ImportExport;

/// <summary>
/// Why a cell has no one value. A doubt about the file stops the import, since it casts doubt on each row.
/// </summary>
internal sealed record Doubt(string Message, bool IsOfFile = false)
{
    /// <summary>
    /// The one way of writing that the column shows, or else the file. None if it shows none or both.
    /// </summary>
    public static Spellings Settle((Spellings Column, Spellings File) seen, Spellings kind, out bool isMixed)
    {
        Spellings shown = (seen.Column & kind) is not Spellings.None and var own ? own : seen.File & kind;
        isMixed = shown == kind;
        return isMixed ? Spellings.None : shown;
    }
}
