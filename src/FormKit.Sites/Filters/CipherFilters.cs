using System.Security.Cryptography;

namespace FormKit.Sites;

/// <summary><c>encrypt</c> and <c>decrypt</c>. What is encrypted begins with its IV.</summary>
internal static class CipherFilters
{
    public static Filter[] All =>
    [
        new("encrypt", 2..4, Encrypt)
        {
            Options = "transform_key_to_hex return_hex pad_payload_right",
            Choices = [(0, Known)],
        },
        new("decrypt", 2..3, Decrypt)
        {
            Options = "transform_key_to_hex from_hex disable_cipher_padding",
            Choices = [(0, Known)],
        },
    ];

    private static object Known(string name) => RsaPadding(name) as object ?? Cipher.Named(name);

    private static RSAEncryptionPadding? RsaPadding(string name) => name.ToUpperInvariant() switch
    {
        "RSA" => RSAEncryptionPadding.Pkcs1,
        "RSA-OAEP" => RSAEncryptionPadding.OaepSHA1,
        _ => null,
    };

    private static byte[] Key(FilterCall call) =>
        call.Options["transform_key_to_hex"].IsTruthy() ? Convert.FromHexString(call[1].Text()) : call.BytesAt(1);

    private static string Encrypt(FilterCall call)
    {
        const int LongestBlock = 1024;
        byte[] plain = call.Bytes;
        int block = (int)Math.Clamp(call.Options["pad_payload_right"].Number(), 0, LongestBlock);
        if (block > 0)
        {
            plain = [.. plain, .. Enumerable.Repeat((byte)' ', (block - (plain.Length % block)) % block)];
        }

        byte[] encrypted;
        if (RsaPadding(call[0].Text()) is { } padding)
        {
            using RSA rsa = SigningKeys.Rsa(call[1].Text());
            encrypted = rsa.Encrypt(plain, padding);
        }
        else
        {
            var cipher = Cipher.Named(call[0].Text());
            byte[] iv = call[2] is StringValue ? call.BytesAt(2) : RandomNumberGenerator.GetBytes(cipher.IvBytes);
            encrypted = [.. iv, .. cipher.Run(encrypts: true, Key(call), iv, plain, pads: block == 0)];
        }

        return call.Options["return_hex"].IsTruthy()
            ? Convert.ToHexString(encrypted)
            : Bytes.ToUrlSafeBase64(encrypted);
    }

    private static string Decrypt(FilterCall call)
    {
        byte[] encrypted =
            call.Options["from_hex"].IsTruthy() ? Convert.FromHexString(call.Text) : Bytes.FromBase64(call.Text);
        if (RsaPadding(call[0].Text()) is { } padding)
        {
            using RSA rsa = SigningKeys.Rsa(call[1].Text());
            return Bytes.ToText(rsa.Decrypt(encrypted, padding));
        }

        var cipher = Cipher.Named(call[0].Text());
        bool pads = !call.Options["disable_cipher_padding"].IsTruthy();
        return encrypted.Length >= cipher.IvBytes
            ? Bytes.ToText(
                cipher.Run(encrypts: false, Key(call), encrypted[..cipher.IvBytes], encrypted[cipher.IvBytes..], pads))
            : throw new ArgumentException("The text is too short to have been encrypted with this cipher.");
    }
}
