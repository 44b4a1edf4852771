using System.Security.Cryptography;

namespace FormKit.Webhooks.Signing;

/// <summary>The key that a secret stands for. Thread-safe.</summary>
internal sealed class SigningKey(byte[] bytes)
{
    // Setting an HMAC up costs more than hashing a usual body, so one is kept. It is taken out while in use.
    private IncrementalHash? _spare;

    public ReadOnlySpan<byte> Bytes => bytes;

    /// <summary>Gives the HMAC-SHA256 of a prefix followed by a body.</summary>
    public byte[] Hash(ReadOnlySpan<byte> prefix, ReadOnlySpan<byte> body)
    {
        IncrementalHash hmac =
            Interlocked.Exchange(ref _spare, null) ?? IncrementalHash.CreateHMAC(HashAlgorithmName.SHA256, bytes);
        hmac.AppendData(prefix);
        hmac.AppendData(body);
        byte[] digest = hmac.GetHashAndReset();
        Interlocked.Exchange(ref _spare, hmac)?.Dispose();
        return digest;
    }
}
