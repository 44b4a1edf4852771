using System.Text;
using System.Text.RegularExpressions;

namespace FormKit.ImportExport;

/// <summary>
/// Matches headers to names and labels: exactly, or else whatever their case, spaces and punctuation.
/// </summary>
internal sealed partial class HeaderMatch(IReadOnlyList<Column> columns)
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

        // Beside a header "home_city", "home.city" is a part of "home", and no other spelling of the first.
        HashSet<string> written = [.. headers];
        Column? Choose(string header) => Find(header, prefixed) switch
        {
            null => FindPart(header),
            var found when !_exact.Contains(header) && written.Contains(found.Key) => FindPart(header) ?? found,
            var found => found,
        };

        return [.. headers.Select(Choose)];
    }

    private static Column? Only(IEnumerable<Column> fitting) =>
        fitting.Distinct().GroupBy(column => column.IsBuiltIn).MinBy(kind => kind.Key)?.ToArray() is [var only]
            ? only
            : null;

    private Column? Find(string header, HashSet<Column> prefixed) =>
        _exact[header].FirstOrDefault(column => column.Names[0] == header && !prefixed.Contains(column))
        ?? Only(_exact[header])
        ?? (Fold(header) is { Length: > 0 } folded ? Only(_folded[folded]) : null);

    private Column? FindPart(string header)
    {
        // A key may itself hold a dot, as a SurveyJS name may.
        Column? whole = columns
            .Where(column => column is { HasParts: true, Names.Length: > 0 }
                && header.StartsWith(column.Key, StringComparison.Ordinal)
                && header.AsSpan(column.Key.Length) is ['.' or '[', ..])
            .MaxBy(column => column.Key.Length);
        int end = whole?.Key.Length ?? header.AsSpan().IndexOfAny('.', '[');
        whole ??= end > 0 ? Find(header[..end], []) : null;
        return whole is { HasParts: true }
            ? new Column(
                whole.Key + header[end..], PartType(whole.Key + header[end..]), header)
            { IsSkipped = whole.IsSkipped }
            : null;
    }

    // The columns list a list's items as "kids[].born".
    private PropertyType PartType(string path)
    {
        string pattern = Position().Replace(path, "[]");
        return columns.FirstOrDefault(column => column.Key == pattern)?.Type ?? PropertyType.String;
    }

    [GeneratedRegex(@"\[[0-9]+\]")]
    private static partial Regex Position();
}
