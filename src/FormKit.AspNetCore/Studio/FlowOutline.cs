using System.Text.Json.Nodes;
using FormKit.Flows;
using FormKit.Flows.Content;

namespace FormKit.AspNetCore.Studio;

/// <summary>A flow's groups, steps and questions as flat lists, in which two revisions can be compared.</summary>
internal sealed class FlowOutline
{
    private static readonly string[] Inner = ["groups", "steps", "questions", "subQuestions"];

    public FlowOutline(FlowContent content)
    {
        var root = (JsonObject)WebJson.Parse(System.Text.Encoding.UTF8.GetBytes(content.ToJson()))!;
        foreach (JsonObject group in Children(root, "groups"))
        {
            var owner = new Part(
                group, Label(group) ?? $"Group {Groups.Count + 1}", group["repeat"]?["schemaKey"].Text(), null);
            Groups.Add(owner);
            foreach (JsonObject step in Children(group, "steps"))
            {
                Steps.Add(new Part(step, Label(step) ?? $"Step {Steps.Count + 1}", null, owner));
                AddQuestions(step, Steps[^1], owner.Key is null ? "" : $"{owner.Key}[].");
            }
        }

        Settings = root;
    }

    public JsonObject Settings { get; }

    public List<Part> Groups { get; } = [];

    public List<Part> Steps { get; } = [];

    public List<Part> Questions { get; } = [];

    /// <summary>The names of the members that differ, apart from those that hold other parts.</summary>
    public static IEnumerable<string> Differences(JsonObject? before, JsonObject? after) =>
        (before ?? []).Concat(after ?? []).Select(member => member.Key).Except(Inner)
            .Where(
                name => name == "options" && before?[name] is JsonObject or null && after?[name] is JsonObject or null
                ? Differences((JsonObject?)before?[name], (JsonObject?)after?[name]).Any()
                : !JsonNode.DeepEquals(before?[name], after?[name]));

    public static IEnumerable<JsonObject> Children(JsonNode? owner, string name) =>
        ((owner as JsonObject)?[name] as JsonArray ?? []).OfType<JsonObject>();

    private static string? Label(JsonObject node) =>
        node["label"].Text()?.ReplaceLineEndings(" ").Trim() is { Length: > 0 } label
            ? label.Length > 80 ? string.Concat(label.EnumerateRunes().Take(79)) + "…" : label
            : null;

    private void AddQuestions(JsonObject node, Part owner, string prefix)
    {
        foreach (JsonObject question in Inner.SelectMany(
            name => Children(node, name).Concat(Children(node["options"], name))))
        {
            QuestionType type = QuestionTypes.Find(question["type"].Text()) ?? QuestionType.Select;
            string? key = type.HasAnswer() && question["schemaKey"].Text() is { } own ? prefix + own : null;
            Questions.Add(new Part(question, Label(question) ?? key ?? type.Title(), key, owner) { Type = type });
            AddQuestions(question, Questions[^1], key is null ? prefix : $"{key}{(type.HasItems() ? "[]" : "")}.");
        }
    }

    /// <summary>
    /// A group, a step or a question. Its key is the whole path of its answer, such as <c>kids[].name</c>.
    /// </summary>
    internal sealed class Part(JsonObject node, string title, string? key, Part? owner)
    {
        public JsonObject Node => node;

        public string Title => title;

        public string? Key => key;

        public Part? Owner => owner;

        public QuestionType? Type { get; init; }

        public override string ToString() => $"“{title}”";
    }
}
