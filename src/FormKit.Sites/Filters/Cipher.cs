using System.Globalization;
using System.Text.RegularExpressions;
using Org.BouncyCastle.Crypto;
using Org.BouncyCastle.Crypto.Parameters;
using Org.BouncyCastle.Security;

namespace FormKit.Sites;

/// <summary>
/// A symmetric cipher, found by OpenSSL's name for it. A tag, if it has one, follows the encrypted bytes.
/// </summary>
internal sealed partial record Cipher(string Family, string Mode, int KeyBytes, int IvBytes)
{
    private const string ChaCha = "CHACHA20-POLY1305";
    private const int NonceBytes = 12;
    private const int BlockBytes = 16;

    public static Cipher Named(string name)
    {
        if (BlockCipherName().Match(name.ToUpperInvariant()) is { Success: true, Groups: var parts })
        {
            string mode = parts["mode"].Success ? parts["mode"].Value : "CBC";
            return new Cipher(
                parts["family"].Value,
                mode,
                int.Parse(parts["bits"].ValueSpan, CultureInfo.InvariantCulture) / 8,
                mode switch { "ECB" => 0, "GCM" => NonceBytes, _ => BlockBytes });
        }

        return name.ToUpperInvariant() switch
        {
            ChaCha => new Cipher(ChaCha, "", KeyBytes: 32, NonceBytes),
            "DES3" or "DES-EDE3-CBC" => new Cipher("DESEDE", "CBC", KeyBytes: 24, IvBytes: 8),
            _ => throw new ArgumentException(
                $"FormKit does not offer the cipher '{name}'. Use one such as aes-256-gcm, aes-256-cbc or RSA-OAEP."),
        };
    }

    public byte[] Run(bool encrypts, byte[] key, byte[] iv, byte[] input, bool pads)
    {
        if (key.Length != KeyBytes || (iv.Length != IvBytes && (Mode != "GCM" || iv.Length < NonceBytes)))
        {
            throw new ArgumentException($"This cipher needs a key of {KeyBytes} bytes and an IV of {IvBytes}.");
        }

        string padding = pads && Mode is "CBC" or "ECB" ? "PKCS7Padding" : "NoPadding";
        IBufferedCipher cipher = CipherUtilities.GetCipher(Family == ChaCha ? ChaCha : $"{Family}/{Mode}/{padding}");
        cipher.Init(encrypts, iv is [] ? new KeyParameter(key) : new ParametersWithIV(new KeyParameter(key), iv));
        return cipher.DoFinal(input);
    }

    [GeneratedRegex(@"^(?<family>AES|ARIA|CAMELLIA)-?(?<bits>128|192|256)(-(?<mode>CBC|ECB|CFB8?|OFB|CTR|GCM))?\z")]
    private static partial Regex BlockCipherName();
}
