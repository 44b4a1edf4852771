using System.Globalization;

namespace FormKit.AspNetCore.Requests;

internal static class Languages
{
    private const int LongestName = 35;

    /// <summary>
    /// The culture of this name. A host that has no culture data reads English as the invariant culture.
    /// </summary>
    public static CultureInfo? Find(string? name)
    {
        try
        {
            return name is { Length: > 0 and <= LongestName }
                ? CultureInfo.GetCultureInfo(name, predefinedOnly: true)
                : null;
        }
        catch (CultureNotFoundException)
        {
            return name == "en" ? CultureInfo.InvariantCulture : null;
        }
    }

    /// <summary>Whether the tag is the language, or a regional form of it.</summary>
    public static bool Covers(string language, string tag) =>
        tag.Equals(language, StringComparison.OrdinalIgnoreCase)
            || tag.StartsWith(language + "-", StringComparison.OrdinalIgnoreCase);
}
