using System.Text;

namespace FormKit.ImportExport;

/// <summary>
/// Matches headers to names and labels: exactly, or else whatever their case, spaces and punctuation.
/// </summary>
internal sealed class HeaderMatch(IReadOnlyList<Column> columns)
{
    private readonly ILookup<string, Column> _exact = columns
        .SelectMany(column => column.Names, (column, name) => (column, name))
        .ToLookup(one => one.name, one => one.column);

    private readonly ILookup<string, Column> _folded =
        columns.SelectMany(column => column.Names.Select(Fold).Distinct(), (column, name) => (column, name))
            .ToLookup(one => one.name, one => one.column);

    public IReadOnlyList<Column> Columns => columns;

    public static string Fold(string name) =>
        string.Concat(
                (Ascii.IsValid(name) || !PlainValue.IsWellFormed(name) ? name : name.Normalize()).Where(
                    char.IsLetterOrDigit))
            .ToUpperInvariant();

    /// <summary>The column for each header, or null. A header that fits several gets none.</summary>
    public Column?[] Match(IReadOnlyList<string> headers)
    {
        // An export names such a property by its prefix, and then the bare name is the built-in field's.
        HashSet<Column> prefixed =
        [
            .. headers.SelectMany(header =>
                _exact[header].Where(column => column.Names[0] != header && header.Contains('.'))),
        ];
        return [.. headers.Select(header => Find(header, prefixed) ?? FindPart(header))];
    }

    private static Column? Only(IEnumerable<Column> fitting) =>
        fitting.Distinct().GroupBy(column => column.IsBuiltIn).MinBy(kind => kind.Key)?.ToArray() is [var only]
            ? only
            : null;

    private Column? Find(string header, HashSet<Column> prefixed) =>
        _exact[header].FirstOrDefault(column => column.Names[0] == header && !prefixed.Contains(column))
        ?? Only(_exact[header])
        ?? (Fold(header) is { Length: > 0 } folded ? Only(_folded[folded]) : null);

    private Column? FindPart(string header) =>
        header.AsSpan().IndexOfAny('.', '[') is > 0 and int end && Find(header[..end], []) is { HasParts: true } whole
            ? new Column(whole.Key + header[end..], PartType(whole, header[end..]), header)
            : null;

    // The columns list a repeating group's items as "kids[].born".
    private PropertyType PartType(Column whole, string path) =>
        columns.FirstOrDefault(column => column.Key == $"{whole.Key}[{path.AsSpan(Math.Max(path.IndexOf(']'), 0))}")
            ?.Type
        ?? PropertyType.String;
}
