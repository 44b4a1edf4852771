using FormKit.Records;

namespace FormKit.Testing.Conformance;

internal static class GeoChecks
{
    private static readonly TableDefinition Places = new("place", new PropertyDefinition("at", PropertyType.GeoJson));

    // A degree of a great circle is 111.2 km.
    public static async Task Distances_hold_across_the_antimeridian_and_at_the_poles(Trial trial)
    {
        TrialHost host = trial.Start(Places);
        await host.SeedAsync(
            "place",
            Shape("Point", "[179.9,0]"),
            Shape("Point", "[-179.9,0]"),
            Shape("Point", "[0,89.9]"),
            Shape("Point", "[180,89.9]"),
            Shape("Point", "[45,-90]"),
            "{}");
        RecordQuery places = host.Records.From("place");

        await Expect.FindsAsync("a", places, Within(0, 179.9, 0));
        await Expect.FindsAsync("a", places, Within(22.2, 179.9, 0));
        await Expect.FindsAsync("ab", places, Within(22.3, 179.9, 0));
        await Expect.FindsAsync("ab", places, Within(12, -180, 0));
        await Expect.FindsAsync("c", places, Within(22.2, 0, 89.9));
        await Expect.FindsAsync("cd", places, Within(22.3, 0, 89.9));
        await Expect.FindsAsync("e", places, Within(1, -120, -90));
        await Expect.FindsAsync("abcde", places, Within(30_000, 0, 0));
    }

    public static async Task A_shape_is_as_near_as_its_nearest_part(Trial trial)
    {
        TrialHost host = trial.Start(Places);
        await host.SeedAsync(
            "place",
            Shape("LineString", "[[-10,0],[10,0]]"),
            Shape("Polygon", "[[[20,20],[30,20],[30,30],[20,30],[20,20]],[[24,24],[26,24],[26,26],[24,26],[24,24]]]"),
            Shape("MultiPoint", "[[100,0],[102,0]]"));
        RecordQuery places = host.Records.From("place");

        await Expect.FindsAsync("a", places, Within(112, 0, 1));
        await Expect.FindsAsync("", places, Within(111, 0, 1) | Within(111, 11, 0));
        await Expect.FindsAsync("b", places, Within(1, 22, 22));
        await Expect.FindsAsync("", places, Within(1, 25, 25) | Within(1, -158, -22));
        await Expect.FindsAsync("c", places, Within(1, 102, 0));
        await Expect.FindsAsync("", places, Within(100, 101, 0));
    }

    private static string Shape(string type, string coordinates) =>
        $"{{'at':{{'type':'{type}','coordinates':{coordinates}}}}}";

    private static RecordFilter Within(double kilometers, double longitude, double latitude) =>
        Field.Of("at").WithinKilometers(kilometers, new GeoPoint(longitude, latitude));
}
