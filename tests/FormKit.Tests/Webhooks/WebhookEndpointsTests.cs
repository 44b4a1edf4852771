using System.Text;
using FormKit.Testing;
using FormKit.Tests.Jobs;
using FormKit.Webhooks;
using Microsoft.Extensions.Configuration;

namespace FormKit.Tests.Webhooks;

public sealed class WebhookEndpointsTests
{
    private static readonly WebhookEndpoint Crm = Sample.Endpoint() with
    {
        Headers = new Dictionary<string, string> { ["Authorization"] = "Bearer hush" },
    };

    [Test]
    public async Task A_saved_endpoint_counts_at_once_here_and_after_the_refresh_interval_elsewhere()
    {
        var database = new InMemoryDatabase();
        await using QueueHost here = new(database: database), elsewhere = new(database: database);
        await here.SubmitAsync();
        await elsewhere.SubmitAsync();

        await here.Get<WebhookEndpoints>().SaveAsync(Crm);
        await here.SubmitAsync();
        elsewhere.Time.Advance(TimeSpan.FromSeconds(2));
        await elsewhere.SubmitAsync();

        Assert.That((await elsewhere.DrainAsync()).Succeeded, Is.EqualTo(2));
    }

    [Test]
    public async Task An_endpoint_can_be_read_edited_and_saved_without_its_secrets_being_shown()
    {
        await using var host = new QueueHost();
        WebhookEndpoints endpoints = host.Get<WebhookEndpoints>();
        await endpoints.SaveAsync(Crm);
        await host.SubmitAsync();

        string shown = (await endpoints.ListAsync()).Single().Endpoint.ToJson();
        await endpoints.SaveAsync(WebhookEndpoint.Parse("crm", shown) with { Url = new Uri(Sample.Url, "/moved") });
        await host.DrainAsync();

        WebhookRequest sent = host.Transport.Requests.Single();
        Assert.That(shown, Does.Not.Contain("hush").And.Not.Contain("whsec_"));
        Assert.That((sent.Url.AbsolutePath, sent.Headers["Authorization"]), Is.EqualTo(("/moved", "Bearer hush")));
        Assert.That(Verifies(host, Sample.Secret), Is.True);
    }

    [Test]
    public async Task Saving_cannot_send_a_secret_that_the_caller_does_not_know_to_another_server()
    {
        await using var host = new QueueHost();
        WebhookEndpoints endpoints = host.Get<WebhookEndpoints>();
        await endpoints.SaveAsync(Crm);
        WebhookEndpoint moved = (await host.StatusAsync()).Endpoint with { Url = new Uri("https://other.example") };

        await Assert.ThatAsync(
            () => endpoints.SaveAsync(moved),
            Throws.TypeOf<DefinitionException>().With.Message.Contains("headers.Authorization: No value is stored"));
        await Assert.ThatAsync(
            () => endpoints.SaveAsync(Crm with { Secret = "env:PATH" }),
            Throws.TypeOf<DefinitionException>().With.Message.Contains(
                "secret: An endpoint that is saved at run time"));
    }

    [Test]
    public async Task A_rotated_secret_overlaps_with_the_old_one()
    {
        await using var host = new QueueHost();
        await host.Get<WebhookEndpoints>().SaveAsync(Crm);

        string secret = await host.Get<WebhookEndpoints>().RotateSecretAsync("crm", TimeSpan.FromHours(1));

        await host.SubmitAsync();
        await host.DrainAsync();
        Assert.That((Verifies(host, Sample.Secret), Verifies(host, secret)), Is.EqualTo((true, true)));
        await host.SubmitAsync();
        await host.DrainAsync(TimeSpan.FromHours(1));
        Assert.That((Verifies(host, Sample.Secret), Verifies(host, secret)), Is.EqualTo((false, true)));
    }

    [Test]
    public async Task Removing_an_endpoint_drops_what_waits_and_keeps_its_log()
    {
        await using var host = new QueueHost();
        WebhookEndpoints endpoints = host.Get<WebhookEndpoints>();
        await endpoints.SaveAsync(Crm);
        await host.SubmitAsync();
        await host.DrainAsync();
        await host.SubmitAsync();

        Assert.That(await endpoints.DeleteAsync("crm"), Is.True);
        await host.SubmitAsync();

        Assert.That(await host.DeliveriesAsync(), Has.Length.EqualTo(1));
        Assert.That(
            new[]
            {
                await endpoints.DeleteAsync("crm"),
                await endpoints.EnableAsync("crm"),
                await endpoints.DisableAsync("crm"),
            },
            Is.All.False);
    }

    [Test]
    public async Task Deliveries_for_an_endpoint_that_this_host_lacks_wait_for_one_that_has_it()
    {
        var database = new InMemoryDatabase();
        await using QueueHost with = new(kit => kit.AddWebhook(Crm), database), without = new(database: database);
        await with.SubmitAsync();

        await without.DrainAsync();

        Assert.That((await with.DrainAsync()).Succeeded, Is.EqualTo(1));
    }

    [Test]
    public async Task A_declared_endpoint_is_changed_only_where_it_is_declared()
    {
        await using QueueHost host = SendingHost.With(Crm);

        await Assert.ThatAsync(() => host.Get<WebhookEndpoints>().SaveAsync(Crm), Throws.InvalidOperationException);
        await Assert.ThatAsync(() => host.Get<WebhookEndpoints>().DeleteAsync("crm"), Throws.InvalidOperationException);
    }

    [Test]
    public async Task Configuration_declares_endpoints_in_either_letter_case()
    {
        const string Settings = """
            { "Hooks": { "crm": { "Url": "https://crm.example/", "Flows": ["cats"], "Frequency": "EveryStep",
              "Retry": [1, 2.5], "When": "{\"age\": 18}", "Mapping": { "Rename": { "a": "B" } }, "MaxConcurrency": 3 } } }
            """;
        IConfiguration configuration =
            new ConfigurationBuilder().AddJsonStream(new MemoryStream(Encoding.UTF8.GetBytes(Settings))).Build();
        var expected = WebhookEndpoint.Parse("crm", """
            { "url": "https://crm.example/", "flows": ["cats"], "frequency": "every_step", "retry": [1, 2.5],
              "when": {"age": 18}, "mapping": { "rename": { "a": "B" } }, "maxConcurrency": 3 }
            """);

        await using var host = new QueueHost(kit => kit.AddWebhooks(configuration.GetSection("Hooks")));

        Assert.That((await host.StatusAsync()).Endpoint.ToJson(), Is.EqualTo(expected.ToJson()));
    }

    private static bool Verifies(QueueHost host, string secret) =>
        new WebhookVerifier(default, secret) { Clock = host.Time }.Verify(host.Transport.Requests[^1].Arriving())
            .IsValid;
}
