namespace FormKit.Sites;

/// <summary>Filters on arrays. Each gives a new array.</summary>
internal static class ArrayFilters
{
    public static Filter[] All =>
    [
        new("array_add add_to_array", 1..1, call => call.Items.Append(call[0])),
        new("array_prepend prepend_to_array", 1..1, call => call.Items.Prepend(call[0])),
        new("array_any any", 0..1, call => Has(call.Items, call.Arguments.Count == 0 ? BooleanValue.True : call[0])),
        new("array_include is_included_in_array", 1..1, call => Has(call.Items, call[0])),
        new("array_compact compact", 0..1, call => call.Items.Where(one => !Key(one, call[0]).IsBlank())),
        new("array_delete", 1..1, call => call.Items.Where(one => !Comparison.AreEqual(one, call[0]))),
        new("array_delete_at", 1..1, call => call.Items.Where((_, index) => index != call.NumberAt(0, -1))),
        new("array_detect detect", 0..1, call => call.Items.FirstOrDefault(Meets(call))),
        new("array_select select", 0..1, call => call.Items.Where(Meets(call))),
        new("array_reject reject", 0..1, call => call.Items.Where(one => !Meets(call)(one))),
        new("array_find_index", 1..1, call => Positions(call.Items, Meets(call))),
        new("array_index_of", 1..1,
            call => Positions(call.Items, one => Comparison.AreEqual(one, call[0])).Cast<object>().FirstOrDefault()),
        new("array_flatten flatten", 0..0, call => Flatten(call.Input, new WalkBudget())),
        new("array_group_by group_by", 1..1, call => Values.Hash(
            call.Items.GroupBy(one => one.At(call[0]).Text()).Select(group => (group.Key, (object?)group)))),
        new("array_in_groups_of in_groups_of", 1..1, InGroups),
        new("array_intersect intersection", 1..1,
            call => call.Items.IntersectBy(call[0].Items().Select(Values.Json), Values.Json)),
        new("array_subtract subtract_array", 1..1, Subtract),
        new("array_uniq uniq", 0..1, call => Listed(call.Input).DistinctBy(one => Key(one, call[0]).Json())),
        new("map", 1..1, call => StandardFilters.RunAsync(
            "map", call with { Input = Values.Of(Listed(call.Input).Where(one => !one.IsNil())) })),
        new("split", 1..1, call => call.Input is ArrayValue ? call.Input : Split(call.Text, call[0].Text())),
        new("array_limit limit", 1..1, call => call.Items.Take(call.NumberAt(0, 0))),
        new("array_map map_attributes", .., call => call.Items.Select(one => call.All.Select(one.At))),
        new("array_rotate rotate", 0..1, Rotate),
        new("array_shuffle shuffle_array", 0..0, call => call.Items.Shuffle()),
        new("array_sort_by sort_by", 1..1, call => call.Items.OrderBy(one => one.At(call[0]).IsNil())
            .ThenBy(one => (one.At(call[0]) as NumberValue)?.Number())
            .ThenBy(one => one.At(call[0]).Text(), StringComparer.Ordinal)),
        new("array_sum sum_array", 0..0, call => call.Items.Sum(one => one.Number())),
    ];

    // A single value counts as an array of one, unless it is the JSON of an array.
    private static IReadOnlyList<FluidValue> Listed(FluidValue value) => value switch
    {
        ArrayValue => value.Items(),
        StringValue when Plain.ParseIfJson(value.Text()) is List<object?> items => Values.Of(items).Items(),
        _ => value.IsNil() ? [] : [value],
    };

    // As in Ruby, a space stands for any run of white space, and empty parts at the end are dropped.
    private static IEnumerable<string> Split(string text, string separator)
    {
        string[] parts = separator switch
        {
            "" => [.. text.EnumerateRunes().Select(rune => rune.ToString())],
            " " => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries),
            _ => text.Split(separator),
        };
        return parts.Length <= FilterSet.MaxItems
            ? parts.Take(Array.FindLastIndex(parts, part => part.Length > 0) + 1)
            : throw new ArgumentException($"An array may have at most {FilterSet.MaxItems} items.");
    }

    private static bool Has(IReadOnlyList<FluidValue> items, FluidValue item) =>
        items.Any(one => Comparison.AreEqual(one, item));

    private static FluidValue Key(FluidValue item, FluidValue property) => property.IsNil() ? item : item.At(property);

    private static IEnumerable<int> Positions(IReadOnlyList<FluidValue> items, Func<FluidValue, bool> test) =>
        items.Index().Where(one => test(one.Item)).Select(one => one.Index);

    // An array as a condition's value stands for any of its items.
    private static Func<FluidValue, bool> Meets(FilterCall call) => item => call.Options.Members.All(wanted =>
        Comparison.AreEqual(item.At(wanted.Key), wanted.Value) || Has(wanted.Value.Items(), item.At(wanted.Key)));

    private static IEnumerable<FluidValue> Flatten(FluidValue value, WalkBudget budget)
    {
        budget.Step();
        return value.Items().SelectMany(item => item is ArrayValue ? Flatten(item, budget) : [item]);
    }

    private static object InGroups(FilterCall call)
    {
        int size = Math.Clamp(call.NumberAt(0, 1), 1, FilterSet.MaxItems);
        return call.Items.Chunk(size)
            .Select(group => group.Concat(Enumerable.Repeat(NilValue.Instance, size - group.Length)));
    }

    private static object Subtract(FilterCall call)
    {
        HashSet<string> removed = [.. call[0].Items().Select(Values.Json)];
        return call.Items.Where(one => !removed.Contains(one.Json()));
    }

    private static object Rotate(FilterCall call)
    {
        int count = Math.Max(call.Items.Count, 1);
        int by = ((call.NumberAt(0, 1) % count) + count) % count;
        return call.Items.Skip(by).Concat(call.Items.Take(by));
    }
}
