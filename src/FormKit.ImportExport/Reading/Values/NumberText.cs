using System.Buffers;
using System.Globalization;
using FormKit.Text;

namespace FormKit.ImportExport;

/// <summary>What a text means with a decimal point, and with a decimal comma. Null where it is no number so.</summary>
internal readonly record struct NumberText(object? WithPoint, object? WithComma, char? Currency = null)
{
    private const int LongestNumber = 400;
    private const int ExactDigits = 28;

    private static readonly SearchValues<char> Digits = SearchValues.Create("0123456789");

    public bool IsAmbiguous => WithPoint is not null && WithComma is not null && !WithPoint.Equals(WithComma);

    public Spellings Shows => (WithPoint, WithComma) switch
    {
        (not null, null) => Spellings.DecimalPoint,
        (null, not null) => Spellings.DecimalComma,
        _ => Spellings.None,
    };

    public static NumberText Read(string written)
    {
        string text = TypedCharacters.WithAsciiDigits(written);
        if (!text.AsSpan().ContainsAny(TypedCharacters.ArabicDecimalMark, TypedCharacters.ArabicGroupMark))
        {
            return ReadAscii(text);
        }

        // The Arabic marks mean the same everywhere.
        NumberText number = ReadAscii(
            text.Replace(TypedCharacters.ArabicDecimalMark, '.').Replace(TypedCharacters.ArabicGroupMark, ','));
        return number with { WithComma = number.WithPoint };
    }

    private static NumberText ReadAscii(string text)
    {
        if (long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long whole))
        {
            object number = whole;
            return new NumberText(number, number);
        }

        // Most fractions are plain, and cannot be a grouping since they do not have three digits.
        if (text.Length < ExactDigits
            && text.AsSpan().IndexOfAnyExcept(Digits) is > 0 and int point
            && text[point] == '.'
            && text.Length - point - 1 is not (0 or 3)
            && decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal plain))
        {
            return new NumberText(plain, null);
        }

        if (text.Length > LongestNumber)
        {
            return default;
        }

        // Accountants put a debt in brackets or the sign last, and the currency on either side of the sign.
        ReadOnlySpan<char> rest = text;
        char? currency = TakeCurrency(ref rest);
        bool negative = rest is ['-', ..] or [.., '-'] or ['(', .., ')'];
        rest = rest switch
        {
            ['(', .. var inside, ')'] => inside,
            ['-' or '+', .. var after] => after,
            [.. var before, '-'] => before,
            _ => rest,
        };
        currency ??= TakeCurrency(ref rest);
        return new NumberText(Read(rest, negative, '.', ','), Read(rest, negative, ',', '.'), currency);
    }

    private static char? TakeCurrency(ref ReadOnlySpan<char> text)
    {
        char? sign = text switch
        {
            [var first, ..] when char.GetUnicodeCategory(first) == UnicodeCategory.CurrencySymbol => first,
            [.., var last] when char.GetUnicodeCategory(last) == UnicodeCategory.CurrencySymbol => last,
            _ => null,
        };
        text = sign is null ? text : (text[0] == sign ? text[1..] : text[..^1]).Trim();
        return sign;
    }

    private static object? Read(ReadOnlySpan<char> text, bool negative, char mark, char group)
    {
        int end = text.IndexOfAny(mark, 'e', 'E') is >= 0 and int at ? at : text.Length;
        Span<char> plain = stackalloc char[text.Length + 1];
        plain[0] = negative ? '-' : '+';
        int length = 1;
        (int run, int groups) = (0, 0);
        foreach (char letter in text[..end])
        {
            if (char.IsAsciiDigit(letter))
            {
                plain[length++] = letter;
                run++;
            }
            else if (
                IsGroupMark(letter, group) && (groups == 0 ? run is >= 1 and <= 3 && text[0] != '0' : run is 2 or 3))
            {
                // India groups by two, but for the last three digits.
                (run, groups) = (0, groups + 1);
            }
            else
            {
                return null;
            }
        }

        ReadOnlySpan<char> tail = text[end..];
        if ((groups > 0 && run != 3)
            || tail.Contains(group)
            || !text.ContainsAny(Digits)
            || tail is [.., not (>= '0' and <= '9')])
        {
            return null;
        }

        tail.Replace(plain.Slice(length, tail.Length), mark, '.');
        return
            PlainValue.ParseNumber(new string(plain[..(length + tail.Length)]))
                is { } number
                    and not (double.PositiveInfinity or double.NegativeInfinity)
            ? number
            : null;
    }

    private static bool IsGroupMark(char letter, char group) =>
        letter == group || letter is ' ' or '\'' or '\u2019';
}
