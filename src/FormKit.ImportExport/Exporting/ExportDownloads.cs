using FormKit.Submissions;

namespace FormKit.ImportExport;

/// <summary>Gives the dashboard its exports, without its package knowing this one.</summary>
internal sealed class ExportDownloads(Exporter exporter) : Downloads
{
    public override Task WriteAsync(Stream output, string format, string table, CancellationToken cancellationToken) =>
        exporter.ExportRecordsAsync(output, Parse(format), [table], cancellationToken);

    public override Task WriteAsync(
        Stream output,
        string format,
        SubmissionQuery query,
        CancellationToken cancellationToken
    ) => exporter.ExportSubmissionsAsync(output, Parse(format), query, cancellationToken);

    private static ExportFormat Parse(string format) => Enum.Parse<ExportFormat>(format, ignoreCase: true);
}
