namespace FormKit.TestSupport;

public enum StoreKind
{
    Memory,
    Sqlite,
    Postgres,
}
