using System.Diagnostics;
using System.Text;
using FormKit.Flows;
using FormKit.Jobs;
using FormKit.Jobs.Storage;
using FormKit.Submissions;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Benchmarks.Storage;

/// <summary>FormKit's side of the submit rows: each submit is validated, stored, and has one delivery queued.</summary>
internal sealed class Submitter : IAsyncDisposable
{
    public const int Callers = 64;

    /// <summary>What a peer writes for a submit: the submission, its event and its delivery.</summary>
    public static readonly string[] PeerTables = ["Submissions", "Events", "Deliveries"];

    /// <summary>The 600 bytes of each of a peer's rows, which are also the answers that FormKit is given.</summary>
    public static readonly string Body = """
        {"name":"Mina Example","email":"mina@example.com","age":34,"born":"1996-03-14","plan":"team",
        "site":"https://example.com/mina","terms":true,"notes":"
        """.PadRight(598, 'n') + "\"}";

    private static readonly ReadOnlyMemory<byte> Answers = Encoding.UTF8.GetBytes(Body);

    private readonly ServiceProvider _provider;
    private readonly FormService _forms;
    private long _submitted;

    public Submitter(Action<FormKitBuilder> useStore)
    {
        FlowBuilder flow = new FlowBuilder("Sign up").Step("You", step =>
        {
            step.Ask(QuestionType.Text, "name", "Name").Length(2, 80);
            step.Ask(QuestionType.Email, "email", "Email");
            step.Ask(QuestionType.Number, "age", "Age").Range(18, 120);
            step.Ask(QuestionType.Date, "born", "Born");
            step.Ask(QuestionType.Select, "plan", "Plan").Choice("solo").Choice("team");
            step.Ask(QuestionType.Url, "site", "Site");
            step.Ask(QuestionType.Confirm, "terms", "Terms");
            step.Ask(QuestionType.Text, "notes", "Notes").Length(max: 1000);
        });
        FormKitBuilder builder = new ServiceCollection().AddFormKit()
            .AddFlow("signup", flow.Build())
            .AddWebhook("crm", new Uri("https://crm.example/hook"), $"whsec_{Convert.ToBase64String(new byte[32])}")
            .UseRecordingTransport();
        useStore(builder);
        _provider = builder.Services.BuildServiceProvider();
        _forms = _provider.GetRequiredService<FormService>();
    }

    /// <summary>Has callers repeat a call for a second, and gives the calls a second.</summary>
    public static async Task<double> RateAsync(int callers, Func<Task> call)
    {
        long start = Stopwatch.GetTimestamp();
        int[] counts = await Task.WhenAll(Enumerable.Range(0, callers).Select(_ => Task.Run(async () =>
        {
            int count = 0;
            for (; Stopwatch.GetElapsedTime(start) < TimeSpan.FromSeconds(1); count++)
            {
                await call();
            }

            return count;
        })));
        return counts.Sum() / Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>Alternates with a peer, and then checks that every submit was stored and queued.</summary>
    public async Task<Measurement> CompareAsync(string peerName, Func<Task<double>> peer)
    {
        // The just-in-time compiler needs a few seconds of two cores to settle.
        for (int round = 0; round < 3; round++)
        {
            await RateAsync(Callers, SubmitAsync);
            await peer();
        }

        (double ours, double theirs) = await Rounds.MediansAsync(7, () => RateAsync(Callers, SubmitAsync), peer);
        double alone = await RateAsync(1, SubmitAsync);

        long stored = (await _provider.GetRequiredService<SubmissionArchive>()
            .ListAsync(new SubmissionQuery { Flow = "signup" })).Total;
        long queued = (await _provider.GetRequiredService<JobStore>().ListAsync(new JobQuery())).Total;
        return stored == _submitted && queued == _submitted
            ? new Measurement(
                ours / theirs,
                new Dictionary<string, double>
                {
                    ["submitsPerSecond"] = ours,
                    [$"{peerName}PerSecond"] = theirs,
                    ["loneCallerMilliseconds"] = 1000 / alone,
                })
            : throw new InvalidOperationException(
                $"Of {_submitted} submits, {stored} were stored and {queued} queued.");
    }

    public ValueTask DisposeAsync() => _provider.DisposeAsync();

    private async Task SubmitAsync()
    {
        SubmitResult result = await _forms.SubmitAsync("signup", Answers);
        if (!result.IsAccepted)
        {
            throw new InvalidOperationException($"The answers were refused: {string.Join(' ', result.Issues)}");
        }

        Interlocked.Increment(ref _submitted);
    }
}
