using FormKit.Flows;
using FormKit.Json;
using FormKit.Validation;

namespace FormKit.Submissions.Summaries;

/// <summary>Writes conditions on one question's answer. Each is null where a condition could not name the answer.</summary>
internal static class AnswerFilter
{
    public static bool CanName(AskedQuestion question) => question.Path.All(CanName);

    public static string? Picks(AskedQuestion question, JsonSlice choice) => question.Field switch
    {
        { Type: QuestionType.SelectBoxes } => Is([.. question.Path, choice.ToString()], JsonSlice.True),
        { Type: QuestionType.Ranking } => Is([.. question.Path, "0"], choice),
        { ValueKey: { } key } when Is([.. question.Path, key], choice) is { } inside =>
            $$"""{"$or":[{{Is(question.Path, choice)}},{{inside}}]}""",
        _ => Is(question.Path, choice),
    };

    /// <summary>Finds the responders' own texts.</summary>
    public static string? PicksOther(AskedQuestion question)
    {
        JsonSlice choices = JsonSlice.Write(writer =>
        {
            writer.WriteStartArray();
            foreach (ChoiceView choice in question.Field.Choices)
            {
                writer.WriteRawValue(choice.Value.Json.Raw);
            }

            writer.WriteEndArray();
        });
        JsonSlice isOwn = ObjectOf(("$nin", choices), ("$gt", JsonSlice.From("")));
        return question switch
        {
            { Field.ValueKey: not null } => null,
            { Field.AnswerType: AnswerType.Array } => Passes(question, ("$elemMatch", isOwn)),
            _ => OfOneItem(question, isOwn),
        };
    }

    /// <summary>Tests the answer with operators, such as <c>$gte</c>.</summary>
    public static string? Passes(AskedQuestion question, params (string Operator, JsonSlice Operand)[] tests) =>
        tests.Length == 1 ? Is(question.Path, ObjectOf(tests)) : OfOneItem(question, ObjectOf(tests));

    public static JsonSlice Number(double number) => JsonSlice.Write(writer => writer.WriteNumberValue(number));

    // Without $elemMatch, each operator could be met by another item of a list.
    private static string? OfOneItem(AskedQuestion question, JsonSlice tests) =>
        question.List is { } list && CanName(question)
            ? Is(list.Path, ObjectOf(("$elemMatch", ObjectOf((string.Join('.', question.PathInList), tests)))))
            : Is(question.Path, tests);

    private static bool CanName(string step) => step is [not '$', ..] && !step.Contains('.');

    private static string? Is(string[] path, JsonSlice test) =>
        path.All(CanName) ? ObjectOf((string.Join('.', path), test)).ToString() : null;

    private static JsonSlice ObjectOf(params (string Name, JsonSlice Value)[] members) => JsonSlice.Write(writer =>
    {
        writer.WriteStartObject();
        foreach ((string name, JsonSlice value) in members)
        {
            writer.WritePropertyName(name);
            writer.WriteRawValue(value.Raw);
        }

        writer.WriteEndObject();
    });
}
