using System.Globalization;

namespace FormKit.ImportExport;

/// <summary>Creates records, or merges rows into those that an earlier import or an export has named.</summary>
internal sealed class RecordLoader(
    ImportServices services,
    RowWriter writer,
    ReadContext context,
    Attachments attachments,
    Func<string, Func<Stream>?> findFile,
    KeptIds? keptIds) : Loader
{
    private readonly Dictionary<(string Table, bool External), HashSet<long>> _seen = [];
    private readonly List<PendingLinks> _links = [];

    // The reading thread uses it if ids are kept, and otherwise the writing one.
    private readonly LikelyReferences _likely = new(context.Tables);

    public override async ValueTask PrepareAsync(IncomingRow row, CancellationToken cancellationToken)
    {
        var record = (IncomingRecord)row;
        if (IsRepeat(record, record.OldId, external: false))
        {
            row.Refuse("#id", OldIds.Repeated);
        }
        else if (IsRepeat(record, record.Values.ExternalId, external: true))
        {
            row.Refuse("#external_id", OldIds.Repeated);
        }

        if (record.Password is { } password)
        {
            // A user who is being created has no record yet, and ASP.NET's hasher does not look at it.
            record.PasswordHash = context.Options.DryRun ? null : services.Hasher.HashPassword(null!, password);
        }

        if (keptIds is not null)
        {
            record.HidesOldId |= record.HasOwnId;
            _likely.LinkUsers(record);
        }

        row.Changes = new ChangeSet();
        if (record.Files is not null && row.IsPending)
        {
            await attachments.KeepAsync(record, findFile, context.Options.DryRun, cancellationToken)
                .ConfigureAwait(false);
        }

        if (!NeedsLookup(record))
        {
            Stage(
                record, RecordWrite.Merge(record.Table!.Name, record.Values.ExternalId ?? record.OldId, record.Values));
        }
    }

    public override async Task WriteAsync(List<IncomingRow> rows, CancellationToken cancellationToken)
    {
        List<IncomingRecord> records = [.. rows.Cast<IncomingRecord>()];
        await IdentifyAsync(records.FindAll(NeedsLookup), cancellationToken).ConfigureAwait(false);
        records.RemoveAll(record => !record.IsPending);
        RowResult[] results = await writer.WriteEachAsync(records.ConvertAll(row => row.Changes!), cancellationToken)
            .ConfigureAwait(false);

        var besides = new ChangeSet();
        foreach ((IncomingRecord record, RowResult result) in records.Zip(results))
        {
            if (!result.Succeeded)
            {
                Refuse(record, result.Problems);
                continue;
            }

            StoredRecord stored = result.Stored!;
            record.IsMatched = stored.Version > 1;
            if (stored.DeletedAt is not null && record.Values.DeletedAt is null)
            {
                context.Note($"Some rows matched deleted records of '{stored.Table}', which stay deleted.");
            }

            if (keptIds is null && record.References == ReferenceIds.Imported)
            {
                _likely.Warn(record, context.Note);
            }

            if (!record.IsProfile)
            {
                context.Options.Written?.Invoke(record.Number, stored);
            }

            if (record.Links is not null)
            {
                _links.Add(PendingLinks.Of(record, stored));
            }

            PasswordHashes.Set(besides, new RecordId(stored.Id), record.PasswordHash);
            if (NeedsLookup(record))
            {
                string id = stored.Id.ToString(CultureInfo.InvariantCulture);
                besides.Put(OldIds.Table, OldIds.KeyOf(stored.Table, record.OldId!), OldIds.Write(id));
            }
        }

        await writer.WriteEachAsync([besides], cancellationToken).ConfigureAwait(false);
    }

    public override void Skip(IncomingRow row)
    {
        if (row is IncomingRecord { IsPending: true } record && !IsRepeat(record, record.OldId, external: false))
        {
            IsRepeat(record, record.Values.ExternalId, external: true);
        }
    }

    public override byte[] TakeLinks()
    {
        byte[] bytes = PendingLinks.WriteAll(_links);
        _links.Clear();
        return bytes;
    }

    private static bool NeedsLookup(IncomingRecord record) => record is { HidesOldId: true, OldId: not null };

    private static void Refuse(IncomingRecord record, IReadOnlyList<WriteProblem> problems)
    {
        for (int i = 0; i < problems.Count; i++)
        {
            WriteProblem problem = problems[i];
            record.Refuse(
                problem.Property,
                problem.Kind == WriteProblemKind.Taken
                    ? "This must be unique, and an earlier row or a stored record has it."
                    : problem.Message);
        }
    }

    private bool IsRepeat(IncomingRecord record, string? id, bool external)
    {
        if (id is null)
        {
            return false;
        }

        if (!_seen.TryGetValue((record.Table!.Name, external), out HashSet<long>? seen))
        {
            _seen[(record.Table.Name, external)] = seen = [];
        }

        return !seen.Add(OldIds.Fingerprint(id));
    }

    private void Stage(IncomingRecord record, RecordWrite write) =>
        Refuse(record, writer.Bind(record.Changes!.Add(write)));

    private async ValueTask IdentifyAsync(List<IncomingRecord> records, CancellationToken cancellationToken)
    {
        RecordLookup lookup = await RecordLookup.ReadAsync(
            writer.Transaction,
            records.SelectMany(record => (RecordAddress?[])[ItselfIfExported(record), OldIdOf(record), KeyOf(record)]),
            cancellationToken).ConfigureAwait(false);
        foreach (IncomingRecord record in records)
        {
            (string table, RecordValues values) = (record.Table!.Name, record.Values);
            StoredRecord? own = lookup.Find(ItselfIfExported(record)) is { } same && same.CreatedAt == values.CreatedAt
                && (same.Key is null || same.Key == values.ExternalId)
                ? same
                : null;
            if (KeepsId(record))
            {
                long? known = lookup.FindHidden(table, record.OldId!) ?? own?.Id ?? lookup.Find(KeyOf(record))?.Id;
                keptIds!.Assign(record, known, context.Note);
                Stage(record, RecordWrite.Merge(table, known ?? 0, values));
            }
            else if (own is not null)
            {
                // The row was exported from this very database, so its references need no mapping.
                record.References = ReferenceIds.Local;
                values.UpdatedAt = null;
                Stage(record, RecordWrite.Merge(table, own.Id, values));
            }
            else
            {
                if (values is { CreatedAt: null, ExternalId: null } && lookup.Find(ItselfIfExported(record)) is not null
                    && lookup.FindHidden(table, record.OldId!) is null)
                {
                    context.Note(
                        "Some ids are also those of stored records, which only a row with their created_at updates.");
                }

                Stage(record, values.ExternalId is { } key
                    ? RecordWrite.Merge(table, key, values)
                    : RecordWrite.Merge(table, lookup.FindHidden(table, record.OldId!) ?? 0, values));
            }
        }

        static RecordAddress? ItselfIfExported(IncomingRecord record) =>
            RecordLookup.ById(record.Table!.Name, record.OldId!);

        RecordAddress? OldIdOf(IncomingRecord record) => record.Values.ExternalId is null || KeepsId(record)
            ? RecordLookup.ByOldId(record.Table!.Name, record.OldId!)
            : null;

        RecordAddress? KeyOf(IncomingRecord record) => KeepsId(record)
            ? RecordLookup.ByExternalId(record.Table!.Name, record.Values.ExternalId ?? record.OldId!)
            : null;

        bool KeepsId(IncomingRecord record) => keptIds is not null && record.HasOwnId;
    }
}
