using FormKit.Records.Storage;

namespace FormKit.Records;

/// <summary>A write to a host's table. It must be bound to its table before it is planned.</summary>
internal sealed class TypedChange : RowChange
{
    private readonly RecordWrite _write;
    private ValueEdit[] _edits = [];
    private TableDefinition? _table;
    private IReadOnlyList<UniqueClaim> _knownClaims = [];

    // The documents of a new record, made on the caller's thread to spare the one that commits for everybody.
    private ReadOnlyMemory<byte> _newJson;
    private ReadOnlyMemory<byte> _newSearch;

    public TypedChange(RecordWrite write)
        : base(write.Kind, new RecordAddress { Table = write.Table, Id = write.Id, Key = write.ExternalId })
    {
        _write = write;
        Values = write.Values;
        ExpectedVersion = write.ExpectedVersion;
    }

    public override TableDefinition Table => _table ?? throw new InvalidOperationException(
        "A listener can add jobs and reserved documents, but not writes to a host's tables.");

    public override IReadOnlyList<UniqueClaim> KnownClaims => _knownClaims;

    /// <inheritdoc cref="RecordWrite.Flow"/>
    public string? Flow => _write.Flow;

    private RecordValues? Values { get; set; }

    /// <summary>Hooks change a copy, so that committing the write again does not apply them twice.</summary>
    public ValueTask AlterAsync(Hooks.HookRunner hooks, CancellationToken cancellationToken)
    {
        Values = _write.Values?.Copy();
        return Values is null
            ? default
            : hooks.AlterAsync(RecordDraft.BeforeSave, new(_write.Table, Values), cancellationToken);
    }

    /// <summary>Checks the values against the table, and adds what does not fit to the problems.</summary>
    public void Bind(TableDefinition table, RecordListener? listener, long position, List<WriteProblem> problems)
    {
        _table = table;
        Listener = listener;
        int problemsBefore = problems.Count;
        if (!StoredKey.IsValid(_write.ExternalId) || !StoredKey.IsValid(Values?.ExternalId))
        {
            problems.Add(
                WriteProblem.Invalid(table, "external_id", $"takes {StoredKey.Rule}") with { Position = position });
        }

        List<ValueEdit> edits = Values?.EditsFor(table) ?? [];
        _edits = new ValueEdit[edits.Count];
        for (int i = 0; i < _edits.Length; i++)
        {
            if (edits[i].Check(table, Values!.Coerce, out _edits[i]) is { } problem)
            {
                problems.Add(problem with { Position = position });
            }
        }

        if (problems.Count == problemsBefore)
        {
            Foresee(table);
        }
    }

    public override RowOutcome Apply(StoredRecord? current, StoredRecord next)
    {
        next = current is null && Values?.WantedId is { } id ? next with { Id = id } : next;
        if (current is null && !_newJson.IsEmpty)
        {
            return Outcome(next, _newJson, _newSearch, _knownClaims);
        }

        next = Values is { KeepsDeleted: true } ? next with { DeletedAt = current?.DeletedAt } : next;
        var document = new RecordDocument(current);
        foreach (ValueEdit edit in _edits)
        {
            if (edit.Apply(Table, document) is { } problem)
            {
                return new RowOutcome(null, null, problem);
            }
        }

        ReadOnlyMemory<byte> json = document.ToJson();
        return Outcome(next, json, SearchDocument.For(Table, json), Table.HasUnique ? document.ClaimsIn(Table) : []);
    }

    public override string? PropertyOf(UniqueClaim claim) => RecordDocument.PropertyOf(claim);

    private void Foresee(TableDefinition table)
    {
        _newJson = Kind is WriteKind.Create or WriteKind.Upsert ? RecordDocument.TryWriteNew(_edits) : default;
        _newSearch = _newJson.IsEmpty ? default : SearchDocument.For(table, _newJson);
        if (table.HasUnique)
        {
            var foreseen = new RecordDocument(null);
            foreach (ValueEdit edit in _edits.Where(edit => edit.Kind == EditKind.Set))
            {
                edit.Apply(table, foreseen);
            }

            _knownClaims = foreseen.ClaimsIn(table);
        }
    }

    private RowOutcome Outcome(
        StoredRecord next,
        ReadOnlyMemory<byte> json,
        ReadOnlyMemory<byte> search,
        IReadOnlyList<UniqueClaim> claims)
    {
        RecordValues? values = Values;
        StoredRecord record = next with
        {
            Key = values?.ExternalId ?? next.Key,
            UserId = values?.UserId?.Value ?? next.UserId,
            CreatedAt = values?.CreatedAt is { } created ? TimeText.ToMicroseconds(created) : next.CreatedAt,
            UpdatedAt = values?.UpdatedAt is { } updated ? TimeText.ToMicroseconds(updated) : next.UpdatedAt,
            DeletedAt = values?.DeletedAt is { } deleted ? TimeText.ToMicroseconds(deleted) : next.DeletedAt,
            Json = json,
        };
        claims = record.DeletedAt is null ? claims : [];
        return new RowOutcome(
            new RecordRow { Record = record, Search = search }, Table.HasUnique ? claims : null, null);
    }
}
