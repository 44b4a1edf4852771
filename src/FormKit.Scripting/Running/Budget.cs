using System.Diagnostics;
using Jint;

namespace FormKit.Scripting.Running;

/// <summary>
/// The time and memory that a call has left, over all its bursts. The engine's own limits start afresh with each.
/// </summary>
internal sealed class Budget(ScriptOptions limits, CancellationToken cancellationToken) : Constraint
{
    private TimeSpan _spent;
    private long _allocated;
    private long _startedAt;
    private long _allocatedAtStart;

    // The time that a script computes is the processor's, which no fake clock can stand in for.
    private TimeSpan Spent => _spent + Stopwatch.GetElapsedTime(_startedAt);

    private long Allocated => _allocated + GC.GetAllocatedBytesForCurrentThread() - _allocatedAtStart;

    public void Resume() =>
        (_startedAt, _allocatedAtStart) = (Stopwatch.GetTimestamp(), GC.GetAllocatedBytesForCurrentThread());

    public void Pause() => (_spent, _allocated) = (Spent, Allocated);

    public override void Check()
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (Spent > limits.Timeout)
        {
            throw new TimeoutException($"The script computed for more than {limits.Timeout}.");
        }

        if (Allocated > limits.MaxMemoryBytes)
        {
            throw new InsufficientMemoryException($"The script allocated more than {limits.MaxMemoryBytes} bytes.");
        }
    }

    public override void Reset()
    {
        // The engine asks for this at each entry, but a call has one budget.
    }
}
