using System.Globalization;
using System.Text.Json;
using FormKit.Diagnostics;
using FormKit.Json;
using FormKit.Validation;
using FormKit.Validation.Shapes;

namespace FormKit.Flows.Typing;

/// <summary>
/// Reads one text as a value of a question's type. What cannot be read stays text, for validation to report.
/// </summary>
internal static class TextValue
{
    public static void Write(Utf8JsonWriter writer, string typed, AnswerShape shape, CultureInfo culture)
    {
        // Browsers send each line end in a text area as CR LF.
        string text = typed.Trim().Replace("\r\n", "\n", StringComparison.Ordinal);
        if (shape is ChoiceShape { Choices: var choices } && Find(choices, text) is { } choice)
        {
            writer.WriteRawValue(choice.Raw);
        }
        else if (shape is ChoiceShape { Choices.Dynamic: not null }
            && text.StartsWith(ChoiceView.JsonMark, StringComparison.Ordinal)
            && DefinitionJson.Parse(text[ChoiceView.JsonMark.Length..], new ProblemList()) is { } listed)
        {
            listed.WriteTo(writer);
        }
        else if (shape.Type == AnswerType.Number && LocalNumber.Read(text, culture, allowGroups: true) is { } number)
        {
            writer.WriteRawValue(number);
        }
        else if (shape.Type == AnswerType.Boolean && ReadBoolean(text) is { } flag)
        {
            writer.WriteBooleanValue(flag);
        }
        else
        {
            bool isDate = shape.Type is AnswerType.Date or AnswerType.DateTime;
            writer.WriteStringValue((isDate ? ReadDate(text, shape.Type, culture) : null) ?? text);
        }
    }

    /// <summary>Writes text that is a JSON object or array as that.</summary>
    public static bool TryWriteJson(Utf8JsonWriter writer, string text)
    {
        JsonElement? json = text.AsSpan().Trim() is ['{' or '[', ..]
            ? DefinitionJson.Parse(text, new ProblemList())
            : null;
        json?.WriteTo(writer);
        return json is not null;
    }

    /// <summary>
    /// The written choice with this value, or else the only one with this value or label in any letter case.
    /// </summary>
    public static JsonSlice? Find(ChoiceList choices, string typed)
    {
        string text = typed.Trim();
        if (choices.WithText(text) is { } exact)
        {
            return exact;
        }

        bool Names(string name) => name.Trim().Equals(text, StringComparison.OrdinalIgnoreCase);

        return
            choices.Written.Where(choice => Names(choice.Value.ToString()) || Names(choice.Label.Source)).ToArray()
                is [var only]
            ? only.Value
            : null;
    }

    public static bool? ReadBoolean(string text) => text.Trim().ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "Y" or "ON" or "1" => true,
        "FALSE" or "NO" or "N" or "OFF" or "0" => false,
        _ => null,
    };

    // Only with four digits for the year: no culture says which century "3/4/24" is in.
    private static string? ReadDate(string text, AnswerType type, CultureInfo culture)
    {
        DateTimeFormatInfo names = culture.DateTimeFormat;
        string[] days = ["yyyy-M-d", .. culture.Name.Length == 0 ? [] : new[] { Loosen(names.ShortDatePattern) }];
        string[] times =
            type == AnswerType.Date
                ? [""]
                :
                [
                    " H:mm",
                    " H:mm:ss",
                    " " + names.ShortTimePattern.Replace('\u202F', ' '),
                    " " + names.LongTimePattern.Replace('\u202F', ' '),
                ];
        foreach ((string day, CultureInfo reader) in days.Zip([CultureInfo.InvariantCulture, culture]))
        {
            string[] formats = [.. times.Select(time => day + time)];
            if (DateTime.TryParseExact(text, formats, reader, DateTimeStyles.AllowInnerWhite, out DateTime read))
            {
                return LocalDates.Write(new DateTimeOffset(read, TimeSpan.Zero), type, TimeZoneInfo.Utc);
            }
        }

        return null;
    }

    private static string Loosen(string pattern) =>
        pattern.Replace("dd", "d", StringComparison.Ordinal).Replace("MM", "M", StringComparison.Ordinal);
}
