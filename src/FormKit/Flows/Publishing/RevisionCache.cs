using System.Collections.Concurrent;
using FormKit.Records;
using FormKit.Records.Storage;
using FormKit.Validation;
using Microsoft.Extensions.Options;

namespace FormKit.Flows;

/// <summary>Keeps revisions compiled, and knows each variant's current one without a read on every submit.</summary>
internal sealed class RevisionCache(RecordDatabase database, IOptions<FormValidationOptions> options, TimeProvider time)
{
    private const int MostRevisions = 256;

    // How long another host's publishing can go unseen here.
    private static readonly TimeSpan Freshness = TimeSpan.FromSeconds(2);

    private readonly ConcurrentDictionary<string, FlowRevision> _revisions = new();
    private readonly ConcurrentDictionary<(string Name, string Variant), Current> _current = new();

    /// <summary>
    /// The current revision if it is known and fresh. Only one caller is told that it has gone stale.
    /// </summary>
    public FlowRevision? Peek(string name, string variant)
    {
        if (!_current.TryGetValue((name, variant), out Current? current))
        {
            return null;
        }

        bool mustRead = time.GetElapsedTime(current.ReadAt) >= Freshness
            && _current.TryUpdate((name, variant), current with { ReadAt = time.GetTimestamp() }, current);
        return mustRead ? null : current.Revision;
    }

    public async Task<VariantHead> ReadHeadAsync(string name, string variant, CancellationToken cancellationToken)
    {
        var empty = new VariantHead(name, variant);
        StoredRecord? stored = await database.FindAsync(FlowTables.Variants, empty.Key, cancellationToken)
            .ConfigureAwait(false);
        return stored is null ? empty : VariantHead.Read(stored);
    }

    /// <summary>Notes a head that was just read or written, unless a later one has been noted meanwhile.</summary>
    public async Task<FlowRevision?> FollowAsync(VariantHead head, CancellationToken cancellationToken)
    {
        if (head.StoredVersion is not { } version)
        {
            return null;
        }

        FlowRevision? known = _current.GetValueOrDefault((head.Name, head.Variant))?.Revision;
        FlowRevision? revision = head.RevisionId is null || known?.Id == head.RevisionId
            ? null
            : await FindAsync(head.RevisionId, cancellationToken).ConfigureAwait(false);
        var current = new Current(head.RevisionId is null ? null : revision ?? known, version, time.GetTimestamp());
        return _current
            .AddOrUpdate((head.Name, head.Variant), current, (_, noted) => noted.Version > version ? noted : current)
            .Revision;
    }

    public async ValueTask<FlowRevision?> FindAsync(string id, CancellationToken cancellationToken) =>
        _revisions.GetValueOrDefault(id)
        ?? (await database.FindAsync(FlowTables.Revisions, id, cancellationToken).ConfigureAwait(false) is { } stored
            ? Keep(stored)
            : null);

    public FlowRevision Keep(StoredRecord stored)
    {
        if (_revisions.Count >= MostRevisions)
        {
            _revisions.Clear();
        }

        return _revisions.GetOrAdd(stored.Key!, _ => new FlowRevision(stored, options.Value));
    }

    private sealed record Current(FlowRevision? Revision, long Version, long ReadAt);
}
