using System.Data.Common;
using System.Runtime.ExceptionServices;
using FormKit.Records.Erasing;
using FormKit.Records.Storage;
using FormKit.Tenants;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Records;

/// <summary>
/// The one way in to the store for FormKit's features, and the only one that reaches reserved tables. All that it
/// gives out and commits is confined to the current tenant.
/// </summary>
internal sealed class RecordDatabase
{
    private readonly RecordStore? _store;
    private readonly GroupCommitter? _committer;
    private readonly TimeProvider _time;
    private readonly Hooks.HookRunner _hooks;
    private readonly TenantContext _tenants;
    private readonly SpanningTransactions _spanning = new();
    private readonly Lock _gate = new();

    // Resolved late, because they themselves depend on this class.
    private readonly Lazy<TenantRegistry> _registry;
    private readonly Lazy<RecordObserver[]> _observers;
    private readonly Lazy<PurgeObserver[]> _purgeObservers;

    // The latest attempt to bring the database in line with the tables. A failed one is replaced.
    private volatile Task? _opening;

    public RecordDatabase(TableCatalog tables, TimeProvider time, IServiceProvider services, RecordStore? store = null)
    {
        Tables = tables;
        _time = time;
        _hooks = services.GetRequiredService<Hooks.HookRunner>();
        _tenants = services.GetRequiredService<TenantContext>();
        _registry = new Lazy<TenantRegistry>(services.GetRequiredService<TenantRegistry>);
        _store = store;
        _committer = store is null ? null : new GroupCommitter(store, time);
        _observers = new Lazy<RecordObserver[]>(() => [.. services.GetServices<RecordObserver>()]);
        _purgeObservers = new Lazy<PurgeObserver[]>(() => [.. services.GetServices<PurgeObserver>()]);
    }

    public TableCatalog Tables { get; }

    public bool HasStore => _store is not null;

    /// <summary>Whether the caller runs inside <see cref="InTransactionAsync"/>.</summary>
    public bool InTransaction => _spanning.Current is not null;

    private bool IsOpen => _opening is { IsCompletedSuccessfully: true };

    /// <summary>Gives the store as the current tenant sees it.</summary>
    public ValueTask<RecordStore> OpenAsync(CancellationToken cancellationToken = default) =>
        OpenAsync(_tenants.Required, cancellationToken);

    public async ValueTask<RecordStore> OpenAsync(Tenant? tenant, CancellationToken cancellationToken)
    {
        long id = (tenant ?? _tenants.Required).Id;
        await EnsureOpenAsync(cancellationToken).ConfigureAwait(false);
        return new TenantStore(_spanning.Current ?? _store!, id);
    }

    /// <summary>Completes once the store has been migrated and fitted to the declared tables.</summary>
    public async ValueTask EnsureOpenAsync(CancellationToken cancellationToken)
    {
        RecordStore store = _store ?? throw new InvalidOperationException(
            "FormKit has no store. After AddFormKit(), call UseSqlite(path) from FormKit.Storage.Sqlite, "
            + "UsePostgres(...) from FormKit.Storage.Postgres or, in a test, UseInMemoryStore() from FormKit.Testing.");
        if (_tenants.IsEnabled && !store.SupportsTenants)
        {
            throw new InvalidOperationException(
                $"AddTenants needs a store that keeps tenants apart, and {store.GetType().Name} does not. "
                + "Use one of FormKit's own, or see RecordStore.SupportsTenants.");
        }

        if (!IsOpen)
        {
            Task opening;
            lock (_gate)
            {
                opening = _opening = _opening is null or { IsFaulted: true } or { IsCanceled: true }
                    ? Task.Run(() => new SchemaSync(store, Tables, _time).RunAsync(), CancellationToken.None)
                    : _opening;
            }

            await opening.WaitAsync(cancellationToken).ConfigureAwait(false);
        }
    }

    public Task<CommitResult> CommitAsync(ChangeSet changes, CancellationToken cancellationToken = default) =>
        IsOpen
        && !InTransaction
        && _tenants.Current is { } tenant
        && (tenant.IsDefault || _registry.Value.IsFresh(tenant))
        && !changes.Changes.Exists(change => change is TypedChange)
            ? _committer!.CommitAsync(changes, tenant.Id, cancellationToken)
            : BindAndCommitAsync(changes, cancellationToken);

