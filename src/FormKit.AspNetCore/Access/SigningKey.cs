using System.Buffers.Text;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using FormKit.Records;

namespace FormKit.AspNetCore.Access;

/// <summary>
/// Signs expiring grants with a key that lives in the store, so that they outlast a restart and suit every host.
/// </summary>
internal sealed class SigningKey(RecordDatabase database, TimeProvider time)
{
    public static readonly TableDefinition Table = TableDefinition.Reserved("web_keys");

    private const string Name = "signing";

    private volatile byte[]? _key;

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
        // Of hosts that start together, one insert wins, and all read that key.
        while (_key is null)
        {
            if (await database.FindAsync(Table, Name, cancellationToken) is { } stored)
            {
                _key = JsonElement.Parse(stored.Json.Span).GetProperty("key").GetBytesFromBase64();
            }
            else
            {
                byte[] json = JsonSerializer.SerializeToUtf8Bytes(new { key = RandomNumberGenerator.GetBytes(32) });
                await database.CommitAsync(new ChangeSet().Insert(Table, Name, json), cancellationToken);
            }
        }

        return HMACSHA256.HashData(_key, Encoding.UTF8.GetBytes(text));
    }
}
