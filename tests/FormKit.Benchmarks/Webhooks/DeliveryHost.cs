using FormKit.Flows;
using FormKit.Jobs;
using FormKit.Submissions;
using FormKit.Webhooks;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Benchmarks.Webhooks;

/// <summary>FormKit with its defaults, on a new SQLite file, sending to one endpoint.</summary>
internal sealed class DeliveryHost : IAsyncDisposable
{
    // With its envelope this comes to 1 KB.
    private static readonly string Answers = $$"""{"note":"{{new string('x', 800)}}"}""";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("formkit-deliver-");
    private readonly ServiceProvider _provider;

    public DeliveryHost(Uri url)
    {
        _provider = new ServiceCollection().AddFormKit()
            .UseSqlite(Path.Combine(_folder.FullName, "forms.db"))
            .AddFlow("notes", new FlowBuilder("Notes").Step("one", step => step.Text("note", "Note")).Build())
            .AddHttp(http => http.Allow(url.Host))
            .AddWebhook("crm", url, WebhookSecret.Generate())
            .Services.BuildServiceProvider();
    }

    public JobWorker Worker => Get<JobWorker>();

    public T Get<T>()
        where T : notnull => _provider.GetRequiredService<T>();

    /// <summary>Commits so many submissions, each with its delivery.</summary>
    public Task QueueAsync(int count) =>
        Task.WhenAll(Enumerable.Range(0, count).Select(_ => Get<FormService>().SubmitAsync("notes", Answers)));

    public async ValueTask DisposeAsync()
    {
        await _provider.DisposeAsync();
        _folder.Delete(recursive: true);
    }
}
