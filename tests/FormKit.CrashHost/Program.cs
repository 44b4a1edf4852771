// A host for tests to kill. For each number on standard input it submits a form, and once that is acknowledged it
// prints the number and the submission's id.
using FormKit;
using FormKit.Jobs;
using FormKit.Submissions;
using FormKit.Webhooks;
using Microsoft.Extensions.DependencyInjection;

if (args is not [string role, string url, string secret, string database, .. string[] postgres])
{
    Console.Error.WriteLine("Usage: queue|deliver URL SECRET (SQLITE_FILE | POSTGRES_CONNECTION SCHEMA)");
    return 2;
}

const string Flow = """
    { "groups": [{ "label": "All", "steps": [
      { "id": "one", "label": "One", "questions": [{ "type": "number", "label": "N", "schemaKey": "n" }] }] }] }
    """;

FormKitBuilder kit = new ServiceCollection().AddFormKit()
    .AddFlow("count", Flow)
    .AddHttp(http => http.Allow("127.0.0.1"))
    .ConfigureJobs(jobs => jobs.Lease = TimeSpan.FromSeconds(2))
    .AddWebhook(new WebhookEndpoint
    {
        Name = "crm",
        Url = new Uri(url),
        Secret = secret,
        Retry = new RetrySchedule(Enumerable.Repeat(TimeSpan.FromMilliseconds(50), 30)),
    });
kit = postgres is [string schema]
    ? kit.UsePostgres(database, options => options.Schema = schema)
    : kit.UseSqlite(database);
await using ServiceProvider provider = kit.Services.BuildServiceProvider();

using var stop = new CancellationTokenSource();
Task worker = role == "deliver" ? provider.GetRequiredService<JobWorker>().RunAsync(stop.Token) : Task.CompletedTask;

// The input ends if the test's process does, so no host outlives it.
FormService forms = provider.GetRequiredService<FormService>();
while (Console.ReadLine() is { } number)
{
    _ = SubmitAsync(number);
}

await stop.CancelAsync();
await worker;
return 0;

async Task SubmitAsync(string number)
{
    try
    {
        SubmitResult result =
            await forms.SubmitAsync("count", $$"""{"n": {{number}}}""", new SubmitOptions { IdempotencyKey = number });
        Console.WriteLine($"{number} {result.Id}");
    }
    catch (Exception exception)
    {
        Console.Error.WriteLine(exception);
        Environment.Exit(1);
    }
}
