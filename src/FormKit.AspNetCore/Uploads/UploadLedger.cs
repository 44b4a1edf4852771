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
        ListAsync(Field.Of("submission").Is(submissionId), cancellationToken);

    /// <summary>Those that came with a submission's steps, and that no submission has taken.</summary>
    public async Task<IEnumerable<Upload>> LeftByAsync(string submissionId, CancellationToken cancellationToken) =>
        (await ListAsync(Field.Of("sentFor").Is(submissionId), cancellationToken))
            .Where(upload => upload.Submission is null);

    private ValueTask<List<Upload>> ListAsync(RecordFilter filter, CancellationToken cancellationToken) =>
        database.From(Upload.Table)
            .Where(filter)
            .StreamAsync(cancellationToken)
            .Select(record => Upload.Read(record.Stored))
            .ToListAsync(cancellationToken);
}
