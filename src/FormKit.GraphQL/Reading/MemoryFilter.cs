namespace FormKit.GraphQL;

/// <summary>Applies filters and sorts to things that are not in the database, such as tables and files.</summary>
internal static class MemoryFilter
{
    /// <summary>Filters, sorts and pages by the field's arguments.</summary>
    public static ListPage Page(GraphQLFieldCall field, IEnumerable<Hash> items, Func<Hash, object>? show = null)
    {
        IEnumerable<Hash> found = items.Where(item => Matches(field.Input.Child("filter"), item));
        foreach ((string name, object? sort) in field.Input.Children("sort").SelectMany(one => one).Reverse())
        {
            found = (sort as Hash).Text("order") == "DESC"
                ? found.OrderByDescending(item => item.Text(name), StringComparer.Ordinal)
                : found.OrderBy(item => item.Text(name), StringComparer.Ordinal);
        }

        return ListPage.Of(field, [.. found], page => [.. page.Select(show ?? (item => item))]);
    }

    /// <summary>Whether text meets a filter on strings or on ids.</summary>
    public static bool Matches(Hash? filter, string text)
    {
        StringComparison comparison =
            filter.IsTrue("case_sensitive") ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        return (filter ?? []).Where(test => test.Value is not null).All(test =>
        {
            (string name, bool negated) = FieldTests.Split(test.Key);
            return negated != name switch
            {
                "value" or "exact" or "value_in" => filter.Texts(test.Key)!.Contains(text),
                "contains" => text.Contains((string)test.Value!, comparison),
                "starts_with" => text.StartsWith((string)test.Value!, comparison),
                "ends_with" => text.EndsWith((string)test.Value!, comparison),
                "range" => throw new ArgumentException("These ids have no order, so a range does not apply to them."),
                _ => true,
            };
        });
    }

    private static bool Matches(Hash? filter, Hash item) => (filter ?? []).All(test => test.Value switch
    {
        Hash tests => Matches(tests, item.Text(test.Key) ?? ""),
        List<object?> { Count: > 0 } choices => choices.OfType<Hash>().Any(choice => Matches(choice, item)),
        _ => true,
    });
}
