namespace FormKit.Records;

/// <summary>Where the secrets behind users' one-time codes are kept: one sealed document for each user's id.</summary>
internal static class OneTimeSecrets
{
    public const string Property = "secrets";

    public static readonly TableDefinition Table = TableDefinition.Reserved("one_time_secrets");
}
