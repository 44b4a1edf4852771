using System.Globalization;

namespace FormKit.Json;

/// <summary>Writes a number as JavaScript does.</summary>
internal static class JavaScriptNumber
{
    private const int MostPlainDigits = 21;
    private const int MostLeadingZeros = 5;

    /// <summary>
    /// .NET and JavaScript find the same shortest digits, and differ in where they switch to an exponent.
    /// </summary>
    public static string Format(double number)
    {
        string shortest = (number == 0 ? 0 : number).ToString("R", CultureInfo.InvariantCulture);
        if (shortest.TrimStart('-').Split('E') is not [var mantissa, var exponent])
        {
            return shortest;
        }

        string digits = mantissa.Replace(".", "", StringComparison.Ordinal);
        int point = 1 + int.Parse(exponent, CultureInfo.InvariantCulture);
        string magnitude = point switch
        {
            > MostPlainDigits or < -MostLeadingZeros =>
                string.Create(CultureInfo.InvariantCulture, $"{mantissa}e{point - 1:+0;-0}"),
            <= 0 => $"0.{new string('0', -point)}{digits}",
            _ when point >= digits.Length => digits.PadRight(point, '0'),
            _ => digits.Insert(point, "."),
        };
        return number < 0 ? "-" + magnitude : magnitude;
    }
}
