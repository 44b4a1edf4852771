using System.Runtime.CompilerServices;
using FormKit.Flows;
using FormKit.Submissions;
using Microsoft.Extensions.Logging;

namespace FormKit.ImportExport;

/// <summary>
/// Streams records and submissions out, in bounded memory. It holds no lock, so what changes meanwhile may be in the
/// file or not. Thread-safe.
/// </summary>
public sealed partial class Exporter
{
    private readonly RecordDatabase _database;
    private readonly SubmissionArchive _archive;
    private readonly FlowCatalog _flows;
    private readonly ILogger _logger;
    private readonly RecordFiles? _files;
    private readonly Func<TenantExport> _tenant;

    internal Exporter(
        RecordDatabase database,
        SubmissionArchive archive,
        FlowCatalog flows,
        ILogger logger,
        RecordFiles? files,
        Func<TenantExport> tenant)
    {
        (_database, _archive, _flows, _logger, _files, _tenant) = (database, archive, flows, logger, files, tenant);
    }

    /// <inheritdoc cref="ExportRecordsAsync(Stream, ExportFormat, IEnumerable{string}, ExportOptions, CancellationToken)"/>
    public Task<long> ExportRecordsAsync(
        Stream output,
        ExportFormat format,
        IEnumerable<string> tables,
        CancellationToken cancellationToken = default) =>
        ExportRecordsAsync(output, format, tables, null, cancellationToken);

    /// <summary>Writes the records that are not deleted. JSON and ZIP also hold the users that own them.</summary>
    /// <param name="output">Where to write. It is left open, and need not seek.</param>
    /// <param name="format">The format.</param>
    /// <param name="tables">One table for CSV and xlsx; any number for JSON and ZIP, where none means all.</param>
    /// <param name="options">The time zone of a sheet.</param>
    /// <param name="cancellationToken">Stops the export.</param>
    /// <returns>How many records and users were written.</returns>
    /// <exception cref="ArgumentException">
    /// A table does not exist, or the format cannot hold that many, or an option does not apply.
    /// </exception>
    /// <exception cref="NotSupportedException">A sheet cannot hold so many rows or columns.</exception>
    [OverloadResolutionPriority(1)] // Otherwise "new() { … }" is taken for the other overload's token.
    public Task<long> ExportRecordsAsync(
        Stream output,
        ExportFormat format,
        IEnumerable<string> tables,
        ExportOptions? options,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(tables);
        if (options is { Labels: true } or { Split: true })
        {
            throw new ArgumentException("Labels and split columns are for a flow's submissions. A table has neither.");
        }

        if (options?.TimeZone is not null && format is ExportFormat.Json or ExportFormat.Zip)
        {
            throw new ArgumentException(
                "Records in JSON and ZIP are always in UTC. Export CSV or xlsx for a time zone.");
        }

        TableDefinition[] named = [.. tables.Distinct().Select(_database.Tables.Get)];
        var export = new RecordExport(
            _database, named.Length == 0 ? _database.Tables.Public : named, _files, cancellationToken);
        return (format, named) switch
        {
            (ExportFormat.Json, _) => export.WriteJsonAsync(output),
            (ExportFormat.Zip, _) => export.WriteZipAsync(output),
            (_, [var table]) => WriteTableAsync(table),
            _ => throw new ArgumentException("CSV and xlsx hold one table. Name one, or export JSON or ZIP."),
        };

        async Task<long> WriteTableAsync(TableDefinition table)
        {
            long rows = format == ExportFormat.Xlsx
                ? await _database.From(table).CountAsync(cancellationToken).ConfigureAwait(false)
                : 0;
            OutgoingSheet sheet = export.SheetOf(table, options?.TimeZone) with { ExpectedRows = rows };
            return await WriteSheetAsync(output, format, sheet, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <inheritdoc cref="ExportSubmissionsAsync(Stream, ExportFormat, SubmissionQuery, ExportOptions, CancellationToken)"/>
    public Task<long> ExportSubmissionsAsync(
        Stream output,
        ExportFormat format,
        SubmissionQuery query,
        CancellationToken cancellationToken = default) =>
        ExportSubmissionsAsync(output, format, query, null, cancellationToken);

    /// <summary>Writes submissions, oldest first, without their answers to password questions.</summary>
    /// <param name="output">Where to write. It is left open, and need not seek.</param>
    /// <param name="format">The format.</param>
    /// <param name="query">Which submissions.</param>
    /// <param name="options">How a sheet is laid out.</param>
    /// <param name="cancellationToken">Stops the export.</param>
    /// <returns>How many were written.</returns>
    /// <exception cref="NotSupportedException">A sheet cannot hold so many rows or columns.</exception>
    /// <exception cref="ArgumentException">An option is set for JSON.</exception>
    [OverloadResolutionPriority(1)] // Otherwise "new() { … }" is taken for the other overload's token.
    public async Task<long> ExportSubmissionsAsync(
        Stream output,
        ExportFormat format,
        SubmissionQuery query,
        ExportOptions? options,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(query);
        options ??= new ExportOptions();
        if (format == ExportFormat.Json && options != new ExportOptions())
        {
            throw new ArgumentException(
                "JSON holds the answers as they are stored. "
                + "Export CSV, xlsx or ZIP for labels, split columns or a time zone.");
        }

        var export = new SubmissionExport(_archive, _flows, query, options, _files, cancellationToken);
        return await (
            format switch
            {
                ExportFormat.Json => export.WriteJsonAsync(output),
                ExportFormat.Zip => export.WriteZipAsync(output),
                _ => WriteSheetAsync(
                    output, format, await export.SheetAsync().ConfigureAwait(false), cancellationToken),
            }).ConfigureAwait(false);
    }

    /// <summary>
    /// Writes all that the current tenant has as one ZIP archive: its flows with their history, validators, submissions,
    /// records, uploads, endpoints without their secrets, and variables.
    /// </summary>
    /// <param name="output">Where to write. It is left open, and need not seek.</param>
    /// <param name="cancellationToken">Stops the export.</param>
    /// <returns>How many items and files were written.</returns>
    public Task<long> ExportTenantAsync(Stream output, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(output);
        return _tenant().WriteAsync(output, cancellationToken);
    }

    [LoggerMessage(
        LogLevel.Warning,
        "Texts longer than the 32,767 characters of a cell were cut and marked: {Count} in all. "
        + "CSV, JSON and ZIP keep them whole.")]
    private static partial void LogCut(ILogger logger, long count);

    private async Task<long> WriteSheetAsync(
        Stream output,
        ExportFormat format,
        OutgoingSheet sheet,
        CancellationToken cancellationToken)
    {
        long count = await SheetWriter.WriteAsync(output, format, sheet, cancellationToken).ConfigureAwait(false);
        if (sheet.CutCells > 0)
        {
            LogCut(_logger, sheet.CutCells);
        }

        return count;
    }
}
