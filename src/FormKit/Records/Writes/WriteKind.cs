namespace FormKit.Records;

internal enum WriteKind
{
    Create,
    Update,
    Upsert,
    Delete,
    Restore,
    Purge,

    /// <summary>A schema change's own write, which no listener hears.</summary>
    Rewrite,
}
