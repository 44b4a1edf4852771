using System.Globalization;
using System.Text.Json;
using FormKit.Json;

namespace FormKit.Submissions.Summaries;

/// <summary>Turns the counts of numbers into a mean and a distribution.</summary>
internal static class NumberSummary
{
    private const int MostValues = 12;
    private const int Ranges = 10;
    private const int LowestPromoter = 9;
    private const int HighestDetractor = 6;

    /// <summary>Larger numbers are left out, since their sum could overflow.</summary>
    private const double Largest = 1e280;

    private const double NarrowestRange = 1e-12;

    private static readonly int[] RoundWidths = [1, 2, 5, 10];

    public static AnswerSummary Of(AnswerSummary summary, AskedQuestion question, List<(JsonSlice Value, long Count)> answers)
    {
        Dictionary<double, long> counts = answers
            .Where(answer => answer.Value.Kind == JsonValueKind.Number)
            .Select(answer => (Number: double.Parse(answer.Value.Raw, CultureInfo.InvariantCulture), answer.Count))
            .Where(answer => Math.Abs(answer.Number) < Largest)
            .AggregateBy(answer => answer.Number, 0L, (sum, answer) => sum + answer.Count)
            .ToDictionary();
        long total = counts.Values.Sum();
        if (total == 0)
        {
            return summary;
        }

        double[] values = [.. counts.Keys.Union(PointsOf(question)).Order()];
        bool hasScore = question.Versions.All(version => version.Scale is { Least: 0, Most: 10, Step: 1 });
        return summary with
        {
            Answered = total,
            Mean = counts.OrderBy(one => one.Key).Sum(one => one.Key * one.Value) / total,
            Min = counts.Keys.Min(),
            Max = counts.Keys.Max(),
            NetPromoterScore = hasScore ? 100.0 * counts.Sum(one => WeightOf(one.Key) * one.Value) / total : null,
            Bars = values.Length > MostValues
                ? InRanges(question, counts)
                : Array.ConvertAll(values, value => new SummaryBar
                {
                    Label = Say(value),
                    Value = value.ToString(CultureInfo.InvariantCulture),
                    Count = counts.GetValueOrDefault(value),
                    Where = AnswerFilter.Picks(question, AnswerFilter.Number(value)),
                }),
        };
    }

    private static int WeightOf(double score) => score switch
    {
        >= LowestPromoter => 1,
        <= HighestDetractor => -1,
        _ => 0,
    };

    private static string Say(double number) => number.ToString("#,0.############", CultureInfo.InvariantCulture);

    // A short scale shows the points that nobody gave, too.
    private static IEnumerable<double> PointsOf(AskedQuestion question) =>
        question.Field.Scale is { } scale && ((double)scale.Most - (double)scale.Least) / (double)scale.Step < MostValues
            ? Enumerable.Range(0, (int)((scale.Most - scale.Least) / scale.Step) + 1)
                .Select(at => (double)(scale.Least + (at * scale.Step)))
            : [];

    private static SummaryBar[] InRanges(AskedQuestion question, Dictionary<double, long> counts)
    {
        (double least, double most) = (counts.Keys.Min(), counts.Keys.Max());
        bool areWhole = counts.Keys.All(double.IsInteger);
        double narrowest = Math.Max(areWhole ? 1 : NarrowestRange, Math.Abs(most) * NarrowestRange);
        double rough = Math.Max((most - least) / Ranges, narrowest);
        int power = (int)Math.Floor(Math.Log10(rough));
        int width = RoundWidths.FirstOrDefault(one => one * Math.Pow(10, power) >= rough, RoundWidths[^1]);

        // An edge is read from its digits, so that it is the very number that an answer of 0.3 is.
        double EdgeAt(long at) =>
            double.Parse(FormattableString.Invariant($"{at * width}e{power}"), CultureInfo.InvariantCulture);

        List<SummaryBar> bars = [];
        for (long at = (long)Math.Floor(least / EdgeAt(1)) - 1; EdgeAt(at) <= most; at++)
        {
            (double from, double below) = (EdgeAt(at), EdgeAt(at + 1));
            bars.Add(new SummaryBar
            {
                Label = (areWhole, below - from) switch
                {
                    (true, 1) => Say(from),
                    (true, _) => $"{Say(from)} to {Say(below - 1)}",
                    _ => $"{Say(from)} to under {Say(below)}",
                },
                Count = counts.Where(one => one.Key >= from && one.Key < below).Sum(one => one.Value),
                Where = AnswerFilter.Passes(question, ("$gte", AnswerFilter.Number(from)), ("$lt", AnswerFilter.Number(below))),
            });
        }

        return [.. bars.SkipWhile(bar => bar.Count == 0)];
    }
}
