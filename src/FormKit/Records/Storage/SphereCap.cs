using System.Text.Json;

namespace FormKit.Records.Storage;

/// <summary>The part of the unit sphere within an angle of a centre.</summary>
/// <remarks>
/// A search document holds a shape as an array of paths, each <c>[role, x, y, z, x, y, z, …]</c>, with great-circle
/// arcs between the vertices. The role is 0 for a point or line, 1 for a polygon's outline and -1 for a hole.
/// </remarks>
public sealed class SphereCap
{
    /// <summary>The centre's component toward longitude 0 on the equator.</summary>
    public required double X { get; init; }

    /// <summary>The centre's component toward longitude 90 on the equator.</summary>
    public required double Y { get; init; }

    /// <summary>The centre's component toward the north pole.</summary>
    public required double Z { get; init; }

    /// <summary>The radius, in radians.</summary>
    public required double Angle { get; init; }

    /// <summary>Whether any part of a shape from a search document lies in the cap.</summary>
    public bool Touches(JsonElement shape)
    {
        var centre = new SphereVector(X, Y, Z);
        int depth = 0;
        foreach (JsonElement path in shape.EnumerateArray())
        {
            double winding = 0;
            SphereVector sum = default;
            SphereVector previous = default;
            for (int i = 1; i < path.GetArrayLength(); i += 3)
            {
                var vertex = new SphereVector(path[i].GetDouble(), path[i + 1].GetDouble(), path[i + 2].GetDouble());
                if (centre.AngleTo(vertex) <= Angle || (i > 1 && PassesWithin(centre, previous, vertex)))
                {
                    return true;
                }

                if (i > 1)
                {
                    winding += Math.Atan2(
                        centre.Dot(previous.Cross(vertex)),
                        previous.Dot(vertex) - (centre.Dot(previous) * centre.Dot(vertex)));
                    sum += vertex;
                }

                previous = vertex;
            }

            // A ring winds around both the places inside it and their antipodes.
            if (Math.Abs(winding) > Math.PI && centre.Dot(sum) > 0)
            {
                depth += path[0].GetInt32();
            }
        }

        return depth > 0;
    }

    private bool PassesWithin(SphereVector centre, SphereVector from, SphereVector to)
    {
        SphereVector normal = from.Cross(to);
        double along = from.Dot(to);
        bool abreast = centre.Dot(to) > along * centre.Dot(from) && centre.Dot(from) > along * centre.Dot(to);
        return abreast
            && normal.Length > 0
            && Math.Abs(centre.Dot(normal)) <= Math.Sin(Math.Min(Angle, Math.PI / 2)) * normal.Length;
    }
}
