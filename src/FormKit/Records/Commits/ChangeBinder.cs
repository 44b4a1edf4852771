namespace FormKit.Records;

/// <summary>
/// Readies writes to the host's tables for one commit: finds their tables and listeners, and checks values.
/// </summary>
internal sealed class ChangeBinder(TableCatalog tables, IReadOnlyList<RecordObserver> observers)
{
    private readonly Dictionary<string, RecordListener?> _listeners = new(StringComparer.Ordinal);

    /// <summary>Asks the observers about tables. They may read the store, so do this outside a transaction.</summary>
    public async ValueTask ListenAsync(IEnumerable<string> tableNames, CancellationToken cancellationToken)
    {
        foreach (string name in tableNames.Where(name => !_listeners.ContainsKey(name)))
        {
            TableDefinition table = tables.Get(name);
            RecordListener? listeners = null;
            foreach (RecordObserver observer in observers)
            {
                listeners += await observer.ListenAsync(table, cancellationToken).ConfigureAwait(false);
            }

            _listeners[name] = listeners;
        }
    }

    /// <summary>Gives every value that does not fit.</summary>
    public List<WriteProblem> Bind(ChangeSet changes)
    {
        List<WriteProblem> problems = [];
        for (int position = 0; position < changes.Changes.Count; position++)
        {
            if (changes.Changes[position] is TypedChange { Address.Table: var table } typed)
            {
                typed.Bind(tables.Get(table), _listeners.GetValueOrDefault(table), position, problems);
            }
        }

        return problems;
    }
}
