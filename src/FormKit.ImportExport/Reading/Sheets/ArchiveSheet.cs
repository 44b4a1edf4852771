using System.Text;
using System.Text.Json;
using FormKit.Json;

namespace FormKit.ImportExport;

/// <summary>A CSV file of platformOS's export, whose rows are its JSON items with a column for each member.</summary>
internal static class ArchiveSheet
{
    private static readonly string[] JsonColumns = ["properties", "profiles", "addresses", "attachments", "images"];

    private static readonly HeaderMatch Known = new([
        .. ((string[])[.. BuiltIns.ReadForRecords, .. JsonColumns, .. JsonRecords.TableMembers, "email"]).Select(
            Column.BuiltIn),
    ]);

    /// <summary>The rows, or null if the file is a plain sheet.</summary>
    public static IEnumerable<IncomingRow>? Find(Sheet[] candidates, string? stem, ReadContext context)
    {
        bool isUsers = context.TableFor(stem, candidates is [{ Part: not null }, ..])?.Name == TableDefinition.Users;
        if (context.Table?.Find("properties") is not null || candidates is not [CsvSheet, ..])
        {
            return null;
        }

        SheetLayout? layout = candidates.Select(sheet => SheetLayout.Find(sheet, Known, context.Options.HeaderRow))
            .MaxBy(one => one?.Score ?? 0);
        bool isExport =
            layout is not null
            && ((layout.Score > 1 && layout.Has("#properties"))
                || (isUsers && (layout.Part is not null || layout.Headers.Any(IsPassword))));
        return isExport ? Read(layout!, context.TableFor(stem, layout!.Part is not null), context) : null;
    }

    private static bool IsPassword(string header) => header.EndsWith("password", StringComparison.OrdinalIgnoreCase);

    private static IEnumerable<IncomingRow> Read(SheetLayout layout, TableDefinition? table, ReadContext context)
    {
        layout.CheckHeader();
        string[] names =
        [
            .. layout.Headers.Select(
                (header, i) => layout.Columns[i]?.Names[0] ?? header.ToLowerInvariant().Replace(' ', '_')),
        ];
        var records = new JsonRecords(layout.Part, table, context);
        foreach (SheetRow row in layout.Rows(SheetPass.Import))
        {
            string? fault = row.Cells.Skip(names.Length).All(SheetRow.IsEmpty)
                ? row.Fault
                : "The row has more cells than the header.";
            JsonElement item = JsonElement.Parse(
                JsonOutput.ToBytes(writer => Write(writer, names, row, layout.IsOwnExport)));
            foreach (IncomingRecord record in records.Read(item, row.Number, row.Size))
            {
                if (fault is not null)
                {
                    record.Refuse(null, fault);
                }

                yield return record;
            }
        }
    }

    // A cell that should be JSON but is not stays text, and is refused as that.
    private static void Write(Utf8JsonWriter writer, string[] names, SheetRow row, bool isGuarded)
    {
        writer.WriteStartObject();
        foreach ((int i, string name) in names.Index())
        {
            string? text = row[i] as string;
            byte[]? json = text is not null && JsonColumns.Contains(name) ? Encoding.UTF8.GetBytes(text) : null;
            if (json is not null && JsonGuard.Check(json, JsonItems.MaxDepth, handWritten: false) is null)
            {
                writer.WritePropertyName(name);
                writer.WriteRawValue(json, skipInputValidation: true);
            }
            else if (text is not null || name == "external_id")
            {
                writer.WriteString(name, text is not null && isGuarded ? FormulaGuard.Remove(text) : text);
            }
        }

        writer.WriteEndObject();
    }
}
