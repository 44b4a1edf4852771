using System.Buffers.Text;
using System.Security.Cryptography;

namespace FormKit.Webhooks.Signing;

/// <summary>One header that holds the HMAC-SHA256 of the body.</summary>
internal sealed class BodyDigestScheme(string header, Func<byte[], string> encode, string? flagHeader = null)
    : SignatureScheme
{
    public static BodyDigestScheme Forge { get; } = new("X-Forge-Signature", Convert.ToHexStringLower);

    public static BodyDigestScheme Formsort { get; } =
        new("X-Formsort-Signature", digest => Base64Url.EncodeToString(digest), flagHeader: "X-Formsort-Secure");

    public override void Sign(Outgoing request, ReadOnlySpan<byte[]> keys, DateTimeOffset now)
    {
        if (keys is not [byte[] key, ..])
        {
            return;
        }

        request.Headers[header] = encode(HMACSHA256.HashData(key, request.Body.Span));
        if (flagHeader is not null)
        {
            request.Headers[flagHeader] = "sign";
        }
    }

    public override string? Refuse(IncomingWebhook request, IReadOnlyList<byte[]> keys, DateTimeOffset now)
    {
        if (request.Header(header) is not { } given)
        {
            return $"The header {header} is required.";
        }

        bool matched = false;
        foreach (byte[] key in keys)
        {
            matched |= AreEqual(encode(HMACSHA256.HashData(key, request.Body.Span)), given);
        }

        return matched ? null : "The signature does not match.";
    }
}
