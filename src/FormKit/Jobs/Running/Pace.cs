namespace FormKit.Jobs.Running;

/// <summary>Counts what a lane finished in about the last tenth of a second. Not thread-safe.</summary>
internal sealed class Pace
{
    private static readonly TimeSpan Window = TimeSpan.FromMilliseconds(100);

    private DateTimeOffset _windowStart;
    private int _current;
    private int _previous;

    public void Count(DateTimeOffset now)
    {
        Roll(now);
        _current++;
    }

    public int Read(DateTimeOffset now)
    {
        Roll(now);
        return Math.Max(_current, _previous);
    }

    private void Roll(DateTimeOffset now)
    {
        TimeSpan age = (now - _windowStart).Duration();
        if (age >= Window)
        {
            _previous = age < 2 * Window ? _current : 0;
            _current = 0;
            _windowStart = now;
        }
    }
}
