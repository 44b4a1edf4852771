using System.Globalization;

namespace FormKit.Validation.Wording;

/// <summary>Messages and label translations by culture. Filled while compiling, and only read afterwards.</summary>
internal sealed class Phrasebook
{
    private readonly Dictionary<(string Culture, string Key), string> _messages = [];
    private readonly Dictionary<string, Dictionary<string, string>> _labels = [];
    private CultureInfo _ownCulture = CultureInfo.InvariantCulture;

    /// <summary>The language that the flow says it is written in.</summary>
    public string? Language { get; private set; }

    /// <summary>A culture's name, then its parents', ending with "".</summary>
    public static IEnumerable<string> Fallbacks(CultureInfo? culture) => Parents(culture?.Name).Append("");

    public void SetLanguage(string tag)
    {
        Language = tag;
        try
        {
            _ownCulture = CultureInfo.GetCultureInfo(tag, predefinedOnly: true);
        }
        catch (CultureNotFoundException)
        {
            // A host without culture data still has the language's texts.
            _ownCulture = CultureInfo.InvariantCulture;
        }
    }

    public void SetMessage(string culture, string key, string text) => _messages[(Normalize(culture), key)] = text;

    public void SetLabel(string culture, string source, string text)
    {
        _labels.TryAdd(source, []);
        _labels[source][Normalize(culture)] = text;
    }

    public IReadOnlyDictionary<string, string>? TranslationsOf(string label) => _labels.GetValueOrDefault(label);

    /// <summary>The responder's language where it is built in, or else the flow's own, or else English.</summary>
    public Locale LocaleOf(CultureInfo? culture) => new(
        BuiltInLanguage.Find(culture?.Name) ?? BuiltInLanguage.Find(Language) ?? BuiltInLanguage.English,
        culture ?? _ownCulture);

    /// <summary>What the flow or the host has written for a message. Null where the built-in text stands.</summary>
    public string? WrittenTextOf(Message message, CultureInfo? culture)
    {
        // An author's own text outranks a general text for a built-in code. A host's own code has no such general text.
        bool byCode = message.Text is null || !DefaultMessages.ByCode.ContainsKey(message.Code);
        return Find(culture, message.Text ?? message.Key, byCode ? message.Code : null)
            ?? (message.Text == DefaultMessages.NoReason ? null : message.Text);
    }

    /// <summary>What the flow or the host has written for either key, in the nearest language that has one.</summary>
    public string? Find(CultureInfo? culture, string? key, string? otherKey = null)
    {
        foreach (string name in _messages.Count == 0 ? [] : LanguagesFor(culture))
        {
            if ((key is not null && _messages.TryGetValue((name, key), out string? text))
                || (otherKey is not null && _messages.TryGetValue((name, otherKey), out text)))
            {
                return text;
            }
        }

        return null;
    }

    private static IEnumerable<string> Parents(string? tag)
    {
        for (string name = Normalize(tag ?? ""); name.Length > 0; name = name[..Math.Max(name.LastIndexOf('-'), 0)])
        {
            yield return name;
        }
    }

    // Texts in the flow's own language are passed over where FormKit has the responder's.
    private IEnumerable<string> LanguagesFor(CultureInfo? culture)
    {
        bool hasOwn = BuiltInLanguage.Find(culture?.Name) is { } found && found != BuiltInLanguage.Find(Language);
        return Parents(culture?.Name).Concat(Parents(hasOwn ? null : Language)).Append("");
    }

    private static string Normalize(string culture) => culture.Replace('_', '-').ToUpperInvariant();
}
