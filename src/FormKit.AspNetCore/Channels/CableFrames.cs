using System.Text;
using FormKit.Json;

namespace FormKit.AspNetCore.Channels;

/// <summary>What an Action Cable server says.</summary>
internal static class CableFrames
{
    public static readonly byte[] Welcome = """{"type":"welcome"}"""u8.ToArray();

    public static readonly byte[] Unauthorized =
        """{"type":"disconnect","reason":"unauthorized","reconnect":false}"""u8.ToArray();

    public static readonly byte[] Restarting =
        """{"type":"disconnect","reason":"server_restart","reconnect":true}"""u8.ToArray();

    public static byte[] Ping(TimeProvider time) => Encoding.UTF8.GetBytes(
        FormattableString.Invariant($$"""{"type":"ping","message":{{time.GetUtcNow().ToUnixTimeSeconds()}}}"""));

    public static byte[] Confirm(string identifier) => About(identifier, "\"type\":\"confirm_subscription\"}"u8);

    public static byte[] Reject(string identifier) => About(identifier, "\"type\":\"reject_subscription\"}"u8);

    /// <summary>A broadcast's frame up to its message, which a closing brace follows.</summary>
    public static byte[] BeforeMessage(string identifier) => About(identifier, "\"message\":"u8);

    private static byte[] About(string identifier, ReadOnlySpan<byte> rest) =>
        [.. "{\"identifier\":"u8, .. JsonSlice.From(identifier).Raw, (byte)',', .. rest];
}
