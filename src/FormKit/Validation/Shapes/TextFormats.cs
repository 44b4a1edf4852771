using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using FormKit.Text;

namespace FormKit.Validation.Shapes;

/// <summary>The forms of email addresses, phone numbers and web addresses that a form accepts.</summary>
internal static partial class TextFormats
{
    private const int LongestEmail = 254;
    private const int LongestLocalPart = 64;
    private const int LongestDomainLabel = 63;
    private const int LongestPhone = 64;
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
            && (Ascii.IsValid(text) || Encoding.UTF8.GetString(text).EnumerateRunes().All(FitsMailbox));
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

    // Beyond ASCII an address has only what words are spelled with. Quotes, brackets and symbols came with a paste.
    private static bool FitsMailbox(Rune rune) => rune.Value switch
    {
        < 0x80 => true,

        // Letters that look like apostrophes, and the invisible ones.
        >= 0x02B9 and <= 0x02FF => false,
        _ when InvisibleMarks.Contains(rune) => false,

        // The marks that IDNA allows inside Catalan, Greek, Hebrew, Tibetan and Japanese words.
        0x00B7 or 0x0375 or 0x05F3 or 0x05F4 or 0x0F0B or 0x3007 or 0x30FB => true,
        _ => Rune.IsLetterOrDigit(rune)
            || Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark,
    };

    // An extension follows a word for it, or the pauses that a phone dials.
    [GeneratedRegex(
        """
        ^\(?\+? (?:[\p{Zs}\p{Pd}()./]*[0-9]){4,17} \)?
        (?: \ ?[,;]{1,4}\ ?[0-9]{1,8}\#?
          | [\ ,;/-]{0,3} \(?
            (?: [xpw\#~] | ext | extn | extension | extensión | extensão | ex | anexo | ramal | poste | int | interno
              | dw | durchwahl | app | toestel | tst | wew | linka | kl | lokal | ankn | alanumero | dahili | доб
              | שלוחה | تحويلة | داخلي | 内線 | 内线 | 分机 | 分機 | 转 | 내선 )
            \.? \ ? [:=\#]? \ ? [0-9]{1,8} \#? \)? )?\z
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PhoneNumber();

    [GeneratedRegex(@"^[hH][tT][tT][pP][sS]?://(?!/)[^\s\p{Cc}\\]+\z")]
    private static partial Regex WebUrl();
}
