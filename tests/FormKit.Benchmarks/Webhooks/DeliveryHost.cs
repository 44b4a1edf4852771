using System.Text.Json;
using FormKit.Events;
using FormKit.Jobs;
using FormKit.Records;
using FormKit.Webhooks;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Benchmarks.Webhooks;

/// <summary>FormKit with its defaults, on a new SQLite file, sending to one endpoint.</summary>
internal sealed class DeliveryHost : IAsyncDisposable
{
    public const string Endpoint = "crm";

    private static readonly JsonElement Data = JsonElement.Parse($$"""{"note":"{{new string('x', 946)}}"}""");

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("formkit-deliver-");
    private readonly ServiceProvider _provider;

    public DeliveryHost(Uri url)
    {
        _provider = new ServiceCollection().AddFormKit()
            .UseSqlite(Path.Combine(_folder.FullName, "forms.db"))
            .AddHttp(http => http.Allow(url.Host))
            .AddWebhook(new WebhookEndpoint { Name = Endpoint, Url = url, Secret = WebhookSecret.Generate(), Events = ["*"] })
            .Services.BuildServiceProvider();
    }

    public JobWorker Worker => Get<JobWorker>();

    public T Get<T>()
        where T : notnull => _provider.GetRequiredService<T>();

    /// <summary>Commits so many deliveries of 1 KB.</summary>
    public async Task QueueAsync(int count)
    {
        var changes = new ChangeSet();
        for (int index = 0; index < count; index++)
        {
            await Get<EventPublisher>().StageAsync(changes, new NewEvent { Type = "a.b", Subject = Guid.CreateVersion7().ToString(), Data = Data });
        }

        await Get<RecordRepository>().CommitAsync(changes);
    }

    public async ValueTask DisposeAsync()
    {
        await _provider.DisposeAsync();
        _folder.Delete(recursive: true);
    }
}
