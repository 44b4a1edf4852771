using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using FormKit.SurveyJs.Definition;

namespace FormKit.SurveyJs.Translating;

/// <summary>
/// Turns titles and messages into FormKit's text, without their HTML, and collects their translations.
/// </summary>
/// <param name="language">The survey's own locale, if it names one.</param>
internal sealed partial class Texts(string? language)
{
    // SurveyJS's codes that are not the standard ones.
    private static readonly Dictionary<string, string> Cultures = new(StringComparer.OrdinalIgnoreCase)
    {
        ["default"] = "en",
        ["gr"] = "el",
        ["ua"] = "uk",
        ["rs"] = "sr",
        ["mm"] = "my",
        ["tel"] = "te",
    };

    public JsonObject Translations { get; } = [];

    public static string CultureOf(string locale) => Cultures.GetValueOrDefault(locale, locale);

    public static string Plain(string text) => Clean(text, null);

    /// <summary>A title or the like, in which <c>{name}</c> shows an answer.</summary>
    public string? Label(Node node, string property, Level level) => Read(node, property, "labels", level);

    public string? Message(Node node, string property) => Read(node, property, "messages", null);

    private static string Clean(string text, Level? level)
    {
        string plain = text;
        if (Tag().IsMatch(text))
        {
            plain = Tag().Replace(Space().Replace(Unseen().Replace(text, ""), " "), tag =>
                Block().IsMatch(tag.Value) ? "\n\n" : "");
            plain = Gap().Replace(WebUtility.HtmlDecode(plain), "\n\n").Trim();
        }

        // A zero-width space keeps the author's own double braces from being read as a placeholder.
        plain = plain.Replace("{{", "{\u200B{\u200B", StringComparison.Ordinal);
        return Placeholder().Replace(plain, name =>
            (name.Groups[1].Success ? level : level?.Form)?.Start(name.Groups[2].Value) is { } question
                ? $"{{{{{question.Key}}}}}"
                : name.Value);
    }

    [GeneratedRegex("</?[a-zA-Z][^<>]*>")]
    private static partial Regex Tag();

    [GeneratedRegex("<script.*?</script>|<style.*?</style>|<!--.*?-->",
        RegexOptions.Singleline | RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex Unseen();

    [GeneratedRegex(@"^</?(?:p|div|br|li|tr|h[1-6]|ul|ol|table|hr)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Block();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Space();

    [GeneratedRegex(@" ?\n\s*")]
    private static partial Regex Gap();

    [GeneratedRegex(@"\{(panel\.|row\.)?([A-Za-z_]\w*)\}")]
    private static partial Regex Placeholder();

    private string? Read(Node node, string property, string section, Level? level)
    {
        if (node.Any(property) is not { ValueKind: JsonValueKind.Object } byLocale)
        {
            return node.Text(property) is { } text ? Clean(text, level) : null;
        }

        (string Locale, string Text)[] all =
        [
            .. byLocale.EnumerateObject().Where(one => one.Value.ValueKind == JsonValueKind.String)
                .Select(one => (one.Name, Clean(one.Value.GetString()!, level)))
                .OrderByDescending(one => one.Name == language)
                .ThenByDescending(one => one.Name == "default"),
        ];
        foreach ((string locale, string text) in all.Skip(1).Where(one => one.Text != all[0].Text))
        {
            JsonNode culture = Translations[CultureOf(locale)] ??= new JsonObject();
            (culture[section] ??= new JsonObject())[all[0].Text] ??= text;
        }

        return all.FirstOrDefault().Text;
    }
}
