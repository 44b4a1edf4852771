using System.Security.Cryptography;
using System.Text;

namespace FormKit.Webhooks.Signing;

/// <summary>For vendors that sign nothing: the secret itself, as <c>?token=</c>.</summary>
internal sealed class UrlTokenScheme : SignatureScheme
{
    private const string Parameter = "token=";

    public override void Sign(Outgoing request, ReadOnlySpan<SigningKey> keys, DateTimeOffset now)
    {
        if (keys is [SigningKey key, ..])
        {
            string token = Uri.EscapeDataString(Encoding.UTF8.GetString(key.Bytes));
            string separator = request.Url.Query.Length == 0 ? "?" : "&";
            request.Url = new Uri(request.Url.GetLeftPart(UriPartial.Query) + separator + Parameter + token);
        }
    }

    public override string? Refuse(IncomingWebhook request, IReadOnlyList<SigningKey> keys, DateTimeOffset now)
    {
        string? pair = request.Query?.TrimStart('?').Split('&')
            .FirstOrDefault(part => part.StartsWith(Parameter, StringComparison.Ordinal));
        if (pair is null)
        {
            return "The URL must carry the secret as ?token=.";
        }

        // A plus stays a plus, because people paste base64 secrets into URLs unescaped. Comparing digests hides the
        // length.
        byte[] given = SHA256.HashData(Encoding.UTF8.GetBytes(Uri.UnescapeDataString(pair[Parameter.Length..])));
        bool matched = false;
        foreach (SigningKey key in keys)
        {
            matched |= CryptographicOperations.FixedTimeEquals(SHA256.HashData(key.Bytes), given);
        }

        return matched ? null : "The token does not match.";
    }
}
