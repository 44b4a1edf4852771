using System.Globalization;
using FormKit.Json;

namespace FormKit.Validation.Wording;

/// <summary>Text that a responder sees, with its translations.</summary>
internal sealed class Label(
    Template source,
    IReadOnlyDictionary<string, Template>? translations = null,
    Func<CultureInfo?, Template>? untranslated = null)
{
    /// <summary>Whether the text, in the flow's own language, is the same for all answers.</summary>
    public bool IsConstant => source.IsConstant;

    public string Source => source.Source;

    public static Label Plain(string text) => new(Template.Plain(text));

    /// <summary>The same label, worded by a function in the languages for which it has no translation.</summary>
    public Label Otherwise(Func<CultureInfo?, Template> word) => new(source, translations, word);

    public Template In(CultureInfo? culture) => TranslationFor(culture) ?? untranslated?.Invoke(culture) ?? source;

    public string Render(JsonSlice[] slots, CultureInfo? culture) => In(culture).Render(slots);

    private Template? TranslationFor(CultureInfo? culture) => translations is null
        ? null
        : Phrasebook.Fallbacks(culture).Select(translations.GetValueOrDefault).FirstOrDefault(one => one is not null);
}
