using System.Net;

namespace FormKit.Sites;

/// <summary>Filters on addresses.</summary>
internal static class UrlFilters
{
    public static Filter[] All =>
    [
        new("url_encode", 0..0, call => call.Input.IsNil() ? null : Values.Safe(WebUtility.UrlEncode(call.Text))),
        new("querify", 0..0, call => Query(call, WebUtility.UrlEncode)),
        new("www_form_encode www_form_encode_rc", 0..0, call => Query(call, KeepingBrackets)),
        new("expand_url_template", 1..1, call => UrlTemplate.Expand(call.Text, call[0].AsHash())),
        new("extract_url_params", 1..1, call => (call[0] is ArrayValue ? call[0].Items() : [call[0]])
            .Select(template => UrlTemplate.Extract(call.Text, template.Text()))
            .FirstOrDefault(found => found is not null)),
    ];

    private static string KeepingBrackets(string name) => WebUtility.UrlEncode(name)
        .Replace("%5B", "[", StringComparison.Ordinal).Replace("%5D", "]", StringComparison.Ordinal);

    private static string Query(FilterCall call, Func<string, string?> encodeName) => string.Join(
        '&',
        Pairs(null, call.Input.ToPlain()).Select(one => $"{encodeName(one.Name)}={WebUtility.UrlEncode(one.Text)}"));

    private static IEnumerable<(string Name, string Text)> Pairs(string? name, object? value) => value switch
    {
        Hash hash => hash.SelectMany(one => Pairs(name is null ? one.Key : $"{name}[{one.Key}]", one.Value)),
        List<object?> list when name is null => list.SelectMany(item =>
            item is List<object?> and [var key, var inner] ? Pairs(Plain.ToText(key), inner) : Pairs(null, item)),
        List<object?> list =>
            list.SelectMany((item, index) => Pairs(item is Hash ? $"{name}[{index}]" : $"{name}[]", item)),
        _ => name is null ? [] : [(name, Plain.ToText(value))],
    };
}
