using System.Collections.Frozen;
using System.Text.Json;

namespace FormKit.Validation.Wording;

/// <summary>
/// The messages and page words of one language, from its file in <c>Languages</c>, which is read when first needed.
/// </summary>
internal sealed class BuiltInLanguage
{
    private const string ResourcePrefix = "language.";

    // No language has two files, so a tag's first part is enough to find one.
    private static readonly FrozenDictionary<string, BuiltInLanguage> ByFamily = typeof(BuiltInLanguage).Assembly
        .GetManifestResourceNames()
        .Where(resource => resource.StartsWith(ResourcePrefix, StringComparison.Ordinal))
        .Select(resource => new BuiltInLanguage(resource[ResourcePrefix.Length..]))
        .ToFrozenDictionary(language => FamilyOf(language.Name));

    private readonly Lazy<FrozenDictionary<string, Dictionary<string, string>>> _texts;

    private BuiltInLanguage(string name)
    {
        Name = name;
        _texts = new(Read);
    }

    public static BuiltInLanguage English => ByFamily["en"];

    public static IEnumerable<BuiltInLanguage> All => ByFamily.Values;

    public string Name { get; }

    public bool IsRightToLeft => Name is "ar" or "he";

    /// <summary>Each key's plural forms. A text that counts nothing has only <c>other</c>.</summary>
    public IReadOnlyDictionary<string, Dictionary<string, string>> Texts => _texts.Value;

    /// <summary>
    /// The language that serves a tag, as <c>de</c> does <c>de-AT</c> and <c>pt-BR</c> does <c>pt</c>.
    /// </summary>
    public static BuiltInLanguage? Find(string? tag) =>
        string.IsNullOrEmpty(tag) ? null : ByFamily.GetValueOrDefault(FamilyOf(tag));

    /// <summary>A tag's language without its script or region, and with one name for all of Norwegian.</summary>
    public static string FamilyOf(string tag) => tag.Split('-', '_')[0].ToLowerInvariant() switch
    {
        "no" or "nn" => "nb",
        "iw" => "he",
        var family => family,
    };

    /// <summary>A text in the plural form for a count. English stands in where this language lacks it.</summary>
    public string TextOf(string key, long count = 0) => Texts.TryGetValue(key, out Dictionary<string, string>? forms)
        ? forms.GetValueOrDefault(PluralForms.Of(Name, count)) ?? forms[PluralForms.Other]
        : FromEnglish(key, count);

    private string FromEnglish(string key, long count) => this == English
        ? throw new ArgumentException(
            $"There is no built-in text '{key}'. Add it to each language's file.", nameof(key))
        : English.TextOf(key, count);

    private FrozenDictionary<string, Dictionary<string, string>> Read()
    {
        using Stream file = typeof(BuiltInLanguage).Assembly.GetManifestResourceStream(ResourcePrefix + Name)!;
        using var json = JsonDocument.Parse(file);
        return json.RootElement.EnumerateObject().ToFrozenDictionary(
            text => text.Name,
            text => text.Value.ValueKind == JsonValueKind.Object
                ? text.Value.EnumerateObject().ToDictionary(form => form.Name, form => form.Value.GetString()!)
                : new() { [PluralForms.Other] = text.Value.GetString()! });
    }
}
