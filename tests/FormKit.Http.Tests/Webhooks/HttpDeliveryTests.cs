using System.Security.Cryptography;
using System.Text;
using FormKit.Events;
using FormKit.Jobs;
using FormKit.Webhooks;
using Jint;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Primitives;
using StandardWebhooks;

namespace FormKit.Http.Tests.Webhooks;

public sealed class HttpDeliveryTests
{
    private const string Awkward = """{"name": "Zoë 🚒 <+>", "10": 1.50, "2": "\u001b"}""";

    private LoopbackServer _server = null!;

    private WebhookEndpoint Crm => HttpHost.EndpointAt(_server);

    [SetUp]
    public async Task StartServerAsync() => _server = await LoopbackServer.StartAsync();

    [TearDown]
    public async Task StopServerAsync() => await _server.DisposeAsync();

    [Test]
    public async Task The_StandardWebhooks_package_verifies_what_is_sent()
    {
        await using var host = new HttpHost(kit => kit.AddWebhook(Crm));
        await host.PublishAsync(Awkward);

        await host.DrainAsync();

        LoopbackRequest request = _server.Requests.Single();
        var headers = new HeaderDictionary(request.Headers.ToDictionary(
            header => header.Key,
            header => new StringValues(header.Value),
            StringComparer.OrdinalIgnoreCase));
        Assert.That(() => new StandardWebhook(HttpHost.Secret).Verify(request.Text, headers), Throws.Nothing);
        Assert.That(
            () => new StandardWebhook(WebhookSecret.Generate()).Verify(request.Text, headers),
            Throws.Exception);
        Assert.That(request.Json.GetProperty("data").GetProperty("name").GetString(), Is.EqualTo("Zoë 🚒 <+>"));
    }

    [Test]
    public async Task During_a_rotation_the_old_signature_comes_first_since_that_package_skips_the_last_of_several()
    {
        string previous = WebhookSecret.Generate();
        await using var host = new HttpHost(kit =>
            kit.AddWebhook(Crm with { PreviousSecret = previous, PreviousSecretExpiresAt = DateTimeOffset.MaxValue }));
        string id = await host.PublishAsync();

        await host.DrainAsync();

        LoopbackRequest request = _server.Requests.Single();
        string Sign(string secret) => new StandardWebhook(secret).Sign(id, host.Time.GetUtcNow(), request.Text);
        Assert.That(request.Headers["webhook-signature"], Is.EqualTo($"{Sign(previous)} {Sign(HttpHost.Secret)}"));
    }

    [Test]
    public async Task A_Forge_receiver_that_parses_and_stringifies_gets_the_same_signature()
    {
        await using var host =
            new HttpHost(kit => kit.AddWebhook(Crm with { Format = WebhookFormat.Forge, Secret = "hush" }));
        await host.PublishAsync(Awkward);

        await host.DrainAsync();

        LoopbackRequest request = _server.Requests.Single();
        using var engine = new Engine();
        string again = engine.SetValue("body", request.Text).Evaluate("JSON.stringify(JSON.parse(body))").AsString();
        string digest = Convert.ToHexStringLower(HMACSHA256.HashData("hush"u8, Encoding.UTF8.GetBytes(again)));
        Assert.That(request.Headers["X-Forge-Signature"], Is.EqualTo(digest));
        Assert.That(again, Does.Contain("Zoë 🚒 <+>"));
    }

    [Test]
    public async Task A_redirect_is_a_failure_and_its_target_is_never_called([Values(302, 307)] int status)
    {
        await using LoopbackServer target = await LoopbackServer.StartAsync();
        _server.Reply = (_, response) =>
        {
            (response.StatusCode, response.Headers.Location) = (status, target.Url.AbsoluteUri);
            return Task.CompletedTask;
        };
        await using var host = new HttpHost(kit => kit.AddWebhook(Crm));
        await host.PublishAsync();

        await host.DrainAsync();

        JobAttempt attempt = (await host.LoggedAsync()).Attempts.Single();
        Assert.That((attempt.Succeeded, attempt.Status), Is.EqualTo((false, status)));
        Assert.That(target.Requests, Is.Empty);
    }

    [Test]
    public async Task An_endless_reply_is_read_up_to_the_cap()
    {
        _server.Reply = async (_, response) =>
        {
            while (true)
            {
                await response.WriteAsync(new string('x', 700), response.HttpContext.RequestAborted);
            }
        };
        await using var host = new HttpHost(kit => kit.AddWebhook(Crm));
        await host.PublishAsync();

        Assert.That((await host.DrainAsync()).Succeeded, Is.EqualTo(1));
        Assert.That((await host.LoggedAsync()).Attempts.Single().Response, Has.Length.EqualTo(1024));
    }

