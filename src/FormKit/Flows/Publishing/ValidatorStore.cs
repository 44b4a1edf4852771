using FormKit.Json;
using FormKit.Records;
using FormKit.Records.Storage;
using FormKit.Validation;

namespace FormKit.Flows;

/// <summary>
/// Reads and writes stored validators. A deleted one keeps its record, so that its versions go on counting.
/// </summary>
internal sealed class ValidatorStore(RecordDatabase database)
{
    public async Task<IReadOnlyList<ValidatorVersion>> ListAsync(CancellationToken cancellationToken) =>
        await database.From(FlowTables.Validators).StreamAsync(cancellationToken)
            .Select(record => Live(record.Stored))
            .OfType<ValidatorVersion>()
            .OrderBy(validator => validator.Name, StringComparer.Ordinal)
            .ToListAsync(cancellationToken).ConfigureAwait(false);

    public async Task<ValidatorVersion?> FindAsync(string name, CancellationToken cancellationToken) =>
        Live(await database.FindAsync(FlowTables.Validators, name, cancellationToken).ConfigureAwait(false));

    public async Task<IReadOnlyList<ValidatorVersion>> GetHistoryAsync(
        string name,
        CancellationToken cancellationToken) =>
        await database.From(FlowTables.ValidatorVersions)
            .Where(Field.Of("name").Is(name))
            .StreamAsync(cancellationToken)
            .Select(record => ValidatorVersion.Read(JsonOf(record.Stored)))
            .OrderByDescending(validator => validator.Version)
            .ToListAsync(cancellationToken).ConfigureAwait(false);

    /// <summary>Saves the next version. A declared validator is saved only where the declaration has changed.</summary>
    public async Task<ValidatorVersion> SaveAsync(
        ValidatorDefinition definition,
        bool declared,
        CancellationToken cancellationToken)
    {
        string hash = FlowTables.Hash([definition.ToJson()]);
        while (true)
        {
            StoredRecord? stored = await database.FindAsync(FlowTables.Validators, definition.Name, cancellationToken)
                .ConfigureAwait(false);
            ValidatorVersion? last = stored is null ? null : ValidatorVersion.Read(JsonOf(stored));
            if (declared && DeclaredIn(stored) == hash && Live(stored) is not null)
            {
                return last!;
            }

            var next = new ValidatorVersion { Version = (last?.Version ?? 0) + 1, Definition = definition };
            byte[] json = JsonOutput.ToBytes(writer => next.Write(writer, declared ? hash : DeclaredIn(stored)));
            ChangeSet changes = new ChangeSet()
                .Save(FlowTables.Validators, next.Name, json, stored?.Version)
                .Insert(FlowTables.ValidatorVersions, null, json);
            if ((await database.CommitAsync(changes, cancellationToken).ConfigureAwait(false)).Won())
            {
                return next;
            }
        }
    }

    public async Task<bool> DeleteAsync(string name, CancellationToken cancellationToken)
    {
        while (
            await database.FindAsync(FlowTables.Validators, name, cancellationToken).ConfigureAwait(false) is { } stored
            && Live(stored) is { } last)
        {
            byte[] json = JsonOutput.ToBytes(writer => last.Write(writer, DeclaredIn(stored), deleted: true));
            ChangeSet changes = new ChangeSet().Replace(FlowTables.Validators, name, json, stored.Version);
            if ((await database.CommitAsync(changes, cancellationToken).ConfigureAwait(false)).Won())
            {
                return true;
            }
        }

        return false;
    }

    private static JsonSlice JsonOf(StoredRecord stored) => JsonSlice.Of(stored.Json.ToArray());

    private static string? DeclaredIn(StoredRecord? stored) =>
        stored is null ? null : JsonOf(stored).Member("declared"u8).AsString();

    private static ValidatorVersion? Live(StoredRecord? stored) =>
        stored is null || !JsonOf(stored).Member("deleted"u8).IsMissing ? null : ValidatorVersion.Read(JsonOf(stored));
}
