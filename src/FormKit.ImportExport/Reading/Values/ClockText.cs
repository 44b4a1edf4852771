using System.Globalization;
using System.Text.RegularExpressions;
using FormKit.Text;

namespace FormKit.ImportExport;

/// <summary>A written time of day, with its offset if it names one.</summary>
internal sealed partial record ClockText(TimeOnly Time, TimeSpan? Offset)
{
    private const int TickDigits = 7;
    private const int Noon = 12;
    private const int LargestOffset = 14;

    /// <summary>Reads the time at the end of a text, and leaves the text what came before it.</summary>
    public static ClockText? TakeFromEnd(ref string text)
    {
        text = TypedCharacters.WithAsciiDigits(text);
        if (!text.AsSpan().ContainsAny(":mM")
            || Pattern().Match(text) is not { Success: true, Groups: var found } match)
        {
            return null;
        }

        int Part(string name) =>
            found[name].Success ? int.Parse(found[name].ValueSpan, CultureInfo.InvariantCulture) : 0;

        int hour = Part("hour");
        var offset = new TimeSpan(Part("hours"), Part("minutes"), 0);
        if ((found["half"].Success && hour is < 1 or > Noon) || offset.TotalHours > LargestOffset)
        {
            return null;
        }

        hour = found["half"].Success ? (hour % Noon) + (found["half"].Value is "p" or "P" ? Noon : 0) : hour;
        long ticks = long.Parse(
            found["fraction"].Value.PadRight(TickDigits, '0')[..TickDigits], CultureInfo.InvariantCulture);
        text = text[..match.Index];
        return new ClockText(
            new TimeOnly(hour, Part("minute"), Part("second")).Add(TimeSpan.FromTicks(ticks)),
            found["zone"].Length == 0 ? null : offset * (found["sign"].Value == "-" ? -1 : 1));
    }

    [GeneratedRegex("""
        (?:^|T|,?\s+(?:at\s+)?) (?<hour>[01]?[0-9]|2[0-3]) (?: : (?<minute>[0-5][0-9]) | (?=\s*[ap]\.?m) )
        (?: : (?<second>[0-5][0-9]) (?:[.,](?<fraction>[0-9]+))? )?
        \s* (?:(?<half>[ap])\.?m\.?)?
        \s* (?<zone> (?:Z|UTC|GMT)? (?: (?<sign>[-+]) (?<hours>[0-9]{1,2}) (?: :? (?<minutes>[0-5][0-9]))? )? )
        (?:\ \([\p{L}\ ]+\))?$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Pattern();
}
