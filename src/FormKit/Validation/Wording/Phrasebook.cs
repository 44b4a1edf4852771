using System.Globalization;

namespace FormKit.Validation.Wording;

/// <summary>Messages and label translations by culture. Filled while compiling, and only read afterwards.</summary>
internal sealed class Phrasebook
{
    private readonly Dictionary<(string Culture, string Key), string> _messages = [];
    private readonly Dictionary<string, Dictionary<string, string>> _labels = [];

    /// <summary>A culture's name, then its parents', ending with "".</summary>
    public static IEnumerable<string> Fallbacks(CultureInfo? culture)
    {
        for (
            string name = Normalize(culture?.Name ?? "");
            name.Length > 0;
            name = name[..Math.Max(name.LastIndexOf('-'), 0)])
        {
            yield return name;
        }

        yield return "";
    }

    public void SetMessage(string culture, string key, string text) => _messages[(Normalize(culture), key)] = text;

    public void SetLabel(string culture, string source, string text)
    {
        _labels.TryAdd(source, []);
        _labels[source][Normalize(culture)] = text;
    }

    public IReadOnlyDictionary<string, string>? TranslationsOf(string label) => _labels.GetValueOrDefault(label);

    public string TextOf(Message message, CultureInfo? culture)
    {
        // An author's own text outranks a general text for a built-in code. A host's own code has no such general text.
        bool byCode = message.Text is null || !DefaultMessages.ByCode.ContainsKey(message.Code);
        foreach (string name in Fallbacks(culture))
        {
            if ((message.Text is not null && _messages.TryGetValue((name, message.Text), out string? text))
                || (byCode && _messages.TryGetValue((name, message.Code), out text)))
            {
                return text;
            }
        }

        return message.Text ?? DefaultMessages.ByCode.GetValueOrDefault(message.Code, "is invalid");
    }

    private static string Normalize(string culture) => culture.Replace('_', '-').ToUpperInvariant();
}
