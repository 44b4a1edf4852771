using System.Globalization;
using Fluid;
using FormKit.Text;

namespace FormKit.Sites;

/// <summary>Every filter, by each of its names.</summary>
internal static class FilterSet
{
    public const int MaxItems = 1_000_000;

    // Empty text counts as true, so these give false when they fail and the page goes on.
    private static readonly string[] Questions =
    [
        "array_any", "array_include", "end_with", "hcaptcha", "is_date_before", "is_date_in_past", "is_email_valid",
        "is_gpg_valid", "is_token_valid", "matches", "start_with",
    ];

    public static IReadOnlyDictionary<string, Filter> ByName { get; } = Collect(
    [
        .. StandardFilters.All, .. ArrayFilters.All, .. HashFilters.All, .. TextFilters.All, .. NumberFilters.All,
        .. TimeFilters.All, .. UrlFilters.All, .. MoneyFilters.All, .. SiteFilters.All, .. HtmlFilters.All,
        .. ByteFilters.All, .. DigestFilters.All, .. CipherFilters.All, .. TokenFilters.All, .. CsvFilters.All,
        .. XmlFilters.All, .. MediaFilters.All, .. VisitorFilters.All,
    ]);

    public static TemplateOptions Options { get; } = Build();

    public static string Hint(string name) => Spelling.Hint(name, ByName.Keys);

    // A later filter replaces a standard one of the same name.
    private static Dictionary<string, Filter> Collect(Filter[] filters)
    {
        Dictionary<string, Filter> byName = [];
        foreach (Filter filter in filters)
        {
            Array.ForEach(filter.Names.Split(' '), name => byName[name] = filter);
        }

        return byName;
    }

    private static async ValueTask<FluidValue> RunAsync(Filter filter, FilterCall call)
    {
        Tolerance tolerance = call.Rendering.Tolerance;
        try
        {
            object? result = filter.Run(call);
            return Values.Of(result is Task<object?> pending ? await pending.ConfigureAwait(false) : result);
        }
        catch (Exception fault) when (tolerance.Place is { } place && tolerance.GoesOnAfter(fault))
        {
            tolerance.Report(place, fault.Message);
            return Questions.Any(name => ByName[name] == filter) ? BooleanValue.False : Values.Of("");
        }
    }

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
        foreach ((string name, Filter filter) in ByName)
        {
            options.AddFilter(name, (input, arguments, context) =>
                RunAsync(filter, new FilterCall(input, arguments, (Rendering)context)));
        }

        return options.Build();
    }
}
