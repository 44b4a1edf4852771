using System.Globalization;

namespace FormKit.ImportExport;

internal static class CellText
{
    /// <summary>Excel's day 0, on which a cell that holds only a time of day falls.</summary>
    private static readonly DateTime LastDayOfNone = new(1899, 12, 31);

    public static bool IsTimeOnly(DateTime time) => time.Date <= LastDayOfNone && time.Year == LastDayOfNone.Year;

    /// <summary>A cell or a value as text that reads back as the same in any culture.</summary>
    public static string Of(object value) =>
        value switch
        {
            string text => text,
            TimeCell time => time.Text,
            PaddedNumber number => number.Text,
            decimal digits => digits.ToString(CultureInfo.InvariantCulture),
            double real when double.IsInteger(real) && Math.Abs(real) < 1e20 => real.ToString(
                "F0", CultureInfo.InvariantCulture),
            Doubt => "",
            DateTime time when IsTimeOnly(time) => TimeText.Show(TimeOnly.FromDateTime(time)),
            DateTime { TimeOfDay.Ticks: 0 } day => TimeText.Show(DateOnly.FromDateTime(day)),
            DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture),
            _ => PlainValue.ToText(value),
        };
}
