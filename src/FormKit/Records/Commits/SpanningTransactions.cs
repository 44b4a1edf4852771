using FormKit.Records.Storage;

namespace FormKit.Records;

/// <summary>Makes one transaction of all that a piece of work reads and writes, through whichever services.</summary>
internal sealed class SpanningTransactions
{
    private readonly AsyncLocal<SpanningStore?> _current = new();

    /// <summary>The store that the caller must use, if it runs inside such work.</summary>
    public SpanningStore? Current => _current.Value is { IsOpen: true } open ? open : null;

    /// <summary>Commits if the work gives true. Inside other such work, it is a part of that.</summary>
    public async Task RunAsync(RecordStore store, Func<Task<bool>> work, CancellationToken cancellationToken)
    {
        if (Current is { } outer)
        {
            await RunPartAsync(outer, work, cancellationToken).ConfigureAwait(false);
            return;
        }

        StoreTransaction whole =
            await store.BeginAsync(new TransactionRequest(), cancellationToken).ConfigureAwait(false);
        await using (whole.ConfigureAwait(false))
        {
            SpanningStore spanning = _current.Value = new SpanningStore(store, whole);
            try
            {
                await RunPartAsync(spanning, work, cancellationToken).ConfigureAwait(false);
            }
            finally
            {
                // Also after the work is undone: a session may hold an id that it took, so none is given out again.
                if (await spanning.EndAsync().ConfigureAwait(false))
                {
                    await whole.CommitAsync().ConfigureAwait(false);
                }
            }
        }
    }

    private static async Task RunPartAsync(SpanningStore store, Func<Task<bool>> work, CancellationToken token)
    {
        StoreTransaction part = await store.BeginAsync(new TransactionRequest(), token).ConfigureAwait(false);
        await using (part.ConfigureAwait(false))
        {
            if (await work().ConfigureAwait(false))
            {
                await part.CommitAsync().ConfigureAwait(false);
            }
        }
    }
}
