using System.Text.RegularExpressions;
using Fluid;
using FormKit.Records;

namespace FormKit.Sites;

/// <summary>The filters that read the site's assets, translations and users.</summary>
internal static partial class SiteFilters
{
    public static (string Names, Filter Filter)[] All =>
    [
        ("asset_url asset_path", call => call.Rendering.Visit.Site.Assets.AddressOf(call.Text, call.Rendering.Visit)),
        ("t translate t_escape translate_escape", Translate),
    ];

    public static async ValueTask<FluidValue> IsTokenValidAsync(
        FluidValue token,
        FilterArguments arguments,
        TemplateContext context)
    {
        SiteServices services = ((Rendering)context).Visit.Services;
        TableRecord? user = RecordId.TryParse(arguments.At(0).Text(), out RecordId id)
            ? await services.Records.FindAsync(TableDefinition.Users, id, context.CancellationToken)
                .ConfigureAwait(false)
            : null;
        return Values.Of(
            await services.Reader.Tokens.VerifyAsync(user, token.Text(), context.CancellationToken)
                .ConfigureAwait(false));
    }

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
            html ? TextFilters.AsHtml(options[match.Groups[1].Value]) : options[match.Groups[1].Value].Text();
    }
}
