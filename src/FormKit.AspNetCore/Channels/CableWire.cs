using System.Buffers;
using System.Net.WebSockets;
using System.Threading.Channels;
using FormKit.Channels;

namespace FormKit.AspNetCore.Channels;

/// <summary>One socket: whole messages in, and a bounded queue out. Any thread may send or close.</summary>
internal sealed class CableWire : IAsyncDisposable
{
    private const int MaxQueuedBytes = 8 * 1024 * 1024;
    private const int CostOfAFrame = 64;
    private const int ReadSize = 1024;

    private static readonly TimeSpan CloseWithin = TimeSpan.FromSeconds(5);

    private readonly WebSocket _socket;
    private readonly Channel<(byte[] Head, byte[]? Message)> _queue =
        Channel.CreateUnbounded<(byte[], byte[]?)>(new() { SingleReader = true });

    private readonly CancellationTokenSource _drop;
    private readonly Task _writing;
    private long _queuedBytes;
    private int _closeStatus;

    public CableWire(WebSocket socket, Action abort, TimeProvider time)
    {
        _socket = socket;
        _drop = new CancellationTokenSource(Timeout.InfiniteTimeSpan, time);
        _drop.Token.Register(abort);
        _writing = WriteAllAsync();
    }

    /// <summary>Queues a frame, or the head of one and a message that a room's clients share. It never waits.</summary>
    public void Send(byte[] head, byte[]? message = null)
    {
        if (Interlocked.Add(ref _queuedBytes, Cost(head, message)) <= MaxQueuedBytes)
        {
            _queue.Writer.TryWrite((head, message));
        }
        else if (_queue.Writer.TryComplete())
        {
            // Not on this thread, which holds a room's lock.
            _ = _drop.CancelAsync();
        }
    }

    /// <summary>Closes after what is queued, and drops a client that does not take it in time.</summary>
    public void Close(byte[]? lastWords, WebSocketCloseStatus status)
    {
        if (Interlocked.CompareExchange(ref _closeStatus, (int)status, 0) != 0)
        {
            return;
        }

        if (lastWords is not null)
        {
            Send(lastWords);
        }

        _queue.Writer.TryComplete();
        _drop.CancelAfter(CloseWithin);
    }

    /// <summary>The client's next message, or null once the connection has ended.</summary>
    public async Task<byte[]?> ReadAsync()
    {
        var message = new ArrayBufferWriter<byte>(ReadSize);
        try
        {
            while (await _socket.ReceiveAsync(message.GetMemory(ReadSize), _drop.Token) is var part
                && part.MessageType != WebSocketMessageType.Close)
            {
                message.Advance(part.Count);
                if (message.WrittenCount > ChannelBroadcaster.MaxMessageBytes)
                {
                    Close(null, WebSocketCloseStatus.MessageTooBig);
                }

                if (Volatile.Read(ref _closeStatus) != 0)
                {
                    // Reading goes on only to reach the client's answer to the close.
                    message.ResetWrittenCount();
                }
                else if (part.EndOfMessage)
                {
                    return message.WrittenSpan.ToArray();
                }
            }
        }
        catch (Exception error) when (IsLostConnection(error))
        {
            await _drop.CancelAsync();
        }

        return null;
    }

    public async ValueTask DisposeAsync()
    {
        Close(null, WebSocketCloseStatus.NormalClosure);
        await _writing;
        _drop.Dispose();
    }

    private static int Cost(byte[] head, byte[]? message) => CostOfAFrame + head.Length + (message?.Length ?? 0);

    private static bool IsLostConnection(Exception error) =>
        error is WebSocketException or OperationCanceledException or IOException or ObjectDisposedException;

    private async Task WriteAllAsync()
    {
        try
        {
            await foreach ((byte[] head, byte[]? message) in _queue.Reader.ReadAllAsync())
            {
                await (message is null ? WriteAsync(head) : WriteAsync(head, message));
                Interlocked.Add(ref _queuedBytes, -Cost(head, message));
            }

            _drop.Token.ThrowIfCancellationRequested();
            int status = Volatile.Read(ref _closeStatus);
            await _socket.CloseOutputAsync(
                status == 0 ? WebSocketCloseStatus.PolicyViolation : (WebSocketCloseStatus)status, null, _drop.Token);
        }
        catch (Exception error) when (IsLostConnection(error))
        {
            _queue.Writer.TryComplete();
            await _drop.CancelAsync();
        }
    }

    private ValueTask WriteAsync(ReadOnlyMemory<byte> frame) =>
        _socket.SendAsync(frame, WebSocketMessageType.Text, endOfMessage: true, _drop.Token);

    private async ValueTask WriteAsync(byte[] head, byte[] message)
    {
        int length = head.Length + message.Length + 1;
        byte[] frame = ArrayPool<byte>.Shared.Rent(length);
        head.CopyTo(frame, 0);
        message.CopyTo(frame, head.Length);
        frame[length - 1] = (byte)'}';
        await WriteAsync(frame.AsMemory(0, length));
        ArrayPool<byte>.Shared.Return(frame);
    }
}
