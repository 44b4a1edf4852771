using System.Globalization;
using System.Text.RegularExpressions;

namespace FormKit.Sites;

/// <summary>Filters that read and write numbers.</summary>
internal static partial class NumberFilters
{
    private const int MostDecimals = 28;

    public static Filter[] All =>
    [
        new("to_positive_integer", 1..1, call =>
            decimal.TryParse(call.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
                && number >= 1
                ? decimal.Truncate(number)
                : call[0]),
        new("format_number", 0..1, Format)
        {
            Options = "locale precision significant separator delimiter strip_insignificant_zeros round_mode",
        },
        new("advanced_format", 1..1, call => Directive().Replace(call[0].Text(), match => Print(call.Input, match)))
        {
            Choices = [(0, format => Directive().Replace(format, match => Print(NumberValue.Zero, match)))],
        },
    ];

    [GeneratedRegex(@"%(?<flags>[-+ 0]*)(?<width>[0-9]{0,4})(?:\.(?<precision>[0-9]{1,2}))?(?<type>.?)")]
    private static partial Regex Directive();

    private static decimal NumberOf(FluidValue value) =>
        value is DateTimeValue ? value.Instant().ToUnixTimeMilliseconds() / 1000m : value.Number();

    private static string Format(FilterCall call)
    {
        const int DefaultPrecision = 3;
        Visit visit = call.Rendering.Visit;
        object? local =
            visit.Site.Translations.Find(call.Options["locale"].TextOrNull() ?? visit.Language, "number.format");
        var options = new HashValue([.. Values.Of(local).AsHash().Members, .. call.Options.Members]);
        decimal number = NumberOf(call.Input);
        int decimals = options["precision"].IsNil() ? DefaultPrecision : (int)options["precision"].Number();
        bool significant = options["significant"].Text() == "true" && decimals > 0;
        number = Round(number, decimals - (significant ? WholeDigits(number) : 0), options["round_mode"].Text());
        var format = new NumberFormatInfo
        {
            NumberDecimalDigits = Math.Clamp(decimals - (significant ? WholeDigits(number) : 0), 0, MostDecimals),
            NumberDecimalSeparator = options["separator"].TextOrNull() ?? ".",
            NumberGroupSeparator = options["delimiter"].Text(),
        };
        string text = number.ToString("N", format);
        return options["strip_insignificant_zeros"].Text() == "true" && format.NumberDecimalDigits > 0
            ? text.TrimEnd('0').TrimEnd(format.NumberDecimalSeparator[0])
            : text;
    }

    private static int WholeDigits(decimal number) =>
        number == 0 ? 1 : (int)Math.Floor(Math.Log10((double)Math.Abs(number))) + 1;

    private static decimal Round(decimal number, int decimals, string mode)
    {
        decimal unit = (decimal)Math.Pow(10, -Math.Min(decimals, MostDecimals / 2));
        decimal units = number / unit;
        return unit * mode switch
        {
            "" or "default" or "half_up" => Math.Round(units, MidpointRounding.AwayFromZero),
            "half_even" or "banker" => Math.Round(units, MidpointRounding.ToEven),
            "half_down" => Math.Sign(units) * Math.Ceiling(Math.Abs(units) - 0.5m),
            "up" => Math.Sign(units) * Math.Ceiling(Math.Abs(units)),
            "down" or "truncate" or "none" => Math.Truncate(units),
            "ceiling" or "ceil" => Math.Ceiling(units),
            "floor" => Math.Floor(units),
            _ => throw new ArgumentException(
                $"'{mode}' is no way to round. Use one such as half_up, half_even or floor."),
        };
    }

    private static string Print(FluidValue value, Match directive)
    {
        const int DefaultDecimals = 6;
        CultureInfo culture = CultureInfo.InvariantCulture;
        string flags = directive.Groups["flags"].Value;
        string type = directive.Groups["type"].Value;
        int width = int.Parse($"0{directive.Groups["width"]}", culture);
        int? precision =
            directive.Groups["precision"] is { Success: true } given ? int.Parse(given.Value, culture) : null;
        decimal number = type is "s" or "%" ? 0 : NumberOf(value);
        decimal size = Math.Abs(number);
        string digits = type switch
        {
            "%" => "%",
            "s" => string.Concat(value.Text().Take(precision ?? int.MaxValue)),
            "d" or "i" or "u" => decimal.Truncate(size).ToString("F0", culture).PadLeft(precision ?? 0, '0'),
            "f" => ((double)size).ToString($"F{precision ?? DefaultDecimals}", culture),
            "e" or "E" =>
                ((double)size).ToString($"0.{new string('0', precision ?? DefaultDecimals)}{type}+00", culture),
            "x" or "X" or "b" => ((long)size).ToString($"{type}{precision}", culture),
            "o" => Convert.ToString((long)size, toBase: 8),
            _ => throw new ArgumentException(
                $"FormKit cannot format by '{directive.Value}'. Use s, d, f, e, x, o or b."),
        };
        string sign = number < 0 ? "-" : string.Concat(flags.Where(flag => flag is '+' or ' ' && type != "s").Take(1));
        if (flags.Contains('-', StringComparison.Ordinal))
        {
            return (sign + digits).PadRight(width);
        }

        return flags.Contains('0', StringComparison.Ordinal) && type != "s"
            ? sign + digits.PadLeft(Math.Max(0, width - sign.Length), '0')
            : (sign + digits).PadLeft(width);
    }
}
