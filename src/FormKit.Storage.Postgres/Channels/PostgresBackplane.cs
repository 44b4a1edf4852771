using FormKit.Channels;
using Microsoft.Extensions.Logging;

namespace FormKit.Storage.Postgres;

/// <summary>
/// Carries broadcasts by <c>NOTIFY</c>. One notification holds under 8,000 bytes, so a message goes as several in one
/// transaction, which PostgreSQL delivers together and in order.
/// </summary>
internal sealed class PostgresBackplane(PostgresDatabase database, ILogger logger) : Backplane, IDisposable
{
    private const int BytesInPart = 5700;

    private readonly string _channel = $"{database.Channel}_cast";
    private readonly string _self = Guid.NewGuid().ToString("N");

    // The message that is being put together. Only the listener's loop touches it.
    private readonly List<byte> _message = [];
    private readonly Lock _gate = new();
    private NotificationListener? _listener;

    public override Task SendAsync(byte[] message, CancellationToken cancellationToken)
    {
        byte[][] parts = [.. message.Chunk(BytesInPart)];
        var batch = new PostgresBatch(database);
        foreach ((int index, byte[] part) in parts.Index())
        {
            // The count of those to come also keeps equal parts from being merged into one.
            string text = FormattableString.Invariant(
                $"{_self} {parts.Length - index - 1} {Convert.ToBase64String(part)}");
            batch.Query("SELECT pg_notify($1, $2)", [_channel, text], _ => true);
        }

        return database.RunAsync(batch, cancellationToken);
    }

    public override Task ListenAsync(Action<byte[]> receive)
    {
        lock (_gate)
        {
            _listener ??= new NotificationListener(database, _channel, text => Hear(text, receive), logger);
            _listener.Start();
            return _listener.FirstTry;
        }
    }

    public void Dispose() => _listener?.Dispose();

    private void Hear(string? text, Action<byte[]> receive)
    {
        Span<byte> part = stackalloc byte[BytesInPart];
        if (text?.Split(' ') is not [var sender, var toCome, var encoded]
            || sender == _self
            || !Convert.TryFromBase64String(encoded, part, out int length))
        {
            _message.Clear();
            return;
        }

        _message.AddRange(part[..length]);
        if (toCome == "0")
        {
            receive([.. _message]);
            _message.Clear();
        }
    }
}
