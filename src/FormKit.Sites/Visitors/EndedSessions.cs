using FormKit.Records;

namespace FormKit.Sites;

/// <summary>Notes each session that was signed out of, for as long as a copy of its cookie could be valid.</summary>
internal sealed class EndedSessions(RecordDatabase database, TimeProvider time)
{
    public static readonly TableDefinition Table = TableDefinition.Reserved("site_ended_sessions");

    private const int PurgedAtOnce = 20;

    public async Task<bool> ContainsAsync(string id, CancellationToken cancellationToken) =>
        await database.FindAsync(Table, id, cancellationToken).ConfigureAwait(false) is not null;

    /// <summary>
    /// Also removes a few notes that have outlived their cookies. A visitor who leaves cannot cancel it.
    /// </summary>
    public async Task AddAsync(string id, TimeSpan cookieLifetime)
    {
        // A request that was under way at the time may have renewed the cookie a little later.
        DateTimeOffset outlived = time.GetUtcNow() - cookieLifetime - TimeSpan.FromDays(1);
        ChangeSet changes = new ChangeSet().Put(Table, id, "{}"u8.ToArray());
        foreach (TableRecord old in await database.From(Table).Where(Field.CreatedAt.LessThan(outlived))
            .ToListAsync(PurgedAtOnce, cancellationToken: CancellationToken.None).ConfigureAwait(false))
        {
            changes.Purge(Table, old.Stored.Key!);
        }

        await database.CommitAsync(changes, CancellationToken.None).ConfigureAwait(false);
    }
}
