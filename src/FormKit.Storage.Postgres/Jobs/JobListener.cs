using FormKit.Records;
using Microsoft.Extensions.Logging;
using Npgsql;

namespace FormKit.Storage.Postgres;

/// <summary>Holds one connection to hear of other hosts' commits, from the first call of <see cref="Start"/>.</summary>
internal sealed partial class JobListener(PostgresDatabase database, Action wake, ILogger logger) : IDisposable
{
    // These measure the network, not the queue, and so go by the real clock.
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(10);

    private readonly CancellationTokenSource _stop = new();
    private TimeSpan _pause = FirstPause;
    private bool _started;

    public void Start()
    {
        if (!Interlocked.Exchange(ref _started, true))
        {
            _ = Task.Run(RunAsync);
        }
    }

    // The source has no timer to free, and the loop may still be reading it.
    public void Dispose() => _stop.Cancel();

    private async Task RunAsync()
    {
        while (!_stop.IsCancellationRequested)
        {
            try
            {
                await ListenAsync(_stop.Token).ConfigureAwait(false);
            }
            catch (Exception exception) when (exception is OperationCanceledException or ObjectDisposedException
                || _stop.IsCancellationRequested)
            {
                return;
            }
            catch (Exception exception)
            {
                if (_pause == FirstPause)
                {
                    LogLost(logger, exception as StoreException ?? database.Describe(exception));
                }

                await Task.Delay(_pause, _stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                _pause = _pause * 2 < LongestPause ? _pause * 2 : LongestPause;
            }
        }
    }

    private async Task ListenAsync(CancellationToken stop)
    {
        NpgsqlConnection connection = await database.ConnectAsync(stop).ConfigureAwait(false);
        await using (connection.ConfigureAwait(false))
        {
            connection.Notification += (_, _) => wake();
            using var listen = new NpgsqlCommand($"LISTEN \"{database.Channel}\"", connection);
            await listen.ExecuteNonQueryAsync(stop).ConfigureAwait(false);
            _pause = FirstPause;

            // For whatever was committed while nobody listened.
            wake();
            while (true)
            {
                // A connection that died silently shows it only when it is written to.
                if (!await connection.WaitAsync(Heartbeat, stop).ConfigureAwait(false))
                {
                    await listen.ExecuteNonQueryAsync(stop).ConfigureAwait(false);
                }
            }
        }
    }

    [LoggerMessage(LogLevel.Warning,
        "Other hosts' commits cannot be heard. Until the connection is back, polling finds their jobs.")]
    private static partial void LogLost(ILogger logger, Exception exception);
}
