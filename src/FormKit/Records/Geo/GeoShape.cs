using System.Text.Json;

namespace FormKit.Records;

/// <summary>A geometry as paths on the sphere. A point is a path of one vertex.</summary>
internal sealed class GeoShape
{
    private const int Line = 0;
    private const int Outline = 1;
    private const int Hole = -1;
    private const int MinRingLength = 4;

    private readonly List<(int Role, SphereVector[] Vertices)> _paths = [];

    public IEnumerable<SphereVector> Vertices => _paths.SelectMany(path => path.Vertices);

    /// <summary>Null if the value is not a GeoJSON geometry.</summary>
    public static GeoShape? Read(JsonElement geometry)
    {
        var shape = new GeoShape();
        return shape.AddGeometry(geometry) ? shape : null;
    }

    /// <summary>Writes the form that <see cref="Storage.SphereCap"/> describes.</summary>
    public void WriteTo(Utf8JsonWriter writer)
    {
        writer.WriteStartArray();
        foreach ((int role, SphereVector[] vertices) in _paths)
        {
            writer.WriteStartArray();
            writer.WriteNumberValue(role);
            foreach (SphereVector vertex in vertices)
            {
                writer.WriteNumberValue(vertex.X);
                writer.WriteNumberValue(vertex.Y);
                writer.WriteNumberValue(vertex.Z);
            }

            writer.WriteEndArray();
        }

        writer.WriteEndArray();
    }

    private static bool Each(JsonElement array, Func<JsonElement, bool> add) =>
        array.ValueKind == JsonValueKind.Array && array.GetArrayLength() > 0 && array.EnumerateArray().All(add);

    private static bool AddPosition(JsonElement position, List<SphereVector> vertices)
    {
        if (!Each(position, number => number.ValueKind == JsonValueKind.Number)
            || position.GetArrayLength() < 2
            || !GeoPoint.IsValid(position[0].GetDouble(), position[1].GetDouble()))
        {
            return false;
        }

        vertices.Add(SphereVector.At(position[0].GetDouble(), position[1].GetDouble()));
        return true;
    }

    private bool AddGeometry(JsonElement geometry)
    {
        if (geometry.ValueKind != JsonValueKind.Object
            || !geometry.TryGetProperty("type", out JsonElement type)
            || type.ValueKind != JsonValueKind.String)
        {
            return false;
        }

        geometry.TryGetProperty("coordinates", out JsonElement coordinates);
        return type.GetString() switch
        {
            "Point" => AddPoint(coordinates),
            "MultiPoint" => Each(coordinates, AddPoint),
            "LineString" => AddPath(coordinates, Line),
            "MultiLineString" => Each(coordinates, line => AddPath(line, Line)),
            "Polygon" => AddPolygon(coordinates),
            "MultiPolygon" => Each(coordinates, AddPolygon),
            "GeometryCollection" =>
                geometry.TryGetProperty("geometries", out JsonElement parts) && Each(parts, AddGeometry),
            _ => false,
        };
    }

    private bool AddPoint(JsonElement position)
    {
        List<SphereVector> vertices = [];
        bool valid = AddPosition(position, vertices);
        _paths.Add((Line, [.. vertices]));
        return valid;
    }

    private bool AddPolygon(JsonElement rings)
    {
        int first = _paths.Count;
        return Each(rings, ring => AddPath(ring, _paths.Count == first ? Outline : Hole));
    }

    private bool AddPath(JsonElement positions, int role)
    {
        List<SphereVector> vertices = [];
        bool valid = Each(positions, position => AddPosition(position, vertices));
        _paths.Add((role, [.. vertices]));
        return valid
            && (role == Line ? vertices.Count > 1 : vertices.Count >= MinRingLength && vertices[0] == vertices[^1]);
    }
}
