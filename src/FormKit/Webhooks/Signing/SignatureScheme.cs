using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace FormKit.Webhooks.Signing;

/// <summary>
/// How one format proves who sent a request. Both directions are here, so that they cannot drift apart.
/// </summary>
internal abstract class SignatureScheme
{
    /// <summary>Whether a request has room for a signature from each of several secrets.</summary>
    public virtual bool CarriesMany => false;

    /// <summary>Gives the key that a secret stands for, or null if the secret is malformed.</summary>
    public virtual SigningKey? KeyOf(string secret) => new(Encoding.UTF8.GetBytes(secret));

    public abstract void Sign(Outgoing request, ReadOnlySpan<SigningKey> keys, DateTimeOffset now);

    /// <summary>Says why the request is refused, or gives null if one of the keys signed it. It never throws.</summary>
    public abstract string? Refuse(IncomingWebhook request, IReadOnlyList<SigningKey> keys, DateTimeOffset now);

    /// <summary>Compares in a time that does not depend on where the two differ.</summary>
    protected static bool AreEqual(ReadOnlySpan<char> expected, ReadOnlySpan<char> given) =>
        CryptographicOperations.FixedTimeEquals(MemoryMarshal.AsBytes(expected), MemoryMarshal.AsBytes(given));
}
