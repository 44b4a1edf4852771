using System.Security.Cryptography;
using System.Text;
using Microsoft.IdentityModel.Tokens;

namespace FormKit.Sites;

/// <summary>Writes a JWE in its compact form (RFC 7516).</summary>
internal static class EncryptedToken
{
    private const string Direct = "dir";

    public static string KeyAlgorithm(string name) =>
        name is Direct or "RSA1_5" or "RSA-OAEP" or "RSA-OAEP-256" or "A128KW" or "A192KW" or "A256KW"
            ? name
            : throw new ArgumentException(
                $"FormKit cannot wrap a key with '{name}'. Use RSA-OAEP-256, RSA-OAEP, RSA1_5, A128KW, A192KW, A256KW or dir.");

    public static int KeyBytes(string encryption) => encryption switch
    {
        "A128GCM" => 16,
        "A192GCM" => 24,
        "A256GCM" or "A128CBC-HS256" => 32,
        "A192CBC-HS384" => 48,
        "A256CBC-HS512" => 64,
        _ => throw new ArgumentException($"'{encryption}' is no encryption of a token. Use one such as A256GCM."),
    };

    public static string Write(byte[] plain, string key, string algorithm, string encryption)
    {
        int size = KeyBytes(encryption);
        byte[] contentKey = KeyAlgorithm(algorithm) == Direct ? Bytes.Of(key) : RandomNumberGenerator.GetBytes(size);
        if (contentKey.Length != size)
        {
            throw new ArgumentException($"{encryption} needs a key of {size} bytes.");
        }

        string header = Base64UrlEncoder.Encode(Values.Hash(("alg", algorithm), ("enc", encryption)).Json());
        byte[][] parts =
            [Wrap(contentKey, key, algorithm), .. Encrypt(
                plain, contentKey, encryption, Encoding.ASCII.GetBytes(header))];
        return $"{header}.{string.Join('.', parts.Select(part => Base64UrlEncoder.Encode(part)))}";
    }

    private static byte[] Wrap(byte[] contentKey, string key, string algorithm)
    {
        if (algorithm == Direct)
        {
            return [];
        }

        if (algorithm.EndsWith("KW", StringComparison.Ordinal))
        {
            using var wrapper = new SymmetricKeyWrapProvider(new SymmetricSecurityKey(Bytes.Of(key)), algorithm);
            return wrapper.WrapKey(contentKey);
        }

        using RSA rsa = SigningKeys.Rsa(key);
        return rsa.Encrypt(contentKey, algorithm switch
        {
            "RSA1_5" => RSAEncryptionPadding.Pkcs1,
            "RSA-OAEP" => RSAEncryptionPadding.OaepSHA1,
            _ => RSAEncryptionPadding.OaepSHA256,
        });
    }

    // Gives the IV, the encrypted bytes and the tag. The library can read GCM, but not write it.
    private static byte[][] Encrypt(byte[] plain, byte[] key, string encryption, byte[] header)
    {
        if (!encryption.EndsWith("GCM", StringComparison.Ordinal))
        {
            using var provider = new AuthenticatedEncryptionProvider(new SymmetricSecurityKey(key), encryption);
            AuthenticatedEncryptionResult result = provider.Encrypt(plain, header);
            return [result.IV, result.Ciphertext, result.AuthenticationTag];
        }

        byte[] iv = RandomNumberGenerator.GetBytes(AesGcm.NonceByteSizes.MaxSize);
        byte[] encrypted = new byte[plain.Length];
        byte[] tag = new byte[AesGcm.TagByteSizes.MaxSize];
        using var gcm = new AesGcm(key, tag.Length);
        gcm.Encrypt(iv, plain, encrypted, tag, header);
        return [iv, encrypted, tag];
    }
}
