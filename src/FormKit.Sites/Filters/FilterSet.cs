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

    private static readonly string[] KeepSafety =
        ["strip", "lstrip", "rstrip", "strip_newlines", "first", "last", "find"];

    public static TemplateOptions Options { get; } = Build();

    public static string Hint(string name) => Spelling.Hint(name, Options.Filters.Select(one => one.Key));

    // Fluid keeps safe text safe through a filter, even where that appends a visitor's text or decodes it.
    private static FluidValue Unmarked(FluidValue value) =>
        value is StringValue { Encode: false } ? Values.Of(value.Text()) : value;

    private static TemplateOptions Build()
    {
        // Fluid's recursion limit counts every scope, loops too. Calls have a limit of their own.
        TemplateOptionsBuilder options = new TemplateOptionsBuilder()
            .WithCultureInfo(CultureInfo.InvariantCulture)
            .WithTimeZone(TimeZoneInfo.Utc)
            .WithModelNamesComparer(StringComparer.Ordinal)
            .WithStrictFilters(true)
            .WithMaxCollectionSize(MaxItems)
            .WithMaxOutputSize(Sink.MaxLength)
            .WithMaxRecursion(int.MaxValue);
        foreach ((string name, FilterDelegate standard) in options.Build().Filters.ExceptBy(KeepSafety, one => one.Key)
            .ToList())
        {
            options.AddFilter(name, async (input, arguments, context) =>
                Unmarked(await standard(input, arguments, context).ConfigureAwait(false)));
        }

        (string Names, Filter Filter)[] own =
            [.. ArrayFilters.All, .. HashFilters.All, .. TextFilters.All, .. TimeFilters.All, .. UrlFilters.All,
                .. MoneyFilters.All, .. SiteFilters.All];
        foreach ((string names, Filter filter) in own)
        {
            foreach (string name in names.Split(' '))
            {
                options.AddFilter(name, (input, arguments, context) =>
                    Values.Of(filter(new FilterCall(input, arguments, (Rendering)context))));
            }
        }

        return options.AddFilter("is_token_valid", SiteFilters.IsTokenValidAsync).Build();
    }
}
