using FormKit;
using FormKit.Jobs;
using FormKit.Submissions;
using FormKit.Webhooks;
using Microsoft.Extensions.DependencyInjection;
using Outage;

const string Flow = """
    { "groups": [{ "label": "All", "steps": [
      { "id": "one", "label": "One", "questions": [{ "type": "text", "label": "Name", "schemaKey": "name" }] }] }] }
    """;

string secret = WebhookSecret.Generate();
await using var crm = new Crm(secret);
var endpoint = new WebhookEndpoint
{
    Name = "crm",
    Url = await crm.StartAsync(),
    Secret = secret,

    // The default schedule lasts three days. This one is short enough to watch.
    Retry = RetrySchedule.Doubling(TimeSpan.FromMilliseconds(200), retries: 3),
};

DirectoryInfo folder = Directory.CreateTempSubdirectory("formkit-outage-");
ServiceProvider provider = new ServiceCollection().AddFormKit()
    .UseSqlite(Path.Combine(folder.FullName, "forms.db"))
    .AddFlow("signup", Flow)
    .AddHttp(http => http.Allow(endpoint.Url.Host))
    .AddWebhook(endpoint)
    .Services.BuildServiceProvider();
FormService forms = provider.GetRequiredService<FormService>();
WebhookLog log = provider.GetRequiredService<WebhookLog>();

// A generic host would run the worker by itself.
using var stop = new CancellationTokenSource();
Task worker = provider.GetRequiredService<JobWorker>().RunAsync(stop.Token);

Console.WriteLine("A short outage: the retries ride it out.");
crm.FailuresLeft = 2;
await forms.SubmitAsync("signup", """{"name": "Zoë"}""");
await ShowLatestAsync();

Console.WriteLine("A long outage: the schedule runs out, and the delivery is kept.");
DateTimeOffset outageBegan = DateTimeOffset.UtcNow;
crm.FailuresLeft = int.MaxValue;
await forms.SubmitAsync("signup", """{"name": "Tom"}""");
await ShowLatestAsync();

Console.WriteLine("The CRM is back: replay what failed, with the same id and bytes.");
crm.FailuresLeft = 0;
await log.ReplayDeadAsync(outageBegan);
JobState end = await ShowLatestAsync();

await stop.CancelAsync();
await worker;
await provider.DisposeAsync();
folder.Delete(recursive: true);
return end == JobState.Succeeded ? 0 : 1;

async Task<JobState> ShowLatestAsync()
{
    WebhookDelivery delivery;
    while ((delivery = (await log.ListAsync()).Items[0]).FinishedAt is null)
    {
        await Task.Delay(50);
    }

    foreach (JobAttempt attempt in await log.GetAttemptsAsync(delivery.Id))
    {
        TimeSpan after = attempt.StartedAt - delivery.CreatedAt;
        Console.WriteLine($"  +{after.TotalSeconds:0.0} s  {attempt.Status}  {attempt.Response ?? attempt.Error}");
    }

    Console.WriteLine($"  {delivery.EventId}: {delivery.State}\n");
    return delivery.State;
}
