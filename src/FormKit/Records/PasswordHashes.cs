using FormKit.Json;

namespace FormKit.Records;

/// <summary>Users' password hashes. They are in a reserved table, which no query can name.</summary>
internal static class PasswordHashes
{
    public static readonly TableDefinition Table = TableDefinition.Reserved("password");

    public static void Set(ChangeSet changes, RecordId user, string? hash)
    {
        if (hash is not null)
        {
            byte[] json = JsonOutput.ToBytes(writer => new ObjectWriter(writer).Add("hash", hash).End());
            changes.Put(Table, user.ToString(), json);
        }
    }
}
