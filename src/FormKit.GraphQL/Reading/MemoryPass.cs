using System.Text.Json;

namespace FormKit.GraphQL;

/// <summary>The filters and sorts that the store lacks. They read every match, within the call's cost limit.</summary>
internal static class MemoryPass
{
    private const double EarthRadiusInKilometers = 6371.0088;

    public static bool HasRadius(Hash? filter) => Radii(filter).Any();

    public static bool IsRequired(Hash arguments) => HasRadius(arguments.Child("filter")) || arguments.Children("sort")
        .Any(
            sort => sort.IsTrue("random_sort")
                || sort.Values.Any(key => (key as Hash).Texts("order_by_values") is [_, ..]));

    public static bool IsWanted(Hash arguments) => IsRequired(arguments) || Nearness(arguments) is not null;

    public static ArgumentException Misplaced() => new(
        "within_radius, random_sort and order_by_values work only directly on records, models or users: "
        + "not in 'or', in a relation or in a mutation.");

    /// <summary>Takes the matches in the store's order, which stands where this pass ties.</summary>
    public static List<TableRecord> Apply(IEnumerable<TableRecord> records, QuerySpec spec, Hash arguments)
    {
        foreach ((string property, Hash radius, bool negated) in Radii(arguments.Child("filter")))
        {
            GeoPoint point = FieldTests.Point(radius["point"]!);
            string limit = radius.Text("radius_in_km_from_property")!;
            records = records.Where(one => negated != (Kilometers(one, property, point) <= one.GetDouble(limit)));
        }

        if (Nearness(arguments) is ({ } name, { } near))
        {
            GeoPoint center = FieldTests.Point(near["center"]!);
            int sign = near.Text("sort") switch { "DESC" => -1, "NONE" => 0, _ => 1 };
            records = records.OrderBy(one => sign * Kilometers(one, name, center) ?? double.MaxValue);
        }

        foreach ((Field field, Hash sort) in QueryTranslator.Sorts(spec.Tables, arguments).Reverse())
        {
            if (sort.Texts("order_by_values") is [_, ..] values)
            {
                int sign = sort.Text("order") == "DESC" ? -1 : 1;
                var ranks = values.Distinct().Index().ToDictionary(one => one.Item, one => sign * one.Index);
                records =
                    records.OrderBy(one => ranks.GetValueOrDefault(Plain.ToText(one.ValueOf(field)), int.MaxValue));
            }
        }

        return [.. arguments.Children("sort").Any(sort => sort.IsTrue("random_sort")) ? records.Shuffle() : records];
    }

    private static IEnumerable<(string Property, Hash Radius, bool Negated)> Radii(Hash? filter) =>
        from tests in filter.Children("properties")
        from negated in (bool[])[false, true]
        let radius = tests.Child(negated ? "not_within_radius" : "within_radius")
        where radius.Value("point") is not null && radius.Value("radius_in_km_from_property") is not null
        select (tests.Text("name")!, radius, negated);

    private static (string Property, Hash Near)? Nearness(Hash arguments) =>
        !arguments.Children("sort").Any() && arguments.Child("filter").Children("properties")
            .FirstOrDefault(tests => tests.Child("distance_sphere").Value("center") is not null) is { } found
            ? (found.Text("name")!, found.Child("distance_sphere")!)
            : null;

    // To the nearest vertex, which is exact for points.
    private static double? Kilometers(TableRecord record, string property, GeoPoint point) =>
        record.ValueOf(property) is JsonElement geometry
            ? GeoShape.Read(geometry)?.Vertices.Min(SphereVector.At(point.Longitude, point.Latitude).AngleTo)
                * EarthRadiusInKilometers
            : null;
}
