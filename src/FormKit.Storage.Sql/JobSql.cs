using FormKit.Jobs;
using FormKit.Records;

namespace FormKit.Storage.Sql;

/// <summary>The statements on jobs that both databases share.</summary>
/// <remarks>
/// A job is unfinished exactly when it has a <c>due_at</c> and no <c>finished_at</c>. It is <c>held</c> while it is set
/// aside for an earlier job of its subject. Whenever a job finishes or is deleted, the first held job of its subject is
/// released; if that one must still wait, the next claim holds it again.
/// </remarks>
internal static class JobSql
{
    /// <summary>The columns from which a job is read, with an empty payload.</summary>
    public const string ColumnsWithoutPayload = $"{BeforePayload}, substr(payload, 1, 0), {AfterPayload}";

    /// <summary>The columns from which an attempt is read.</summary>
    public const string AttemptColumns = "started_at, duration, succeeded, status, response, error";

    /// <summary>How many jobs a replay changes in one transaction, so that submits can pass between.</summary>
    public const int ReplayBatch = 1000;

    private const string BeforePayload = "id, kind, lane, subject, type, message_id, content_type";

    private const string AfterPayload =
        "state, created_at, due_at, finished_at, failures, lost_leases, token, trace_parent, tenant_id";

    /// <summary>The columns from which a job is read.</summary>
    /// <param name="jobs">The jobs' table, beside which is that of the payloads.</param>
    public static string Columns(string jobs) => $"{BeforePayload}, {OfPayload(jobs, "")}, {AfterPayload}";

    /// <summary>The length of a job's payload, which is known without reading it.</summary>
    public static string Size(string jobs) => OfPayload(jobs, "length");

    public static string PayloadsOf(string jobs) => $"{jobs[..^"jobs".Length]}payloads";

    public static bool IsFinished(JobState state) => state is JobState.Succeeded or JobState.Dead;

    /// <summary>
    /// With <paramref name="mayList"/>, it offers the indexes for lists unless the filter has a better one.
    /// </summary>
    public static string Where(this SqlDialect dialect, JobFilter filter, bool mayList = true)
    {
        List<string> tests = [];
        Test(filter is { Id: null, Subject: null } && mayList ? "tenant_id + 0 =" : "tenant_id =", filter.TenantId);
        Test("id =", filter.Id);
        Test("id <", filter.BeforeId);
        Test("kind =", filter.Kind);
        Test("lane =", filter.Lane);
        Test("subject =", filter.Subject);
        Test("type =", filter.Type);
        Test("finished_at >=", Stored(filter.FinishedSince));
        Test("finished_at <", Stored(filter.FinishedBefore));
        if (filter.State is { } state)
        {
            // The second test is implied, but tells the planner that a partial index applies.
            tests.Add($"state = {(int)state}" + (filter.TenantId, state) switch
            {
                (not null, JobState.Succeeded) => "",
                (null, JobState.Succeeded or JobState.Dead) => " AND finished_at IS NOT NULL",
                _ => " AND state <> 2",
            });
        }

        return tests.Count == 0 ? "TRUE" : string.Join(" AND ", tests);

        static DateTimeOffset? Stored(DateTimeOffset? time) =>
            time is { } given ? TimeText.ToMicroseconds(given) : null;

        void Test(string comparison, object? value)
        {
            if (value is not null)
            {
                tests.Add(value is string text
                    && !StoredKey.IsValid(text) ? "FALSE" : $"{comparison} {dialect.Parameter(value)}");
            }
        }
    }

    public static string Page(this SqlDialect dialect, string jobs, JobQuery query)
    {
        long skip = (query.Page - 1L) * query.PerPage;
        string range = $"ORDER BY id DESC LIMIT {query.PerPage} OFFSET {dialect.Parameter(skip)}";
        string where = dialect.Where(query.Filter);
        string ids = $"SELECT id FROM {jobs} WHERE {where} {range}";
        if (query.Filter is { TenantId: { } tenant, Kind: null, Id: null, Subject: null })
        {
            // The index is by kind, so this hops from one kind to the next, and merges the newest jobs of each.
            string ofTenant = $"FROM {jobs} WHERE tenant_id + 0 = {dialect.Parameter(tenant)}";
            string newest = $"SELECT id FROM {jobs} WHERE {where} AND kind = kinds.name "
                + $"ORDER BY id DESC LIMIT {dialect.Parameter(skip + query.PerPage)}";
            ids = $"""
                WITH RECURSIVE kinds(name) AS (
                  SELECT min(kind) {ofTenant}
                  UNION ALL SELECT (SELECT min(kind) {ofTenant} AND kind > kinds.name) FROM kinds WHERE name IS NOT NULL)
                SELECT id FROM {dialect.ForEachKind(jobs, newest)} {range}
                """;
        }

        return query.InBatches
            ? WithinBytes(jobs, ids, "id DESC")
            : $"SELECT {Columns(jobs)} FROM {jobs} WHERE id IN ({ids}) ORDER BY id DESC";
    }

    public static string Total(this SqlDialect dialect, string jobs, JobQuery query) => query.CountAtMost is { } most
        ? $"SELECT count(*) FROM (SELECT 1 FROM {jobs} WHERE {dialect.Where(query.Filter)} LIMIT {most}) counted"
        : $"SELECT count(*) FROM {jobs} WHERE {dialect.Where(query.Filter)}";

    /// <summary>Selects as many of some jobs as fill a batch.</summary>
    public static string WithinBytes(string jobs, string ids, string order) =>
        $"""
        SELECT {Columns(jobs)} FROM {jobs} WHERE id IN (
          SELECT id FROM (
            SELECT id, sum(size) OVER (ORDER BY {order}) - size AS earlier FROM (
              SELECT id, {Size(jobs)} AS size FROM {jobs} WHERE id IN ({ids})) sized) summed
          WHERE earlier < {BatchBytes.Max})
        ORDER BY {order}
        """;

    /// <summary>Makes the next batch of matching jobs due, and returns their ids.</summary>
    public static string Replay(
        this SqlDialect dialect,
        string jobs,
        JobFilter filter,
        long after,
        DateTimeOffset now) =>
        $"UPDATE {jobs} SET state = 0, due_at = {dialect.Parameter(now)}, finished_at = NULL, failures = 0, "
        + $"lost_leases = 0, held = FALSE WHERE state <> 1 AND id IN (SELECT id FROM {jobs} "
        + $"WHERE {dialect.Where(filter)} AND state <> 1 AND id > {dialect.Parameter(after)} "
        + $"ORDER BY id LIMIT {ReplayBatch}) RETURNING id";

    private static string OfPayload(string jobs, string function) =>
        $"CASE WHEN payload_id IS NULL THEN {function}(payload) "
        + $"ELSE (SELECT {function}(bytes) FROM {PayloadsOf(jobs)} WHERE shared_id = payload_id) END";
}
