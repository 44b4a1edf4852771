namespace FormKit.Records;

/// <summary>
/// Runs inside the commit that makes a change, so it must be quick and must not wait on the store. It may run more
/// than once for a change, or for one that is then refused; what it adds counts only if the change does.
/// </summary>
internal delegate void RecordListener(RecordChange change, ChangeSet followUp);

/// <summary>Lets a feature add jobs and reserved documents to the commit that changes a host's record.</summary>
internal abstract class RecordObserver
{
    /// <summary>
    /// Called before each commit that writes to the table. Null means no interest, and costs nothing more.
    /// </summary>
    public abstract ValueTask<RecordListener?> ListenAsync(TableDefinition table, CancellationToken cancellationToken);
}
