using System.Globalization;
using System.Text;
using CsvHelper;

namespace FormKit.Sites;

/// <summary>Reads and writes CSV. An empty field is read as nil.</summary>
internal static class CsvFilters
{
    public static Filter[] All =>
    [
        new("parse_csv parse_csv_rc", 0..1, Parse) { Options = "convert_to_hash" },
        new("to_csv", 0..1, Write) { Options = "row_sep col_sep quote_char force_quotes quote_empty sanitize" },
    ];

    private static object Parse(FilterCall call)
    {
        List<string?[]> rows = [];
        using var text = new MemoryStream(Encoding.UTF8.GetBytes(Values.Uncaptured(call.Input).TrimStart('\uFEFF')));
        using var reader = CsvReader.Create(text, new CsvReaderOptions
        {
            Separator = ',',
            HasHeader = false,
            DetectSeparatorHint = false,
            OnMalformedRecord = _ => throw new ArgumentException($"The CSV has a stray quote in row {rows.Count + 1}."),
        });
        while (reader.Read())
        {
            rows.Add([.. Enumerable.Range(0, reader.FieldCount)
                .Select(at => reader.GetString(at) is [_, ..] field ? field : null)]);
        }

        if (!call.Options["convert_to_hash"].IsTruthy())
        {
            return rows;
        }

        // A wide first row over many short ones would multiply the text's size.
        var budget = new WalkBudget();
        return rows.Skip(1).Select(row => Values.Hash(rows[0].Select((name, column) =>
        {
            budget.Step();
            return (name ?? "", (object?)row.ElementAtOrDefault(column));
        })));
    }

    private static string Write(FilterCall call)
    {
        HashValue options = call.Options;
        string comma = options["col_sep"].IsNil() ? "," : options["col_sep"].Text();
        string lineEnd = options["row_sep"].IsNil() ? "\n" : options["row_sep"].Text();
        string quote = options["quote_char"].TextOrNull() ?? "\"";
        var csv = new StringBuilder();
        var budget = new WalkBudget();
        foreach (FluidValue row in call.Items)
        {
            csv.AppendJoin(
                comma,
                row is ArrayValue ? row.Items()
                    .Select(Field) : throw new ArgumentException("Each row must be an array."));
            csv.Append(lineEnd);
        }

        return csv.ToString();

        string Field(FluidValue value)
        {
            budget.Step();
            string text = budget.Count(value.Text());
            text = call.Flag("sanitize", true) && IsFormula(text) ? $"'{text}" : text;
            bool quoted = call.Flag("force_quotes", false)
                || (text.Length == 0 && !value.IsNil() && call.Flag("quote_empty", true))
                || new[] { comma, quote, lineEnd, "\r", "\n" }.Any(
                    sign => text.Contains(sign, StringComparison.Ordinal));
            return quoted ? quote + text.Replace(quote, quote + quote, StringComparison.Ordinal) + quote : text;
        }
    }

    private static bool IsFormula(string text) => text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..]
        && !decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
}
