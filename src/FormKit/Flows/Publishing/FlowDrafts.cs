using FormKit.Diagnostics;
using FormKit.Records;
using FormKit.Tenants;

namespace FormKit.Flows;

/// <summary>
/// Keeps one draft for each variant. A write names the version that it replaces, so none is overwritten unseen.
/// </summary>
internal sealed class FlowDrafts(RecordDatabase database, TenantContext tenants)
{
    public async Task<FlowDraft?> FindAsync(string name, string variant, CancellationToken cancellationToken) =>
        await ReadAsync(new FlowDraft(name, variant), cancellationToken).ConfigureAwait(false)
            is { ContentJson: not null } draft
            ? draft
            : null;

    /// <summary>The drafts, without their content.</summary>
    public IAsyncEnumerable<FlowDraft> ListAsync(CancellationToken cancellationToken) =>
        database.From(FlowTables.Drafts).StreamAsync(cancellationToken)
            .Select(record => FlowDraft.Read(record.Stored))
            .Where(draft => draft.ContentJson is not null)
            .Select(draft => draft with { ContentJson = null });

    /// <summary>Gives the new version, or null where the draft is no longer at the version that is named.</summary>
    /// <param name="draft">The work. Without a version it begins a draft, and without content it ends one.</param>
    /// <param name="cancellationToken">Stops the wait.</param>
    /// <exception cref="DefinitionException">A name is not allowed, or the tenant has as many drafts as it may.</exception>
    public async Task<long?> SaveAsync(FlowDraft draft, CancellationToken cancellationToken)
    {
        if ((FlowTables.RefuseName(draft.Name) ?? FlowTables.RefuseName(draft.Variant)) is { } refusal)
        {
            var problems = new ProblemList();
            problems.Error("", refusal);
            problems.ThrowIfErrors("The draft");
        }

        while (true)
        {
            FlowDraft stored = await ReadAsync(draft, cancellationToken).ConfigureAwait(false);
            if (draft.Version != (stored.ContentJson is null ? null : stored.Version))
            {
                return null;
            }

            ChangeSet changes = new ChangeSet().Save(FlowTables.Drafts, draft.Key, draft.ToJson(), stored.Version);
            if (draft.Version is null && tenants.Limits?.MaxFlows is { } most)
            {
                await TenantCap.StageAsync(
                    database, changes, "drafts", most, ListAsync(cancellationToken), cancellationToken)
                    .ConfigureAwait(false);
            }

            CommitResult result = await database.CommitAsync(changes, cancellationToken).ConfigureAwait(false);
            if (result.Won())
            {
                return result.Stored[0]!.Version;
            }
        }
    }

    private async Task<FlowDraft> ReadAsync(FlowDraft named, CancellationToken cancellationToken) =>
        await database.FindAsync(FlowTables.Drafts, named.Key, cancellationToken).ConfigureAwait(false) is { } stored
            ? FlowDraft.Read(stored)
            : new FlowDraft(named.Name, named.Variant);
}
