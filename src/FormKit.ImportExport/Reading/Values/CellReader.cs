using System.Globalization;
using System.Text;
using System.Text.Json;
using FormKit.Json;
using FormKit.Text;

namespace FormKit.ImportExport;

/// <summary>Reads a cell as a type, however people write it.</summary>
/// <param name="context">The import.</param>
/// <param name="spellings">How the other values of a column, and of the file, are written.</param>
/// <param name="expectsPoint">
/// Whether the file's format makes <c>1.234</c> a fraction, unless it shows otherwise.
/// </param>
internal sealed class CellReader(
    ReadContext context,
    Func<string, (Spellings Column, Spellings File)> spellings,
    bool expectsPoint)
{
    private readonly NumberReader _numbers = new(context, spellings, expectsPoint);
    private readonly DateReader _dates = new(context, spellings);

    /// <summary>A reference is read as text, since an old id need not be a number.</summary>
    public static PropertyType TypeOf(PropertyDefinition property) =>
        property.BelongsTo is not null && property.Type != PropertyType.Array ? PropertyType.String : property.Type;

    /// <summary>The value. Null for an empty cell, and for one that gives the row a problem.</summary>
    public object? Read(object? cell, PropertyType type, string key, IncomingRow row, bool exact)
    {
        bool isText = type is PropertyType.String or PropertyType.Text or PropertyType.Upload or PropertyType.Address;
        cell = cell is string raw && !(exact && isText) ? Clean(raw) : cell;
        if (cell is null)
        {
            return null;
        }

        // Excel shows 15 digits, and what lies behind them is the noise of its arithmetic.
        if (cell is double real && type != PropertyType.Float && !double.IsInteger(real))
        {
            cell = double.Parse(real.ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        }

        object? value = type switch
        {
            _ when cell is Doubt => cell,
            _ when cell is string text && CutText.IsMarked(text) =>
                new Doubt("An export to xlsx cut this text short. Import a CSV, JSON or ZIP export instead."),
            PropertyType.String or PropertyType.Text => CellText.Of(cell),
            PropertyType.Integer or PropertyType.Float or PropertyType.Decimal => _numbers.Read(cell, type, key),
            PropertyType.Date or PropertyType.DateTime or PropertyType.Time => _dates.Read(cell, type, key),
            PropertyType.Boolean => bool.TryParse(cell as string, out bool flag)
                ? flag
                : ReadBoolean(CellText.Of(cell)),
            PropertyType.Array => ReadArray(CellText.Of(cell)),
            PropertyType.GeoJson => ReadJson(CellText.Of(cell)),
            _ => ReadJson(CellText.Of(cell)) is { ValueKind: JsonValueKind.Object } parts ? parts : CellText.Of(cell),
        };
        switch (value)
        {
            case Doubt { IsOfFile: true } doubt:
                throw new ImportStoppedException(ImportStatus.Invalid, row.Describe(key, doubt.Message));
            case Doubt or null:
                row.Refuse(key, (value as Doubt)?.Message ?? $"This is not {TypedValue.Expectation(type)}.");
                return null;
            default:
                return value;
        }
    }

    // The line ends inside a cell change with those of the file.
    private static string? Clean(string text) =>
        TypedCharacters.Trim(text) switch
        {
            "" => null,
            ['=', '"', .. var kept, '"'] when !kept.Contains('"') => Clean(kept),
            var trimmed when trimmed.Contains('\r') => trimmed.Replace("\r\n", "\n", StringComparison.Ordinal)
                .Replace('\r', '\n'),
            var trimmed => trimmed,
        };

    // With the words that Excel writes in other languages.
    private static bool? ReadBoolean(string text) => TypedCharacters.WithAsciiDigits(text).ToUpperInvariant() switch
    {
        "TRUE" or "T" or "YES" or "Y" or "ON" or "1" or "X" or "✓" or "✔" => true,
        "FALSE" or "F" or "NO" or "N" or "OFF" or "0" => false,
        "WAHR" or "JA" or "VRAI" or "OUI" or "VERDADERO" or "VERDADEIRO" or "VERO" or "WAAR" or "SÍ" or "SI" => true,
        "FALSCH" or "NEIN" or "FAUX" or "NON" or "FALSO" or "ONWAAR" or "NEE" => false,
        _ => null,
    };

    private static JsonElement? ReadArray(string text)
    {
        if (text.StartsWith('['))
        {
            return ReadJson(text);
        }

        // PostgreSQL writes a plain array in braces.
        text = text is ['{', .. var items, '}'] && !items.Contains('"') ? items : text;
        char mark = "\n;|".FirstOrDefault(text.Contains, ',');
        return PlainValue.ToArray(
            text.Split(mark, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));
    }

    private static JsonElement? ReadJson(string text) =>
        text is ['{' or '[', ..] && Encoding.UTF8.GetBytes(text) is var json
        && JsonGuard.Check(json, JsonItems.MaxDepth, handWritten: false) is null
            ? JsonElement.Parse(json)
            : null;
}
