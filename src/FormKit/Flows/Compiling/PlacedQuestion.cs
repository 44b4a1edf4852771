using System.Text.Json;
using FormKit.Flows.Content;
using FormKit.Validation.Rules;

namespace FormKit.Flows.Compiling;

/// <summary>
/// A question with its place and its type. The type is null where it is unknown, which has been reported.
/// </summary>
internal sealed record PlacedQuestion(Question Source, string Place, QuestionType? Type)
{
    /// <summary>The answer's key; null where there is no answer.</summary>
    public string? Key =>
        Type?.HasAnswer() == false || string.IsNullOrWhiteSpace(Source.SchemaKey) ? null : Source.SchemaKey;

    /// <summary>The question that this one was added to confirm.</summary>
    public Question? Original { get; private init; }

    /// <summary>A grid's rows.</summary>
    public IEnumerable<PlacedQuestion> Rows => Type != QuestionType.Grid
        ? []
        : [.. RowsAt(Source.SubQuestions, Place), .. RowsAt(Source.Options?.SubQuestions, $"{Place}.options")];

    /// <summary>The questions directly inside a section or a container.</summary>
    public IEnumerable<PlacedQuestion> Inside => Of(Source.Questions ?? [], Place);

    public bool IsReadOnly => Type == QuestionType.Computed || Source.ReadOnly == true;

    /// <summary>
    /// The questions of a step or a container, with a virtual one added for each <c>confirmation</c> whose copy is not written.
    /// </summary>
    public static IEnumerable<PlacedQuestion> Of(IReadOnlyList<Question> questions, string place)
    {
        HashSet<string?> keys = [.. questions.Select(question => question.SchemaKey)];
        foreach ((int at, Question question) in questions.Index())
        {
            var placed = new PlacedQuestion(question, $"{place}.questions.{at}", QuestionTypes.Find(question.Type));
            yield return placed;
            if (placed.WantsConfirmation && keys.Add(placed.Key + ConfirmationRule.Suffix))
            {
                yield return placed with { Source = CopyOf(question), Original = question };
            }
        }
    }

    private bool WantsConfirmation =>
        Key is not null
        && Source.Validation is { } rules
        && rules.TryGetProperty("confirmation", out JsonElement rule)
        && rule.ValueKind is not (JsonValueKind.False or JsonValueKind.Null);

    private static Question CopyOf(Question question) => new()
    {
        Type = question.Type,
        Label = $"{question.Label} (again)",
        SchemaKey = question.SchemaKey + ConfirmationRule.Suffix,
        EnabledWhen = question.EnabledWhen,
        Choices = question.Choices,
        Options = question.Options,
        Optional = true,
        Virtual = true,
    };

    private static IEnumerable<PlacedQuestion> RowsAt(IReadOnlyList<Question>? rows, string owner) =>
        (rows ?? []).Select((row, at) => new PlacedQuestion(
            row,
            $"{owner}.subQuestions.{at}",
            row.Type is null ? QuestionType.Select : QuestionTypes.Find(row.Type)));
}
