using System.Globalization;

namespace FormKit.ImportExport;

/// <summary>
/// A time as a workbook holds it: the days since 30 December 1899. Readers keep only its milliseconds, so a finer time is
/// written with enough digits for an import to get it back exactly.
/// </summary>
internal static class DaySerial
{
    private const int ExactDecimals = 18;
    private const decimal LastDay = 2_958_465;

    private static readonly DateTime DayZero = new(1899, 12, 30);

    public static string Write(DateTime time) => time.Ticks % TimeSpan.TicksPerMillisecond == 0
        ? time.ToOADate().ToString(CultureInfo.InvariantCulture)
        : ((decimal)(time - DayZero).Ticks / TimeSpan.TicksPerDay)
            .ToString($"F{ExactDecimals}", CultureInfo.InvariantCulture);

    /// <summary>
    /// The time, if this is how <see cref="Write"/> gives a fine one. Another program's last digits are noise.
    /// </summary>
    public static DateTime? ReadFine(string text)
    {
        if (text.Length <= ExactDecimals
            || text[^(ExactDecimals + 1)] != '.'
            || !decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal days)
            || days > LastDay)
        {
            return null;
        }

        DateTime time = DayZero.AddTicks((long)Math.Round(days * TimeSpan.TicksPerDay));
        return Write(time) == text ? time : null;
    }
}
