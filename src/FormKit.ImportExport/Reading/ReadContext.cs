using FormKit.Flows;

namespace FormKit.ImportExport;

/// <summary>What the readers of one import share.</summary>
internal sealed record ReadContext(
    TableCatalog Tables,
    ImportOptions Options,
    TableDefinition? Table,
    FlowRevision? Flow,
    Action<string> Note,
    CancellationToken CancellationToken)
{
    /// <summary>The size limit of one row or JSON item.</summary>
    public const int MaxRowBytes = 16 * 1024 * 1024;

    public TimeZoneInfo TimeZone => Options.TimeZone ?? Flow?.Flow.TimeZone ?? TimeZoneInfo.Utc;

    /// <summary>
    /// The table that was asked for, or that a file is named after. In an archive the name comes first.
    /// </summary>
    public TableDefinition? TableFor(string? stem, bool inArchive) =>
        inArchive ? FindTable(stem ?? "") ?? Table : Table ?? FindTable(stem ?? "");

    /// <summary>Finds a table as people and platformOS name it.</summary>
    public TableDefinition? FindTable(string name) => Tables.Find(name)
        ?? (Tables.Public.Where(table => HeaderMatch.Fold(table.Name) == HeaderMatch.Fold(name)).ToArray() is [var only]
            ? only
            : null)
        ?? (HeaderMatch.Fold(name) == "USERS" ? Tables.Get(TableDefinition.Users) : null);
}
