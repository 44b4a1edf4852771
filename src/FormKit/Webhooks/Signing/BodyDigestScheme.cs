using System.Buffers.Text;

namespace FormKit.Webhooks.Signing;

/// <summary>One header that holds the HMAC-SHA256 of the body.</summary>
internal sealed class BodyDigestScheme(string header, Func<byte[], string> encode, string? flagHeader = null)
    : SignatureScheme
{
    public static BodyDigestScheme Forge { get; } = new("X-Forge-Signature", Convert.ToHexStringLower);

    public static BodyDigestScheme Formsort { get; } =
        new("X-Formsort-Signature", digest => Base64Url.EncodeToString(digest), flagHeader: "X-Formsort-Secure");

    public override void Sign(Outgoing request, ReadOnlySpan<SigningKey> keys, DateTimeOffset now)
    {
        if (keys is not [SigningKey key, ..])
        {
            return;
        }

        request.Headers[header] = encode(key.Hash([], request.Body.Span));
        if (flagHeader is not null)
        {
            request.Headers[flagHeader] = "sign";
        }
    }

    public override string? Refuse(IncomingWebhook request, IReadOnlyList<SigningKey> keys, DateTimeOffset now)
    {
        if (request.Header(header) is not { } given)
        {
            return $"The header {header} is required.";
        }

        bool matched = false;
        foreach (SigningKey key in keys)
        {
            matched |= AreEqual(encode(key.Hash([], request.Body.Span)), given);
        }

        return matched ? null : "The signature does not match.";
    }
}
