namespace FormKit.Validation.Wording;

/// <summary>CLDR's cardinal plural rules of the built-in languages, for whole numbers.</summary>
internal static class PluralForms
{
    public const string Other = "other";

    private const int Million = 1_000_000;

    public static string Of(string language, long count) => language switch
    {
        "ar" => Arabic(count),
        "cs" => count switch { 1 => "one", >= 2 and <= 4 => "few", _ => Other },
        "he" => count switch { 1 => "one", 2 => "two", _ => Other },
        "pl" => Slavic(count, isOne: count == 1),
        "ru" => Slavic(count, isOne: count % 10 == 1 && count % 100 != 11),
        "es" or "it" => Romance(count, isOne: count == 1),
        "fr" or "pt-BR" => Romance(count, isOne: count <= 1),
        "hi" => count <= 1 ? "one" : Other,
        "ja" or "ko" or "zh-Hans" => Other,
        _ => count == 1 ? "one" : Other,
    };

    private static string Arabic(long count) => (count, count % 100) switch
    {
        (0, _) => "zero",
        (1, _) => "one",
        (2, _) => "two",
        (_, >= 3 and <= 10) => "few",
        (_, >= 11) => "many",
        _ => Other,
    };

    private static string Slavic(long count, bool isOne) => (count % 10, count % 100) switch
    {
        _ when isOne => "one",
        ( >= 2 and <= 4, < 12 or > 14) => "few",
        _ => "many",
    };

    private static string Romance(long count, bool isOne) => count switch
    {
        _ when isOne => "one",
        > 0 when count % Million == 0 => "many",
        _ => Other,
    };
}
