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

    public IReadOnlyList<(string Name, string? Url)> Files { get; init; } = [];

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
            (string Name, string? Url)[] files = field.Type.IsFile() ? [.. Many(value).Select(FileOf)] : [];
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
    private static (string Name, string? Url) FileOf(JsonNode file) => file switch
    {
        JsonObject upload => (
            $"{upload["name"].Text() ?? upload["id"].Text()} ({FileSizes.Show((long)upload["size"]!.GetValue<decimal>())})",
            upload["url"].Text() is ['h', 't', 't', 'p', ..] url ? url : null),
        _ when file.Text() is ['d', 'a', 't', 'a', ':', ..] picture => ("A picture", picture),
        _ => (file.ToString(), file.Text() is ['h' or 'H', ..] url ? url : null),
    };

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
