using System.Net;
using System.Text.RegularExpressions;

namespace FormKit.Sites;

/// <summary>Filters on addresses, with the common forms of RFC 6570's templates.</summary>
internal static partial class UrlFilters
{
    public static (string Names, Filter Filter)[] All =>
    [
        ("url_encode", call => call.Input.IsNil() ? null : Values.Safe(WebUtility.UrlEncode(call.Text))),
        ("querify www_form_encode www_form_encode_rc", call => string.Join('&', Pairs(null, call.Input.ToPlain()))),
        ("expand_url_template", call => Placeholder().Replace(call.Text, match => Expand(match, call[0].AsHash()))),
        ("extract_url_params", call => (call[0] is ArrayValue ? call[0].Items() : [call[0]])
            .Select(template => Extract(call.Text, template.Text())).FirstOrDefault(found => found is not null)
                ?? new HashValue()),
    ];

    [GeneratedRegex(@"\{([+#/?&.]?)([^{}]+)\}")]
    private static partial Regex Placeholder();

    private static IEnumerable<string> Pairs(string? name, object? value) => value switch
    {
        Hash hash => hash.SelectMany(one => Pairs(name is null ? one.Key : $"{name}[{one.Key}]", one.Value)),
        List<object?> list =>
            list.SelectMany((item, index) => Pairs(item is Hash ? $"{name}[{index}]" : $"{name}[]", item)),
        _ => name is null ? [] : [$"{WebUtility.UrlEncode(name)}={WebUtility.UrlEncode(Plain.ToText(value))}"],
    };

    private static string[] Names(Match placeholder) =>
        [.. placeholder.Groups[2].Value.Split(',').Select(name => name.Trim(' ', '*'))];

    private static string Expand(Match placeholder, HashValue values)
    {
        string sign = placeholder.Groups[1].Value;
        string[] parts =
        [
            .. from name in Names(placeholder)
               where !values[name].IsNil()
               let items = values[name] is ArrayValue ? values[name].Items() : [values[name]]
               let text = string.Join(
                   ',', items.Select(one => sign is "+" or "#" ? one.Text() : Uri.EscapeDataString(one.Text())))
               select sign is "?" or "&" ? $"{name}={text}" : text,
        ];
        string separator = sign switch { "?" or "&" => "&", "/" or "." => sign, _ => "," };
        return parts.Length == 0 ? "" : sign.TrimStart('+') + string.Join(separator, parts);
    }

    private static HashValue? Extract(string url, string template)
    {
        List<string> names = [];
        var found = new HashValue();
        string pattern = "";
        int position = 0;
        string[] halves = url.Split('?', 2);
        var query = Microsoft.AspNetCore.WebUtilities.QueryHelpers.ParseQuery(halves.ElementAtOrDefault(1));
        foreach (Match placeholder in Placeholder().Matches(template))
        {
            pattern += Regex.Escape(template[position..placeholder.Index]);
            position = placeholder.Index + placeholder.Length;
            foreach (string name in Names(placeholder))
            {
                string sign = placeholder.Groups[1].Value;
                found[name] = Values.Of(sign is "?" or "&" ? query.GetValueOrDefault(name).FirstOrDefault() : null);
                pattern += sign switch { "?" or "&" => "()", "/" => "(?:/([^/]*))?", "+" => "(.*)", _ => "([^/]*)" };
                names.Add(name);
            }
        }

        Match match = Regex.Match(
            halves[0], $"^{pattern}{Regex.Escape(template[position..])}$", default, TimeSpan.FromSeconds(1));
        foreach ((string name, Group group) in names.Zip(match.Groups.Values.Skip(1))
            .Where(pair => pair.Second.Length > 0))
        {
            found[name] = Values.Of(Uri.UnescapeDataString(group.Value));
        }

        return match.Success ? found : null;
    }
}
