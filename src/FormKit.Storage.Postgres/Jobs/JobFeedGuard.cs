namespace FormKit.Storage.Postgres;

/// <summary>
/// Finds the id up to which every job is either visible or gone for good, though commits come out of order.
/// </summary>
/// <remarks>
/// Before a transaction takes job ids, it takes a shared advisory lock named after the sequence's last value, which is
/// below all of them. The lock ends with the transaction. So a reader that looks at the sequence and then at the locks
/// knows the lowest id that may yet appear. Unlike transaction ids, this survives a dump and restore, and is not held
/// back by the database's other users.
/// </remarks>
internal static class JobFeedGuard
{
    public static string Lock(PostgresDatabase database) =>
        $"pg_advisory_xact_lock_shared({Sequence(database)}::oid::int4, {LastId(database)}::bit(32)::int4)";

    public static async Task<long> SettledIdAsync(PostgresDatabase database, CancellationToken cancellationToken)
    {
        List<long> last =
            await database.QueryAsync(_ => $"SELECT {LastId(database)}", PostgresRows.Number, cancellationToken)
            .ConfigureAwait(false);

        // A lock holds the low 32 bits of its value, which are enough to tell its distance from the last one.
        List<long> distances = await database.QueryAsync(
            dialect => $"SELECT (objid::bigint - {dialect.Parameter(last[0])})::bit(32)::int4::bigint FROM pg_locks "
                + $"WHERE locktype = 'advisory' AND objsubid = 2 AND classid = {Sequence(database)}::oid "
                + "AND database = (SELECT oid FROM pg_database WHERE datname = current_database())",
            PostgresRows.Number,
            cancellationToken).ConfigureAwait(false);
        return last[0] + distances.Append(0).Min();
    }

    private static string Sequence(PostgresDatabase database) => $"'{database.Schema}.job_ids'::regclass";

    private static string LastId(PostgresDatabase database) =>
        $"coalesce(pg_sequence_last_value({Sequence(database)}), 0)";
}
