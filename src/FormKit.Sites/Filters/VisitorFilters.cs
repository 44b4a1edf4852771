using System.Globalization;
using PhoneNumbers;

namespace FormKit.Sites;

/// <summary>Filters that read a visitor's browser and phone number.</summary>
internal static class VisitorFilters
{
    // The parser tries a thousand patterns, some of which are slow on long texts.
    private const int LongestAgent = 512;

    private static readonly Lazy<UAParser.Parser> Agents = new(() => UAParser.Parser.GetDefault());

    public static Filter[] All =>
    [
        new("useragent", 0..0, call => DescribeAgent(call.Text)),
        new("to_mobile_number", 0..1, MobileNumber) { Choices = [(0, Region)] },
    ];

    public static HashValue DescribeAgent(string header)
    {
        UAParser.ClientInfo client = Agents.Value.Parse(header[..Math.Min(header.Length, LongestAgent)]);
        return Values.Hash(
            ("device", Values.Hash(
                ("family", client.Device.Family),
                ("model", client.Device.Model is [_, ..] model ? model : client.Device.Family),
                ("brand", client.Device.Brand is [_, ..] brand ? brand : null))),
            ("family", client.UA.Family),
            ("os", client.OS is { Family: "Windows", Major: [_, ..] }
                ? Values.Hash(("version", null), ("family", client.OS.ToString()))
                : Values.Hash(
                    ("version", Version(client.OS.Major, client.OS.Minor, client.OS.Patch)),
                    ("family", client.OS.Family))),
            ("version", Version(client.UA.Major, client.UA.Minor, client.UA.Patch)));
    }

    private static HashValue? Version(params string?[] numbers)
    {
        string[] known = [.. numbers.OfType<string>().Where(number => number.Length > 0)];
        return known is [] ? null : Values.Hash(
            ("version", string.Join('.', known)),
            ("major", known[0]),
            ("minor", known.ElementAtOrDefault(1)),
            ("patch", known.ElementAtOrDefault(2)));
    }

    private static string? MobileNumber(FilterCall call)
    {
        var numbers = PhoneNumberUtil.GetInstance();
        try
        {
            return numbers.Format(
                numbers.Parse(
                    call.Text, call[0].TextOrNull() is { } country ? Region(country) : null), PhoneNumberFormat.E164);
        }
        catch (NumberParseException)
        {
            return null;
        }
    }

    private static string Region(string country)
    {
        HashSet<string> regions = PhoneNumberUtil.GetInstance().GetSupportedRegions();
        return regions.Contains(country.ToUpperInvariant())
            ? country.ToUpperInvariant()
            : CultureInfo.GetCultures(CultureTypes.SpecificCultures)
                .Where(culture => regions.Contains(culture.Name.Split('-')[^1]))
                .Select(culture => new RegionInfo(culture.Name))
                .FirstOrDefault(region => new[] { region.EnglishName, region.ThreeLetterISORegionName }
                    .Contains(country, StringComparer.OrdinalIgnoreCase))?.TwoLetterISORegionName
                ?? throw new ArgumentException(
                    $"FormKit does not know the country '{country}'. Use its two-letter code.");
    }
}
