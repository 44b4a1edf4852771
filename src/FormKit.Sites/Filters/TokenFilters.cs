using System.Security.Cryptography;
using System.Text;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace FormKit.Sites;

/// <summary>
/// JSON Web Tokens. The library reads tokens and key sets. The signatures are made here, because it refuses the short
/// secrets that apps already share with other services.
/// </summary>
internal static class TokenFilters
{
    private const string Unsigned = "none";

    public static Filter[] All =>
    [
        new("jwt_encode", 1..3, Encode) { Choices = [(0, Digest)] },
        new("jwt_decode", 1..4, Decode) { Choices = [(0, Digest)] },
        new("jwe_encode jwe_encode_rc", 3..3, call =>
            EncryptedToken.Write(call.Bytes, call[0].Text(), call[1].Text(), call[2].Text()))
        {
            Choices = [(1, EncryptedToken.KeyAlgorithm), (2, name => EncryptedToken.KeyBytes(name))],
        },
    ];

    private static string Digest(string algorithm) => algorithm switch
    {
        Unsigned => "",
        ['H' or 'R' or 'P' or 'E', 'S', .. "256" or "384" or "512"] => $"SHA{algorithm[2..]}",
        _ => throw new ArgumentException(
            $"FormKit cannot sign a token with '{algorithm}'. Use HS, RS, PS or ES256, 384 or 512."),
    };

    private static RSASignaturePadding Padding(string algorithm) =>
        algorithm[0] == 'P' ? RSASignaturePadding.Pss : RSASignaturePadding.Pkcs1;

    private static string Encode(FilterCall call)
    {
        string algorithm = call[0].Text();
        var header = new HashValue(call[2].AsHash().Members);
        header.Members.TryAdd("typ", Values.Of("JWT"));
        header["alg"] = Values.Of(algorithm);
        string signed =
            $"{Base64UrlEncoder.Encode(header.Json())}.{Base64UrlEncoder.Encode(call.Input.AsHash().Json())}";
        return $"{signed}.{Base64UrlEncoder.Encode(Sign(Encoding.ASCII.GetBytes(signed), algorithm, call[1].Text()))}";
    }

    private static byte[] Sign(byte[] data, string algorithm, string key)
    {
        var digest = new HashAlgorithmName(Digest(algorithm));
        if (algorithm == Unsigned)
        {
            return [];
        }

        if (algorithm[0] == 'H')
        {
            // An unset constant would otherwise be a secret that everyone knows.
            return key.Length > 0
                ? CryptographicOperations.HmacData(digest, Bytes.Of(key), data)
                : throw new ArgumentException("The token's secret is empty.");
        }

        if (algorithm[0] == 'E')
        {
            using ECDsa curve = SigningKeys.Curve(key, algorithm[2..]);
            return curve.SignData(data, digest);
        }

        using RSA rsa = SigningKeys.Rsa(key);
        return rsa.SignData(data, digest, Padding(algorithm));
    }

    private static HashValue[] Decode(FilterCall call)
    {
        JsonWebToken token = Read(call.Text.Trim());
        HashValue payload = Part(token.EncodedPayload);
        if (call[2] is not BooleanValue || call[2].IsTruthy())
        {
            long now = call.Rendering.Now().ToUnixTimeSeconds();
            string? refusal = token switch
            {
                _ when token.Alg != call[0].Text() => $"The token is not signed with {call[0].Text()}.",
                _ when !IsSigned(token, call[1].Text(), call[3]) => "Signature verification failed.",
                _ when !payload["exp"].IsNil() && payload["exp"].Number() <= now => "Signature has expired.",
                _ when payload["nbf"].Number() > now => "The token is not valid yet.",
                _ => null,
            };
            if (refusal is not null)
            {
                throw new ArgumentException(refusal);
            }
        }

        return [payload, Part(token.EncodedHeader)];

        static HashValue Part(string encoded) => Values.Of(Plain.Parse(Base64UrlEncoder.Decode(encoded))).AsHash();
    }

    private static JsonWebToken Read(string text)
    {
        try
        {
            return new JsonWebToken(text);
        }
        catch (Exception fault) when (fault is ArgumentException or FormatException)
        {
            throw new ArgumentException("The text is not a JSON Web Token.", fault);
        }
    }

    private static bool IsSigned(JsonWebToken token, string key, FluidValue keySet)
    {
        byte[] data = Encoding.ASCII.GetBytes($"{token.EncodedHeader}.{token.EncodedPayload}");
        byte[] signature = Base64UrlEncoder.DecodeBytes(token.EncodedSignature);
        var digest = new HashAlgorithmName(Digest(token.Alg));
        if (token.Alg == Unsigned || token.Alg[0] == 'H')
        {
            return CryptographicOperations.FixedTimeEquals(signature, Sign(data, token.Alg, key));
        }

        if (!keySet.IsBlank())
        {
            return new JsonWebKeySet(keySet.AsHash().Json()).GetSigningKeys()
                .Where(one => one.KeyId == token.Kid && one.IsSupportedAlgorithm(token.Alg))
                .Any(one =>
                {
                    using var verifier = new AsymmetricSignatureProvider(one, token.Alg);
                    return verifier.Verify(data, signature);
                });
        }

        if (token.Alg[0] == 'E')
        {
            using ECDsa curve = SigningKeys.Curve(key, token.Alg[2..]);
            return curve.VerifyData(data, signature, digest);
        }

        using RSA rsa = SigningKeys.Rsa(key);
        return rsa.VerifyData(data, signature, digest, Padding(token.Alg));
    }
}
