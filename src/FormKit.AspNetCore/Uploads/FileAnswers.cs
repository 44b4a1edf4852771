using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using FormKit.Flows;
using FormKit.Validation;

namespace FormKit.AspNetCore.Uploads;

/// <summary>Finds the answers that are files.</summary>
internal static partial class FileAnswers
{
    private static readonly ConditionalWeakTable<Flow, Dictionary<string, FlowField>> ByName = [];

    public static bool IsFile(this QuestionType? type) =>
        type is QuestionType.File or QuestionType.Image or QuestionType.Signature;

    public static bool AreIn(Flow flow) => FieldsOf(flow).Count > 0;

    /// <summary>The file question that a form field, such as <c>kids[0].photo</c>, answers.</summary>
    public static FlowField? Find(Flow flow, string name) =>
        FieldsOf(flow).GetValueOrDefault(name) ?? FieldsOf(flow).GetValueOrDefault(Position().Replace(name, "[]"));

    public static IEnumerable<(JsonObject Owner, FlowField Field)> Places(
        IReadOnlyList<FlowField> fields,
        JsonObject answers) =>
        fields.SelectMany(field => field.Type.IsFile()
            ? [(answers, field)]
            : (answers[field.Key] as JsonArray ?? [])
                .OfType<JsonObject>()
                .SelectMany(item => Places(field.Children, item)));

    /// <summary>Each file, be it an upload, a URL or an inline picture.</summary>
    public static IEnumerable<JsonNode?> Values(Flow flow, JsonObject answers) => Places(flow.Fields, answers)
        .Select(place => place.Owner[place.Field.Key])
        .SelectMany(value => value as JsonArray ?? (IEnumerable<JsonNode?>)[value]);

    /// <summary>The objects that stand for uploads. A file that is given as a URL is not one.</summary>
    public static List<JsonObject> References(Flow flow, JsonObject answers) =>
        [.. Values(flow, answers).OfType<JsonObject>()];

    /// <summary>
    /// The ids of the uploads that a submission names, in its answers or in an edit that is under way.
    /// </summary>
    public static HashSet<string> IdsIn(Submissions.HeldSubmission held) =>
    [
        .. new[] { held.Submission.Answers, held.Submission.Draft?.Answers }
            .OfType<AnswerSet>()
            .SelectMany(answers => References(held.Revision.Flow, WebJson.Parse(answers.Utf8Json.Span)!.AsObject()))
            .Select(reference => reference["id"].Text())
            .OfType<string>(),
    ];

    private static Dictionary<string, FlowField> FieldsOf(Flow flow) => ByName.GetValue(flow, one => one.Fields
        .SelectMany(
            field => field.Children.Select(child => ($"{field.Key}[].{child.Key}", child)).Append((field.Key, field)))
        .Where(named => named.Item2.Type.IsFile())
        .DistinctBy(named => named.Item1)
        .ToDictionary());

    [GeneratedRegex(@"\[[0-9]+\]")]
    private static partial Regex Position();
}
