using System.Buffers.Text;
using System.Globalization;
using System.Text;

namespace FormKit.Webhooks.Signing;

/// <summary>Standard Webhooks 1.0: HMAC-SHA256 of <c>id.timestamp.body</c>.</summary>
internal sealed class StandardScheme : SignatureScheme
{
    public const string IdHeader = "webhook-id";
    public const string TimestampHeader = "webhook-timestamp";
    public const string SignatureHeader = "webhook-signature";

    private const int ToleranceSeconds = 5 * 60;

    public override bool CarriesMany => true;

    /// <summary>Decodes as the specification's libraries do. Text that they would refuse is a raw key.</summary>
    public override SigningKey? KeyOf(string secret)
    {
        if (!secret.StartsWith(WebhookSecret.StandardPrefix, StringComparison.Ordinal))
        {
            return Base64.IsValid(secret) ? new SigningKey(Convert.FromBase64String(secret)) : base.KeyOf(secret);
        }

        string encoded = secret[WebhookSecret.StandardPrefix.Length..].Trim();
        encoded = encoded.PadRight((encoded.Length + 3) / 4 * 4, '=');
        return Base64.IsValid(encoded, out int length) && length > 0
            ? new SigningKey(Convert.FromBase64String(encoded))
            : null;
    }

    public override void Sign(Outgoing request, ReadOnlySpan<SigningKey> keys, DateTimeOffset now)
    {
        string timestamp = now.ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        request.Headers[TimestampHeader] = timestamp;
        foreach (SigningKey key in keys)
        {
            string signature = Compute(key, request.MessageId, timestamp, request.Body.Span);
            request.Headers[SignatureHeader] =
                request.Headers.TryGetValue(SignatureHeader, out string? earlier)
                    ? $"{earlier} {signature}"
                    : signature;
        }
    }

    public override string? Refuse(IncomingWebhook request, IReadOnlyList<SigningKey> keys, DateTimeOffset now)
    {
        if (request.Header(IdHeader) is not { Length: > 0 } id
            || request.Header(TimestampHeader) is not { } timestamp
            || request.Header(SignatureHeader) is not { } signatures)
        {
            return $"The headers {IdHeader}, {TimestampHeader} and {SignatureHeader} are all required.";
        }

        if (!long.TryParse(timestamp, NumberStyles.None, CultureInfo.InvariantCulture, out long seconds)
            || seconds < now.ToUnixTimeSeconds() - ToleranceSeconds
            || seconds > now.ToUnixTimeSeconds() + ToleranceSeconds)
        {
            return $"{TimestampHeader} is not a Unix time within five minutes of now.";
        }

        bool matched = false;
        foreach (SigningKey key in keys)
        {
            string expected = Compute(key, id, timestamp, request.Body.Span);
            foreach (Range part in signatures.AsSpan().Split(' '))
            {
                matched |= AreEqual(expected, signatures.AsSpan(part));
            }
        }

        return matched ? null : "No signature matches.";
    }

    private static string Compute(SigningKey key, string id, string timestamp, ReadOnlySpan<byte> body) =>
        "v1," + Convert.ToBase64String(key.Hash(Encoding.UTF8.GetBytes($"{id}.{timestamp}."), body));
}
