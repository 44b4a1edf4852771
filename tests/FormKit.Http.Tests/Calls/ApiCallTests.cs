using System.Text.Json;
using FormKit.Jobs;
using FormKit.Records;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace FormKit.Http.Tests.Calls;

public class ApiCallTests
{
    private static readonly JsonElement Data = JsonElement.Parse(
        """{"list":{"name":"a&b"},"email":"zoë@example.com"}"""
    );

    private FakeTimeProvider _clock = null!;
    private LoopbackServer _server = null!;

    [SetUp]
    public async Task StartAsync() => (_clock, _server) = (new(), await LoopbackServer.StartAsync());

    [TearDown]
    public async Task StopAsync() => await _server.DisposeAsync();

    [Test]
    public async Task A_call_fills_its_address_posts_the_data_once_and_gives_the_reply()
    {
        await using ServiceProvider host = Host(LoopbackServer.Host);
        _server.ReplyWith(503, "{}");

        ApiReply reply = await host.GetRequiredService<ApiCaller>().SendAsync("subscribe", Data);

        LoopbackRequest request = _server.Requests.Single();
        Assert.That(
            (request.Url.Query, request.Headers["X-Key"], request.Text),
            Is.EqualTo(("?list=a%26b", "k", Data.ToString())));
        Assert.That(
            (reply.Status, reply.Body, reply.Headers["content-type"]), Is.EqualTo((503, "{}", "application/json")));
    }

    [Test]
    public async Task A_refused_address_a_missing_value_and_a_time_out_are_results()
    {
        await using ServiceProvider closed = Host();
        await using ServiceProvider open = Host(LoopbackServer.Host);
        _server.Reply = LoopbackServer.HangAsync;

        Assert.That((await closed.GetRequiredService<ApiCaller>().SendAsync("subscribe", Data)).Error, Is.Not.Null);
        Assert.That(
            (await open.GetRequiredService<ApiCaller>().SendAsync("subscribe")).Error, Does.Contain("lacks a value"));
        Task<ApiReply> hanging = open.GetRequiredService<ApiCaller>().SendAsync("subscribe", Data);
        await _server.NextAsync();
        _clock.Advance(TimeSpan.FromSeconds(30));

        Assert.That(
            ((await hanging).Error, _server.Requests.Count), Is.EqualTo(("There was no reply within 00:00:30.", 1)));
    }

    [TestCase(500, 2)]
    [TestCase(404, 1)]
    public async Task A_staged_call_is_retried_with_one_key_unless_it_is_refused(int status, int requests)
    {
        await using ServiceProvider host = Host(LoopbackServer.Host);
        var changes = new ChangeSet();
        host.GetRequiredService<ApiCaller>().Stage(changes, "subscribe", Data);
        await host.GetRequiredService<RecordRepository>().CommitAsync(changes);
        _server.ReplyWith(status);

        await host.GetRequiredService<JobWorker>().DrainAsync();
        _clock.Advance(TimeSpan.FromMinutes(1));
        await host.GetRequiredService<JobWorker>().DrainAsync();

        Assert.That(
            _server.Requests.CountBy(request => request.Headers["Idempotency-Key"]).Single().Value,
            Is.EqualTo(requests));
    }

    private ServiceProvider Host(params string[] allowed) =>
        new ServiceCollection().AddSingleton<TimeProvider>(_clock).AddFormKit().UseInMemoryStore()
            .AddHttp(http => http.Allow(allowed))
            .AddApiCall(
                "subscribe",
                new ApiCall
                {
                    Url = $"{_server.Url}?list={{{{list.name}}}}",
                    Headers = new Dictionary<string, string> { ["X-Key"] = "k" },
                })
            .Services.BuildServiceProvider();
}
