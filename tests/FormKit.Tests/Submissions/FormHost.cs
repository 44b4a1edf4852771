using System.Text.Json;
using FormKit.Flows;
using FormKit.Jobs;
using FormKit.Submissions;
using FormKit.Testing;
using FormKit.Webhooks;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace FormKit.Tests.Submissions;

/// <summary>A host with a fake clock and one recorded endpoint.</summary>
internal sealed class FormHost : IAsyncDisposable
{
    private readonly ServiceProvider _provider;

    public FormHost(
        TestDatabase database,
        Action<FormKitBuilder> configure,
        WebhookFrequency frequency = WebhookFrequency.OnFinalize)
    {
        var services = new ServiceCollection().AddSingleton<TimeProvider>(Clock);
        FormKitBuilder builder = services.AddFormKit().UseRecordingTransport(Transport).AddWebhook(new WebhookEndpoint
        {
            Name = "crm",
            Url = new Uri("https://crm.example/hook"),
            Secret = WebhookSecret.Generate(),
            Frequency = frequency,
        });
        database.Use(builder);
        configure(builder);
        _provider = services.BuildServiceProvider(
            new ServiceProviderOptions { ValidateOnBuild = true, ValidateScopes = true });
    }

    public FakeTimeProvider Clock { get; } = new();

    public RecordingTransport Transport { get; } = new();

    public FormSessions Sessions => Get<FormSessions>();

    public FlowCatalog Flows => Get<FlowCatalog>();

    public SubmissionArchive Archive => Get<SubmissionArchive>();

    public T Get<T>()
        where T : notnull => _provider.GetRequiredService<T>();

    public Task<SubmitResult> SubmitAsync(string answers, SubmitOptions? options = null) =>
        Get<FormService>().SubmitAsync("f", Forms.Quoted(answers), options ?? new());

    public async Task<ResponderProgress> AnswerAsync(ResponderProgress from, string answers) =>
        (await Sessions.AnswerAsync(from.Token!, from.Submission!.Version, Forms.Quoted(answers)))!;

    public async Task<ResponderProgress> BackAsync(ResponderProgress from, string typed = "{}") =>
        (await Sessions.BackAsync(from.Token!, from.Submission!.Version, Forms.Quoted(typed)))!;

    /// <summary>Delivers what is due, and gives every body so far as <c>type answers</c>.</summary>
    public async Task<string[]> DeliverAsync()
    {
        await Get<JobWorker>().DrainAsync();
        return
        [
            .. Transport.Requests.Select(request => JsonElement.Parse(request.Body.Span)).Select(body =>
                $"{body.GetProperty("type")} {body.GetProperty("data").GetProperty("answers")}".Replace('"', '\'')),
        ];
    }

    public ValueTask DisposeAsync() => _provider.DisposeAsync();
}
