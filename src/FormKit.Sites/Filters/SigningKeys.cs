using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace FormKit.Sites;

/// <summary>Reads the asymmetric keys that Liquid holds as text.</summary>
internal static class SigningKeys
{
    public static RSA Rsa(string pem)
    {
        if (pem.Contains("BEGIN CERTIFICATE", StringComparison.Ordinal))
        {
            using var certificate = X509Certificate2.CreateFromPem(pem);
            return certificate.GetRSAPublicKey() ?? throw new ArgumentException("The certificate has no RSA key.");
        }

        var rsa = RSA.Create();
        rsa.ImportFromPem(pem);
        return rsa;
    }

    /// <summary>From PEM, or from the private number in Base64, as Web Push keys are handed out.</summary>
    public static ECDsa Curve(string key, string bits)
    {
        if (!PemEncoding.TryFind(key, out _))
        {
            ECCurve curve = bits switch
            {
                "256" => ECCurve.NamedCurves.nistP256,
                "384" => ECCurve.NamedCurves.nistP384,
                _ => ECCurve.NamedCurves.nistP521,
            };
            return ECDsa.Create(new ECParameters { Curve = curve, D = Bytes.FromBase64(key) });
        }

        var ecdsa = ECDsa.Create();
        ecdsa.ImportFromPem(key);
        return ecdsa;
    }
}
