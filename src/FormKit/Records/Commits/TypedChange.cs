using FormKit.Records.Storage;

namespace FormKit.Records;

/// <summary>A write to a host's table. It must be bound to its table before it is planned.</summary>
internal sealed class TypedChange : RowChange
{
    private readonly RecordWrite _write;
    private readonly List<ValueEdit> _edits = [];
    private TableDefinition? _table;
    private IReadOnlyList<UniqueClaim> _knownClaims = [];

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

    private RecordValues? Values { get; set; }

    /// <summary>Hooks change a copy, so that committing the write again does not apply them twice.</summary>
    public ValueTask AlterAsync(Hooks.HookRunner hooks, CancellationToken cancellationToken)
    {
        Values = _write.Values?.Copy();
        return Values is null ? default : hooks.AlterAsync(RecordDraft.BeforeSave, new(_write.Table, Values), cancellationToken);
    }

    /// <summary>Checks the values against the table, and adds what does not fit to the problems.</summary>
    public void Bind(TableDefinition table, RecordListener? listener, long position, List<WriteProblem> problems)
    {
        _table = table;
        Listener = listener;
        _edits.Clear();
        if (!StoredKey.IsValid(_write.ExternalId) || !StoredKey.IsValid(Values?.ExternalId))
        {
            problems.Add(
                WriteProblem.Invalid(table, "external_id", $"takes {StoredKey.Rule}") with { Position = position });
        }

        foreach (ValueEdit edit in Values?.EditsFor(table) ?? [])
        {
            if (edit.Check(table, Values!.Coerce, out ValueEdit typed) is { } problem)
            {
                problems.Add(problem with { Position = position });
            }
            else
            {
                _edits.Add(typed);
            }
        }

        if (table.Properties.Any(property => property.Unique))
        {
            var foreseen = new RecordDocument(null);
            foreach (ValueEdit edit in _edits.Where(edit => edit.Kind == EditKind.Set))
            {
                edit.Apply(table, foreseen);
            }

            _knownClaims = foreseen.ClaimsIn(table);
        }
    }

    public override RowOutcome Apply(StoredRecord? current, StoredRecord next)
    {
        var document = new RecordDocument(current);
        foreach (ValueEdit edit in _edits)
        {
            if (edit.Apply(Table, document) is { } problem)
            {
                return new RowOutcome(null, null, problem);
            }
        }

        RecordValues? values = Values;
        StoredRecord record = next with
        {
            Key = values?.ExternalId ?? next.Key,
            UserId = values?.UserId?.Value ?? next.UserId,
            CreatedAt = TimeText.ToMicroseconds(values?.CreatedAt ?? next.CreatedAt),
            UpdatedAt = TimeText.ToMicroseconds(values?.UpdatedAt ?? next.UpdatedAt),
            DeletedAt = values?.DeletedAt is { } deleted ? TimeText.ToMicroseconds(deleted) : next.DeletedAt,
            Json = document.ToJson(),
        };
        IReadOnlyList<UniqueClaim>? claims = null;
        if (Table.Properties.Any(property => property.Unique))
        {
            claims = record.DeletedAt is null ? document.ClaimsIn(Table) : [];
        }

        return new RowOutcome(
            new RecordRow { Record = record, Search = SearchDocument.For(Table, record.Json) }, claims, null);
    }

    public override string? PropertyOf(UniqueClaim claim) => RecordDocument.PropertyOf(claim);
}
