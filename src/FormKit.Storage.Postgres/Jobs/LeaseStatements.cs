using FormKit.Jobs;
using FormKit.Jobs.Storage;
using FormKit.Records;
using FormKit.Records.Storage;
using FormKit.Storage.Sql;
using Npgsql;

namespace FormKit.Storage.Postgres;

/// <summary>The worker's statements, collected for one round trip.</summary>
internal sealed class LeaseStatements
{
    private const int WasDueColumn = 17;
    private const string First = "ORDER BY tenant_id, kind, lane, due_at LIMIT 1";

    private readonly PostgresDatabase _database;

    public LeaseStatements(PostgresDatabase database)
    {
        _database = database;
        Batch = new PostgresBatch(database);

        // A queue grows faster than its statistics. Misled by them, the planner would read a whole lane to sort it.
        Batch.Call("set_config('enable_seqscan', 'off', true), set_config('enable_bitmapscan', 'off', true), "
            + "set_config('enable_sort', 'off', true)");
    }

    public PostgresBatch Batch { get; }

    private string Jobs => _database.Jobs;

    private string Ready => $"SELECT tenant_id, kind, lane, due_at FROM {Jobs} WHERE due_at IS NOT NULL AND NOT held";

    /// <summary>Hops from each lane's first entry in the index to the next lane's.</summary>
    public List<JobLane> Lanes() => Batch.Query(
        $"""
        WITH RECURSIVE lanes AS (
          ({Ready} {First})
          UNION ALL
          SELECT n.* FROM lanes l,
            LATERAL ({Ready} AND (tenant_id, kind, lane) > (l.tenant_id, l.kind, l.lane) {First}) n)
        SELECT * FROM lanes
        """,
        [],
        ReadLane);

    public List<JobLane> Lanes(IReadOnlyList<LaneKey> lanes) => Batch.Query(
        $"""
        SELECT n.* FROM unnest($1, $2, $3) l(tenant_id, kind, lane),
          LATERAL ({Ready} AND (tenant_id, kind, lane) = (l.tenant_id, l.kind, l.lane) {First}) n
        """,
        [lanes.Column(one => one.TenantId), lanes.Column(one => one.Kind), lanes.Column(one => one.Name)],
        ReadLane);

    /// <remarks>
    /// A job is held only under a lock on one that it waits for. Whoever finishes that one must then commit later, and
    /// so sees the hold and releases it. If no such lock can be had, the job is left for the next claim.
    /// </remarks>
    public List<(Job Job, DateTimeOffset WasDue)> Claim(JobClaim claim, DateTimeOffset now)
    {
        string earlier = $"SELECT FROM {Jobs} e WHERE e.subject = d.subject AND e.finished_at IS NULL "
            + "AND e.tenant_id = $6 AND e.kind = $1 AND e.lane = $2 AND e.id < d.id";
        return Batch.Query(
            $"""
            WITH locked AS MATERIALIZED (
              SELECT id, due_at, subject, in_order, {JobSql.Size(Jobs)} AS size FROM {Jobs}
              WHERE tenant_id = $6 AND kind = $1 AND lane = $2 AND due_at <= $3 AND NOT held
              ORDER BY due_at, id LIMIT $4 FOR NO KEY UPDATE SKIP LOCKED),
            due AS (
              SELECT * FROM (SELECT *, sum(size) OVER (ROWS UNBOUNDED PRECEDING) - size AS before FROM locked) l
              WHERE before < {BatchBytes.Max}),
            judged AS MATERIALIZED (
              SELECT id AS job_id, due_at AS was_due, CASE
                WHEN NOT in_order OR NOT EXISTS ({earlier} OFFSET 0) THEN 'take'
                WHEN EXISTS ({earlier} FOR SHARE SKIP LOCKED) THEN 'hold' END AS verdict
              FROM due d),
            holding AS (
              UPDATE {Jobs} SET held = true WHERE id = ANY(ARRAY(SELECT job_id FROM judged WHERE verdict = 'hold')))
            UPDATE {Jobs} SET lost_leases = lost_leases + (state = 1)::int, state = 1, due_at = $5, token = token + 1
            FROM judged WHERE id = job_id AND id = ANY(ARRAY(SELECT job_id FROM judged WHERE verdict = 'take'))
            RETURNING {JobSql.Columns(Jobs)}, was_due
            """,
            [claim.Kind, claim.Lane, now, Math.Max(claim.Limit, 0), StoredTime.After(now, claim.Lease), claim.TenantId],
            row => (PostgresRows.Job(row), row.Time(WasDueColumn)));
    }

