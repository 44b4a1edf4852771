using FormKit.Records.Storage;

namespace FormKit.Records;

/// <summary>
/// Files each shape under one integer, so that an ordinary index narrows a search by distance. Cells have about equal
/// areas; a shape goes in the finest grid whose cells are as large as it is. Stored data depends on this numbering.
/// </summary>
internal static class GeoGrid
{
    private const long Everywhere = -1;
    private const long CellsPerBand = 10_000;
    private const long CellsPerGrid = CellsPerBand * CellsPerBand;

    /// <summary>A search wider than this covers so much of the Earth that an index would not help.</summary>
    private const int MaxCells = 20_000;

    private const double Margin = 1e-6;

    /// <summary>Each grid's cell size and the radius of the largest shape in it, in degrees.</summary>
    private static readonly (double Size, double Reach)[] Grids = [(0.25, 0.05), (4, 4)];

    public static StoredField CellField(string property) => new(property + "#cell", StoredKind.Number);

    public static long CellOf(GeoShape shape)
    {
        SphereVector centre = shape.Vertices.First();
        double radius = double.RadiansToDegrees(shape.Vertices.Max(centre.AngleTo));
        int grid = Array.FindIndex(Grids, one => radius <= one.Reach);
        if (grid < 0)
        {
            return Everywhere;
        }

        long band = Band(grid, centre.Latitude);
        return Cell(grid, band, Column(grid, band, centre.Longitude));
    }

    /// <summary>Every cell that may hold a shape within the angle, or null if they are too many to list.</summary>
    public static List<object>? CellsNear(GeoPoint centre, double angle)
    {
        List<object> cells = [Everywhere];
        for (int grid = 0; grid < Grids.Length; grid++)
        {
            double reach = double.RadiansToDegrees(angle) + Grids[grid].Reach + Margin;
            double halfWidth = Math.Abs(centre.Latitude) + reach >= 90
                ? 180
                : double.AsinPi(double.SinPi(reach / 180) / double.CosPi(centre.Latitude / 180)) * 180;
            for (long band = Band(grid, centre.Latitude - reach); band <= Band(grid, centre.Latitude + reach); band++)
            {
                long west = Column(grid, band, centre.Longitude - halfWidth);
                long east = Math.Min(Column(grid, band, centre.Longitude + halfWidth), west + Columns(grid, band) - 1);
                for (long column = west; column <= east; column++)
                {
                    cells.Add(Cell(grid, band, column));
                }

                if (cells.Count > MaxCells)
                {
                    return null;
                }
            }
        }

        return cells;
    }

    private static long Band(int grid, double latitude) =>
        (long)Math.Clamp((latitude + 90) / Grids[grid].Size, 0, (180 / Grids[grid].Size) - 1);

    // A parabola stands in for the cosine: plain arithmetic gives the same count on every machine.
    private static long Columns(int grid, long band)
    {
        long bands = (long)(180 / Grids[grid].Size);
        return 1 + (8 * band * (bands - 1 - band) / bands);
    }

    private static long Column(int grid, long band, double longitude) =>
        (long)Math.Floor((longitude + 180) / 360 * Columns(grid, band));

    private static long Cell(int grid, long band, long column)
    {
        long columns = Columns(grid, band);
        return (grid * CellsPerGrid) + (band * CellsPerBand) + (((column % columns) + columns) % columns);
    }
}