    /// <summary>
    /// Runs work whose every read and commit, through whichever service, is part of one transaction. It is committed if
    /// the work gives true. The work runs only once, and on SQLite all other writers wait for it.
    /// </summary>
    public async Task InTransactionAsync(Func<Task<bool>> work, CancellationToken cancellationToken)
    {
        await OpenToWriteAsync(cancellationToken).ConfigureAwait(false);
        await _spanning.RunAsync(_store!, work, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Frees ids for an import that keeps them, and gives those that stay taken.</summary>
    /// <exception cref="ArgumentException">A tenant asks. The ids are those of all tenants, so only the host may.</exception>
    public async Task<HashSet<long>> MakeRoomAsync(
        IReadOnlyCollection<long> ids,
        bool onlyLook,
        CancellationToken cancellationToken)
    {
        if (!_tenants.Required.IsDefault)
        {
            throw new ArgumentException(
                "All tenants share their ids, so only the default one can keep those of an import.");
        }

        await EnsureOpenAsync(cancellationToken).ConfigureAwait(false);
        return ids.Count == 0
            ? []
            : await IdRoom.MakeAsync(_spanning.Current ?? _store!, ids, onlyLook, cancellationToken)
                .ConfigureAwait(false);
    }

    /// <summary>Gives the store for writing, as the current tenant sees it.</summary>
    /// <exception cref="InvalidOperationException">The tenant has been erased.</exception>
    public async ValueTask<RecordStore> OpenToWriteAsync(CancellationToken cancellationToken)
    {
        Tenant tenant = _tenants.Required;
        return await _registry.Value.FindAsync(tenant.Id, cancellationToken).ConfigureAwait(false) is null
            ? throw new InvalidOperationException($"The tenant '{tenant.Name}' has been erased.")
            : await OpenAsync(tenant, cancellationToken).ConfigureAwait(false);
    }

    public async Task<StoredRecord?> FindAsync(
        TableDefinition table,
        string key,
        CancellationToken cancellationToken = default)
    {
        RecordStore store = await OpenAsync(cancellationToken).ConfigureAwait(false);
        if (!StoredKey.IsValid(key))
        {
            return null;
        }

        StoredCondition condition = StoredCondition.All(
            StoredCondition.InTables([table]),
            StoredCondition.Test(ConditionKind.In, StoredField.Key, [key]));
        var selection = new RecordSelection { Condition = condition, Limit = 1 };
        return await store.SelectAsync(selection, cancellationToken).ConfigureAwait(false) is [var found]
            ? found
            : null;
    }

    public async Task<StoredRecord?> FindClaimAsync(UniqueClaim claim, CancellationToken cancellationToken = default)
    {
        RecordStore store = await OpenAsync(cancellationToken).ConfigureAwait(false);
        return await store.FindHolderAsync(claim, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Queries a table as whichever tenant is current when it runs, unless one is given.</summary>
    public RecordQuery From(TableDefinition table, Tenant? tenant = null) =>
        new(this, new QuerySpec([table]) { Tenant = tenant });

    /// <summary>Runs many writes to the tables as one transaction. The work is run again if it loses a race.</summary>
    /// <param name="tables">The tables whose changes observers hear of.</param>
    /// <param name="work">Writes.</param>
    /// <param name="cancellationToken">Stops the wait.</param>
    /// <param name="purges">Whether the work may purge a host's records.</param>
    public async Task<BulkResult> BulkAsync(
        IEnumerable<TableDefinition> tables,
        Func<StoreTransaction, BulkWriter, Task> work,
        CancellationToken cancellationToken,
        bool purges = false)
    {
        RecordStore store = await OpenToWriteAsync(cancellationToken).ConfigureAwait(false);
        ChangeBinder binder = BinderFor(purges);
        await binder
            .ListenAsync(tables.Where(table => !table.IsReserved).Select(table => table.Name), cancellationToken)
            .ConfigureAwait(false);
        BulkResult result = await store.RunAsync(
            new TransactionRequest(),
            async transaction =>
            {
                var writer = new BulkWriter(transaction, binder, _time);
                await work(transaction, writer).ConfigureAwait(false);
                return await writer.FinishAsync().ConfigureAwait(false);
            },
            cancellationToken).ConfigureAwait(false);
        if (purges && result.Succeeded)
        {
            await AfterPurgeAsync(cancellationToken).ConfigureAwait(false);
        }

        return result;
    }

    /// <summary>
    /// Lets whatever retries the host's transaction see a failure inside it as the driver reported it.
    /// </summary>
    public Task<T> ForHost<T>(DbTransaction? transaction, Task<T> work) =>
        transaction is null ? work : UnwrapAsync(work);

    private async Task<T> UnwrapAsync<T>(Task<T> work)
    {
        try
        {
            return await work.ConfigureAwait(false);
        }
        catch (StoreException error) when (_store?.FindRetriedCause(error) is { } cause)
        {
            ExceptionDispatchInfo.Throw(cause);
            throw;
        }
    }

    private ChangeBinder BinderFor(bool purges) =>
        new(Tables, purges ? [.. _observers.Value, .. _purgeObservers.Value] : _observers.Value);

    private Task AfterPurgeAsync(CancellationToken cancellationToken) =>
        InTransaction
            ? Task.CompletedTask
            : Task.WhenAll(_purgeObservers.Value.Select(observer => observer.AfterCommitAsync(cancellationToken)));

    private Task<CommitResult> WriteAsync(ChangeSet changes, CancellationToken cancellationToken) =>
        _spanning.Current is { } spanning
            ? _committer!.CommitAloneAsync(spanning, changes, _tenants.Required.Id, cancellationToken)
            : _committer!.CommitAsync(changes, _tenants.Required.Id, cancellationToken);

    private async Task<CommitResult> BindAndCommitAsync(ChangeSet changes, CancellationToken cancellationToken)
    {
        await OpenToWriteAsync(cancellationToken).ConfigureAwait(false);
        bool purges = changes.Changes.Exists(change => change is TypedChange { Kind: WriteKind.Purge });
        ChangeBinder binder = BinderFor(purges);
        await binder
            .ListenAsync(changes.Changes.OfType<TypedChange>().Select(one => one.Address.Table), cancellationToken)
            .ConfigureAwait(false);
        foreach (TypedChange change in changes
                .Changes.OfType<TypedChange>()
                .Where(_ => _hooks.IsImplemented(RecordDraft.BeforeSave)))
        {
            await change.AlterAsync(_hooks, cancellationToken).ConfigureAwait(false);
        }

        CommitResult result = binder.Bind(changes) is { Count: > 0 } problems
            ? new CommitResult(problems)
            : await WriteAsync(changes, cancellationToken).ConfigureAwait(false);
        if (purges && result.Succeeded && changes.Transaction is null)
        {
            await AfterPurgeAsync(cancellationToken).ConfigureAwait(false);
        }

        return result;
    }
}
