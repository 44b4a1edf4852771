using System.Text.Json;
using FormKit.Events;
using FormKit.Jobs;
using FormKit.Webhooks;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace FormKit.Http.Tests.Webhooks;

/// <summary>A host that may call loopback servers, with a clock that starts now and that the test moves.</summary>
internal sealed class HttpHost : IAsyncDisposable
{
    public const string Secret = "whsec_+UeRYdjfv9WrPCOxhpO05WbDDPVtuTlnosbVhMp61js=";

    private readonly ServiceProvider _provider;

    public HttpHost(Action<FormKitBuilder> configure)
    {
        IServiceCollection services = new ServiceCollection().AddSingleton<TimeProvider>(Time);
        configure(services.AddFormKit().UseInMemoryStore().AddHttp(http => http.Allow(LoopbackServer.Host)));
        _provider =
            services.BuildServiceProvider(new ServiceProviderOptions { ValidateScopes = true, ValidateOnBuild = true });
    }

    public FakeTimeProvider Time { get; } = new(DateTimeOffset.UtcNow);

    public static WebhookEndpoint EndpointAt(LoopbackServer server) =>
        new() { Name = "crm", Url = server.Url, Secret = Secret, Events = ["cat.*"] };

    public T Get<T>()
        where T : notnull => _provider.GetRequiredService<T>();

    public Task<string> PublishAsync(string data = "{}") =>
        Get<EventPublisher>().PublishAsync(new NewEvent { Type = "cat.fed", Data = JsonElement.Parse(data) });

    public Task<DrainResult> DrainAsync(TimeSpan after = default)
    {
        Time.Advance(after);
        return Get<JobWorker>().DrainAsync().WaitAsync(Eventually.Patience);
    }

    /// <summary>The only delivery, with its log.</summary>
    public async Task<(WebhookDelivery Delivery, IReadOnlyList<JobAttempt> Attempts)> LoggedAsync()
    {
        WebhookDelivery delivery = (await Get<WebhookLog>().ListAsync()).Items.Single();
        return (delivery, await Get<WebhookLog>().GetAttemptsAsync(delivery.Id));
    }

    public ValueTask DisposeAsync() => _provider.DisposeAsync();
}
