using System.Text.Json;
using FormKit.Flows;
using FormKit.Json;

namespace FormKit.ImportExport;

/// <summary>Reads exported submissions, and plain objects of answers, by the same names as a sheet's columns.</summary>
internal sealed class JsonAnswers(string? part, Flow flow, ReadContext context)
{
    private readonly JsonOrigin _origin = new(part);
    private readonly HeaderMatch _match = new(new FlowTarget(flow).Columns);

    public IncomingAnswers Read(JsonElement item, long number, int size)
    {
        var row = new IncomingAnswers { Origin = _origin, Number = number, Original = item, Size = size };
        if (item.ValueKind != JsonValueKind.Object)
        {
            row.Refuse(null, "This must be an object.");
            return row;
        }

        JsonElement? wrapped = JsonOrigin.Member(item, "answers") is { ValueKind: JsonValueKind.Object } inner
            ? inner
            : null;
        row.OldId = wrapped is null ? null : JsonOrigin.Text(item, "id");
        JsonProperty[] members =
        [
            .. (wrapped ?? item).EnumerateObject().Where(one => one.Name != RejectFile.ProblemColumn),
        ];
        row.Answers = JsonOutput.ToBytes(writer =>
        {
            writer.WriteStartObject();
            foreach (
                (JsonProperty member, Column? column) in members.Zip(_match.Match([.. members.Select(one => one.Name)])))
            {
                Write(writer, row, member, column);
            }

            writer.WriteEndObject();
        });
        return row;
    }

    private void Write(Utf8JsonWriter writer, IncomingAnswers row, JsonProperty member, Column? column)
    {
        if (column is { Key: "#id" })
        {
            row.OldId ??= member.Value.ToString() is [_, ..] id ? id : null;
        }
        else if (column is { IsSkipped: false } && _match.Columns.Contains(column))
        {
            writer.WritePropertyName(column.Key);
            member.Value.WriteTo(writer);
        }
        else if (column is { IsSkipped: true } || context.Options.IgnoreUnknownColumns)
        {
            context.Note($"'{member.Name}' was left out.");
        }
        else if (member.Value.ValueKind != JsonValueKind.Null)
        {
            row.Refuse(member.Name, "This names no one question. Rename it, or use --ignore-unknown-columns.");
        }
    }
}
