using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.WebUtilities;

namespace FormKit.Sites;

/// <summary>Fills in RFC 6570's templates, and reads addresses by them.</summary>
internal static partial class UrlTemplate
{
    public static string Expand(string template, HashValue values) => Placeholder().Replace(template, placeholder =>
    {
        string sign = placeholder.Groups[1].Value;
        bool isHost = sign == "" && template.AsSpan(0, placeholder.Index).EndsWith("//");
        string[] parts = [.. Variables(placeholder).SelectMany(one => Parts(one, values[one.Name], sign, isHost))];
        string separator = sign switch { "?" or "&" => "&", "/" or "." or ";" => sign, _ => "," };
        return parts is [] ? "" : sign.TrimStart('+') + string.Join(separator, parts);
    });

    /// <summary>Null if the address does not fit the template.</summary>
    public static HashValue? Extract(string url, string template)
    {
        string[] halves = url.Split('?', 2);
        var query = QueryHelpers.ParseQuery(halves.ElementAtOrDefault(1));
        List<(Variable Variable, string Sign)> variables = [];
        string pattern = "";
        int position = 0;
        foreach (Match placeholder in Placeholder().Matches(template))
        {
            pattern += Regex.Escape(template[position..placeholder.Index]);
            position = placeholder.Index + placeholder.Length;
            string sign = placeholder.Groups[1].Value;
            foreach ((int index, Variable variable) in Variables(placeholder).Index())
            {
                variables.Add((variable, sign));
                pattern += sign switch
                {
                    "?" or "&" => "()",
                    "/" => variable.Explodes ? "(?:/(.*))?" : "(?:/([^/]*))?",
                    "+" => "(.*)",
                    "#" => "(?:#(.*))?",
                    "." => @"(?:\.([^/.]*))?",
                    ";" => $"(?:;{Regex.Escape(variable.Name)}=?([^/;]*))?",
                    _ => index == 0 ? "([^/]*?)" : "(?:,([^/]*?))?",
                };
            }
        }

        Match match = Regex.Match(
            halves[0], $"^{pattern}{Regex.Escape(template[position..])}$", default, TimeSpan.FromSeconds(1));
        return match.Success
            ? Values.Hash(variables.Select((one, at) =>
                (one.Variable.Name, Read(one.Variable, one.Sign, match.Groups[at + 1].Value))))
            : null;

        object? Read(Variable variable, string sign, string text) => (sign, variable.Explodes) switch
        {
            ("?" or "&", true) => Values.Hash(query.Select(one => (one.Key, (object?)one.Value[^1]))),
            ("?" or "&", false) => query.GetValueOrDefault(variable.Name).FirstOrDefault(),
            _ when text.Length == 0 => null,
            (_, true) => text.Split(sign == "/" ? '/' : ',', StringSplitOptions.RemoveEmptyEntries)
                .Select(Uri.UnescapeDataString),
            _ => Uri.UnescapeDataString(text),
        };
    }

    [GeneratedRegex(@"\{([+#/?&.;]?)([^{}]+)\}")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"^(?:[\w.-]+|\[[0-9a-fA-F:]+\]):[0-9]+\z")]
    private static partial Regex HostAndPort();

    [GeneratedRegex(@"(?:[^\x21-\x7e]|[""<>\\^`{|}]|%(?![0-9a-fA-F]{2}))+")]
    private static partial Regex NeverInAddress();

    private static IEnumerable<Variable> Variables(Match placeholder) =>
        from text in placeholder.Groups[2].Value.Split(',', StringSplitOptions.TrimEntries)
        let parts = text.TrimEnd('*').Split(':')
        select new Variable(
            parts[0],
            text.EndsWith('*'),
            parts is [_, var most] ? int.Parse(most, CultureInfo.InvariantCulture) : int.MaxValue);

    private static IEnumerable<string> Parts(Variable variable, FluidValue value, string sign, bool isHost)
    {
        string name = sign is "?" or "&" or ";" ? $"{variable.Name}=" : "";
        return value switch
        {
            _ when value.IsNil() || (value is HashValue or ArrayValue && value.IsBlank()) => [],
            HashValue hash when variable.Explodes =>
                hash.Members.Select(one => $"{Escape(one.Key)}={Escape(one.Value.Text())}"),
            HashValue hash =>
                [name + string.Join(',', hash.Members.Select(one => $"{Escape(one.Key)},{Escape(one.Value.Text())}"))],
            ArrayValue when variable.Explodes => value.Items().Select(one => name + Escape(one.Text())),
            ArrayValue => [name + string.Join(',', value.Items().Select(one => Escape(one.Text())))],
            _ => [name + Escape(string.Concat(value.Text().EnumerateRunes().Take(variable.MostCharacters)))],
        };

        // The RFC would escape the colon before a port, which no host on platformOS has.
        string Escape(string text) => sign is "+" or "#" || (isHost && HostAndPort().IsMatch(text))
            ? NeverInAddress().Replace(text, found => Uri.EscapeDataString(found.Value))
            : Uri.EscapeDataString(text);
    }

    private sealed record Variable(string Name, bool Explodes, int MostCharacters);
}
