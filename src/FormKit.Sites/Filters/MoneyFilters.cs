using System.Globalization;

namespace FormKit.Sites;

/// <summary>Filters on amounts of money. The default currency is USD.</summary>
internal static class MoneyFilters
{
    public static (string Names, Filter Filter)[] All =>
    [
        ("pricify", call => Price(call, call.Input.Number())),
        ("pricify_cents", call => Price(call, call.Input.Number() / Fraction(call))),
        ("amount_to_fractional",
            call => (long)Math.Round(call.Input.Number() * Fraction(call), MidpointRounding.AwayFromZero)),
        ("fractional_to_amount", call => (call.Input.Number() / Fraction(call)) + 0.0m),
    ];

    private static string Currency(FilterCall call) => call.TextAt(0, "USD").ToUpperInvariant();

    // ISO 4217's minor units.
    private static int Digits(FilterCall call) => Currency(call) switch
    {
        "BIF" or "CLP" or "DJF" or "GNF" or "ISK" or "JPY" or "KMF" or "KRW" => 0,
        "PYG" or "RWF" or "UGX" or "VND" or "VUV" or "XAF" or "XOF" or "XPF" => 0,
        "BHD" or "IQD" or "JOD" or "KWD" or "LYD" or "OMR" or "TND" => 3,
        _ => 2,
    };

    private static decimal Fraction(FilterCall call) => (decimal)Math.Pow(10, Digits(call));

    private static string Price(FilterCall call, decimal amount)
    {
        HashValue options = call.Options;
        bool whole = decimal.IsInteger(amount)
            && (options["no_cents_if_whole"].IsNil() || options["no_cents_if_whole"].IsTruthy());
        string digits = amount.ToString($"N{(whole ? 0 : Digits(call))}", CultureInfo.InvariantCulture);
        string? symbol = Currency(call) switch
        {
            _ when options["symbol"] is StringValue own => own.Text(),
            _ when options["symbol"] is BooleanValue && !options["symbol"].IsTruthy() => "",
            "USD" or "CAD" or "AUD" or "NZD" => "$",
            "EUR" => "€",
            "GBP" => "£",
            "JPY" or "CNY" => "¥",
            "INR" => "₹",
            _ => null,
        };
        return symbol is null || options["with_currency"].IsTruthy()
            ? $"{symbol}{digits} {Currency(call)}"
            : symbol + digits;
    }
}
