using System.Globalization;

namespace FormKit.Patterns;

/// <summary>The sets that <c>\p{…}</c> names: general categories from the runtime, the rest from a table.</summary>
internal static class UnicodeProperties
{
    // In the order of UnicodeCategory.
    private static readonly string[] Categories =
        "Lu Ll Lt Lm Lo Mn Mc Me Nd Nl No Zs Zl Zp Cc Cf Cs Co Pc Pd Ps Pe Pi Pf Po Sm Sc Sk So Cn".Split(' ');

    private static readonly Lazy<ILookup<string, (int, int)>> RangesByCategory = new(ReadCategories);
    private static readonly Lazy<Dictionary<string, string[]>> Table = new(ReadTable);

    public static CharacterSet? Find(string name)
    {
        string value = name.Split('=') switch
        {
            ["Script" or "sc" or "General_Category" or "gc", var named] => named,
            _ => name,
        };
        if (Categories.Any(category => category == value || category[..1] == value))
        {
            return Category(value);
        }

        // A row lists hexadecimal ranges, or categories of which it is another name.
        return Table.Value.TryGetValue(value, out string[]? parts)
            ? new CharacterSet(parts.SelectMany(part => part.Split('-') is [var first, var last]
                ? [(Convert.ToInt32(first, 16), Convert.ToInt32(last, 16))]
                : Category(part).Ranges))
            : null;
    }

    private static CharacterSet Category(string prefix) =>
        new(RangesByCategory.Value
            .Where(category => category.Key.StartsWith(prefix, StringComparison.Ordinal))
            .SelectMany(category => category));

    private static ILookup<string, (int, int)> ReadCategories()
    {
        var runs = new List<(UnicodeCategory Category, int First, int Last)>();
        for (int first = 0, last = 0; first <= CharacterSet.LastCodePoint; first = ++last)
        {
            UnicodeCategory category = CharUnicodeInfo.GetUnicodeCategory(first);
            while (last < CharacterSet.LastCodePoint && CharUnicodeInfo.GetUnicodeCategory(last + 1) == category)
            {
                last++;
            }

            runs.Add((category, first, last));
        }

        return runs.ToLookup(run => Categories[(int)run.Category], run => (run.First, run.Last));
    }

    private static Dictionary<string, string[]> ReadTable()
    {
        using var reader = new StreamReader(
            typeof(UnicodeProperties).Assembly.GetManifestResourceStream("FormKit.Patterns.UnicodeProperties.txt")!);
        return reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Where(line => line[0] != '#')
            .Select(line => line.Split(' '))
            .SelectMany(row => row[0].Split(',').Select(name => (Name: name, Parts: row[1..])))
            .ToDictionary(row => row.Name, row => row.Parts);
    }
}
