using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;
using FormKit.Records.Storage;
using FormKit.Tenants;

namespace FormKit.GraphQL;

/// <summary>
/// Tokens that stand for a user for a while, as in a link that resets a password. None is stored: each is signed with
/// a key that the database keeps, and ends when the user's password or email changes.
/// </summary>
internal sealed class TemporaryTokens(RecordDatabase database, Passwords passwords, TenantContext tenants, TimeProvider time)
{
    private const string KeyName = "token-key";
    private const int KeyLength = 64;
    private const double LongestHours = 24 * 366 * 10;

    private readonly PerTenant<StrongBox<string>> _keys = new(tenants, _ => new());

    public Task<string> CreateAsync(TableRecord user, double hours, CancellationToken cancellationToken) =>
        SignAsync(
            user, time.GetUtcNow().AddHours(Math.Clamp(hours, 0, LongestHours)).ToUnixTimeSeconds(), cancellationToken);

    public async Task<bool> VerifyAsync(TableRecord? user, string token, CancellationToken cancellationToken) =>
        user is { DeletedAt: null }
        && long.TryParse(token.Split('-')[0], provider: null, out long until)
        && until > time.GetUtcNow().ToUnixTimeSeconds()
        && CryptographicOperations.FixedTimeEquals(
            Encoding.UTF8.GetBytes(await SignAsync(user, until, cancellationToken).ConfigureAwait(false)),
            Encoding.UTF8.GetBytes(token));

    /// <summary>A key for another kind of token, which changes when the user's password or email does.</summary>
    public async Task<byte[]> DeriveKeyAsync(TableRecord user, string purpose, CancellationToken cancellationToken) =>
        SHA512.HashData(await DigestAsync(user, purpose, cancellationToken).ConfigureAwait(false));

    private async Task<string> SignAsync(TableRecord user, long until, CancellationToken cancellationToken) =>
        $"{until}-{Convert.ToHexStringLower(await DigestAsync(user, $"{until}", cancellationToken).ConfigureAwait(false))}";

    private async Task<byte[]> DigestAsync(TableRecord user, string subject, CancellationToken cancellationToken)
    {
        // A key that is read inside a transaction may be undone with it, so it is not remembered.
        StrongBox<string> known = database.InTransaction ? new(_keys.Current.Value!) : _keys.Current;
        string key = known.Value ??= await KeyAsync(cancellationToken).ConfigureAwait(false);
        long password = await passwords.VersionAsync(user.Id, cancellationToken).ConfigureAwait(false);
        byte[] signed = Encoding.UTF8.GetBytes($"{subject}\n{user.Id}\n{password}\n{user.GetString("email")}");
        return HMACSHA256.HashData(Encoding.UTF8.GetBytes(key), signed);
    }

    // The insert is refused if another host has made the key, and then that one is read.
    private async Task<string> KeyAsync(CancellationToken cancellationToken)
    {
        byte[] made = Plain.ToUtf8(Plain.ToHash(("key", RandomNumberGenerator.GetHexString(KeyLength))));
        await database.CommitAsync(new ChangeSet().Insert(PasswordHashes.Table, KeyName, made), cancellationToken)
            .ConfigureAwait(false);
        StoredRecord? stored = await database.FindAsync(PasswordHashes.Table, KeyName, cancellationToken)
            .ConfigureAwait(false);
        return (string)new TableRecord(PasswordHashes.Table, stored!).Plain("key")!;
    }
}
