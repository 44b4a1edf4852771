using System.Threading.Channels;

namespace FormKit.Jobs.Running;

/// <summary>Lets one waiter sleep until it is woken or a time comes. A wake-up that comes early is kept.</summary>
internal sealed class WakeSignal : IDisposable
{
    private readonly Channel<bool> _pending =
        Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    private readonly TimeProvider _time;
    private readonly ITimer _timer;

    public WakeSignal(TimeProvider time)
    {
        _time = time;
        _timer = time.CreateTimer(_ => Wake(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    public void Wake() => _pending.Writer.TryWrite(true);

    /// <summary>Forgets earlier wake-ups. Call it before looking at whatever they announce.</summary>
    public void Reset() => _pending.Reader.TryRead(out _);

    public async ValueTask WaitAsync(DateTimeOffset until, CancellationToken cancellationToken)
    {
        // Timers count whole milliseconds, and one that fired early would make the waiter spin.
        double milliseconds = Math.Ceiling((until - _time.GetUtcNow()).TotalMilliseconds);
        if (milliseconds > 0)
        {
            _timer.Change(TimeSpan.FromMilliseconds(milliseconds), Timeout.InfiniteTimeSpan);
        }

        if (milliseconds > 0 && _time.GetUtcNow() < until)
        {
            await _pending.Reader.ReadAsync(cancellationToken).ConfigureAwait(false);
        }
    }

    public void Dispose() => _timer.Dispose();
}
