using System.Globalization;
using Fluid;
using FormKit.Text;

namespace FormKit.Sites;

/// <summary>Gives a Fluid value or a plain one.</summary>
internal delegate object? Filter(FilterCall call);

/// <summary>Fluid's standard filters, and platformOS's on top of them.</summary>
internal static class FilterSet
{
    public const int MaxItems = 1_000_000;

    /// <summary>Nothing changes these once they are built.</summary>
    public static TemplateOptions Options { get; } = Build();

    public static string Hint(string name) => Spelling.Hint(name, Options.Filters.Select(one => one.Key));

    private static TemplateOptions Build()
    {
        var options = new TemplateOptions
        {
            CultureInfo = CultureInfo.InvariantCulture,
            TimeZone = TimeZoneInfo.Utc,
            ModelNamesComparer = StringComparer.Ordinal,
            StrictFilters = true,
            MaxCollectionSize = MaxItems,
            MaxOutputSize = Sink.MaxLength,

            // Fluid counts every scope, loops too. Calls have their own limit.
            MaxRecursion = int.MaxValue,
        };
        (string Names, Filter Filter)[] own =
            [.. ArrayFilters.All, .. HashFilters.All, .. TextFilters.All, .. TimeFilters.All, .. UrlFilters.All, .. SiteFilters.All];
        foreach ((string names, Filter filter) in own)
        {
            foreach (string name in names.Split(' '))
            {
                options.Filters.AddFilter(name, (input, arguments, context) =>
                    Values.Of(filter(new FilterCall(input, arguments, (Rendering)context))));
            }
        }

        return options;
    }
}
