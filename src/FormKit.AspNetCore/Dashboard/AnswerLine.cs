using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using FormKit.AspNetCore.Rendering;
using FormKit.AspNetCore.Uploads;
using FormKit.Flows;

namespace FormKit.AspNetCore.Dashboard;

/// <summary>One answer as a person reads it, on the page and in the PDF.</summary>
internal sealed partial record AnswerLine(string Label, string Text, FlowField Field)
{
    private static readonly string[] AddressParts =
        ["raw", "address_1", "address_2", "city", "state", "postal_code", "country"];

    public IReadOnlyList<(string Name, string? Url, string? Picture)> Files { get; init; } = [];

    public static IEnumerable<AnswerLine> Of(IReadOnlyList<FlowField> fields, JsonObject answers, string prefix = "")
    {
        foreach (FlowField field in fields.Where(one => answers[one.Key] is not null))
        {
            JsonNode value = answers[field.Key]!;
            string label = prefix + (field.Type is null
                ? field.Label
                : Placeholder().Replace(
                    SafeMarkdown.Plain(field.Label),
                    name => Plain(answers[name.Groups[1].Value.Trim()]) ?? "…"));
            (string Name, string? Url, string? Picture)[] files =
                field.Type.IsFile() ? [.. Many(value).Select(FileOf)] : [];
            IEnumerable<AnswerLine> lines = field.Type == QuestionType.Repeat
                ? Many(value).OfType<JsonObject>().SelectMany(
                    (item, at) => Of(field.Children, item, $"{label} {at + 1}: "))
                : [new(label, Describe(field, value), field) { Files = files }];
            foreach (AnswerLine line in lines)
            {
                yield return line;
            }
        }
    }

    private static IEnumerable<JsonNode> Many(JsonNode value) => value is JsonArray items
        ? items.OfType<JsonNode>()
        : [value];

    // Validation has let through no address but a web one or an inline picture.
    private static (string Name, string? Url, string? Picture) FileOf(JsonNode file) => file switch
    {
        JsonObject upload => UploadOf(upload),
        _ when file.Text() is ['d', 'a', 't', 'a', ':', ..] picture => ("A picture", null, picture),
        _ => (file.ToString(), file.Text() is ['h' or 'H', ..] url ? url : null, null),
    };

    // A picture is loaded by its path, so only ever from this host.
    private static (string Name, string? Url, string? Picture) UploadOf(JsonObject upload)
    {
        string size = FileSizes.Show((long)upload["size"]!.GetValue<decimal>());
        string? url = upload["url"].Text() is ['h', 't', 't', 'p', ..] link ? link : null;
        string? picture = upload["contentType"].Text() is "image/png" or "image/jpeg" or "image/gif" or "image/webp"
            && Uri.TryCreate(url, UriKind.Absolute, out Uri? address)
            && address.AbsolutePath.EndsWith($"/files/{upload["id"].Text()}", StringComparison.Ordinal)
            && LocalPath.IsSafe(address.PathAndQuery)
                ? address.PathAndQuery
                : null;
        return ($"{upload["name"].Text() ?? upload["id"].Text()} ({size})", url, picture);
    }

    // As it was given: a time with no offset is in the flow's zone.
    private static string Moment(string text)
    {
        CultureInfo plain = CultureInfo.InvariantCulture;
        if (!DateTimeOffset.TryParse(text, plain, DateTimeStyles.AssumeUniversal, out DateTimeOffset at))
        {
            return text;
        }

        string time = at.Second == 0 ? "HH:mm" : "HH:mm:ss";
        string format = text.Split('T', 't', ' ') switch
        {
            [_, var clock] when clock.AsSpan().ContainsAny("Zz+-") =>
                at.Offset == TimeSpan.Zero ? $", {time} 'UTC'" : $", {time} 'UTC'zzz",
            [_, _] => $", {time}",
            _ => "",
        };
        return at.ToString("d MMM yyyy" + format, plain);
    }

    private static string Describe(FlowField field, JsonNode value)
    {
        string? Choice(string? text) => field.Choices.FirstOrDefault(choice => choice.Text == text) is { } known
            ? SafeMarkdown.Plain(known.Label)
            : text;

        return (field.Type, value) switch
        {
            _ when field.Type.IsFile() => string.Join(", ", Many(value).Select(file => FileOf(file).Name)),
            (QuestionType.Select, _) => string.Join(", ", Many(value).Select(one => Choice(one.ToString()))),
            (QuestionType.SelectBoxes, JsonObject boxes) =>
                string.Join(
                    ", ",
                    boxes.Where(box => box.Value?.GetValueKind() == JsonValueKind.True).Select(box => Choice(box.Key))),
            (QuestionType.Address, JsonObject address) =>
                string.Join(", ", AddressParts.Select(part => address[part].Text()).OfType<string>()),
            (QuestionType.Date or QuestionType.DateTime, _) when value.Text() is { } text => Moment(text),
            (QuestionType.Location, JsonObject place) when place["type"].Text() == "Point"
                && place["coordinates"] is JsonArray and [var east, var north, ..] =>
                $"Latitude {north}, longitude {east}",
            _ => Plain(value)!,
        };
    }

    private static string? Plain(JsonNode? value) => value?.GetValueKind() switch
    {
        JsonValueKind.True => "Yes",
        JsonValueKind.False => "No",
        _ => value.Text() ?? value?.ToJsonString(WebJson.Options),
    };

    [GeneratedRegex(@"\{\{([^{}]*)\}\}")]
    private static partial Regex Placeholder();
}
