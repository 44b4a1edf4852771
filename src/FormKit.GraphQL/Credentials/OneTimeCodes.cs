using System.Security.Cryptography;
using FormKit.Records.Sealing;
using FormKit.Records.Storage;
using OtpNet;
using QRCoder;

namespace FormKit.GraphQL;

/// <summary>The six-digit codes of authenticator apps (RFC 6238). A user has a secret for each name.</summary>
internal sealed class OneTimeCodes(RecordDatabase database, KeyRing keys, SecretSealer sealer, TimeProvider time)
{
    /// <summary>The name of the secret that a document means when it gives none.</summary>
    public const string Usual = "";

    private const int SecretBytes = 20;
    private const int StepSeconds = 30;
    private const int MostDriftSeconds = 600;
    private const int LongestLabel = 200;
    private const int PixelsPerModule = 5;

    private static readonly TableDefinition Table = OneTimeSecrets.Table;

    /// <summary>An SVG picture that sets an app up. It holds no text, so a page can show it unescaped.</summary>
    public static string Picture(string secret, string label, string? issuer)
    {
        if (label.Length + (issuer?.Length ?? 0) > LongestLabel)
        {
            throw new ArgumentException($"A QR code's label and issuer take {LongestLabel} characters together.");
        }

        string address = new OtpUri(OtpType.Totp, secret, label, issuer).ToString();
        using QRCodeData code = QRCodeGenerator.GenerateQrCode(address, QRCodeGenerator.ECCLevel.M);
        using var picture = new SvgQRCode(code);
        return picture.GetGraphic(PixelsPerModule);
    }

    public string CurrentCode(string secret) =>
        new Totp(Base32Encoding.ToBytes(secret)).ComputeTotp(time.GetUtcNow().UtcDateTime);

    /// <summary>Gives the secret in Base32, and makes it if the user has none of that name.</summary>
    public async Task<string> SecretAsync(RecordId user, string name, CancellationToken cancellationToken) =>
        (await ChangeAsync(user, secrets => secrets.TryAdd(name, NewSecret()), cancellationToken).ConfigureAwait(false))
            .Text(name)!;

    public Task RefreshAsync(RecordId user, string name, CancellationToken cancellationToken) =>
        ChangeAsync(user, secrets => (secrets[name] = NewSecret()) is not null, cancellationToken);

    public Task DeleteAsync(RecordId user, string name, CancellationToken cancellationToken) =>
        ChangeAsync(user, secrets => secrets.Remove(name), cancellationToken);

    public async Task<List<string>> NamesAsync(RecordId user, CancellationToken cancellationToken) =>
        [.. (await ReadAsync(user, cancellationToken).ConfigureAwait(false)).Secrets.Keys.Where(name => name != Usual)];

    /// <summary>Whether the code is right now, or at most so many seconds earlier or later.</summary>
    public async Task<bool> VerifyAsync(RecordId user, string code, long drift, CancellationToken cancellationToken)
    {
        if ((await ReadAsync(user, cancellationToken).ConfigureAwait(false)).Secrets.Text(Usual) is not { } secret)
        {
            return false;
        }

        DateTimeOffset now = time.GetUtcNow();
        long seconds = now.ToUnixTimeSeconds();
        drift = Math.Clamp(drift, 0, MostDriftSeconds);
        var window = new VerificationWindow(
            previous: (int)((seconds / StepSeconds) - ((seconds - drift) / StepSeconds)),
            future: (int)(((seconds + drift) / StepSeconds) - (seconds / StepSeconds)));

        // Apps show a code as two groups of three.
        string digits = string.Concat(code.Where(letter => !char.IsWhiteSpace(letter)));
        return new Totp(Base32Encoding.ToBytes(secret)).VerifyTotp(now.UtcDateTime, digits, out _, window);
    }

    private static string NewSecret() => Base32Encoding.ToString(RandomNumberGenerator.GetBytes(SecretBytes));

    private async Task<(Hash Secrets, long? Version)> ReadAsync(RecordId user, CancellationToken cancellationToken)
    {
        StoredRecord? stored = await database.FindAsync(Table, $"{user}", cancellationToken).ConfigureAwait(false);
        if (stored is null)
        {
            return ([], null);
        }

        string kept = (string)new TableRecord(Table, stored).Plain(OneTimeSecrets.Property)!;
        return ((Hash)Plain.Parse(keys.Open(Table, stored.Key!, kept))!, stored.Version);
    }

    // Of two requests that make a secret at once, one is refused and reads the other's.
    private async Task<Hash> ChangeAsync(RecordId user, Func<Hash, bool> change, CancellationToken cancellationToken)
    {
        while (true)
        {
            (Hash secrets, long? version) = await ReadAsync(user, cancellationToken).ConfigureAwait(false);
            if (!change(secrets))
            {
                return secrets;
            }

            string key = user.ToString();
            string kept =
                await sealer.SealAsync(Table, key, Plain.ToJson(secrets), cancellationToken).ConfigureAwait(false);
            byte[] json = Plain.ToUtf8(Plain.ToHash((OneTimeSecrets.Property, kept)));
            ChangeSet changes = version is null
                ? new ChangeSet().Insert(Table, key, json)
                : new ChangeSet().Replace(Table, key, json, version);
            if ((await database.CommitAsync(changes, cancellationToken).ConfigureAwait(false)).Succeeded)
            {
                return secrets;
            }
        }
    }
}
