using System.Text.Json;
using CsvHelper;

namespace FormKit.ImportExport;

/// <summary>The bad rows with their problems, in a form that can be mended and imported again.</summary>
internal sealed class RejectFile : IDisposable
{
    public const string ProblemColumn = "_problem";

    private readonly FileStream _file = ScratchFile.Create();
    private CsvWriter? _csv;
    private Utf8JsonWriter? _json;

    public void Add(IncomingRow row)
    {
        string problems = string.Join(' ', row.Problems!);
        if (row.Origin is SheetLayout layout)
        {
            Add(layout, ((SheetRow)row.Original).Cells, problems);
        }
        else
        {
            Add((JsonElement)row.Original, row as IncomingRecord, problems);
        }
    }

    public async Task CopyToAsync(Stream output, CancellationToken cancellationToken)
    {
        _json?.WriteEndArray();
        await (_json?.FlushAsync(cancellationToken) ?? Task.CompletedTask).ConfigureAwait(false);
        _csv?.Flush();
        _file.Position = 0;
        await _file.CopyToAsync(output, cancellationToken).ConfigureAwait(false);
        await output.FlushAsync(cancellationToken).ConfigureAwait(false);
    }

    public void Dispose()
    {
        _csv?.Dispose();
        _json?.Dispose();
        _file.Dispose();
    }

    // The problem comes first, since a row may have more cells than the header.
    private void Add(SheetLayout layout, object?[] cells, string problems)
    {
        if (_csv is null)
        {
            _csv = CsvSheetWriter.Create(_file, layout.Delimiter, withMark: true);
            WriteRow(ProblemColumn, layout.Headers, layout);
        }

        WriteRow(problems, cells, layout);
    }

    private void WriteRow(string first, IEnumerable<object?> cells, SheetLayout layout)
    {
        _csv!.WriteField(FormulaGuard.Add(first));
        foreach ((int index, object? cell) in cells.Index().Where(cell => cell.Index != layout.ProblemIndex))
        {
            CsvSheetWriter.WriteCell(_csv, cell is string or double or null ? cell : CellText.Of(cell));
        }

        _csv.EndRecord();
    }

    private void Add(JsonElement item, IncomingRecord? record, string problems)
    {
        if (_json is null)
        {
            _json = new Utf8JsonWriter(_file, JsonExport.Options with { Indented = true });
            _json.WriteStartArray();
        }

        _json.WriteStartObject();
        _json.WriteString(ProblemColumn, problems);
        Dictionary<string, string?> implied = record?.Implied ?? [];
        foreach ((string name, string? value) in implied)
        {
            _json.WriteString(name, value);
        }

        if (item.ValueKind != JsonValueKind.Object)
        {
            _json.WritePropertyName("value");
            item.WriteTo(_json);
        }
        else
        {
            // A user's profiles are rows of their own.
            item.EnumerateObject()
                .Where(member => member.Name != ProblemColumn && !implied.ContainsKey(member.Name))
                .Where(member => member.Name != "profiles" || record?.Table?.Name != TableDefinition.Users)
                .ToList()
                .ForEach(member => member.WriteTo(_json));
        }

        _json.WriteEndObject();
        _json.Flush();
    }
}
