using FormKit.Flows;
using FormKit.Jobs;
using FormKit.Submissions;
using FormKit.TestSupport;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Benchmarks.Storage;

/// <summary>The room that a delivered submission takes on SQLite with five webhooks, against that with one.</summary>
internal sealed class WebhookDiskComparison : Comparison
{
    private const int Submissions = 5000;
    private const int AnswerBytes = 276;

    public override string Name => "webhook-disk";

    public override async Task<Measurement> RunAsync()
    {
        (double one, double five) = (await BytesAsync(1), await BytesAsync(5));
        return new Measurement(one / five, new Dictionary<string, double>
        {
            ["bytesWithOne"] = one,
            ["bytesWithFive"] = five,
            ["bytesForEachFurther"] = (five - one) / 4,
        });
    }

    private static async Task<double> BytesAsync(int webhooks)
    {
        using var database = new TestDatabase(StoreKind.Sqlite);
        FormKitBuilder builder = new ServiceCollection().AddFormKit().UseRecordingTransport()
            .AddFlow("signup", new FlowBuilder("Sign up").Step("You", step => step.Text("notes", "Notes")).Build());
        for (int at = 0; at < webhooks; at++)
        {
            builder.AddWebhook(
                $"hook{at}", new Uri($"https://{at}.example/"), $"whsec_{Convert.ToBase64String(new byte[32])}");
        }

        database.Use(builder);
        await using ServiceProvider provider = builder.Services.BuildServiceProvider();
        await Parallel.ForAsync(0, Submissions, new ParallelOptions { MaxDegreeOfParallelism = Submitter.Callers }, async (_, token) =>
            await provider.GetRequiredService<FormService>().SubmitAsync(
                "signup", $$"""{"notes":"{{Random.Shared.GetHexString(AnswerBytes - 12)}}"}""", token));
        await provider.GetRequiredService<JobWorker>().DrainAsync();
        long delivered = (await provider.GetRequiredService<JobQueue>()
            .ListAsync(new JobQuery { Filter = new() { State = JobState.Succeeded } })).Total;
        return delivered == Submissions * webhooks
            ? (long)database.Execute(
                "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size")! / (double)Submissions
            : throw new InvalidOperationException($"Only {delivered} were delivered.");
    }
}
