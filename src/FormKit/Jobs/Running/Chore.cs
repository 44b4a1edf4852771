namespace FormKit.Jobs.Running;

/// <summary>Upkeep that recurs. Every host does it, so doing it twice or at once must be harmless.</summary>
internal abstract class Chore
{
    public abstract TimeSpan Interval { get; }

    public abstract Task RunAsync(CancellationToken cancellationToken);
}
