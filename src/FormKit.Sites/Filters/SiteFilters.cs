using System.Text.RegularExpressions;
using FormKit.Records;

namespace FormKit.Sites;

/// <summary>The filters that read the site's assets and translations, or use the host's services.</summary>
internal static partial class SiteFilters
{
    public static Filter[] All =>
    [
        new("asset_url asset_path", 0..0, call =>
            call.Rendering.Visit.Site.Assets.AddressOf(call.Text, call.Rendering.Visit)),
        new("asset_name_to_raw_url", 0..0, call => call.Rendering.Visit.Site.Assets.Find(call.Text) is null
            ? null
            : call.Rendering.Visit.Origin + Assets.PathOf(call.Text, call.Rendering.Visit)),
        new("t translate t_escape translate_escape", 0..1, Translate),
        new("is_token_valid", 1..1, IsTokenValidAsync),
        new("hcaptcha", 0..0, IsHumanAsync),
        new("download_file", 0..1, DownloadAsync),
    ];

    private static async Task<object?> IsTokenValidAsync(FilterCall call)
    {
        SiteServices services = call.Rendering.Visit.Services;
        CancellationToken deadline = call.Rendering.CancellationToken;
        TableRecord? user = RecordId.TryParse(call[0].Text(), out RecordId id)
            ? await services.Records.FindAsync(TableDefinition.Users, id, deadline).ConfigureAwait(false)
            : null;
        return await services.Reader.Tokens.VerifyAsync(user, call.Text, deadline).ConfigureAwait(false);
    }

    private static async Task<object?> IsHumanAsync(FilterCall call) =>
        await call.Rendering.Visit.Services.Spam.PassesAsync(call.Rendering.Visit, call.Input).ConfigureAwait(false);

    private static async Task<object?> DownloadAsync(FilterCall call) => Bytes.ToText(
        await call.Rendering.Visit.Services.Downloads
            .GetAsync(call.Text, call[0].IsNil() ? 1 : call[0].Number(), call.Rendering.CancellationToken)
            .ConfigureAwait(false));

    [GeneratedRegex(@"%\{(\w+)\}")]
    private static partial Regex Placeholder();

    // A translation is the author's HTML. What is put into it is escaped.
    private static object? Translate(FilterCall call)
    {
        Visit visit = call.Rendering.Visit;
        HashValue options = call.Options;
        string language = options["locale"].TextOrNull() ?? visit.Language;
        string key = options["scope"].TextOrNull() is { } scope ? $"{scope}.{call.Text}" : call.Text;
        bool fallsBack = options["fallback"].IsNil() || options["fallback"].IsTruthy();
        object? found = visit.Site.Translations.Find(language, key, fallsBack);
        if (found is Hash forms && options["count"] is NumberValue count)
        {
            found = forms.Value(count.Number() switch { 0 => "zero", 1 => "one", _ => "other" })
                ?? forms.Value("other");
        }

        bool html = call.Rendering.Sink.Escaping == Escaping.Html;
        return found switch
        {
            null => options["default"].IsNil() ? $"translation missing: {language}.{key}" : options["default"],
            string text => StringValue.Create(Placeholder().Replace(text, Fill), encode: !html),
            _ => found,
        };

        string Fill(Match match) =>
            html ? HtmlFilters.AsHtml(options[match.Groups[1].Value]) : options[match.Groups[1].Value].Text();
    }
}
