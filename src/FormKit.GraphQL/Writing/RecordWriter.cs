using FormKit.Text;

namespace FormKit.GraphQL;

/// <summary>The writes that records and users share. A refusal throws <see cref="ArgumentException"/>.</summary>
internal sealed class RecordWriter(RecordDatabase database, Passwords passwords, MutationGuard? guard = null)
{
    public static void Require(IReadOnlyList<WriteProblem> problems)
    {
        const int MostShown = 10;
        if (problems.Count > 0)
        {
            throw new ArgumentException(string.Join(' ', problems.Take(MostShown)));
        }
    }

    public static Hash Count(BulkResult result)
    {
        Require(result.Problems);
        return new() { ["count"] = result.Count };
    }

    /// <summary>A table of records, so neither that of users nor a reserved one.</summary>
    public TableDefinition Table(string? name) =>
        name is not (null or TableDefinition.Users) && database.Tables.Find(name) is { } table
            ? table
            : throw new ArgumentException(name is null
                ? "Name the record's table."
                : $"There is no table '{name}'."
                    + Spelling.Hint(name, database.Tables.Public.Select(one => one.Name).Except([name])));

    /// <summary>Finds a record, deleted or not.</summary>
    public async Task<TableRecord> GetAsync(
        IReadOnlyList<TableDefinition> tables,
        string? id,
        CancellationToken cancellationToken)
    {
        RecordQuery query = new RecordQuery(database, new QuerySpec(tables)).Where(Field.Id.Is(RecordInput.Id(id)));
        return (
            tables.Count == 0
                ? null
                : await query.WithDeleted().FirstOrDefaultAsync(cancellationToken).ConfigureAwait(false))
            ?? throw new ArgumentException(
                $"There is no {(tables is [var only] ? only.Name : "record")} with the id {id}.");
    }

    /// <summary>Creates or updates for a mutation, by the rules of the form that it names, if any.</summary>
    public async Task<TableRecord> SaveAsync(
        TableDefinition table,
        TableRecord? current,
        Hash input,
        GraphQLFieldCall field)
    {
        if (field.Input.Text("form_name", "form_configuration_name") is { } form)
        {
            await (
                guard ?? throw new ArgumentException(
                    $"The form '{form}' is part of a site. Call AddSite(), or remove form_name."))
                .CheckAsync(form, input, current, field).ConfigureAwait(false);
        }

        CommitResult result = await TrySaveAsync(table, current, input, field.CancellationToken).ConfigureAwait(false);
        Require(result.Problems);
        return result.Records[^1];
    }

    /// <summary>
    /// Writes the values, <c>deleted_at</c> and a user's password in one transaction, with whatever follows.
    /// </summary>
    public async Task<CommitResult> TrySaveAsync(
        TableDefinition table,
        TableRecord? current,
        Hash input,
        CancellationToken cancellationToken,
        Func<TableRecord, BulkWriter, Task>? follow = null)
    {
        RecordValues values = RecordInput.Values(table, input);
        values.DeletedAt = RecordInput.Instant(input, "deleted_at");
        var changes = new ChangeSet();
        if (current?.DeletedAt is not null && input.ContainsKey("deleted_at"))
        {
            changes.Add(RecordWrite.Restore(table.Name, current.Id));
        }

        changes.Add(
            current is null
                ? RecordWrite.Create(table.Name, values)
                : RecordWrite.Update(table.Name, current.Id, values));
        string? password = input.Text("password") is [_, ..] given ? given : null;
        if (password is null && follow is null)
        {
            return await database.CommitAsync(changes, cancellationToken).ConfigureAwait(false);
        }

        // The rest needs the id. Hashing is slow by design, so it stays out of the transaction.
        string? hash = password is null ? null : passwords.Hash(password);
        CommitResult? saved = null;
        BulkResult result = await database.BulkAsync(
            follow is null ? [table] : database.Tables.Public, WriteAsync, cancellationToken).ConfigureAwait(false);
        return result.Succeeded ? saved! : new CommitResult(result.Problems);

        async Task WriteAsync(Records.Storage.StoreTransaction transaction, BulkWriter writer)
        {
            if (await writer.WriteAsync(changes, [], cancellationToken).ConfigureAwait(false))
            {
                saved = writer.Latest!;
                var rest = new ChangeSet();
                PasswordHashes.Set(rest, saved.Record.Id, hash);
                if (await writer.WriteAsync(rest, [], cancellationToken).ConfigureAwait(false) && follow is not null)
                {
                    await follow(saved.Records[^1], writer).ConfigureAwait(false);
                }
            }
        }
    }

    public async Task<TableRecord> DeleteAsync(TableRecord record, CancellationToken cancellationToken)
    {
        CommitResult result = await database
            .CommitAsync(new ChangeSet().Add(RecordWrite.Delete(record.Table, record.Id)), cancellationToken)
            .ConfigureAwait(false);
        Require(result.Problems);
        return result.Record;
    }

    /// <summary>Changes every match or, given only <c>deleted_at</c>, deletes or restores them.</summary>
    public async Task<Hash> UpdateAllAsync(QuerySpec? spec, Hash input, CancellationToken cancellationToken)
    {
        if (spec is null)
        {
            return new() { ["count"] = 0L };
        }

        bool onlyDeletion = input.Keys.All(key => key is "deleted_at" or "table" or "model_schema_name");
        if (input.Value("password") is not null || (input.ContainsKey("deleted_at") && !onlyDeletion))
        {
            throw new ArgumentException("A change to many sets no password, and sets deleted_at only by itself.");
        }

        var query = new RecordQuery(database, spec);
        Task<BulkResult> change = (input.TryGetValue("deleted_at", out object? deletedAt), deletedAt) switch
        {
            (false, _) => query.UpdateAllAsync(RecordInput.Values(spec.Tables[0], input), cancellationToken),
            (_, null) => query.RestoreAllAsync(cancellationToken),
            _ => query.DeleteAllAsync(cancellationToken),
        };
        return Count(await change.ConfigureAwait(false));
    }
}
