using System.Text.RegularExpressions;

namespace FormKit.Sites;

/// <summary>
/// Lets a hash or an array be a value in a script, as in <c>var book = {{ book }};</c>, where HTML's entities would be a
/// syntax error. The place is judged from the file's own text, which no visitor can change.
/// </summary>
internal static partial class ScriptValues
{
    private enum Place
    {
        Html,
        OpeningTag,
        Code,
    }

    /// <summary>Where outputs begin that are in a script element, but not in its strings or comments.</summary>
    public static HashSet<int> FindPlaces(string text)
    {
        HashSet<int> found = [];
        Place place = Place.Html;

        // What ends the string or comment that is open.
        string? closer = null;
        for (int at = 0; at < text.Length; at++)
        {
            ReadOnlySpan<char> rest = text.AsSpan(at);
            if (rest is ['{', '{' or '%', ..])
            {
                if (place == Place.Code && closer is null && rest[1] == '{')
                {
                    found.Add(at);
                }

                int end = rest.IndexOf(rest[1] == '{' ? "}}" : "%}");
                at += end < 0 ? rest.Length : end + 1;
            }
            else if (place == Place.Html)
            {
                place = rest.StartsWith("<script", StringComparison.OrdinalIgnoreCase) ? Place.OpeningTag : place;
            }
            else if (place == Place.OpeningTag)
            {
                place = rest[0] == '>' ? Place.Code : place;
            }
            else if (rest.StartsWith("</script", StringComparison.OrdinalIgnoreCase))
            {
                (place, closer) = (Place.Html, null);
            }
            else if (closer is null)
            {
                closer = CloserOf(rest);
            }
            else if (rest.StartsWith(closer))
            {
                at += closer.Length - 1;
                closer = null;
            }
            else if (rest[0] == '\\')
            {
                at++;
            }
        }

        return found;
    }

    /// <summary>
    /// JSON whose strings hold no sign that could end the script, or call or assign anything if the place was misjudged.
    /// </summary>
    public static string Write(FluidValue value) => JsonString().Replace(
        value.Json(),
        text => '"' + Sign().Replace(text.Value[1..^1], sign => sign.Value switch
        {
            "\\\"" => @"\u0022",
            ['\\', _] => sign.Value,
            _ => $@"\u{(int)sign.Value[0]:x4}",
        }) + '"');

    private static string? CloserOf(ReadOnlySpan<char> code) => code switch
    {
        ['"' or '\'' or '`', ..] => $"{code[0]}",
        ['/', '/', ..] => "\n",
        ['/', '*', ..] => "*/",
        _ => null,
    };

    [GeneratedRegex(@"""(?>[^""\\]+|\\.)*""")]
    private static partial Regex JsonString();

    [GeneratedRegex(@"\\.|[^\w ,.:@-]")]
    private static partial Regex Sign();
}
