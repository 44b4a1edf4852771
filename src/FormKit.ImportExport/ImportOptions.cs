using System.Text;

namespace FormKit.ImportExport;

/// <summary>Where a file goes, and how to read what it leaves open.</summary>
public sealed record ImportOptions
{
    /// <summary>The table for rows that name none. By default, the one that the file is named after.</summary>
    public string? Table { get; init; }

    /// <summary>The flow that checks each row, which then becomes a submission. Not with <see cref="Table"/>.</summary>
    public string? Flow { get; init; }

    /// <summary>The flow's variant. The default is its main one.</summary>
    public string? Variant { get; init; }

    /// <summary>Whether to try everything and keep nothing.</summary>
    public bool DryRun { get; init; }

    /// <summary>
    /// Checks the whole file, and then commits at most this many rows at a time, so that other writers go on. If it
    /// breaks off, importing the same file again finishes it. The default, null, is one transaction.
    /// </summary>
    public int? BatchRows { get; init; }

    /// <summary>
    /// Where to write the bad rows, each with its problem. With this the good rows are kept; without it, which is the
    /// default, one bad row means that nothing is. A spreadsheet's rows are written as CSV, and others as JSON.
    /// </summary>
    public Stream? Rejects { get; init; }

    /// <summary>
    /// Whether to leave out columns and properties that the target lacks. By default they are errors.
    /// </summary>
    public bool IgnoreUnknownColumns { get; init; }

    /// <summary>
    /// Whether records get the ids that they have in the file, so that undeclared references to them still hold. A row
    /// whose id is taken is bad, but a user or profile gets a new one. Only for the default tenant. The default is false.
    /// </summary>
    public bool KeepIds { get; init; }

    /// <summary>Whether imported data sends events, webhooks and notifications. The default is false.</summary>
    public bool Notify { get; init; }

    /// <summary>How to read <c>03/04/2024</c>, where no other date in the file shows it.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>The latest year that two digits can mean, such as 2049. Without it, they are an error.</summary>
    public int? LatestYear { get; init; }

    /// <summary>The decimal mark, a point or a comma, where no other number in the file shows it.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>The zone of times that name none. The default is UTC for a table, and a flow's own zone.</summary>
    public TimeZoneInfo? TimeZone { get; init; }

    /// <summary>The encoding of text with no byte-order mark. The default is UTF-8, or else Windows-1252.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>What parts a CSV file's cells. By default, whichever makes the header match.</summary>
    public char? Delimiter { get; init; }

    /// <summary>The name of a workbook's sheet. By default, the one whose header matches.</summary>
    public string? Sheet { get; init; }

    /// <summary>The number of the header's row, from 1. By default, the row near the top that names most.</summary>
    public int? HeaderRow { get; init; }

    /// <summary>Whose ids <c>user_id</c> and <c>belongs_to</c> values are, where the file does not show it.</summary>
    public ReferenceIds? References { get; init; }

    /// <summary>What becomes of a reference that finds no record. By default it is an error.</summary>
    public UnknownReferences UnknownReferences { get; init; }

    /// <summary>The most that an archive or a workbook may unpack to. The default is 2 GB.</summary>
    public long MaxUnpackedBytes { get; init; } = 2L * 1024 * 1024 * 1024;

    /// <summary>Hears how far the import has come, every few hundred rows.</summary>
    public IProgress<ImportProgress>? Progress { get; init; }

    /// <summary>Whether an attachment's address is always kept as it is, since no folder comes with the data.</summary>
    internal bool KeepsFileAddresses { get; init; }

    /// <summary>Hears of each row but a profile, by its number, as it is written. A row may be written again.</summary>
    internal Action<long, StoredRecord>? Written { get; init; }

    internal string? FindProblem() => this switch
    {
        { Table: not null, Flow: not null } => "Give a table or a flow, not both.",
        { KeepIds: true, Flow: not null } => "Only records can keep their ids. Leave out the flow.",
        { Variant: not null, Flow: null } => "A variant needs its flow.",
        { DecimalMark: not (null or '.' or ',') } => "The decimal mark is a point or a comma.",
        { Delimiter: '"' or '\r' or '\n' or > '~' } => "The delimiter is one ASCII character, and not a quote.",
        { LatestYear: < 100 or > 9999 } => "The latest year is a whole year, such as 2049.",
        { BatchRows: < 1 } => "A batch holds at least one row. Try 1000.",
        { MaxUnpackedBytes: < 1 } => "The limit on unpacking must be positive.",
        _ => null,
    };
}
