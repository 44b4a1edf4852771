namespace FormKit.Sites;

/// <summary>
/// How a currency is written. Symbols and minor units agree with Ruby's Money, which platformOS uses.
/// </summary>
internal sealed record Currency(string Code, string Symbol, bool SymbolFirst)
{
    private const string WrittenBefore =
        "$ USD CAD AUD NZD ARS BBD BMD BND BSD BZD CLP COP CUP DOP HKD JMD KYD MXN SGD TWD XCD;€ EUR;£ GBP GIP SDG;"
        + "¥ JPY CNY;₹ INR;₩ KRW;₪ ILS;₺ TRY;₱ PHP;₦ NGN;฿ THB;₡ CRC SVC;₨ PKR MUR;₲ PYG;₵ GHS;₼ AZN;৳ BDT;ƒ ANG;"
        + "R$ BRL;C$ NIO;T$ TOP;$U UYU;CHF CHF;R ZAR;Rp IDR;RM MYR;Rs. NPR;S/ PEN;Bs. BOB;Bs VES;B/. PAB;Q GTQ;L HNL;"
        + "KSh KES;Sh TZS;K ZMW;P BWP;E SZL;Ar MGA;MTn MZN;Vt VUV;UF CLF;Cg XCG;КМ BAM;"
        + "د.ب BHD;ج.م EGP;﷼ IRR;د.ا JOD;د.ك KWD;ل.ل LBP;ر.ع. OMR;ر.س SAR";

    private const string WrittenAfter =
        "zł PLN;kr SEK NOK;kr. DKK ISK;Kč CZK;Ft HUF;Lei RON;лв. BGN;₽ RUB;₴ UAH;₫ VND;₸ KZT;₾ GEL;֏ AMD;₭ LAK;₮ MNT;"
        + "៛ KHR;؋ AFN;₩ KPW;₨ LKR SCR;₣ XPF;ƒ AWG;$ CVE FJD GYD LRD NAD SBD SRD TTD;£ FKP SHP SSP;£S SYP;"
        + "Fr BIF CDF GNF KMF XOF;CFA XAF;L ALL LSL MDL;Br BYN ETB;K MMK PGK;Kz AOA;Nu. BTN;Fdj DJF;Nfk ERN;D GMD;"
        + "G HTG;som KGS;ден MKD;P MOP;UM MRU;MK MWK;FRw RWF;Le SLE SLL;Sh SOS;Db STN;ЅМ TJS;m TMT;USh UGX;so'm UZS;"
        + "T WST;ZiG ZWG;د.إ AED;د.ج DZD;ع.د IQD;ل.د LYD;د.م. MAD;ر.ق QAR;د.ت TND;﷼ YER";

    private static readonly Dictionary<string, Currency> Known =
        Read(WrittenBefore, symbolFirst: true).Concat(Read(WrittenAfter, symbolFirst: false))
            .ToDictionary(one => one.Code);

    /// <summary>How many of its smallest units make one.</summary>
    public int Subunits => Code switch
    {
        "BIF" or "CLP" or "DJF" or "GNF" or "HUF" or "ISK" or "JPY" or "KMF" or "KRW" or "MGA" => 1,
        "PYG" or "RWF" or "UGX" or "VND" or "VUV" or "XAF" or "XOF" or "XPF" => 1,
        "MRU" => 5,
        "BHD" or "IQD" or "JOD" or "KWD" or "LYD" or "OMR" or "TND" => 1000,
        "CLF" => 10_000,
        _ => 100,
    };

    public int Decimals => (int)Math.Ceiling(Math.Log10(Subunits));

    /// <summary>A currency without a symbol is written with its code.</summary>
    public static Currency Of(string code) =>
        Known.GetValueOrDefault(code.ToUpperInvariant())
            ?? new(code.ToUpperInvariant(), code.ToUpperInvariant(), false);

    // Each group is a symbol, and then the codes that have it.
    private static IEnumerable<Currency> Read(string groups, bool symbolFirst) =>
        from words in groups.Split(';').Select(symbol => symbol.Split(' '))
        from code in words.Skip(1)
        select new Currency(code, words[0], symbolFirst);
}
