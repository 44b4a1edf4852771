using FormKit.Records.Storage;
using Microsoft.AspNetCore.Identity;

namespace FormKit.GraphQL;

/// <summary>Hashes and verifies users' passwords.</summary>
internal sealed class Passwords(RecordDatabase database, IPasswordHasher<TableRecord> hasher)
{
    /// <summary>What hashing one password counts for in a call's cost.</summary>
    public const int Cost = 1000;

    private static readonly TableDefinition Table = PasswordHashes.Table;

    private readonly Lazy<string> _decoy = new(() => hasher.HashPassword(null!, Guid.NewGuid().ToString()));

    // A user who is being created has no record yet, and ASP.NET's hasher does not look at it.
    public string Hash(string password) => hasher.HashPassword(null!, password);

    /// <summary>Changes whenever the password does.</summary>
    public async Task<long> VersionAsync(RecordId user, CancellationToken cancellationToken) =>
        (await database.FindAsync(Table, user.ToString(), cancellationToken).ConfigureAwait(false))?.Version ?? 0;

    /// <summary>Takes as long for a missing user as for a wrong password.</summary>
    public async Task<bool> VerifyAsync(TableRecord? user, string password, CancellationToken cancellationToken)
    {
        StoredRecord? stored = await database.FindAsync(Table, $"{user?.Id}", cancellationToken).ConfigureAwait(false);
        string? hash = stored is null ? null : new TableRecord(Table, stored).Plain("hash") as string;
        try
        {
            return hasher.VerifyHashedPassword(
                user!, hash ?? _decoy.Value, password) != PasswordVerificationResult.Failed
                && hash is not null;
        }
        catch (FormatException)
        {
            // An imported hash, in a format that this hasher does not know.
            return false;
        }
    }
}
