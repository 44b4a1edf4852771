using System.Globalization;
using FormKit.Jobs;
using FormKit.Jobs.Running;
using FormKit.Records;
using FormKit.Records.Erasing;
using FormKit.Records.Storage;
using FormKit.Tenants;

namespace FormKit.Administration;

/// <summary>
/// Removes the data of tenants that were taken off the list. As a chore it does so once more, for an erasure that was
/// cut short and for what another host wrote before it knew.
/// </summary>
internal sealed class TenantEraser(
    RecordDatabase database,
    TenantRegistry registry,
    TenantContext context,
    JobQueue queue,
    IEnumerable<TenantFiles> files,
    TimeProvider time,
    StoreWiper? wiper = null) : Chore
{
    /// <summary>Longer than a request or an import that began before the erasure is likely to last.</summary>
    private static readonly TimeSpan Watch = TimeSpan.FromDays(1);

    // Without a table's name, so that tables which are no longer declared go too.
    private static readonly RecordSelection Batch =
        new() { Condition = StoredCondition.All(), Limit = RowRemoval.BatchSize, InBatches = true };

    public override TimeSpan Interval => TimeSpan.FromMinutes(1);

    public override bool IsForEachTenant => false;

    public override async Task RunAsync(CancellationToken cancellationToken)
    {
        await foreach (TableRecord mark in
            registry.Query(TenantRegistry.Erased).StreamAsync(cancellationToken).ConfigureAwait(false))
        {
            var tenant = new Tenant(context, long.Parse(mark.ExternalId!, CultureInfo.InvariantCulture), "erased");
            await EraseAsync(tenant, cancellationToken).ConfigureAwait(false);
            if (time.GetUtcNow() - mark.CreatedAt > Watch)
            {
                await database.PurgeAsync(TenantRegistry.Erased, mark.ExternalId!, cancellationToken)
                    .ConfigureAwait(false);
            }
        }
    }

    public async Task EraseAsync(Tenant tenant, CancellationToken cancellationToken)
    {
        using TenantScope scope = tenant.Enter();

        // Files go first, since only the records and jobs say which they are.
        foreach (TenantFiles kept in files)
        {
            await kept.EraseAsync(cancellationToken).ConfigureAwait(false);
        }

        long removed = await queue.DeleteAsync(new JobFilter(), cancellationToken).ConfigureAwait(false);

        RecordStore store = await database.OpenAsync(cancellationToken).ConfigureAwait(false);
        while (await store.SelectAsync(Batch, cancellationToken).ConfigureAwait(false) is [_, ..] records)
        {
            await RowRemoval.DeleteAsync(store, [.. records.Select(record => record.Id)], time, cancellationToken)
                .ConfigureAwait(false);
            removed += records.Count;
        }

        if (removed > 0 && wiper is not null)
        {
            await wiper.RequestAsync(atAnyCost: true, cancellationToken).ConfigureAwait(false);
        }
    }
}
