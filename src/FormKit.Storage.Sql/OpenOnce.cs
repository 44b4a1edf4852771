namespace FormKit.Storage.Sql;

/// <summary>Opens a database for all who wait on it, and tries again for the next caller if that fails.</summary>
internal sealed class OpenOnce(Func<Task> open)
{
    private readonly Lock _gate = new();
    private volatile Task? _attempt;

    public Task EnsureAsync(CancellationToken cancellationToken)
    {
        if (_attempt is { IsCompletedSuccessfully: true })
        {
            return Task.CompletedTask;
        }

        lock (_gate)
        {
            if (_attempt is null or { IsFaulted: true } or { IsCanceled: true })
            {
                _attempt = Task.Run(open, CancellationToken.None);
            }

            return _attempt.WaitAsync(cancellationToken);
        }
    }
}
