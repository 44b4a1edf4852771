namespace FormKit.ImportExport;

/// <summary>
/// Puts rows into the import's transaction. A row that it refuses gets a problem, and changes nothing.
/// </summary>
internal abstract class Loader : IDisposable
{
    /// <summary>Does what needs no transaction, on the reading thread.</summary>
    public abstract ValueTask PrepareAsync(IncomingRow row, CancellationToken cancellationToken);

    public abstract Task WriteAsync(List<IncomingRow> rows, CancellationToken cancellationToken);

    /// <summary>Completes the rows, and gives those that cannot be completed, by their ordinals.</summary>
    public virtual Task<Dictionary<long, ImportProblem>> FinishAsync(CancellationToken cancellationToken) =>
        Task.FromResult<Dictionary<long, ImportProblem>>([]);

    public virtual void Dispose()
    {
    }
}
