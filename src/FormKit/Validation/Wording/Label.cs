using System.Globalization;
using FormKit.Json;

namespace FormKit.Validation.Wording;

/// <summary>Text that a responder sees, with its translations.</summary>
internal sealed class Label(Template source, IReadOnlyDictionary<string, Template>? translations = null)
{
    /// <summary>Whether the text, in the flow's own language, is the same for all answers.</summary>
    public bool IsConstant => source.IsConstant;

    public string Source => source.Source;

    public static Label Plain(string text) => new(Template.Plain(text));

    public Template In(CultureInfo? culture) =>
        translations is null
            ? source
            : Phrasebook
                .Fallbacks(culture)
                .Select(translations.GetValueOrDefault)
                .FirstOrDefault(found => found is not null)
                ?? source;

    public string Render(JsonSlice[] slots, CultureInfo? culture) => In(culture).Render(slots);
}
