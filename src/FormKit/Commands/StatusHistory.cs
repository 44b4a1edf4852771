using System.Text.Json;
using FormKit.Events;
using FormKit.Json;
using FormKit.Records;
using FormKit.Records.Storage;

namespace FormKit.Commands;

/// <summary>
/// Keeps a history of statuses for any record, and publishes <c>status_created</c> with each. Thread-safe.
/// </summary>
public sealed class StatusHistory
{
    internal static readonly TableDefinition Table = TableDefinition.Reserved(
        "statuses",
        new("reference_id") { Index = true },
        new("reference_schema"),
        new("name") { Index = true },
        new("requester_id"),
        new("timestamp", PropertyType.DateTime));

    private readonly RecordDatabase _database;
    private readonly EventPublisher _events;
    private readonly TimeProvider _time;

    internal StatusHistory(RecordDatabase database, EventPublisher events, TimeProvider time)
    {
        (_database, _events, _time) = (database, events, time);
    }

    /// <summary>Adds a status by itself. Adding one with the same id again changes nothing.</summary>
    /// <param name="status">The status.</param>
    /// <param name="cancellationToken">Stops the wait.</param>
    public async Task AddAsync(RecordStatus status, CancellationToken cancellationToken = default)
    {
        var changes = new ChangeSet();
        await StageAsync(changes, status, cancellationToken).ConfigureAwait(false);
        await _database.CommitAsync(changes, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Adds a status and its event to a change set, so that they exist only if that is committed.</summary>
    /// <param name="changes">The change set.</param>
    /// <param name="status">The status.</param>
    /// <param name="cancellationToken">Stops the wait.</param>
    /// <exception cref="ArgumentException">A name or an id is blank, past 500 characters, or holds U+0000.</exception>
    public async Task StageAsync(ChangeSet changes, RecordStatus status, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(changes);
        ArgumentNullException.ThrowIfNull(status);
        foreach (
            string text in new[] { status.Id, status.Name, status.Table, status.ReferenceId, status.RequesterId ?? "-" })
        {
            ArgumentException.ThrowIfNullOrWhiteSpace(text, nameof(status));
            StoredKey.Check(text, nameof(status));
        }

        void Write(Utf8JsonWriter writer) => new ObjectWriter(writer)
            .Add("reference_id", status.ReferenceId)
            .Add("reference_schema", status.Table)
            .Add("name", status.Name)
            .Add("requester_id", status.RequesterId)
            .Add("timestamp", TimeText.StoreInstant(status.Timestamp!))
            .Add("id", status.Id)
            .Add("payload", status.Payload)
            .End();

        status = status with { Timestamp = status.Timestamp ?? _time.GetUtcNow() };
        changes.Insert(Table, status.Id, JsonOutput.ToBytes(Write));
        await _events.StageAsync(changes, EventTypes.StatusCreated, status.ReferenceId, Write, cancellationToken)
            .ConfigureAwait(false);
    }

    /// <summary>One page of statuses, the latest first, so that a record's first is its current one.</summary>
    /// <param name="query">Which statuses.</param>
    /// <param name="cancellationToken">Stops the wait.</param>
    public async Task<ResultPage<RecordStatus>> ListAsync(
        StatusQuery query,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(query);
        RecordPage page = await _database.From(Table)
            .WhereGiven(
                ("reference_id", query.ReferenceId),
                ("reference_schema", query.Table),
                ("name", query.Name),
                ("requester_id", query.RequesterId))
            .OrderByDescending("timestamp")
            .OrderByDescending(Field.Id)
            .PageAsync(query.Page, query.PerPage, cancellationToken).ConfigureAwait(false);
        return page.ToLogPage(record => Read(record.Stored));
    }

    /// <summary>The status with this id, or null.</summary>
    /// <param name="id">The status's id.</param>
    /// <param name="cancellationToken">Stops the wait.</param>
    public async Task<RecordStatus?> FindAsync(string id, CancellationToken cancellationToken = default) =>
        await _database.FindAsync(Table, id, cancellationToken).ConfigureAwait(false) is { } stored
            ? Read(stored)
            : null;

    /// <summary>Removes a status.</summary>
    /// <param name="id">The status's id.</param>
    /// <param name="cancellationToken">Stops the wait.</param>
    /// <returns>Whether there was one.</returns>
    public Task<bool> DeleteAsync(string id, CancellationToken cancellationToken = default) =>
        _database.PurgeAsync(Table, id, cancellationToken);

    private static RecordStatus Read(StoredRecord stored)
    {
        var json = JsonSlice.Of(stored.Json.ToArray());
        return new RecordStatus
        {
            Id = stored.Key!,
            Name = json.Member("name"u8).GetString(),
            Table = json.Member("reference_schema"u8).GetString(),
            ReferenceId = json.Member("reference_id"u8).GetString(),
            RequesterId = json.Member("requester_id"u8).AsString(),
            Timestamp = json.Member("timestamp"u8).ToElement().GetDateTimeOffset(),
            Payload = json.Member("payload"u8) is { IsMissing: false } payload ? payload.ToElement() : null,
        };
    }
}
