using System.Globalization;
using System.Numerics;
using System.Text;

namespace FormKit.Json;

/// <summary>A JSON number read from its digits, so that no comparison is rounded as a double's would be.</summary>
internal readonly ref struct ExactNumber
{
    private const int MostSmallDigits = 18;
    private const long LargestExponent = 1_000_000_000_000;

    // From the first digit that is not zero to the last, with the decimal point if it lies between them.
    private readonly ReadOnlySpan<byte> _digits;

    // The value is 0.DIGITS times ten to this power.
    private readonly long _magnitude;

    public ExactNumber(ReadOnlySpan<byte> json)
    {
        int mark = json.IndexOfAny((byte)'e', (byte)'E');
        ReadOnlySpan<byte> mantissa = mark < 0 ? json : json[..mark];
        int first = mantissa.IndexOfAnyInRange((byte)'1', (byte)'9');
        if (first < 0)
        {
            return;
        }

        int point = mantissa.IndexOf((byte)'.') is >= 0 and var found ? found : mantissa.Length;
        _digits = mantissa[first..(mantissa.LastIndexOfAnyInRange((byte)'1', (byte)'9') + 1)];
        _magnitude = point - first + (first > point ? 1 : 0) + (mark < 0 ? 0 : Exponent(json[(mark + 1)..]));
        Sign = json[0] == '-' ? -1 : 1;
    }

    public int Sign { get; }

    public bool IsInteger => Scale >= 0;

    /// <summary>Whether a double, and so any program that receives the number, can hold its size.</summary>
    public bool FitsDouble => _magnitude is >= -322 and <= 308;

    private int DigitCount => _digits.Length - (_digits.Contains((byte)'.') ? 1 : 0);

    // The value is DIGITS times ten to this power.
    private long Scale => _magnitude - DigitCount;

    public static int Compare(ReadOnlySpan<byte> left, ReadOnlySpan<byte> right) =>
        TryReadSmall(left, out long a) && TryReadSmall(right, out long b)
            ? a.CompareTo(b)
            : new ExactNumber(left).CompareTo(new ExactNumber(right));

    /// <summary>Reads a plain integer of up to 18 digits, which most answers are.</summary>
    public static bool TryReadSmall(ReadOnlySpan<byte> json, out long value)
    {
        value = 0;
        if (json.Length > MostSmallDigits)
        {
            return false;
        }

        bool negative = json[0] == '-';
        long sum = 0;
        foreach (byte character in negative ? json[1..] : json)
        {
            uint digit = (uint)(character - '0');
            if (digit > 9)
            {
                return false;
            }

            sum = (sum * 10) + digit;
        }

        value = negative ? -sum : sum;
        return true;
    }

    public int CompareTo(ExactNumber other)
    {
        if (Sign != other.Sign || Sign == 0)
        {
            return Sign.CompareTo(other.Sign);
        }

        if (_magnitude != other._magnitude)
        {
            return Sign * _magnitude.CompareTo(other._magnitude);
        }

        int i = 0;
        int j = 0;
        for (; i < _digits.Length && j < other._digits.Length; i++, j++)
        {
            i += _digits[i] == '.' ? 1 : 0;
            j += other._digits[j] == '.' ? 1 : 0;
            if (_digits[i] != other._digits[j])
            {
                return Sign * Math.Sign(_digits[i] - other._digits[j]);
            }
        }

        return Sign * Math.Sign(_digits.Length - i - (other._digits.Length - j));
    }

    public bool IsMultipleOf(ExactNumber step)
    {
        if (Sign == 0 || Scale < step.Scale)
        {
            return Sign == 0;
        }

        BigInteger divisor = BigInteger.Parse(step.DigitText(), CultureInfo.InvariantCulture);
        return LeadingRemainder(DigitCount, divisor) * BigInteger.ModPow(10, Scale - step.Scale, divisor) % divisor
            == 0;
    }

    /// <summary>The remainder of the whole part, with the number's sign, as C#'s <c>%</c> gives it.</summary>
    public long Remainder(long divisor)
    {
        BigInteger modulus = BigInteger.Abs(divisor);
        BigInteger leading = LeadingRemainder(Math.Min(DigitCount, _magnitude), modulus);
        return Sign * (long)(leading * BigInteger.ModPow(10, Math.Max(Scale, 0), modulus) % modulus);
    }

    /// <summary>One spelling for all equal numbers.</summary>
    public string ToCanonical() =>
        Sign == 0 ? "0" : string.Create(CultureInfo.InvariantCulture, $"{(Sign < 0 ? "-" : "")}{DigitText()}e{Scale}");

    private static long Exponent(ReadOnlySpan<byte> text)
    {
        long exponent = 0;
        foreach (byte digit in text.TrimStart("+-"u8))
        {
            exponent = Math.Min((exponent * 10) + (digit - '0'), LargestExponent);
        }

        return text[0] == '-' ? -exponent : exponent;
    }

    private string DigitText() => Encoding.UTF8.GetString(_digits).Replace(".", "", StringComparison.Ordinal);

    // Digit by digit, so that a number of a million digits costs linear time.
    private BigInteger LeadingRemainder(long count, BigInteger divisor)
    {
        BigInteger remainder = 0;
        foreach (byte digit in _digits)
        {
            if (digit != '.' && count-- > 0)
            {
                remainder = ((remainder * 10) + (digit - '0')) % divisor;
            }
        }

        return remainder;
    }
}
