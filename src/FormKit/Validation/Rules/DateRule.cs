using FormKit.Json;
using FormKit.Validation.Dates;
using FormKit.Validation.Pipeline;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Rules;

/// <summary>
/// <c>date</c>, which compares days in the flow's time zone, and <c>datetime</c>, which compares seconds.
/// </summary>
internal sealed class DateRule(bool byDay, Message unreadable, DateRule.Bound[] bounds) : Check
{
    // Each rule also takes the other's words.
    private static readonly (string OfDate, string OfDateTime, Comparison Comparison)[] Words =
    [
        ("is_at", "at", Comparison.Equal),
        ("before", "before", Comparison.Less),
        ("after", "after", Comparison.Greater),
        ("on_or_before", "at_or_before", Comparison.AtMost),
        ("on_or_after", "at_or_after", Comparison.AtLeast),
    ];

    // A lost race only works it out again.
    private Limits? _latest;

    public static void Read(RuleReader rule, bool byDay)
    {
        rule.RequireFit(rule.Field.Shape.IsText, "dates");
        var bounds = new List<Bound>();
        foreach ((string ofDate, string ofDateTime, Comparison comparison) in Words)
        {
            foreach (string word in new[] { ofDate, ofDateTime }.Distinct())
            {
                if (ReadPhrase(rule, word) is var (phrase, text))
                {
                    string code = byDay ? $"date_{ofDate}" : $"datetime_{ofDateTime}";
                    bounds.Add(new Bound(comparison, phrase, rule.Message(code, text) with { Moment = phrase }));
                    rule.Limits.Dates.Add((comparison, phrase));
                }
            }
        }

        rule.Add(new DateRule(byDay, rule.Message(byDay ? "invalid_date" : "invalid_datetime"), [.. bounds]));
    }

    public override void Run(ValidationRun run, Field field, JsonSlice value)
    {
        TimeZoneInfo zone = run.Environment.TimeZone;
        ReadOnlySpan<byte> text = value.IsString ? value.Text : [];
        long? given = byDay
            ? IsoDates.ReadDay(text, zone)?.DayNumber
            : IsoDates.ReadMoment(text, zone)?.ToUnixTimeSeconds();
        if (given is null)
        {
            run.Report(field, unreadable);
            return;
        }

        long[] limits = LimitsAt(run.Now, zone);
        for (int at = 0; at < bounds.Length; at++)
        {
            Bound bound = bounds[at];
            if (!bound.Comparison.Accepts(given.Value.CompareTo(limits[at])))
            {
                run.Report(field, bound.Message);
            }
        }
    }

    // Working out a phrase in a time zone costs more than all else here, and gives the same within a second.
    private long[] LimitsAt(DateTimeOffset now, TimeZoneInfo zone)
    {
        long second = now.ToUnixTimeSeconds();
        return _latest is { } known && known.Second == second ? known.Values : (_latest = Resolve(now, zone)).Values;
    }

    private Limits Resolve(DateTimeOffset now, TimeZoneInfo zone) => new(
        now.ToUnixTimeSeconds(),
        [
            .. bounds.Select(bound => bound.Phrase.Resolve(now))
                .Select(moment => byDay ? IsoDates.DayOf(moment, zone).DayNumber : moment.ToUnixTimeSeconds()),
        ]);

    private static (DatePhrase Phrase, string Text)? ReadPhrase(RuleReader rule, string word)
    {
        if (rule.Options.String(word) is not { } text)
        {
            return null;
        }

        if (DatePhrase.Parse(text, rule.Compilation.Environment.TimeZone) is { } phrase)
        {
            return (phrase, text);
        }

        rule.Options.Error(
            word, $"'{text}' is no date. Write 2030-01-31, today, now, 10 minutes ago or 1 day from now.");
        return null;
    }

    public sealed record Bound(Comparison Comparison, DatePhrase Phrase, Message Message);

    private sealed record Limits(long Second, long[] Values);
}
