namespace FormKit.ImportExport;

/// <summary>How far an import has come.</summary>
public readonly record struct ImportProgress
{
    /// <summary>The rows that have been dealt with.</summary>
    public long Rows { get; init; }

    /// <summary>The part of the file that has been read, from 0 to 1.</summary>
    public double Fraction { get; init; }
}
