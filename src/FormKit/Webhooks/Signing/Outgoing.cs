namespace FormKit.Webhooks.Signing;

/// <summary>A request while it is being signed.</summary>
internal sealed class Outgoing(string messageId, ReadOnlyMemory<byte> body, Uri url)
{
    private const int UsualHeaders = 7;

    public string MessageId => messageId;

    public ReadOnlyMemory<byte> Body => body;

    public Uri Url { get; set; } = url;

    public Dictionary<string, string> Headers { get; } = new(UsualHeaders, StringComparer.OrdinalIgnoreCase);
}
