using System.Globalization;
using FormKit.Validation.Wording;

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

    /// <summary>The culture of a flow's language, or the invariant one where this host does not know it.</summary>
    public static CultureInfo Nearest(string tag) =>
        Find(tag.Replace('_', '-')) ?? Find(BuiltInLanguage.FamilyOf(tag)) ?? CultureInfo.InvariantCulture;

    /// <summary>
    /// The offered language that suits a wish best: <c>de</c> for <c>de-AT</c>, <c>zh-Hans</c> for <c>zh-CN</c>, or else
    /// another form of the same language, as <c>pt-BR</c> is of <c>pt-PT</c>.
    /// </summary>
    public static string? Match(string[] offered, string wish)
    {
        string? Covering(string tag) => offered.Where(one => Covers(one, tag)).MaxBy(one => one.Length);

        string[] family = [.. offered.Where(one => BuiltInLanguage.FamilyOf(one) == BuiltInLanguage.FamilyOf(wish))];
        return family.Length < 2
            ? family.FirstOrDefault()
            : Covering(wish) ?? Covering(Find(wish)?.Parent.Name ?? "") ?? family[0];
    }

    /// <summary>Whether the tag is the language, or a regional form of it.</summary>
    public static bool Covers(string language, string tag) =>
        tag.Equals(language, StringComparison.OrdinalIgnoreCase)
            || tag.StartsWith(language + "-", StringComparison.OrdinalIgnoreCase);
}
