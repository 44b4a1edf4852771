using System.Text;
using System.Text.RegularExpressions;
using FormKit.Diagnostics;
using FormKit.SurveyJs.Definition;
using FormKit.SurveyJs.Expressions;

namespace FormKit.SurveyJs.Translating;

/// <summary>
/// Translates an input mask into a check of what the browser posts, which is the text with or without it.
/// </summary>
internal static partial class MaskTranslator
{
    /// <summary>False where the question has no mask.</summary>
    public static bool Translate(Node question, Draft draft, bool isOnlyTyped, ProblemList problems)
    {
        string type = question.Text("maskType")?.ToLowerInvariant() ?? "none";
        Node mask = question.Child("maskSettings") ?? question;
        bool asShown = mask.Flag("saveMaskedValue");
        switch (type)
        {
            case "none":
                return false;
            case "pattern" when mask.Text("pattern") is { } pattern:
                draft.Rule("format", ("with", PatternOf(pattern, asShown)));
                draft.Option("placeholder", asShown ? Texts.Plain(pattern) : null);
                break;
            case "numeric" or "currency":
                TranslateNumber(mask, draft, asShown, isOnlyTyped);
                break;
            case "datetime":
                TranslateDate(mask, draft, asShown);
                break;
            case not "pattern":
                problems.Error(question.PlaceOf("maskType"), $"'{type}' is not one of SurveyJS's own masks.");
                break;
        }

        return true;
    }

    private static string Escape(char symbol) =>
        "^$\\.*+?()[]{}|/".Contains(symbol, StringComparison.Ordinal) ? $"\\{symbol}" : $"{symbol}";

    private static string PatternOf(string mask, bool asShown)
    {
        var pattern = new StringBuilder("^");
        for (int at = 0; at < mask.Length; at++)
        {
            bool escaped = mask[at] == '\\' && at + 1 < mask.Length;
            char symbol = mask[at += escaped ? 1 : 0];
            pattern.Append(symbol switch
            {
                '9' when !escaped => "[0-9]",
                'a' when !escaped => "[a-zA-Z]",
                '#' when !escaped => "[a-zA-Z0-9]",

                // Without its mask, the value keeps only the fixed letters and digits.
                _ => asShown || escaped || char.IsAsciiLetterOrDigit(symbol) ? Escape(symbol) : "",
            });
        }

        return pattern.Append('$').ToString();
    }

    private static void TranslateNumber(Node mask, Draft draft, bool asShown, bool isOnlyTyped)
    {
        bool signed = mask.Flag("allowNegativeValues", usual: true);
        (decimal? least, decimal? most) = (mask.Number("min"), mask.Number("max"));
        int decimals = (int)Math.Clamp(mask.Number("precision") ?? 2, 0, 20);
        if (asShown)
        {
            // The separators and the currency's sign follow the browser's locale, so only the outline is checked.
            draft.Rule("format", ("with", signed ? "^[^0-9]*[0-9]" : "^[^0-9-]*[0-9]"), ("code", "not_a_number"));
            return;
        }

        draft.Type = "number";
        draft.Rule(
            "numericality",
            ("greater_than_or_equal_to", signed ? least : Math.Max(least ?? 0, 0)),
            ("less_than_or_equal_to", most),
            ("step", isOnlyTyped ? new decimal(1, 0, 0, isNegative: false, (byte)decimals) : null));
    }

    private static void TranslateDate(Node mask, Draft draft, bool asShown)
    {
        string? pattern = mask.Text("pattern");
        string parts = pattern ?? (mask.Text("patternPreset") switch
        {
            "localeTime" => "HH:MM",
            "localeDateTime" => "dmy HH:MM",
            _ => "dmy",
        });
        bool hasTime = parts.AsSpan().ContainsAny("HhM");
        if (asShown)
        {
            draft.Rule(
                "format", ("with", pattern is null ? "[0-9]" : $"^{DateParts().Replace(pattern, PatternOfPart)}$"));
            return;
        }

        draft.Type = "dmy".Count(parts.Contains) switch
        {
            3 => hasTime ? "datetime" : "date",
            0 => "time",
            _ => "text",
        };
        foreach ((string side, string beyond) in ((string, string)[])[("min", "<"), ("max", ">")])
        {
            if (mask.Text(side) is { } text && draft.Type is "date" or "datetime" && Logic.Literal(text) is var bound)
            {
                draft.Demand($"!(getDate({{#{draft.Path}}}) {beyond} getDate({bound}))",
                    TextTranslator.DateCode(draft, side), bound);
            }
        }
    }

    private static string PatternOfPart(Match part) => part.Value switch
    {
        ['t' or 'T', ..] => "[AaPp][Mm]",
        ['d' or 'm' or 'H' or 'h' or 'M' or 's'] => "[0-9]{1,2}",
        ['d' or 'm' or 'y' or 'H' or 'h' or 'M' or 's', ..] => $"[0-9]{{{part.Length}}}",
        _ => Escape(part.Value[0]),
    };

    [GeneratedRegex("d+|m+|y+|H+|h+|M+|s+|t+|T+|.")]
    private static partial Regex DateParts();
}
