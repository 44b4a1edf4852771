using System.Globalization;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using FormKit.Validation.Shapes;

namespace FormKit.Sites;

/// <summary>Filters on text and numbers.</summary>
internal static partial class TextFilters
{
    private const int LongestMade = 100_000;

    public static (string Names, Filter Filter)[] All =>
    [
        ("html_safe raw", call => Values.Safe(call.Text)),
        ("escape h raw_escape_string", call => call.Input.IsNil() ? null : Values.Safe(Sink.EscapeHtml(call.Text))),
        ("escape_once", call => Values.Safe(Sink.EscapeHtml(WebUtility.HtmlDecode(call.Text)))),
        ("newline_to_br new_line_to_br nl2br", call => Values.Safe(AsHtml(call.Input).ReplaceLineEndings("<br />\n"))),
        ("markdown markdownify", call => Values.Safe(SafeMarkdown.ToHtml(call.Text))),
        ("escape_javascript", call =>
            StringValue.Create(EscapeScript(call.Text), encode: call.Input is not StringValue { Encode: false })),
        ("matches", call => !call.Input.IsNil() && RubyPattern.Compile(call[0], call[1]).IsMatch(call.Text)),
        ("regex_matches", call => RubyPattern.Compile(call[0], call[1]).Matches(call.Text).Select(Captures)),
        ("replace_regex", ReplaceMatches),
        ("start_with", call => Choices(call[0]).Any(one => call.Text.StartsWith(one, StringComparison.Ordinal))),
        ("end_with", call => Choices(call[0]).Any(one => call.Text.EndsWith(one, StringComparison.Ordinal))),
        ("slugify", call => Slug(call.Text.Replace('_', '-'), "-")),
        ("parameterize", call => Slug(call.Text, call.TextAt(0, "-"))),
        ("humanize", call => Capital(IdSuffix().Replace(call.Text, "").Replace('_', ' ').Trim())),
        ("titleize", call => string.Join(' ', call.Text.Split([' ', '_', '-']).Select(Capital))),
        ("pluralize", call => call.NumberAt(0, 2) == 1 ? call.Text : Plural(call.Text)),
        ("pad_left", call =>
            call.Text.PadLeft(
                Math.Clamp(call.NumberAt(0, 0), 0, LongestMade), call.TextAt(1, " ").FirstOrDefault(' '))),
        ("is_email_valid", call => TextFormats.IsEmail(Encoding.UTF8.GetBytes(call.Text))),
        ("random_string", call => RandomNumberGenerator.GetHexString(
            Math.Clamp(call.Input.IsBlank() ? 12 : (int)call.Input.Number(), 0, LongestMade), lowercase: true)),
        ("uuid", _ => Guid.NewGuid().ToString()),
        ("digest", call =>
            Encode(CryptographicOperations.HashData(Algorithm(call, 0), Encoding.UTF8.GetBytes(call.Text)), call[1])),
        ("compute_hmac", call => Encode(
            CryptographicOperations.HmacData(
                Algorithm(call, 1), Encoding.UTF8.GetBytes(call[0].Text()), Encoding.UTF8.GetBytes(call.Text)),
            call[2])),
        ("to_positive_integer", call =>
            decimal.TryParse(call.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
                && number >= 1
                ? decimal.Truncate(number)
                : call[0]),
        ("format_number", FormatNumber),
    ];

    /// <summary>A value as it would be written into a page.</summary>
    public static string AsHtml(FluidValue value) =>
        value is StringValue { Encode: false } ? value.Text() : Sink.EscapeHtml(value.Text());

    [GeneratedRegex(@"\\(\d)")]
    private static partial Regex BackReference();

    [GeneratedRegex("_id$")]
    private static partial Regex IdSuffix();

    [GeneratedRegex("[^a-z0-9_]+")]
    private static partial Regex NotSlug();

    private static string ReplaceMatches(FilterCall call)
    {
        string replacement =
            BackReference().Replace(call[1].Text().Replace("$", "$$", StringComparison.Ordinal), "$${$1}");
        var budget = new WalkBudget();
        return RubyPattern.Compile(call[0], call[2]).Replace(
            call.Text,
            match => budget.Count(match.Result(replacement)),
            call[3] is BooleanValue && !call[3].IsTruthy() ? 1 : -1);
    }

    private static object Captures(Match match) =>
        match.Groups.Count == 1 ? match.Value : match.Groups.Values.Skip(1).Select(group => group.Value);

    private static IEnumerable<string> Choices(FluidValue value) =>
        (value is ArrayValue ? value.Items() : [value]).Select(Values.Text);

    private static string EscapeScript(string text) => "\\'\"`$"
        .Aggregate(text, (all, sign) => all.Replace($"{sign}", $"\\{sign}", StringComparison.Ordinal))
        .Replace("</", "<\\/", StringComparison.Ordinal).ReplaceLineEndings("\\n");

    private static string Slug(string text, string separator)
    {
        string bare = string.Concat(text.Replace('\uFFFE', ' ').Normalize(NormalizationForm.FormD)
            .Where(one => char.GetUnicodeCategory(one) != UnicodeCategory.NonSpacingMark)
            .Select(one => char.ToLowerInvariant(one) switch
            {
                'ł' => "l",
                'ß' => "ss",
                'æ' => "ae",
                'œ' => "oe",
                'ø' => "o",
                'đ' or 'ð' => "d",
                _ => one.ToString(),
            }));
        return string.Join(separator, NotSlug().Split(bare.ToLowerInvariant()).Where(part => part.Length > 0));
    }

    private static string Capital(string word) =>
        word.Length == 0 ? word : char.ToUpperInvariant(word[0]) + word[1..].ToLowerInvariant();

    private static string Plural(string word) => word switch
    {
        [.., 's' or 'x' or 'z'] or [.., 'c' or 's', 'h'] => $"{word}es",
        [.., not ('a' or 'e' or 'i' or 'o' or 'u'), 'y'] => $"{word[..^1]}ies",
        _ => $"{word}s",
    };

    private static HashAlgorithmName Algorithm(FilterCall call, int position) =>
        new(call.TextAt(position, "sha256").ToUpperInvariant());

    private static string Encode(byte[] digest, FluidValue how) =>
        how.Text() == "base64" ? Convert.ToBase64String(digest) : Convert.ToHexStringLower(digest);

    private static string FormatNumber(FilterCall call)
    {
        HashValue options = call.Options;
        var format = new NumberFormatInfo
        {
            NumberDecimalDigits = options["precision"].IsNil() ? 3 : (int)options["precision"].Number(),
            NumberDecimalSeparator = options["separator"].TextOrNull() ?? ".",
            NumberGroupSeparator = options["delimiter"].Text(),
        };
        string text = call.Input.Number().ToString("N", format);
        return options["strip_insignificant_zeros"].IsTruthy() && format.NumberDecimalDigits > 0
            ? text.TrimEnd('0').TrimEnd(format.NumberDecimalSeparator[0])
            : text;
    }
}
