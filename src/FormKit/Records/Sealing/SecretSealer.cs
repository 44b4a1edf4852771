using System.Text.Json.Nodes;
using FormKit.Json;
using FormKit.Records.Erasing;
using FormKit.Records.Storage;
using FormKit.Tenants;
using Microsoft.Extensions.Options;

namespace FormKit.Records.Sealing;

/// <summary>
/// Keeps every tenant's secrets under one data key. The database notes which, so that a host which lacks that key stores
/// no secret, either plain or under a key that the other hosts lack.
/// </summary>
internal sealed class SecretSealer(
    RecordDatabase database,
    KeyRing keys,
    TenantContext context,
    TenantDirectory tenants,
    IOptions<DataKeyOptions> options,
    StoreWiper? wiper = null)
{
    /// <summary>
    /// One document of the default tenant: the key's id, and whether everything is sealed with it yet.
    /// </summary>
    public static readonly TableDefinition Table = TableDefinition.Reserved("data_key");

    private const string Name = "current";

    // They are named here, so that a host without the web package also seals its key.
    private static readonly (TableDefinition Table, string Property)[] Places =
    [
        (TableDefinition.Reserved("endpoint"), "definition"),
        (TableDefinition.Reserved("web_keys"), "key"),
        (OneTimeSecrets.Table, OneTimeSecrets.Property),
    ];

    private volatile bool _hasSealed;

    /// <summary>Gives a secret as it is to be stored.</summary>
    /// <exception cref="StoreException">The host lacks the database's key.</exception>
    public async Task<string> SealAsync(
        TableDefinition table, string name, string text, CancellationToken cancellationToken)
    {
        await SealStoredAsync(cancellationToken).ConfigureAwait(false);
        return await FindKeyAsync(cancellationToken).ConfigureAwait(false) is { } key
            ? keys.Seal(key, table, name, text)
            : text;
    }

    /// <summary>The key that the database uses, or null if it has none.</summary>
    /// <exception cref="StoreException">The host lacks it.</exception>
    public async Task<DataKey?> FindKeyAsync(CancellationToken cancellationToken) =>
        (await ReadStateAsync(cancellationToken).ConfigureAwait(false)).KeyId is { } id ? keys.Get(id) : null;

    /// <summary>
    /// Brings all that is stored under this host's key, if it has one. Only the first call does any work.
    /// </summary>
    public async Task SealStoredAsync(CancellationToken cancellationToken)
    {
        if (_hasSealed || keys.Current is not { } key)
        {
            return;
        }

        (string? keyId, bool isDone) = await ReadStateAsync(cancellationToken).ConfigureAwait(false);
        if (keyId is not null && !options.Value.DiscardUnreadable)
        {
            _ = keys.Get(keyId);
        }

        // During a rotation, another host may have sealed something with the old key after the last pass.
        if (keyId != key.Id || !isDone || options.Value.PreviousKeys.Count > 0 || options.Value.DiscardUnreadable)
        {
            bool mustWipe = keyId != key.Id || !isDone;
            await WriteStateAsync(key, isDone: false, cancellationToken).ConfigureAwait(false);
            await foreach (Tenant tenant in tenants.StreamAsync(cancellationToken).ConfigureAwait(false))
            {
                mustWipe |= await SealTenantAsync(tenant, key, cancellationToken).ConfigureAwait(false);
            }

            if (mustWipe && wiper is not null)
            {
                await wiper.RequestAsync(atAnyCost: true, cancellationToken).ConfigureAwait(false);
            }

            await WriteStateAsync(key, isDone: true, cancellationToken).ConfigureAwait(false);
        }

        _hasSealed = true;
    }

    private async Task<bool> SealTenantAsync(Tenant tenant, DataKey key, CancellationToken cancellationToken)
    {
        using TenantScope scope = tenant.Enter();
        bool changed = false;
        foreach ((TableDefinition table, string property) in Places)
        {
            await foreach (TableRecord record in database.From(table).StreamAsync(cancellationToken)
                .ConfigureAwait(false))
            {
                // The version makes this lose to an edit at the same moment, and it then looks again.
                StoredRecord? stored = record.Stored;
                while (stored is not null && Reseal(table, property, stored, key) is { } changes)
                {
                    changed = true;
                    stored = (await database.CommitAsync(changes, cancellationToken).ConfigureAwait(false)).Succeeded
                        ? null
                        : await database.FindAsync(table, stored.Key!, cancellationToken).ConfigureAwait(false);
                }
            }
        }

        return changed;
    }

    private ChangeSet? Reseal(TableDefinition table, string property, StoredRecord stored, DataKey key)
    {
        JsonNode json = JsonNode.Parse(stored.Json.Span)!;
        if ((string?)json[property] is not { } text)
        {
            return null;
        }

        try
        {
            json[property] = keys.Seal(key, table, stored.Key!, keys.Open(table, stored.Key!, text));
        }
        catch (StoreException) when (options.Value.DiscardUnreadable)
        {
            return new ChangeSet().Purge(table, stored.Key!, stored.Version);
        }

        return DataKey.IdIn(text) == key.Id
            ? null
            : new ChangeSet()
                .Replace(table, stored.Key!, JsonOutput.ToBytes(writer => json.WriteTo(writer)), stored.Version);
    }

    private async Task<(string? KeyId, bool IsDone)> ReadStateAsync(CancellationToken cancellationToken)
    {
        TableRecord? state =
            await database.From(Table, context.Default).FirstOrDefaultAsync(cancellationToken).ConfigureAwait(false);
        return (state?.Plain("key") as string, state?.Plain("done") is true);
    }

    private async Task WriteStateAsync(DataKey key, bool isDone, CancellationToken cancellationToken)
    {
        using TenantScope scope = context.Default.Enter();
        byte[] json =
            JsonOutput.ToBytes(writer => new ObjectWriter(writer).Add("key", key.Id).Add("done", isDone).End());
        await database.CommitAsync(new ChangeSet().Put(Table, Name, json), cancellationToken).ConfigureAwait(false);
    }
}
