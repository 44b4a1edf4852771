using System.Security.Cryptography;
using Org.BouncyCastle.Bcpg.OpenPgp;
using Org.BouncyCastle.Crypto;
using Org.BouncyCastle.Crypto.Generators;
using Org.BouncyCastle.Crypto.Macs;
using Org.BouncyCastle.Crypto.Parameters;
using Org.BouncyCastle.Security;

namespace FormKit.Sites;

/// <summary>Digests, and the filters that derive or check keys.</summary>
internal static class DigestFilters
{
    public static Filter[] All =>
    [
        new("digest", 0..2, call =>
            Writer(call.TextAt(1, "hex"))(DigestUtilities.DoFinal(Digest(call.TextAt(0, "sha1")), call.Bytes)))
        {
            Choices = [(0, Digest), (1, Writer)],
        },
        new("sha1", 0..0, call => Convert.ToHexStringLower(DigestUtilities.DoFinal(Digest("sha1"), call.Bytes))),
        new("compute_hmac", 1..3, Hmac) { Choices = [(1, Digest), (2, Writer)] },
        new("hkdf", 0..4, Derive) { Choices = [(3, Digest)] },
        new("ecdh_compute", 1..2, Agree) { Choices = [(1, Writer)] },
        new("is_gpg_valid", 0..0, call => IsPgpKey(call.Bytes)),
    ];

    private static IDigest Digest(string name)
    {
        try
        {
            return DigestUtilities.GetDigest(name.ToUpperInvariant() is "SHA" or "DSS1" ? "SHA1" : name);
        }
        catch (SecurityUtilityException fault)
        {
            throw new ArgumentException($"FormKit does not offer the digest '{name}'.", fault);
        }
    }

    private static Func<byte[], string> Writer(string form) => form switch
    {
        "hex" => Convert.ToHexStringLower,
        "base64" => Convert.ToBase64String,
        "none" => bytes => Bytes.ToText(bytes),
        _ => throw new ArgumentException($"A digest cannot be written as '{form}'. Use hex, base64 or none."),
    };

    private static string Hmac(FilterCall call)
    {
        var mac = new HMac(Digest(call.TextAt(1, "sha256")));
        mac.Init(new KeyParameter(call.BytesAt(0)));
        return Writer(call.TextAt(2, "hex"))(MacUtilities.DoFinal(mac, call.Bytes));
    }

    private static string Derive(FilterCall call)
    {
        const int DefaultLength = 32;
        const int MostBlocks = 255;
        IDigest digest = Digest(call.TextAt(3, "sha256"));
        int length = call.NumberAt(2, DefaultLength);
        int most = MostBlocks * digest.GetDigestSize();
        byte[] key = length >= 0 && length <= most
            ? new byte[length]
            : throw new ArgumentException($"'hkdf' makes 0 to {most} bytes with this digest.");
        var generator = new HkdfBytesGenerator(digest);
        generator.Init(new HkdfParameters(call.Bytes, call.BytesAt(0), call.BytesAt(1)));
        generator.GenerateBytes(key);
        return Bytes.ToText(key);
    }

    private static string Agree(FilterCall call)
    {
        using var own = ECDiffieHellman.Create();
        using var peer = ECDiffieHellman.Create();
        own.ImportFromPem(call.Text);
        if (PemEncoding.TryFind(call[0].Text(), out _))
        {
            peer.ImportFromPem(call[0].Text());
        }
        else
        {
            const byte Uncompressed = 4;
            byte[] point = Bytes.FromBase64(call[0].Text()) is [Uncompressed, .. var coordinates]
                ? coordinates
                : throw new ArgumentException("The peer's key is PEM, or an uncompressed point in Base64.");
            peer.ImportParameters(new ECParameters
            {
                Curve = own.ExportParameters(includePrivateParameters: false).Curve,
                Q = new ECPoint { X = point[..(point.Length / 2)], Y = point[(point.Length / 2)..] },
            });
        }

        byte[] secret = own.DeriveRawSecretAgreement(peer.PublicKey);
        string form = call.TextAt(1, "none");
        return form == "base64" ? Bytes.ToUrlSafeBase64(secret) : Writer(form)(secret);
    }

    private static bool IsPgpKey(byte[] key)
    {
        try
        {
            using Stream decoded = PgpUtilities.GetDecoderStream(new MemoryStream(key));
            return new PgpObjectFactory(decoded).NextPgpObject() is PgpKeyRing;
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            // The library refuses damaged packets with exceptions of many kinds.
            return false;
        }
    }
}
