using System.Globalization;

namespace FormKit.Records;

/// <summary>What a declared table must satisfy, whether it came from C# or from a file.</summary>
internal static class TableRules
{
    public const int MaxIndexFields = 4;

    private const int MaxNameLength = 200;

    /// <summary>Each fault, with its place as a table file would name it.</summary>
    public static IEnumerable<(string Place, string Message)> Check(TableDefinition table)
    {
        if (!table.IsReserved && CheckName(table.Name) is { } tableFault)
        {
            yield return ("name", tableFault);
        }

        var seen = new HashSet<string>(StringComparer.Ordinal);
        foreach ((int position, PropertyDefinition property) in table.Properties.Index())
        {
            string? fault = seen.Add(property.Name)
                ? CheckName(property.Name) ?? CheckOptions(property)
                : $"The property '{property.Name}' is declared twice. Remove or rename one.";
            if (fault is not null)
            {
                yield return ($"properties.{position}", fault);
            }
        }

        // Users' indexes may name the properties that every user has.
        TableDefinition whole = table.Name == TableDefinition.Users ? TableCatalog.WithUserProperties(table) : table;
        foreach ((int position, IReadOnlyList<string> fields) in table.Indexes.Index())
        {
            if (CheckIndex(whole, fields) is { } fault)
            {
                yield return ($"indexes.{position}", fault);
            }
        }
    }

    // Names become literals in SQL and JSON paths, which is what lets a database match a query to its index.
    private static string? CheckName(string name)
    {
        bool valid = name.Length is > 0 and <= MaxNameLength
            && name.All(c => char.IsLetterOrDigit(c) || IsMark(c) || c is '_' or '-' or '.' or '/' or ' ' or '?');
        return valid
            ? null
            : $"'{name}' cannot be a name. Use 1 to {MaxNameLength} letters, digits, spaces and the signs _ - . / ?";
    }

    // Many scripts write their vowels as marks.
    private static bool IsMark(char c) =>
        char.GetUnicodeCategory(c) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    private static string? CheckOptions(PropertyDefinition property) => property switch
    {
        _ when !Enum.IsDefined(property.Type) => $"The property '{property.Name}' has an unknown type.",
        { IsScalar: false, Unique: true } or { IsScalar: false, Index: true, Type: not PropertyType.GeoJson } =>
            $"The {property.TypeName} property '{property.Name}' cannot be indexed or unique. Remove that option.",
        {
            BelongsTo: not null,
            Type: not (PropertyType.String or PropertyType.Text or PropertyType.Integer or PropertyType.Array),
        } => $"The property '{property.Name}' holds ids, so make it a string, an integer or an array.",
        _ => null,
    };

    private static string? CheckIndex(TableDefinition table, IReadOnlyList<string> fields)
    {
        if (fields.Count is 0 or > MaxIndexFields)
        {
            return $"An index takes 1 to {MaxIndexFields} properties.";
        }

        return fields.FirstOrDefault(name => TableIndexes.Resolve(table, name) is null) is { } unknown
            ? $"'{unknown}' cannot be indexed. Name a declared text, number, boolean or time property."
            : null;
    }
}
