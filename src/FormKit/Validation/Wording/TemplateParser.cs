using System.Buffers.Text;
using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using FormKit.Conditions;
using FormKit.Diagnostics;
using FormKit.Json;
using FormKit.Validation.Pipeline;

namespace FormKit.Validation.Wording;

/// <summary>Parses <c>{{answer | function argument}}</c>. Braces that are never closed stay text.</summary>
internal static partial class TemplateParser
{
    private const int MostDecimals = 10;

    public static Template Parse(string source, string place, SlotBinder binder, ProblemList problems)
    {
        var literals = new List<string>();
        var placeholders = new List<Template.Placeholder>();
        int done = 0;
        for (int open; (open = source.IndexOf("{{", done, StringComparison.Ordinal)) >= 0;)
        {
            int close = source.IndexOf("}}", open, StringComparison.Ordinal);
            if (close < 0)
            {
                break;
            }

            if (Expression().Match(source[(open + 2)..close]) is not { Success: true } expression)
            {
                problems.Error(place, $"'{source[open..(close + 2)]}' cannot be read. Write {{{{key | function}}}}.");
                return Template.Plain(source);
            }

            literals.Add(source[done..open]);
            placeholders.Add(new Template.Placeholder(
                binder(expression.Groups["key"].Value),
                [.. expression.Groups["call"].Captures.Select(call => Function(call.Value, place, problems))]));
            done = close + 2;
        }

        return new Template(source, [.. literals, source[done..]], [.. placeholders]);
    }

    [GeneratedRegex(
        """^(?>\s*)(?<key>(?>[^\s|{}"']+))(?>\s*)(?>\|\s*(?<call>\w+\s*(?:"[^"]*"|'[^']*'|[^\s|"']+)?)\s*)*\z"""
    )]
    private static partial Regex Expression();

    private static Func<JsonSlice, JsonSlice> Function(string call, string place, ProblemList problems)
    {
        string name = string.Concat(call.TakeWhile(char.IsAsciiLetter));
        string written = call[name.Length..].Trim();
        string? argument = written switch
        {
            "" => null,
            ['"' or '\'', _, ..] => written[1..^1],
            _ => written,
        };

        switch (name, argument)
        {
            case ("capitalize", null):
                return value => value.AsString() is { Length: > 0 } text ? JsonSlice.From(Capitalize(text)) : value;
            case ("ceil", null):
                return value => OnNumber(value, number => Digits(Math.Ceiling(number)));
            case ("floor", null):
                return value => OnNumber(value, number => Digits(Math.Floor(number)));
            case ("round", null):
                // Halves go up, as JavaScript's Math.round sends them.
                return value => OnNumber(value, number => Digits(Math.Floor(number + 0.5m)));
            case ("round", _)
                when byte.TryParse(argument, CultureInfo.InvariantCulture, out byte places) && places <= MostDecimals:
                return value =>
                    OnNumber(value, number => Digits(Math.Round(number, places, MidpointRounding.AwayFromZero)));
            case ("usd", null):
                return value => OnNumber(value, number =>
                    JsonSlice.From(number.ToString("$#,##0.00;-$#,##0.00", CultureInfo.InvariantCulture)));
            case ("default", not null):
                JsonSlice fallback = JsonSlice.From(argument);
                return value => NoAnswer.Is(value) ? fallback : value;
            case ("get", not null):
                var path = new ValuePath(argument.Split('.'), slot: 0);
                return value => path.Read([value]);
            default:
                problems.Error(
                    place,
                    $"'{call.Trim()}' is no template function. Use capitalize, ceil, floor, round, usd, "
                    + "default \"text\" or get 'name'.");
                return value => value;
        }
    }

    private static string Capitalize(string text)
    {
        Rune first = Rune.GetRuneAt(text, 0);
        return Rune.ToUpperInvariant(first) + text[first.Utf16SequenceLength..];
    }

    private static JsonSlice Digits(decimal number) => JsonSlice.Write(writer => writer.WriteNumberValue(number));

    // Text that holds a number counts too, since that is how a URL parameter arrives.
    private static JsonSlice OnNumber(JsonSlice value, Func<decimal, JsonSlice> function)
    {
        ReadOnlySpan<byte> digits = value.IsString ? value.Text : value.Raw;
        return value.Kind is JsonValueKind.Number or JsonValueKind.String
            && Utf8Parser.TryParse(digits, out decimal number, out int read)
            && read == digits.Length
            && number < decimal.MaxValue - 1
                ? function(number)
                : value;
    }
}
