using System.Text;
using FormKit.Json;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Rules;

/// <summary><c>mask</c>: <c>9</c> a digit, <c>a</c> a letter, <c>A</c> a capital, <c>*</c> a letter or digit.</summary>
internal sealed class MaskRule(string mask, Message message) : ItemRule(message)
{
    private readonly (Rune Symbol, bool Literal)[] _places = [.. Parse(mask)];

    public static void Read(RuleReader rule)
    {
        rule.RequireText();
        if (rule.Options.String("with", required: true) is { } mask)
        {
            rule.Limits.Mask = mask;
            rule.Add(
                new MaskRule(mask, rule.Message("mask", string.Concat(Parse(mask).Select(place => place.Symbol)))));
        }
    }

    /// <summary>The mask's places. A backslash makes the symbol after it literal.</summary>
    public static IEnumerable<(Rune Symbol, bool Literal)> Parse(string mask)
    {
        Rune[] symbols = [.. mask.EnumerateRunes()];
        for (int at = 0; at < symbols.Length; at++)
        {
            bool escaped = symbols[at].Value == '\\' && at + 1 < symbols.Length && IsSpecial(symbols[at + 1]);
            at += escaped ? 1 : 0;
            yield return (symbols[at], escaped || !IsSpecial(symbols[at]));
        }
    }

    public static bool Matches((Rune Symbol, bool Literal)[] places, ReadOnlySpan<byte> text)
    {
        ReadOnlySpan<byte> rest = text;
        foreach ((Rune symbol, bool literal) in places)
        {
            Rune.DecodeFromUtf8(rest, out Rune typed, out int length);
            if (length == 0 || !(literal ? typed == symbol : Fits(typed, symbol)))
            {
                return false;
            }

            rest = rest[length..];
        }

        return rest.IsEmpty;
    }

    protected override bool Accepts(JsonSlice value) => Matches(_places, value.IsString ? value.Text : value.Raw);

    private static bool IsSpecial(Rune symbol) => symbol.Value is '9' or 'a' or 'A' or '*';

    private static bool Fits(Rune typed, Rune symbol) => symbol.Value switch
    {
        '9' => typed.Value is >= '0' and <= '9',
        'a' => Rune.IsLetter(typed),
        'A' => Rune.IsUpper(typed),
        _ => Rune.IsLetter(typed) || typed.Value is >= '0' and <= '9',
    };
}
