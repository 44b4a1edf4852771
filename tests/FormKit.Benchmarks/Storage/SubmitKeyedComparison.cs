using FormKit.TestSupport;

namespace FormKit.Benchmarks.Storage;

/// <summary>
/// Submits with random idempotency keys, against the same without. Each side has its own SQLite file.
/// </summary>
internal sealed class SubmitKeyedComparison : Comparison
{
    public override string Name => "submit-keyed";

    public override async Task<Measurement> RunAsync()
    {
        using var keyedFile = new TestDatabase(StoreKind.Sqlite);
        using var plainFile = new TestDatabase(StoreKind.Sqlite);
        await using var keyed = new Submitter(keyedFile.Use) { IsKeyed = true };
        await using var plain = new Submitter(plainFile.Use);
        return await keyed.CompareAsync("withoutKeys", () => plain.RateAsync());
    }
}
