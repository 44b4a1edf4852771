using System.Diagnostics;
using System.Net;
using System.Text.Json.Nodes;
using FormKit.Submissions;
using FormKit.TestSupport;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Benchmarks.Web;

/// <summary>
/// Clients post submissions over loopback to Kestrel on SQLite, all in this process, while memory is sampled.
/// </summary>
internal static class LoadRun
{
    private const int Clients = 50;
    private const int Samples = 6;
    private const double Megabyte = 1024 * 1024;

    private const string Body = """
        {"answers": {"kind": "electric", "battery": "AB-1234", "fault": "The motor cuts out on hills.", "collect": true,
         "budget": 80.5, "address": {"address_1": "1 Mill Lane", "city": "Leeds", "postal_code": "LS1 4AB"},
         "name": "Ada", "email": "ada@example.com", "terms": true}}
        """;

    private static readonly TimeSpan Length = TimeSpan.FromSeconds(30);

    /// <summary>Gives 1 unless every post was accepted and stored.</summary>
    public static async Task<int> RunAsync()
    {
        using var database = new TestDatabase(StoreKind.Sqlite);
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        string flow = await File.ReadAllTextAsync(Path.Combine(AppContext.BaseDirectory, "repair.json"));
        string key = Guid.NewGuid().ToString();
        database.Use(builder.Services.AddFormKit().AddFlow("repair", flow).AddWeb(web => web.ApiKey = key));
        await using WebApplication app = builder.Build();
        app.MapFormKit();
        await app.StartAsync();

        using var client = new HttpClient { BaseAddress = new Uri(app.Urls.Single()) };

        // Counts by millisecond, so that measuring takes no more memory as it goes on.
        long[] waits = new long[Length.Ticks / TimeSpan.TicksPerMillisecond];
        long refused = 0;
        var clock = Stopwatch.StartNew();
        Task posting = Task.WhenAll(Enumerable.Range(0, Clients).Select(_ => Task.Run(PostAsync)));
        JsonArray memory = [];
        using var timer = new PeriodicTimer(Length / Samples);
        while (memory.Count < Samples && await timer.WaitForNextTickAsync())
        {
            memory.Add(Math.Round(Environment.WorkingSet / Megabyte));
        }

        await posting;
        (long sent, double seconds) = (waits.Sum(), clock.Elapsed.TotalSeconds);
        long stored = (await app.Services.GetRequiredService<SubmissionArchive>().ListAsync(new())).Total;
        client.DefaultRequestHeaders.Add("X-API-KEY", key);
        clock.Restart();
        await client.GetStringAsync("/formkit/admin");
        Console.WriteLine(new JsonObject
        {
            ["name"] = "load",
            ["perSecond"] = Math.Round(sent / seconds),
            ["p50Ms"] = Percentile(waits, 0.5),
            ["p99Ms"] = Percentile(waits, 0.99),
            ["sent"] = sent,
            ["refused"] = refused,
            ["stored"] = stored,
            ["workingSetMb"] = memory,
            ["overviewMs"] = clock.ElapsedMilliseconds,
        }.ToJsonString());
        await app.StopAsync();
        return refused == 0 && stored == sent ? 0 : 1;

        async Task PostAsync()
        {
            while (clock.Elapsed is var start && start < Length)
            {
                using var body = new StringContent(Body, null, "application/json");
                using HttpResponseMessage reply = await client.PostAsync("/formkit/api/flows/repair/submissions", body);
                Interlocked.Add(ref refused, reply.StatusCode == HttpStatusCode.Created ? 0 : 1);
                int wait = (int)Math.Ceiling((clock.Elapsed - start).TotalMilliseconds);
                Interlocked.Increment(ref waits[Math.Min(wait, waits.Length - 1)]);
            }
        }
    }

    private static int Percentile(long[] counts, double share)
    {
        double left = counts.Sum() * share;
        return Array.FindIndex(counts, count => (left -= count) <= 0);
    }
}
