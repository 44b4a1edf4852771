namespace FormKit.Sites;

/// <summary>Filters on arrays. Each gives a new array.</summary>
internal static class ArrayFilters
{
    public static (string Names, Filter Filter)[] All =>
    [
        ("array_add add_to_array", call => call.Items.Append(call[0])),
        ("array_prepend prepend_to_array", call => call.Items.Prepend(call[0])),
        ("array_any any", call => Has(call.Items, call.Arguments.Count == 0 ? BooleanValue.True : call[0])),
        ("array_include is_included_in_array", call => Has(call.Items, call[0])),
        ("array_compact compact", call => call.Items.Where(one => !Key(one, call[0]).IsBlank())),
        ("array_delete", call => call.Items.Where(one => !Comparison.AreEqual(one, call[0]))),
        ("array_delete_at", call => call.Items.Where((_, index) => index != call.NumberAt(0, -1))),
        ("array_detect detect", call => call.Items.FirstOrDefault(Meets(call))),
        ("array_select select", call => call.Items.Where(Meets(call))),
        ("array_reject reject", call => call.Items.Where(one => !Meets(call)(one))),
        ("array_find_index", call => Positions(call.Items, Meets(call))),
        ("array_index_of",
            call => Positions(call.Items, one => Comparison.AreEqual(one, call[0])).Cast<object>().FirstOrDefault()),
        ("array_flatten flatten", call => Flatten(call.Input, new WalkBudget())),
        ("array_group_by group_by", call => Values.Hash(
            call.Items.GroupBy(one => one.At(call[0]).Text()).Select(group => (group.Key, (object?)group)))),
        ("array_in_groups_of in_groups_of", InGroups),
        ("array_intersect intersection",
            call => call.Items.IntersectBy(call[0].Items().Select(Values.Json), Values.Json)),
        ("array_subtract subtract_array", Subtract),
        ("array_uniq", call => call.Items.DistinctBy(one => Key(one, call[0]).Json())),
        ("array_limit limit", call => call.Items.Take(call.NumberAt(0, 0))),
        ("array_map map_attributes", call => call.Items.Select(one => call.All.Select(one.At))),
        ("array_rotate rotate", Rotate),
        ("array_shuffle shuffle_array", call => call.Items.Shuffle()),
        ("array_sort_by sort_by", call => call.Items.OrderBy(one => one.At(call[0]).IsNil())
            .ThenBy(one => (one.At(call[0]) as NumberValue)?.Number())
            .ThenBy(one => one.At(call[0]).Text(), StringComparer.Ordinal)),
        ("array_sum sum_array", call => call.Items.Sum(one => one.Number())),
    ];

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
