using System.Net.Sockets;
using System.Text;

namespace FormKit.Benchmarks.Sites;

/// <summary>
/// Fetches one page again and again over one connection, taking as little of the processor as it can.
/// </summary>
internal sealed class PlainClient(Uri address, string path, string expected) : IDisposable
{
    private readonly TcpClient _connection = new(address.Host, address.Port) { NoDelay = true };
    private readonly byte[] _request = Encoding.ASCII.GetBytes(
        $"GET {path} HTTP/1.1\r\nHost: {address.Authority}\r\n\r\n");
    private readonly byte[] _page = Encoding.UTF8.GetBytes(expected);
    private readonly byte[] _buffer = new byte[64 * 1024];

    /// <summary>Returns once the whole page has arrived, and throws if something else does.</summary>
    public async Task FetchAsync()
    {
        await _connection.Client.SendAsync(_request.AsMemory());
        for (int length = 0; !_buffer.AsSpan(0, length).EndsWith(_page);)
        {
            int read = await _connection.Client.ReceiveAsync(_buffer.AsMemory(length));
            length += read > 0 && _buffer.AsSpan().StartsWith("HTTP/1.1 200"u8)
                ? read
                : throw new InvalidOperationException($"{path} was not served.");
        }
    }

    public void Dispose() => _connection.Dispose();
}
