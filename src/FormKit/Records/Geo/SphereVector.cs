namespace FormKit.Records;

/// <summary>A direction from the Earth's centre. Unlike degrees, it has no seam at the antimeridian or poles.</summary>
internal readonly record struct SphereVector(double X, double Y, double Z)
{
    public double Length => Math.Sqrt(Dot(this));

    public double Longitude => double.RadiansToDegrees(Math.Atan2(Y, X));

    public double Latitude => double.RadiansToDegrees(Math.Atan2(Z, double.Hypot(X, Y)));

    public static SphereVector operator +(SphereVector a, SphereVector b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static SphereVector At(double longitude, double latitude)
    {
        (double sinLongitude, double cosLongitude) = double.SinCosPi(longitude / 180);
        (double sinLatitude, double cosLatitude) = double.SinCosPi(latitude / 180);
        return new SphereVector(cosLatitude * cosLongitude, cosLatitude * sinLongitude, sinLatitude);
    }

    public double Dot(SphereVector other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    public SphereVector Cross(SphereVector other) =>
        new((Y * other.Z) - (Z * other.Y), (Z * other.X) - (X * other.Z), (X * other.Y) - (Y * other.X));

    public double AngleTo(SphereVector other) => Math.Atan2(Cross(other).Length, Dot(other));
}
