namespace FormKit.Events;

/// <summary>The rules that one type of event is declared with. The validation pipeline plugs in here.</summary>
internal abstract class EventCheck(string type)
{
    public string Type => type;

    /// <summary>What is wrong with an event's data, or null.</summary>
    public abstract ValueTask<string?> FindFaultAsync(byte[] data, CancellationToken cancellationToken);
}