    [Test]
    public async Task A_reply_that_stalls_is_read_until_the_deadline()
    {
        _server.Reply = async (request, response) =>
        {
            await response.WriteAsync("so far");
            await LoopbackServer.HangAsync(request, response);
        };
        await using var host = new HttpHost(kit => kit.AddWebhook(Crm));
        await host.PublishAsync();

        // A request's activity ends when the client has the reply's headers.
        var hasHeaders = new TaskCompletionSource();
        using var listener = new System.Diagnostics.ActivityListener
        {
            ShouldListenTo = source => source.Name == "System.Net.Http",
            Sample = (ref _) => System.Diagnostics.ActivitySamplingResult.AllData,
            ActivityStopped = one =>
                _ = _server.Url.Port.Equals(one.GetTagItem("server.port")) && hasHeaders.TrySetResult(),
        };
        System.Diagnostics.ActivitySource.AddActivityListener(listener);
        Task drain = host.DrainAsync();
        await hasHeaders.Task.WaitAsync(Eventually.Patience);

        host.Time.Advance(TimeSpan.FromSeconds(14));
        Assert.That(drain.IsCompleted, Is.False);
        host.Time.Advance(TimeSpan.FromSeconds(1));
        await drain.WaitAsync(Eventually.Patience);

        var attempt = (await host.LoggedAsync()).Attempts.Single();
        Assert.That(
            (attempt.Status, attempt.Succeeded, attempt.Duration), Is.EqualTo((200, true, TimeSpan.FromSeconds(15))));
    }

    [Test]
    public async Task No_reply_within_the_formats_time_is_a_failure()
    {
        _server.Reply = LoopbackServer.HangAsync;
        await using var host = new HttpHost(kit => kit.AddWebhook(Crm with { Format = WebhookFormat.Forge }));
        await host.PublishAsync();
        Task<DrainResult> drain = host.DrainAsync();
        await _server.NextAsync();

        host.Time.Advance(TimeSpan.FromSeconds(10));

        Assert.That((await drain).Retrying, Is.EqualTo(1));
        Assert.That((await host.LoggedAsync()).Attempts.Single().Error, Is.EqualTo("No reply within 10 s."));
    }

    [Test]
    public async Task The_hosts_resilience_handler_adds_no_unlogged_request()
    {
        _server.ReplyWith(500);
        await using var host = new HttpHost(kit =>
            kit.AddWebhook(Crm).Services.ConfigureHttpClientDefaults(all => all.AddStandardResilienceHandler()));
        await host.PublishAsync();

        await host.DrainAsync();
        await host.DrainAsync(TimeSpan.FromSeconds(5));

        Assert.That((_server.Requests.Count, (await host.LoggedAsync()).Attempts.Count), Is.EqualTo((2, 2)));
    }

    [Test]
    public async Task Retry_After_is_read_as_seconds_or_as_a_date([Values] bool isDate)
    {
        await using var host = new HttpHost(kit => kit.AddWebhook(Crm));
        DateTimeOffset later = host.Time.GetUtcNow().AddSeconds(120);
        _server.Reply = (_, response) =>
        {
            (response.StatusCode, response.Headers.RetryAfter) = (503, isDate ? later.ToString("R") : "120");
            return Task.CompletedTask;
        };
        await host.PublishAsync();

        await host.DrainAsync();

        Assert.That(
            (await host.LoggedAsync()).Delivery.NextAttemptAt,
            Is.EqualTo(later).Within(TimeSpan.FromSeconds(1)));
    }

    [Test]
    public async Task A_target_that_the_guard_refuses_is_logged_with_the_mend_and_not_lost()
    {
        await using var host = new HttpHost(kit => kit.AddWebhook(Crm).AddHttp(http => http.AllowedHosts.Clear()));
        await host.PublishAsync();

        await host.DrainAsync();

        (WebhookDelivery delivery, IReadOnlyList<JobAttempt> attempts) = await host.LoggedAsync();
        Assert.That(attempts.Single().Error, Does.Contain("Allow(\"127.0.0.1\")"));
        Assert.That((delivery.State, _server.Requests.Count), Is.EqualTo((JobState.Pending, 0)));
    }

    [Test]
    public async Task Shutting_down_mid_request_releases_the_lease_and_uses_no_retry()
    {
        _server.Reply = LoopbackServer.HangAsync;
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddFormKit()
            .UseInMemoryStore()
            .AddHttp(http => http.Allow(LoopbackServer.Host))
            .AddWebhook(Crm with { Retry = RetrySchedule.None, Timeout = TimeSpan.FromMinutes(5) })
            .ConfigureJobs(jobs => jobs.ShutdownGrace = TimeSpan.Zero);
        using IHost host = builder.Build();
        await host.StartAsync();
        await host.Services.GetRequiredService<EventPublisher>().PublishAsync(new NewEvent { Type = "cat.fed" });
        await _server.NextAsync();

        await host.StopAsync();

        WebhookDelivery delivery = (await host.Services.GetRequiredService<WebhookLog>().ListAsync()).Items.Single();
        Assert.That((delivery.State, delivery.Failures), Is.EqualTo((JobState.Pending, 0)));
        _server.ReplyWith(200);
        Assert.That((await host.Services.GetRequiredService<JobWorker>().DrainAsync()).Succeeded, Is.EqualTo(1));
    }
}
