using FormKit.Jobs;
using FormKit.Jobs.Storage;
using FormKit.Records.Storage;
using FormKit.Storage.Sql;
using Microsoft.Extensions.Logging;

namespace FormKit.Storage.Postgres;

internal sealed class PostgresJobStore : JobStore, IDisposable
{
    private readonly PostgresDatabase _database;
    private readonly TimeProvider _time;
    private readonly NotificationListener _listener;

    public PostgresJobStore(PostgresDatabase database, TimeProvider time, ILogger logger)
    {
        _database = database;
        _time = time;
        _listener =
            new NotificationListener(database, database.Channel, text => Announce(LaneNotice.Read(text)), logger);
    }

    private string Jobs => _database.Jobs;

    public override async Task<IReadOnlyList<JobLane>> GetLanesAsync(CancellationToken cancellationToken = default)
    {
        // Only a host that works the queue asks this, and only it needs to spend a connection on listening.
        _listener.Start();
        var statements = new LeaseStatements(_database);
        List<JobLane> lanes = statements.Lanes();
        await _database.RunAsync(statements.Batch, cancellationToken).ConfigureAwait(false);
        return lanes;
    }

    public override async Task<IReadOnlyList<Job>> ClaimAsync(
        IReadOnlyList<JobClaim> claims,
        CancellationToken cancellationToken = default)
    {
        var statements = new LeaseStatements(_database);
        DateTimeOffset now = StoredTime.Now(_time);
        List<List<(Job Job, DateTimeOffset WasDue)>> lanes = [.. claims.Select(claim => statements.Claim(claim, now))];
        await _database.RunAsync(statements.Batch, cancellationToken).ConfigureAwait(false);
        return [.. lanes.SelectMany(lane => lane.OrderBy(one => (one.WasDue, one.Job.Id)).Select(one => one.Job))];
    }

    public override async Task<IReadOnlyList<bool>> ReportAsync(
        IReadOnlyList<JobReport> reports,
        CancellationToken cancellationToken = default)
    {
        // One statement changes a row once, so a job's second report goes in a second statement.
        Dictionary<long, int> seen = [];
        int[] roundOf = reports.Column(report => seen[report.Job.Id] = seen.GetValueOrDefault(report.Job.Id, -1) + 1);
        var statements = new LeaseStatements(_database);
        DateTimeOffset now = StoredTime.Now(_time);
        List<List<long>> rounds =
        [
            .. reports.Index()
                .GroupBy(one => roundOf[one.Index], one => one.Item)
                .Select(round => statements.Settle([.. round], now)),
        ];
        statements.Log([
            .. from report in reports where report.Attempt is not null select (report.Job, report.Attempt),
        ]);
        statements.ReleaseNext([
            .. from report in reports
            where JobSql.IsFinished(report.State)
            select (report.Job.Subject, LaneKey.Of(report.Job)),
        ]);
        await _database.RunAsync(statements.Batch, cancellationToken).ConfigureAwait(false);

        List<HashSet<long>> changed = rounds.ConvertAll(ids => ids.ToHashSet());
        return [.. reports.Select((report, position) => changed[roundOf[position]].Contains(report.Job.Id))];
    }

    public override async Task<int> ReplayAsync(JobFilter filter, CancellationToken cancellationToken = default)
    {
        int count = 0;
        List<long> ids = [0];
        do
        {
            var batch = new PostgresBatch(_database);
            long after = ids.Max();
            ids =
                batch.Query(dialect => dialect.Replay(Jobs, filter, after, StoredTime.Now(_time)), PostgresRows.Number);
            batch.Call(_database.Notify("''"));
            await _database.RunAsync(batch, cancellationToken).ConfigureAwait(false);
            count += ids.Count;
            OnJobsAvailable();
        }
        while (ids.Count > 0);
        return count;
    }

    public override async Task<int> DeleteAsync(JobDeletion deletion, CancellationToken cancellationToken = default)
    {
        var batch = new PostgresBatch(_database);
        List<(string? Subject, LaneKey Lane, Guid? Payload)> gone = batch.Query(
            dialect =>
                $"DELETE FROM {Jobs} WHERE id = ANY(ARRAY(SELECT id FROM {Jobs} WHERE {dialect.Where(deletion.Filter)} "
                + $"LIMIT {Math.Max(deletion.Limit, 0)} FOR UPDATE)) RETURNING subject, tenant_id, kind, lane, payload_id",
            row => (row.IsDBNull(0) ? null : row.GetString(0),
                new LaneKey(row.GetInt64(1), row.GetString(2), row.GetString(3)), row.GetFieldValue<Guid?>(4)));
        PostgresSession session = await _database.BeginAsync(cancellationToken).ConfigureAwait(false);
        await using (session.ConfigureAwait(false))
        {
            await session.RunAsync(batch, cancellationToken).ConfigureAwait(false);
            var statements = new LeaseStatements(_database);
            statements.ReleaseNext([.. gone.Select(job => (job.Subject, job.Lane)).Distinct()]);
            statements.ReleasePayloads([.. gone.Select(job => job.Payload).OfType<Guid>().CountBy(id => id)]);
            await session.CommitAsync(statements.Batch, CancellationToken.None).ConfigureAwait(false);
        }

        return gone.Count;
    }

    public override async Task<ResultPage<Job>> ListAsync(JobQuery query, CancellationToken cancellationToken = default)
    {
        var batch = new PostgresBatch(_database);
        List<Job> jobs = batch.Query(dialect => dialect.Page(Jobs, query), PostgresRows.Job);
        List<long> total = batch.Query(dialect => dialect.Total(Jobs, query), PostgresRows.Number);
        await _database.RunAsync(batch, cancellationToken).ConfigureAwait(false);
        return new ResultPage<Job> { Items = jobs, Total = total[0] };
    }

    public override async Task<IReadOnlyList<JobAttempt>> GetAttemptsAsync(
        long jobId,
        CancellationToken cancellationToken = default) => await _database.QueryAsync(
        dialect => $"SELECT {JobSql.AttemptColumns} FROM {_database.Schema}.attempts "
            + $"WHERE job_id = {dialect.Parameter(jobId)} ORDER BY token",
        PostgresRows.Attempt,
        cancellationToken).ConfigureAwait(false);

    public override Task<ResultFeed<Job>> ReadFeedAsync(
        JobFeedQuery query,
        CancellationToken cancellationToken = default) =>
        new PostgresJobFeed(_database, _time).ReadAsync(query, cancellationToken);

    public async Task ReleaseStrandedAsync(CancellationToken cancellationToken)
    {
        var statements = new LeaseStatements(_database);
        statements.ReleaseStranded();
        await _database.RunAsync(statements.Batch, cancellationToken).ConfigureAwait(false);
    }

    public void Dispose() => _listener.Dispose();

    internal override async Task<IReadOnlyList<JobLane>> FindLanesAsync(
        IReadOnlySet<LaneKey> lanes,
        CancellationToken cancellationToken)
    {
        var statements = new LeaseStatements(_database);
        List<JobLane> found = statements.Lanes([.. lanes]);
        await _database.RunAsync(statements.Batch, cancellationToken).ConfigureAwait(false);
        return found;
    }
}
