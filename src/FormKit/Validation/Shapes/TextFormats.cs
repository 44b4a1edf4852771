using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;

namespace FormKit.Validation.Shapes;

/// <summary>The forms of email addresses, phone numbers and web addresses that a form accepts.</summary>
internal static partial class TextFormats
{
    private const int LongestEmail = 254;
    private const int LongestLocalPart = 64;
    private const int LongestDomainLabel = 63;
    private const int LongestPhone = 48;
    private const string LettersAndDigits = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

    private static readonly SearchValues<byte> LocalPart = AsciiAndBeyond(LettersAndDigits + ".!#$%&'*+/=?^_`{|}~-");
    private static readonly SearchValues<byte> Domain = AsciiAndBeyond(LettersAndDigits + ".-");

    /// <summary>One plain mailbox on a dotted domain, in any script: no display name, quotes or IP address.</summary>
    public static bool IsEmail(ReadOnlySpan<byte> text)
    {
        int at = text.IndexOfAnyExcept(LocalPart);
        if (text.Length > LongestEmail || at is < 1 or > LongestLocalPart || text[at] != '@')
        {
            return false;
        }

        ReadOnlySpan<byte> local = text[..at];
        return local is not ([(byte)'.', ..] or [.., (byte)'.'])
            && local.IndexOf(".."u8) < 0
            && IsDomain(text[(at + 1)..])
            && (Ascii.IsValid(text) || !HiddenCharacter().IsMatch(Encoding.UTF8.GetString(text)));
    }

    /// <summary>Four to seventeen digits with the usual punctuation, and perhaps an extension.</summary>
    public static bool IsPhone(ReadOnlySpan<byte> text) =>
        text.Length <= LongestPhone && PhoneNumber().IsMatch(Encoding.UTF8.GetString(text));

    public static bool IsWebUrl(ReadOnlySpan<byte> utf8)
    {
        string text = Encoding.UTF8.GetString(utf8);
        return WebUrl().IsMatch(text) && Uri.TryCreate(text, UriKind.Absolute, out Uri? url) && url.Host.Length > 0;
    }

    private static bool IsDomain(ReadOnlySpan<byte> domain)
    {
        if (domain.ContainsAnyExcept(Domain))
        {
            return false;
        }

        for (bool first = true; ; first = false)
        {
            int dot = domain.IndexOf((byte)'.');
            ReadOnlySpan<byte> label = dot < 0 ? domain : domain[..dot];
            if (label is [] or [(byte)'-', ..] or [.., (byte)'-'] || label.Length > LongestDomainLabel)
            {
                return false;
            }

            if (dot < 0)
            {
                return !first && !char.IsAsciiDigit((char)label[0]);
            }

            domain = domain[(dot + 1)..];
        }
    }

    private static SearchValues<byte> AsciiAndBeyond(string ascii) =>
        SearchValues.Create([
            .. Encoding.ASCII.GetBytes(ascii),
            .. Enumerable.Range(0x80, 0x80).Select(high => (byte)high),
        ]);

    [GeneratedRegex(@"[\p{Z}\p{Cc}\p{Cf}]")]
    private static partial Regex HiddenCharacter();

    [GeneratedRegex(@"^\(?\+?(?:[\p{Zs}\p{Pd}()./]*[0-9]){4,17}\)?(?: ?(?:[xX#]|[eE]xt\.?) ?[0-9]{1,6})?\z")]
    private static partial Regex PhoneNumber();

    [GeneratedRegex(@"^[hH][tT][tT][pP][sS]?://(?!/)[^\s\p{Cc}\\]+\z")]
    private static partial Regex WebUrl();
}
