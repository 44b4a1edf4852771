using FormKit.Testing;

namespace FormKit.Storage.Tests;

[Parallelizable(ParallelScope.All)]
public class ConformanceTests
{
    [Test]
    public async Task The_store_conforms(
        [Values] StoreKind kind,
        [ValueSource(typeof(StoreConformance), nameof(StoreConformance.Checks))] StoreCheck check)
    {
        using var database = new TestDatabase(kind);

        await check.RunAsync(database.Use);
    }
}
