using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using FormKit.Jobs;
using FormKit.Submissions;
using FormKit.Webhooks;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.Metrics.Testing;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;

namespace FormKit.Conventions.Tests;

public class TelemetryTests
{
    private const string Private = "only-for-the-responder";

    [Test]
    public async Task One_trace_runs_from_submit_to_delivery_across_a_restart_and_nothing_tells_an_answer(
        [Values] StoreKind store)
    {
        using var database = new TestDatabase(store);
        await using LoopbackServer server = await LoopbackServer.StartAsync();
        string secret = WebhookSecret.Generate();
        var logs = new FakeLoggerProvider();
        ConcurrentQueue<Activity> spans = [];
        using ActivityListener listener = Listen(spans);

        await using (ServiceProvider first = Start())
        {
            using MetricCollector<double> saves = Collect(first, "formkit.submission.duration");
            await first.GetRequiredService<FormService>().SubmitAsync("f", $$"""{"name":"{{Private}}"}""");
            await first.GetRequiredService<FormService>().SubmitAsync("f", $$"""{"name":["{{Private}}"]}""");
            Assert.That(
                saves.GetMeasurementSnapshot().Select(one => one.Tags["formkit.status"]),
                Is.EqualTo(new[] { "Accepted", "Invalid" }));
        }

        await using ServiceProvider second = Start();
        using MetricCollector<double> attempts = Collect(second, "formkit.job.duration");
        using Activity unrelated = new Activity("drain").Start();
        await second.GetRequiredService<JobWorker>().DrainAsync();

        Activity submit = spans.First();
        Assert.That(
            spans.Where(span => span.OperationName == "formkit.job").Select(span => span.ParentSpanId),
            Is.EqualTo(new[] { submit.SpanId, submit.SpanId }));
        Assert.That(server.Requests.Single().Headers["traceparent"], Does.Contain(submit.TraceId.ToString()));
        Assert.That(
            attempts.GetMeasurementSnapshot().Select(one => one.Tags["formkit.job.outcome"]),
            Is.EquivalentTo(new[] { "Success", "Retry" }));
        Assert.That(
            logs.Collector.GetSnapshot()
                .Select(log => $"{log.Message} {log.Exception}")
                .Concat(spans.Select(span => string.Join(' ', span.TagObjects))),
            Has.Some.Contains("threw").And.None.Contains(Private).And.None.Contains(secret));

        ServiceProvider Start()
        {
            FormKitBuilder builder = new ServiceCollection().AddMetrics()
                .AddLogging(log => log.AddProvider(logs).SetMinimumLevel(LogLevel.Trace))
                .AddFormKit()
                .AddFlow("f", Forms.OneStep(Forms.Ask("text", "name"), "'table':'person'"))
                .AddTable("person", new Records.PropertyDefinition("name"))
                .AddConsumer("fails", "record.created", (_, _, _) => throw new InvalidOperationException())
                .AddHttp(http => http.Allow("127.0.0.1"))
                .AddWebhook("crm", new Uri(server.Url, $"?token={secret}"), secret);
            database.Use(builder);
            return builder.Services.BuildServiceProvider();
        }
    }

    [Test]
    public async Task A_span_shows_a_repeat_and_a_failed_store_and_the_log_shows_a_refused_address_once()
    {
        using var database = new TestDatabase(StoreKind.Postgres);
        await using LoopbackServer server = await LoopbackServer.StartAsync();
        var logs = new FakeLoggerProvider();
        ConcurrentQueue<Activity> spans = [];
        using ActivityListener listener = Listen(spans);
        FormKitBuilder builder = new ServiceCollection().AddLogging(log => log.AddProvider(logs)).AddFormKit()
            .AddFlow("traced", Forms.OneStep(Forms.Ask("text", "name")))
            .AddHttp()
            .AddWebhook("crm", new Uri(server.Url, $"{Private}?token={Private}"), WebhookSecret.Generate());
        database.Use(builder);
        await using ServiceProvider provider = builder.Services.BuildServiceProvider();

        await SubmitAsync("a", "key");
        await provider.GetRequiredService<JobWorker>().DrainAsync();
        await SubmitAsync("b", "key");
        await SubmitAsync("b", null);
        await provider.GetRequiredService<JobWorker>().DrainAsync();
        database.Execute($"DROP SCHEMA {database.Schema} CASCADE");
        await Assert.ThatAsync(() => SubmitAsync("c", null), Throws.TypeOf<Records.StoreException>());

        Assert.That(
            spans.Where(span => span.GetTagItem("formkit.flow") is "traced")
                .Select(span => $"{span.GetTagItem("formkit.status")} {span.Status}"),
            Is.EqualTo(new[] { "Accepted Unset", "Conflict Unset", "Accepted Unset", " Error" }));
        Assert.That(
            logs.Collector.GetSnapshot().Select(log => log.Message),
            Has.One.Contains("Allow").And.None.Contains(Private));

        Task SubmitAsync(string name, string? key) => provider.GetRequiredService<FormService>()
            .SubmitAsync("traced", $$"""{"name":"{{name}}"}""", new SubmitOptions { IdempotencyKey = key });
    }

    private static ActivityListener Listen(ConcurrentQueue<Activity> spans)
    {
        var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "FormKit",
            Sample = (ref ActivityCreationOptions<ActivityContext> _) => ActivitySamplingResult.AllDataAndRecorded,
            ActivityStopped = spans.Enqueue,
        };
        ActivitySource.AddActivityListener(listener);
        return listener;
    }

    private static MetricCollector<double> Collect(ServiceProvider provider, string name) =>
        new(provider.GetRequiredService<IMeterFactory>(), "FormKit", name);
}
