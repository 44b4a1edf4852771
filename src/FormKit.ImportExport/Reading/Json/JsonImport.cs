using System.Text.Json;

namespace FormKit.ImportExport;

/// <summary>Finds the items of a JSON file: in the lists of an export, in one array, or one after another.</summary>
internal static class JsonImport
{
    public static IEnumerable<IncomingRow> Read(TextFile file, string? stem, ReadContext context)
    {
        TableDefinition? table = context.TableFor(stem, file.Part is not null);
        bool isExport = IsExport(file, table is null && context.Flow is null);
        using Stream stream = file.Open(tracked: true);
        var json = new JsonItems(stream, file.Part);
        JsonTokenType first = json.Next(wholeValue: !isExport && !IsArray(file));
        IEnumerable<IncomingRow> rows = first switch
        {
            JsonTokenType.StartObject when isExport => ReadLists(json, file.Part, table, context),
            JsonTokenType.StartArray => ReadItems(json, file.Part, table, context, atFirst: false),
            _ => ReadItems(json, file.Part, table, context, atFirst: first != JsonTokenType.None),
        };
        foreach (IncomingRow row in rows)
        {
            yield return row;
        }

        if (json.Next() != JsonTokenType.None)
        {
            throw ImportStoppedException.Unreadable("More JSON follows the end of the document.", file.Part);
        }
    }

    private static bool IsKnownList(string name) =>
        name.ToUpperInvariant() is "USERS" or "RECORDS" or "MODELS" or "SUBMISSIONS";

    private static bool IsArray(TextFile file)
    {
        using Stream stream = file.Open();
        return new JsonItems(stream, file.Part).Next() == JsonTokenType.StartArray;
    }

    // An export has a list of objects by one of the known names. Any other object is a row by itself.
    private static bool IsExport(TextFile file, bool hasNoTarget)
    {
        using Stream stream = file.Open();
        var json = new JsonItems(stream, file.Part);
        if (json.Next() != JsonTokenType.StartObject)
        {
            return false;
        }

        while (json.Next() == JsonTokenType.PropertyName)
        {
            if (IsKnownList(json.Name))
            {
                return json.Next() is JsonTokenType.Null
                    || json.Next() is JsonTokenType.StartObject or JsonTokenType.EndArray
                    || hasNoTarget;
            }

            json.Next(wholeValue: true);
        }

        return false;
    }

    private static IEnumerable<IncomingRow> ReadLists(
        JsonItems json,
        string? file,
        TableDefinition? table,
        ReadContext context)
    {
        while (json.Next() == JsonTokenType.PropertyName)
        {
            string name = json.Name.ToUpperInvariant();
            string part = file is null ? json.Name : $"{file}, {json.Name}";
            if (!IsKnownList(name))
            {
                json.Next(wholeValue: true);
                if (json.Value is { ValueKind: JsonValueKind.Array } list && list.GetArrayLength() > 0)
                {
                    context.Note(
                        context.Options.IgnoreUnknownColumns
                            ? $"The list '{part}' was left out."
                            : throw ImportStoppedException.Invalid(
                                "Only users and records can be imported. Remove this list, or use --ignore-unknown-columns.",
                                part));
                }

                continue;
            }

            IEnumerable<IncomingRow> rows = json.Next() switch
            {
                JsonTokenType.Null => [],
                JsonTokenType.StartArray when name == "SUBMISSIONS" && context.Flow is null =>
                    throw ImportStoppedException.Invalid("Submissions go through a flow. Name it with --flow.", part),
                JsonTokenType.StartArray => ReadItems(
                    json,
                    part,
                    name == "USERS" ? context.Tables.Get(TableDefinition.Users) : table,
                    context,
                    atFirst: false),
                _ => throw ImportStoppedException.Invalid("This must be an array.", part),
            };
            foreach (IncomingRow row in rows)
            {
                yield return row;
            }
        }
    }

    private static IEnumerable<IncomingRow> ReadItems(
        JsonItems json,
        string? part,
        TableDefinition? table,
        ReadContext context,
        bool atFirst)
    {
        var records = new JsonRecords(part, table, context);
        JsonAnswers? answers = context.Flow is null ? null : new JsonAnswers(part, context.Flow.Flow, context);
        for (
            long number = 1;
            atFirst || json.Next(wholeValue: true) is not (JsonTokenType.EndArray or JsonTokenType.None);
            number++)
        {
            atFirst = false;
            IEnumerable<IncomingRow> rows = answers is null
                ? records.Read(json.Value, number, json.Size)
                : [answers.Read(json.Value, number, json.Size)];
            foreach (IncomingRow row in rows)
            {
                yield return row;
            }
        }
    }
}
