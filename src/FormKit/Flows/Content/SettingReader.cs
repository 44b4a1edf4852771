using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using FormKit.Diagnostics;
using FormKit.Json;
using FormKit.Validation.Dates;

namespace FormKit.Flows.Content;

/// <summary>
/// Reads the root's settings that the first release kept as unknown properties. A stored revision may hold anything
/// under their names and must still open, so there a value that does not fit stays unknown.
/// </summary>
/// <param name="reader">The root's reader.</param>
/// <param name="stored">The root, if it is a stored revision's.</param>
internal sealed partial class SettingReader(ObjectReader reader, JsonElement? stored)
{
    private const int MostDays = 36_500;

    public static DateTimeOffset? MomentOf(string? text, TimeZoneInfo zone) =>
        text is null ? null : IsoDates.ReadMoment(Encoding.UTF8.GetBytes(text), zone);

    public T? Read<T>(Func<ObjectReader, T?> read)
    {
        var trial = new ProblemList();
        if (stored is { } root)
        {
            read(new ObjectReader(root, "", trial));
        }

        return trial.ErrorCount == 0 ? read(reader) : default;
    }

    public string? Moment(string name) => Read(root =>
    {
        string? text = root.String(name);
        if (text is not null && MomentOf(text, TimeZoneInfo.Utc) is null)
        {
            root.Error(name, $"'{text}' is no ISO 8601 time. Write one such as 2026-03-01T09:00.");
        }

        return text;
    });

    public string? Language(string name) => Read(root =>
    {
        string? tag = root.String(name);
        if (tag is not null && !LanguageTag().IsMatch(tag))
        {
            root.Error(name, $"'{tag}' is no language tag. Write one such as de or pt-BR.");
            return null;
        }

        return tag;
    });

    public FlowRetention? Retention(string name) => Read(root => root.Object(name, days => new FlowRetention
    {
        DraftDays = Days(days, "draftDays"),
        SubmissionDays = Days(days, "submissionDays"),
        Extra = days.Rest(),
    }));

    [GeneratedRegex(@"^[A-Za-z]{2,3}(?:[-_][A-Za-z0-9]{2,8}){0,3}\z")]
    private static partial Regex LanguageTag();

    private static int? Days(ObjectReader retention, string name)
    {
        int? days = retention.Count(name);
        if (days is < 1 or > MostDays)
        {
            retention.Error(name, $"Expected 1 to {MostDays} days, but found {days}. Leave it out for no limit.");
        }

        return days;
    }
}
