using FormKit.Testing;

namespace FormKit.TestSupport;

/// <summary>An empty database of any kind, for one test. Any number of hosts can use it. Dispose of them first.</summary>
public sealed class TestDatabase(StoreKind kind) : IDisposable
{
    private readonly InMemoryDatabase _memory = new();
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("formkit-");

    public string SqlitePath => Path.Combine(_folder.FullName, "forms.db");

    public void Use(FormKitBuilder builder) => _ = kind switch
    {
        StoreKind.Memory => builder.UseInMemoryStore(_memory),
        _ => builder.UseSqlite(SqlitePath),
    };

    public void Dispose() => _folder.Delete(recursive: true);
}
