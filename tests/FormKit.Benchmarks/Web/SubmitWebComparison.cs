using System.Net;
using System.Text;
using FormKit.Benchmarks.Storage;
using FormKit.Submissions;
using FormKit.TestSupport;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Benchmarks.Web;

/// <summary>
/// Keyed submits over HTTP into PostgreSQL, against <see cref="HandWrittenApi"/>. Each side has 64 clients, which share
/// the process with Kestrel, and neither sends what it has queued.
/// </summary>
internal sealed class SubmitWebComparison : Comparison
{
    private static readonly byte[] Body = Encoding.UTF8.GetBytes($$"""{"answers":{{Submitter.Body}}}""");

    public override string Name => "submit-web";

    public override async Task<Measurement> RunAsync()
    {
        using PostgresCluster cluster = PostgresCluster.Start(durable: true);
        await using LoopbackApp ours = await LoopbackApp.StartAsync(
            services =>
            {
                services.AddDataProtection().UseEphemeralDataProtectionProvider();
                Submitter.Declare(services).UsePostgres(cluster.ConnectionString).AddWeb()
                    .ConfigureJobs(jobs => jobs.RunInBackground = false);
            },
            routes => routes.MapFormKit());
        await using LoopbackApp peer =
            await LoopbackApp.StartAsync(
                services => HandWrittenApi.Add(services, cluster.ConnectionString), HandWrittenApi.Map);
        await using AsyncServiceScope scope = peer.Services.CreateAsyncScope();
        var store = scope.ServiceProvider.GetRequiredService<HandWrittenApi.Store>();
        await store.GetService<IRelationalDatabaseCreator>().CreateTablesAsync();
        long posted = 0;

        (double formKit, double byHand) = await Rounds.SettledMediansAsync(
            () => RateAsync(ours, "/formkit/api/flows/signup/submissions"), () => RateAsync(peer, HandWrittenApi.Path));

        long stored = (await ours.Services.GetRequiredService<SubmissionArchive>().ListAsync(new())).Total
            + await store.Set<HandWrittenApi.OutboxRow>().LongCountAsync();
        return stored == posted
            ? new Measurement(
                formKit / byHand,
                new Dictionary<string, double> { ["submitsPerSecond"] = formKit, ["byHandPerSecond"] = byHand })
            : throw new InvalidOperationException($"Of {posted} posts, {stored} were stored.");

        Task<double> RateAsync(LoopbackApp app, string path) => Rounds.RateAsync(Submitter.Callers, async () =>
        {
            using var request = new HttpRequestMessage(HttpMethod.Post, path)
            {
                Content = new ByteArrayContent(Body) { Headers = { ContentType = new("application/json") } },
                Headers = { { "Idempotency-Key", Submitter.RandomKey() } },
            };
            using HttpResponseMessage reply = await app.Client.SendAsync(request);
            Interlocked.Add(ref posted, reply.StatusCode == HttpStatusCode.Created
                ? 1
                : throw new InvalidOperationException($"{path} gave {reply.StatusCode}."));
        });
    }
}
