using System.Globalization;

namespace FormKit.Validation.Wording;

/// <summary>A built-in message as a whole sentence for people. It is put together only if somebody asks.</summary>
/// <param name="Key">Its key in the languages' files.</param>
/// <param name="Message">Its values.</param>
/// <param name="Locale">The responder's language.</param>
internal sealed record BuiltInSentence(string Key, Message Message, Locale Locale)
{
    /// <summary>
    /// The kind of answer, such as <c>choice</c>. A text <c>required.choice</c> outranks <c>required</c>.
    /// </summary>
    public string? Variant { get; init; }

    public string? Attribute { get; init; }

    /// <summary>The label of the question that the answer is compared with.</summary>
    public string? Other { get; init; }

    /// <summary>The rule's date as it stands now, in the flow's time zone.</summary>
    public DateTime? Moment { get; init; }

    /// <param name="questionType">The type's name, whose own text, if it has one, outranks the variant's.</param>
    public string Write(string? questionType = null)
    {
        string?[] variants = Other is null ? [questionType, Variant] : [$"{Variant}_answer", "answer"];
        string key = variants.Select(variant => $"{Key}.{variant}")
            .FirstOrDefault(BuiltInLanguage.English.Texts.ContainsKey, Key);
        _ = long.TryParse(Message.Count, NumberStyles.None, CultureInfo.InvariantCulture, out long count);
        return Locale.Fill(
            Locale.Language.TextOf(key, count),
            name => ValueOf(name) is { } value ? Locale.Isolate(value) : null);
    }

    private string? ValueOf(string placeholder) => placeholder switch
    {
        "attribute" => Attribute,
        "other" => Other,
        _ when Moment is { } moment => Locale.Date(moment, Key.StartsWith("datetime", StringComparison.Ordinal)),
        _ when Message.Bytes is { } bytes => Locale.Size(bytes),
        _ when Key == "mask" => Locale.Unbroken(Message.Count ?? ""),
        _ when double.TryParse(Message.Count, CultureInfo.InvariantCulture, out _) => Locale.Number(Message.Count),
        _ => Message.Count ?? Other,
    };
}
