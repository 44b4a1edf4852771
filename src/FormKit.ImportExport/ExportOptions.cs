namespace FormKit.ImportExport;

/// <summary>How a sheet is laid out for people. JSON, and an archive of records, take none of these.</summary>
public sealed record ExportOptions
{
    /// <summary>
    /// Whether headers and choices are written as people see them, rather than as keys and values. It is for
    /// submissions. The default is false.
    /// </summary>
    public bool Labels { get; init; }

    /// <summary>
    /// Whether each choice of a multiple selection, each part of an address and each answer of a repeated item has a
    /// column of its own. It is for submissions. The default is false.
    /// </summary>
    public bool Split { get; init; }

    /// <summary>
    /// The zone in which all times are written. By default an answer is in its flow's, and the rest in UTC.
    /// </summary>
    public TimeZoneInfo? TimeZone { get; init; }

    /// <summary>
    /// The top-level keys to write, with only the id and the time begun beside them; null for everything.
    /// </summary>
    internal IReadOnlyList<string>? Columns { get; init; }
}
