using System.Text.RegularExpressions;

namespace FormKit.ImportExport;

/// <summary>
/// A row's cells: null, text or, from a workbook, a number, a boolean, a time, or a <see cref="PaddedNumber"/>.
/// </summary>
internal sealed partial record SheetRow(long Number, object?[] Cells, int Size, string? Fault = null)
{
    public object? this[int column] => column < Cells.Length ? Cells[column] : null;

    /// <summary>A table that was copied from a chat or a page may come with its code fence.</summary>
    public bool IsBlank => Cells is ["```"] || Array.TrueForAll(Cells, IsEmpty);

    /// <summary>Whether it is a word for a total, followed by numbers only.</summary>
    public bool IsTotal =>
        Array.Find(Cells, cell => cell is not null) is string { Length: < 20 } label && TotalWord().IsMatch(label)
        && Cells.Where(cell => !IsEmpty(cell)).ToArray() is [_, _, ..] filled
        && filled.Skip(1).All(cell => NumberText.Read(CellText.Of(cell!).Trim()) != default);

    public static bool IsEmpty(object? cell) =>
        cell is null || (cell is string text && string.IsNullOrWhiteSpace(text));

    [GeneratedRegex(
        @"^\s*(?:(?:grand |sub-?)?tota(?:ls?|le|al)|sum(?:me|a)?|gesamt(?:summe)?):?\s*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TotalWord();
}
