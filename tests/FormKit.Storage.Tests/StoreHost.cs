using FormKit.Jobs;
using FormKit.Jobs.Storage;
using FormKit.Records;
using FormKit.Submissions;
using FormKit.Testing;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Storage.Tests;

/// <summary>A host with a table of notes, and a flow that writes to it and has a webhook.</summary>
internal sealed class StoreHost : IAsyncDisposable
{
    public const string Flow = """
        { "table": "note", "groups": [{ "label": "All", "steps": [
          { "id": "one", "label": "One", "questions": [{ "type": "text", "label": "Text", "schemaKey": "text" }] }] }] }
        """;

    public static readonly string Secret = $"whsec_{Convert.ToBase64String(new byte[32])}";

    private readonly ServiceProvider _provider;

    public StoreHost(Action<FormKitBuilder> useStore, params TableDefinition[] tables)
    {
        FormKitBuilder builder = new ServiceCollection().AddFormKit()
            .AddTable("note", new PropertyDefinition("text"))
            .AddFlow("note", Flow)
            .AddWebhook("crm", new Uri("https://crm.example/hook"), Secret)
            .UseRecordingTransport(Transport);
        Array.ForEach(tables, table => builder.AddTable(table));
        useStore(builder);
        _provider = builder.Services.BuildServiceProvider(
            new ServiceProviderOptions { ValidateScopes = true, ValidateOnBuild = true });
    }

    public RecordingTransport Transport { get; } = new();

    public RecordRepository Records => Get<RecordRepository>();

    public JobStore Jobs => Get<JobStore>();

    public T Get<T>()
        where T : notnull => _provider.GetRequiredService<T>();

    public Task<SubmitResult> SubmitAsync(string text = "hello", SubmitOptions? options = null) =>
        Get<FormService>().SubmitAsync("note", $$"""{"text":"{{text}}"}""", options ?? new SubmitOptions());

    /// <summary>Counts what submits leave behind.</summary>
    public async Task<(long Submissions, long Notes, long Jobs)> CountAsync() => (
        (await Get<SubmissionArchive>().ListAsync(new SubmissionQuery { Flow = "note" })).Total,
        await Records.From("note").CountAsync(),
        (await Jobs.ListAsync(new JobQuery())).Total);

    public ValueTask DisposeAsync() => _provider.DisposeAsync();
}
