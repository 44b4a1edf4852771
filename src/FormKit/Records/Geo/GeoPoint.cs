using System.Text.Json;

namespace FormKit.Records;

/// <summary>A place on Earth, in degrees. As a property's value it is a GeoJSON point.</summary>
public readonly record struct GeoPoint
{
    /// <summary>Names a place, in GeoJSON's order.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The longitude is past ±180, or the latitude past ±90.</exception>
    public GeoPoint(double longitude, double latitude)
    {
        if (!IsValid(longitude, latitude))
        {
            throw new ArgumentOutOfRangeException(
                nameof(latitude), "Give the longitude first, within ±180, and then the latitude, within ±90.");
        }

        Longitude = longitude;
        Latitude = latitude;
    }

    /// <summary>Degrees east.</summary>
    public double Longitude { get; }

    /// <summary>Degrees north.</summary>
    public double Latitude { get; }

    internal static bool IsValid(double longitude, double latitude) =>
        Math.Abs(longitude) <= 180 && Math.Abs(latitude) <= 90;

    internal JsonElement ToGeoJson() => JsonElement.Parse(
        FormattableString.Invariant($$"""{"type":"Point","coordinates":[{{Longitude}},{{Latitude}}]}"""));
}