    /// <summary>Applies reports on distinct jobs, and gives the ids of those that changed.</summary>
    public List<long> Settle(IReadOnlyList<JobReport> reports, DateTimeOffset now) => Batch.Query(
        $"""
        UPDATE {Jobs} j SET state = n.state, due_at = n.due_at, failures = failures + n.failed::int, held = false,
          finished_at = CASE WHEN n.due_at IS NULL THEN $6 END
        FROM unnest($1, $2, $3, $4, $5) n(id, token, state, due_at, failed)
        WHERE j.id = ANY($1) AND j.id = n.id AND j.token = n.token AND j.state = 1 RETURNING j.id
        """,
        [
            reports.Column(report => report.Job.Id),
            reports.Column(report => report.Job.Token),
            reports.Column(report => (int)report.State),
            reports.Column(report =>
                JobSql.IsFinished(report.State) ? (DateTimeOffset?)null : TimeText.ToMicroseconds(report.DueAt)),
            reports.Column(report => report.Failed),
            now,
        ],
        PostgresRows.Number);

    public void Log(IReadOnlyList<(Job Job, JobAttempt Attempt)> lines) => Batch.Execute(
        $"""
        INSERT INTO {_database.Schema}.attempts (job_id, token, {JobSql.AttemptColumns})
        SELECT * FROM unnest($1, $2, $3, $4, $5, $6, $7, $8) n(job_id)
        WHERE EXISTS (SELECT FROM {Jobs} WHERE id = n.job_id FOR KEY SHARE) ON CONFLICT DO NOTHING
        """,
        lines.Column(line => line.Job.Id),
        lines.Column(line => line.Job.Token),
        lines.Column(line => TimeText.ToMicroseconds(line.Attempt.StartedAt)),
        lines.Column(line => line.Attempt.Duration.Ticks / TimeSpan.TicksPerMicrosecond),
        lines.Column(line => line.Attempt.Succeeded),
        lines.Column(line => line.Attempt.Status),
        lines.Column(line => line.Attempt.Response),
        lines.Column(line => line.Attempt.Error));

    /// <summary>
    /// Notes that deleted jobs no longer use their shared payloads, and removes those that none uses.
    /// </summary>
    public void ReleasePayloads(IReadOnlyList<KeyValuePair<Guid, int>> released)
    {
        string payloads = JobSql.PayloadsOf(Jobs);
        Guid[] ids = released.Column(one => one.Key);

        // Locks are taken in one order, so that two deletions cannot wait for each other.
        Batch.Query(
            $"SELECT FROM {payloads} WHERE shared_id = ANY($1) ORDER BY shared_id FOR UPDATE", [ids], _ => true);
        Batch.Execute(
            $"UPDATE {payloads} SET uses = uses - n.jobs FROM unnest($1, $2) n(id, jobs) WHERE shared_id = n.id",
            ids,
            released.Column(one => one.Value));
        Batch.Execute($"DELETE FROM {payloads} WHERE shared_id = ANY($1) AND uses = 0", ids);
    }

    /// <summary>Releases the first held job of each subject, and wakes the workers if there was one.</summary>
    /// <remarks>
    /// Only the index of held jobs can serve a range in this order, so it is one seek however many wait.
    /// </remarks>
    public void ReleaseNext(IReadOnlyList<(string? Subject, LaneKey Lane)> subjects) => Batch.Query(
        $"""
        UPDATE {Jobs} SET held = false WHERE id = ANY(ARRAY(
          SELECT n.id FROM unnest($1, $2, $3, $4) s(subject, tenant_id, kind, lane), LATERAL (
            SELECT id, subject, tenant_id, kind, lane FROM {Jobs} h
            WHERE held AND (h.subject, h.tenant_id, h.kind, h.lane) >= (s.subject, s.tenant_id, s.kind, s.lane)
            ORDER BY h.subject, h.tenant_id, h.kind, h.lane, h.id LIMIT 1) n
          WHERE (n.subject, n.tenant_id, n.kind, n.lane) = (s.subject, s.tenant_id, s.kind, s.lane)))
        RETURNING {_database.Notify(LaneNotice.OfRow)}
        """,
        [
            subjects.Column(one => one.Subject),
            subjects.Column(one => one.Lane.TenantId),
            subjects.Column(one => one.Lane.Kind),
            subjects.Column(one => one.Lane.Name),
        ],
        _ => true);

    /// <summary>
    /// Releases each held job that has nothing left to wait for. Release 0.1 leaves such jobs behind on a server whose
    /// default isolation level is above read committed.
    /// </summary>
    public void ReleaseStranded() => Batch.Query(
        $"""
        UPDATE {Jobs} SET held = false WHERE id = ANY(ARRAY(
          SELECT id FROM {Jobs} h WHERE held AND NOT EXISTS (
            SELECT FROM {Jobs} e WHERE e.subject = h.subject AND e.finished_at IS NULL
            AND e.tenant_id = h.tenant_id AND e.kind = h.kind AND e.lane = h.lane AND e.id < h.id OFFSET 0)
          FOR NO KEY UPDATE SKIP LOCKED))
        RETURNING {_database.Notify(LaneNotice.OfRow)}
        """,
        [],
        _ => true);

    private static JobLane ReadLane(NpgsqlDataReader row) =>
        new() { TenantId = row.GetInt64(0), Kind = row.GetString(1), Name = row.GetString(2), DueAt = row.Time(3) };
}
