using System.Text.Json;
using FormKit.Flows;
using FormKit.Flows.Showing;
using FormKit.Json;
using FormKit.Validation.Shapes;

namespace FormKit.Submissions.Summaries;

/// <summary>Turns the counts of whole answers into a bar for each choice.</summary>
internal static class ChoiceSummary
{
    private const int MostUnlisted = 20;

    /// <summary>The choices that have a bar even if nobody picked them.</summary>
    public static IEnumerable<JsonSlice> Listed(FlowField field) => field switch
    {
        { Choices.Count: > 0 } => field.Choices.Select(choice => choice.Value.Json),
        { Type: QuestionType.Boolean } => [JsonSlice.True, JsonSlice.False],
        { Type: QuestionType.Confirm } => [JsonSlice.True],
        _ => [],
    };

    public static AnswerSummary Of(AnswerSummary summary, AskedQuestion question, List<(JsonSlice Value, long Count)> answers)
    {
        FlowField field = question.Field;
        Dictionary<string, Total> totals = [];
        Total TotalOf(JsonSlice choice) =>
            totals.GetValueOrDefault(NameOf(choice)) ?? (totals[NameOf(choice)] = new Total(choice));

        Total[] listed = [.. Listed(field).Select(TotalOf).Distinct()];
        long others = 0;
        foreach ((JsonSlice answer, long count) in answers)
        {
            foreach ((int at, JsonSlice pick) in Picks(question, answer).Index())
            {
                if (AnswerText.IsOther(field, pick))
                {
                    others += count;
                    continue;
                }

                Total total = TotalOf(pick);
                total.Count += count;
                total.Places += (at + 1) * count;
            }
        }

        Total[] unlisted =
        [
            .. totals.Values.Except(listed)
                .OrderByDescending(total => total.Count)
                .ThenBy(total => total.Choice.ToString(), StringComparer.Ordinal),
        ];
        List<SummaryBar> bars = [.. listed.Concat(unlisted.Take(MostUnlisted)).Select(total => BarOf(question, total))];
        if (field.AllowsOther && !field.HasUnlistedChoices)
        {
            bars.Add(new SummaryBar { Label = AnswerText.Other, Count = others, Where = AnswerFilter.PicksOther(question) });
        }

        if (unlisted.Length > MostUnlisted)
        {
            bars.Add(new SummaryBar { Label = "All the rest", Count = unlisted.Skip(MostUnlisted).Sum(total => total.Count) });
        }

        return summary with
        {
            Answered = answers.Sum(answer => answer.Count),
            Bars = [.. bars.OrderBy(bar => bar.AveragePlace ?? double.MaxValue)],
        };
    }

    // A checklist names the choice 1 as "1", so a choice goes by its text.
    private static string NameOf(JsonSlice choice) =>
        choice.Kind == JsonValueKind.Number && new Validation.Answer(choice, null).AsNumber() is { } number
            ? number.ToString("0.############################", System.Globalization.CultureInfo.InvariantCulture)
            : choice.ToString();

    // An answer may have the shape that an earlier revision gave it.
    private static IEnumerable<JsonSlice> Picks(AskedQuestion question, JsonSlice answer) =>
        AnswerText.Chosen(
            question.Versions.FirstOrDefault(one => one.Type == QuestionType.SelectBoxes) ?? question.Field, answer)
            .Select(pick => question.Field.ValueKey is { } key && pick.Member(key) is { IsMissing: false } value ? value : pick)
            .Where(ChoiceList.IsScalar);

    private static SummaryBar BarOf(AskedQuestion question, Total total) => new()
    {
        Label = AnswerText.OfChoice(question.Field, total.Choice, null),
        Value = total.Choice.ToString(),
        Count = total.Count,
        AveragePlace = question.Kind == SummaryKind.Ranking && total.Count > 0 ? (double)total.Places / total.Count : null,
        Where = AnswerFilter.Picks(question, total.Choice),
    };

    private sealed class Total(JsonSlice choice)
    {
        public JsonSlice Choice => choice;

        public long Count { get; set; }

        public long Places { get; set; }
    }
}
