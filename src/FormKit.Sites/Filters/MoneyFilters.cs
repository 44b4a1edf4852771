using System.Globalization;

namespace FormKit.Sites;

/// <summary>Filters on amounts of money. The default currency is USD.</summary>
internal static class MoneyFilters
{
    private const string PriceOptions = "symbol with_currency no_cents_if_whole sign_before_symbol";

    public static Filter[] All =>
    [
        new("pricify", 0..2, call => Price(call, call.Input.Number())) { Options = PriceOptions },
        new("pricify_cents", 0..2, call => Price(call, Amount(call))) { Options = PriceOptions },
        new("amount_to_fractional", 0..1, call =>
            (long)Math.Round(call.Input.Number() * CurrencyOf(call).Subunits, MidpointRounding.AwayFromZero)),
        new("fractional_to_amount", 0..1, call => CurrencyOf(call).Subunits == 1 ? Amount(call) : Amount(call) + 0.0m),
    ];

    private static Currency CurrencyOf(FilterCall call) => Currency.Of(call.TextAt(0, "USD"));

    private static decimal Amount(FilterCall call) => call.Input.Number() / CurrencyOf(call).Subunits;

    private static string Price(FilterCall call, decimal amount)
    {
        Currency currency = CurrencyOf(call);
        amount = Math.Round(amount, currency.Decimals, MidpointRounding.AwayFromZero);
        bool whole = decimal.IsInteger(amount) && call.Flag("no_cents_if_whole", true);
        string digits = Math.Abs(amount).ToString($"N{(whole ? 0 : currency.Decimals)}", CultureInfo.InvariantCulture);
        string sign = amount < 0 ? "-" : "";
        string symbol = call.Options["symbol"] switch
        {
            StringValue own => own.Text(),
            _ => call.Flag("symbol", true) ? currency.Symbol : "",
        };
        string price = (currency.SymbolFirst, call.Flag("sign_before_symbol", true)) switch
        {
            (true, true) => sign + symbol + digits,
            (true, false) => symbol + sign + digits,
            _ => $"{sign}{digits} {symbol}".TrimEnd(),
        };
        return call.Flag("with_currency", false) ? $"{price} {currency.Code}" : price;
    }
}
