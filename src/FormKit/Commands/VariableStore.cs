using System.Text.Json;
using FormKit.Json;
using FormKit.Records;
using FormKit.Records.Storage;

namespace FormKit.Commands;

/// <summary>Keeps the values of <see cref="StoredVariable{T}"/>s. Each read goes to the store. Thread-safe.</summary>
public sealed class VariableStore
{
    internal static readonly TableDefinition Table = TableDefinition.Reserved("variables");

    private readonly RecordDatabase _database;

    internal VariableStore(RecordDatabase database)
    {
        _database = database;
    }

    /// <summary>A variable's value, or its default where it has not been set.</summary>
    /// <typeparam name="T">Its type.</typeparam>
    /// <param name="variable">The variable.</param>
    /// <param name="cancellationToken">Stops the wait.</param>
    /// <exception cref="InvalidOperationException">It was set with another type.</exception>
    public async Task<T> GetAsync<T>(StoredVariable<T> variable, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(variable);
        StoredRecord? stored = await _database.FindAsync(Table, variable.Name, cancellationToken).ConfigureAwait(false);
        try
        {
            return stored is null
                ? variable.Default
                : JsonSerializer.Deserialize(ValueOf(stored).Raw, variable.TypeInfo)!;
        }
        catch (JsonException error)
        {
            throw new InvalidOperationException(
                $"Variable '{variable.Name}' does not hold a {typeof(T).Name}. Set it again, or reset it.", error);
        }
    }

    /// <summary>Sets a variable.</summary>
    /// <typeparam name="T">Its type.</typeparam>
    /// <param name="variable">The variable.</param>
    /// <param name="value">Its new value.</param>
    /// <param name="cancellationToken">Stops the wait.</param>
    public Task SetAsync<T>(StoredVariable<T> variable, T value, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(variable);
        byte[] json = [.. "{\"value\":"u8, .. JsonSerializer.SerializeToUtf8Bytes(value, variable.TypeInfo), (byte)'}'];
        return _database.CommitAsync(new ChangeSet().Put(Table, variable.Name, json), cancellationToken);
    }

    /// <summary>Puts a variable back to its default.</summary>
    /// <param name="name">The variable's name.</param>
    /// <param name="cancellationToken">Stops the wait.</param>
    /// <returns>Whether it had been set.</returns>
    public Task<bool> ResetAsync(string name, CancellationToken cancellationToken = default) =>
        _database.PurgeAsync(Table, name, cancellationToken);

    /// <summary>Every variable that has been set, as JSON.</summary>
    /// <param name="cancellationToken">Stops the wait.</param>
    public async Task<IReadOnlyDictionary<string, JsonElement>> ListAsync(
        CancellationToken cancellationToken = default) =>
        (
            await _database.From(Table)
                .StreamAsync(cancellationToken)
                .ToListAsync(cancellationToken)
                .ConfigureAwait(false)
        ).ToDictionary(record => record.ExternalId!, record => ValueOf(record.Stored).ToElement());

    private static JsonSlice ValueOf(StoredRecord stored) => JsonSlice.Of(stored.Json.ToArray()).Member("value"u8);
}
