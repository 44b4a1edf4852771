using FormKit.Records;

namespace FormKit.AspNetCore.Uploads;

/// <summary>Looks up the records of uploads.</summary>
internal sealed class UploadLedger(RecordDatabase database)
{
    public async Task<Upload?> FindAsync(string? id, CancellationToken cancellationToken) =>
        Upload.IsId(id) && await database.FindAsync(Upload.Table, id, cancellationToken) is { } stored
            ? Upload.Read(stored)
            : null;

    public ValueTask<List<Upload>> OfSubmissionAsync(string submissionId, CancellationToken cancellationToken) =>
        database.From(Upload.Table)
            .Where(Field.Of("submission").Is(submissionId))
            .StreamAsync(cancellationToken)
            .Select(record => Upload.Read(record.Stored))
            .ToListAsync(cancellationToken);
}
