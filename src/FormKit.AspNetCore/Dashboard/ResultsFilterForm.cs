using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using FormKit.Flows;
using FormKit.Flows.Showing;
using FormKit.Json;
using FormKit.Submissions;
using FormKit.Submissions.Summaries;
using FormKit.Validation;

namespace FormKit.AspNetCore.Dashboard;

/// <summary>Turns what is typed in the results' filter form into an address, and a condition back into words.</summary>
internal static class ResultsFilterForm
{
    public const string Apply = "apply";

    public static readonly (string Operator, string Words)[] Tests =
    [
        ("$eq", "is"), ("$regex", "contains"), ("$gte", "is at least"), ("$lte", "is at most"), ("$lt", "is under"),
        ("$exists", "is answered"),
    ];

    public static IEnumerable<AskedQuestion> QuestionsOf(ResultsScope scope) =>
        scope.Questions.SelectMany(one => one.Leaves).Where(AnswerFilter.CanName);

    public static string? Day(DateTimeOffset? moment) =>
        moment?.UtcDateTime.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    public static string UrlOf(HttpContext context, ResultsScope scope)
    {
        // The form's last day counts, and the API's 'until' does not.
        DateTimeOffset? last = context.Moment("to");
        return scope.Url(
            ("since", Day(context.Moment("from"))),
            ("until", Day(last < DateTimeOffset.MaxValue.AddDays(-1) ? last.Value.AddDays(1) : null)),
            ("where", ResultsScope.Join(
                ConditionOf(context, scope) is { } added ? [.. scope.Conditions, added] : scope.Conditions)));
    }

    /// <summary>Words a condition that a bar or the form wrote. Any other is shown as it is.</summary>
    public static string Describe(string condition, ResultsScope scope) =>
        Describe(JsonSlice.Of(System.Text.Encoding.UTF8.GetBytes(condition)), "", [.. QuestionsOf(scope)]) ?? condition;

    private static string? ConditionOf(HttpContext context, ResultsScope scope)
    {
        (string test, string? text) = (context.Query("test") ?? "$eq", context.Query("value")?.Trim());
        if (context.Query("question") is not { } key)
        {
            return null;
        }

        AskedQuestion question = QuestionsOf(scope).FirstOrDefault(one => one.Key == key)
            ?? throw Refusals.Bad("'question' must be the key of one of this flow's questions.");
        return test switch
        {
            _ when !Tests.Any(one => one.Operator == test) => throw Refusals.Bad("'test' must be one that the form offers."),
            _ when test == "$exists" || string.IsNullOrEmpty(text) =>
                AnswerFilter.Passes(question, ("$exists", JsonSlice.True)),
            "$eq" or "$regex" when ChoiceOf(question, text) is { IsMissing: false } choice => PickOf(question, choice),
            "$regex" =>
                AnswerFilter.Passes(question, (test, JsonSlice.From(Regex.Escape(text))), ("$options", JsonSlice.From("i"))),
            "$eq" => PickOf(question, ValueOf(question, text)),
            _ => AnswerFilter.Passes(question, (test, ValueOf(question, text))),
        };
    }

    private static string PickOf(AskedQuestion question, JsonSlice choice) => AnswerFilter.Picks(question, choice)
        ?? throw Refusals.Bad("A checklist cannot be filtered by a choice that has a dot in its value.");

    private static JsonSlice ChoiceOf(AskedQuestion question, string text) => ChoiceSummary.Listed(question.Field)
        .FirstOrDefault(choice => choice.ToString() == text
            || AnswerText.OfChoice(question.Field, choice, null).Equals(text, StringComparison.OrdinalIgnoreCase));

    private static JsonSlice ValueOf(AskedQuestion question, string text) =>
        (question.Kind == SummaryKind.Numbers || question.Field.AnswerType == AnswerType.Number) switch
        {
            true when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                && double.IsFinite(number) => AnswerFilter.Number(number),
            true when question.Field.Type != QuestionType.Computed =>
                throw Refusals.Bad($"Filter '{question.Label}' by a number, such as 12 or 2.5."),
            _ => JsonSlice.From(text),
        };

    private static string? Describe(JsonSlice condition, string within, AskedQuestion[] questions)
    {
        if (condition.Members.Named().ToList() is not [var (name, test)])
        {
            return null;
        }

        string key = within + name;
        if (questions.FirstOrDefault(one => one.Key == key) is { } question)
        {
            return Describe(question, test);
        }

        return questions.FirstOrDefault(one => key.StartsWith($"{one.Key}.", StringComparison.Ordinal)) switch
        {
            { Field.Type: QuestionType.SelectBoxes } list when test.Kind == JsonValueKind.True =>
                Describe(list, JsonSlice.From(key[(list.Key.Length + 1)..])),
            { Field.Type: QuestionType.Ranking } ranking when key == $"{ranking.Key}.0" => $"{Describe(ranking, test)} first",
            _ when name == "$or" && test.Items.ToList() is [var plain, var inside]
                && questions.Any(one => one.Field.ValueKey is { } member && !inside.Member($"{one.Key}.{member}").IsMissing) =>
                Describe(plain, within, questions),
            _ => Describe(test.Member("$elemMatch"), $"{key}.", questions),
        };
    }

    private static string? Describe(AskedQuestion question, JsonSlice test)
    {
        if (test.Kind != JsonValueKind.Object)
        {
            return $"{question.Label}: {AnswerText.OfChoice(question.Field, test, null)}";
        }

        if (question.Field.AllowsOther
            && !(test.Member("$nin").IsMissing && test.Member("$elemMatch").Member("$nin").IsMissing))
        {
            return $"{question.Label}: {AnswerText.Other}";
        }

        string?[] parts =
            [.. test.Members.Named().Where(part => part.Name != "$options").Select(part => Say(part.Name, part.Value))];
        return parts.Contains(null) ? null : $"{question.Label}: {string.Join(" and ", parts)}";
    }

    private static string? Say(string name, JsonSlice operand) => Array.Find(Tests, one => one.Operator == name).Words switch
    {
        null => null,
        var words when name == "$exists" => operand.Kind == JsonValueKind.True ? words : null,
        var words when name == "$regex" =>
            $"{words} {string.Join('\\', operand.ToString().Split(@"\\").Select(part => part.Replace(@"\", "")))}",
        var words => $"{words} {operand}",
    };
}
