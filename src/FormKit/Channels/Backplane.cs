namespace FormKit.Channels;

/// <summary>Carries broadcasts between hosts. A store that several hosts share provides one.</summary>
internal abstract class Backplane
{
    /// <summary>Sends to the other hosts, after whatever this one has sent before.</summary>
    public abstract Task SendAsync(byte[] message, CancellationToken cancellationToken);

    /// <summary>
    /// Starts hearing other hosts, if it has not. It completes once they are heard, or the first try has failed.
    /// </summary>
    public abstract Task ListenAsync(Action<byte[]> receive);
}
