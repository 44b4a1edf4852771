using System.Buffers.Text;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using FormKit.Records;
using FormKit.Records.Sealing;
using FormKit.Tenants;

namespace FormKit.AspNetCore.Access;

/// <summary>
/// Signs expiring grants with a key that lives in the store, so that they outlast a restart and suit every host. Each
/// tenant has its own, so a grant is worth nothing in another.
/// </summary>
internal sealed class SigningKey(
    RecordDatabase database,
    KeyRing dataKeys,
    SecretSealer sealer,
    TenantContext tenants,
    TimeProvider time)
{
    public static readonly TableDefinition Table = TableDefinition.Reserved("web_keys");

    private const string Name = "signing";

    private readonly PerTenant<StrongBox<byte[]?>> _keys = new(tenants, _ => new());

    public async ValueTask<string> GrantAsync(
        string subject,
        DateTimeOffset expires,
        CancellationToken cancellationToken)
    {
        string until = expires.ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        return $"{until}.{Base64Url.EncodeToString(await SignAsync($"{until}\n{subject}", cancellationToken))}";
    }

    public async ValueTask<bool> IsGrantedAsync(string subject, string? grant, CancellationToken cancellationToken) =>
        long.TryParse(grant?.Split('.')[0], CultureInfo.InvariantCulture, out long until)
        && until > time.GetUtcNow().ToUnixTimeSeconds()
        && until < DateTimeOffset.MaxValue.ToUnixTimeSeconds()
        && CryptographicOperations.FixedTimeEquals(
            Encoding.UTF8.GetBytes(
                await GrantAsync(subject, DateTimeOffset.FromUnixTimeSeconds(until), cancellationToken)),
            Encoding.UTF8.GetBytes(grant!));

    public async ValueTask<byte[]> SignAsync(string text, CancellationToken cancellationToken)
    {
        // A key that is read inside a transaction may be undone with it, so it is not remembered.
        StrongBox<byte[]?> key = database.InTransaction ? new(_keys.Current.Value) : _keys.Current;

        // Of hosts that start together, one insert wins, and all read that key.
        while (key.Value is null)
        {
            if (await database.FindAsync(Table, Name, cancellationToken) is { } stored)
            {
                string kept = JsonElement.Parse(stored.Json.Span).GetProperty("key").GetString()!;
                key.Value = Convert.FromBase64String(dataKeys.Open(Table, Name, kept));
            }
            else
            {
                string fresh = Convert.ToBase64String(RandomNumberGenerator.GetBytes(32));
                byte[] json = JsonSerializer.SerializeToUtf8Bytes(
                    new { key = await sealer.SealAsync(Table, Name, fresh, cancellationToken) });
                await database.CommitAsync(new ChangeSet().Insert(Table, Name, json), cancellationToken);
            }
        }

        return HMACSHA256.HashData(key.Value, Encoding.UTF8.GetBytes(text));
    }
}
