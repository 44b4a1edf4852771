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
        FormKitBuilder builder = Declare(new ServiceCollection());
        useStore(builder);
        _provider = builder.Services.BuildServiceProvider();
        _forms = _provider.GetRequiredService<FormService>();
    }

    /// <summary>Whether each submit has a random idempotency key.</summary>
    public bool IsKeyed { get; init; }

    /// <summary>Adds the flow and its webhook.</summary>
    public static FormKitBuilder Declare(IServiceCollection services)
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
        return services.AddFormKit()
            .AddFlow("signup", flow.Build())
            .AddWebhook("crm", new Uri("https://crm.example/hook"), $"whsec_{Convert.ToBase64String(new byte[32])}")
            .UseRecordingTransport();
    }

    public static string RandomKey() => Random.Shared.GetHexString(32, lowercase: true);

    public Task<double> RateAsync(int callers = Callers) => Rounds.RateAsync(callers, SubmitAsync);

    /// <summary>Alternates with a peer, and then checks that every submit was stored and queued.</summary>
    public async Task<Measurement> CompareAsync(string peerName, Func<Task<double>> peer, int callers = Callers)
    {
        (double ours, double theirs) = await Rounds.SettledMediansAsync(() => RateAsync(callers), peer);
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
                })
            : throw new InvalidOperationException(
                $"Of {_submitted} submits, {stored} were stored and {queued} queued.");
    }

    public ValueTask DisposeAsync() => _provider.DisposeAsync();

    private async Task SubmitAsync()
    {
        SubmitResult result = await (IsKeyed
            ? _forms.SubmitAsync("signup", Answers, new SubmitOptions { IdempotencyKey = RandomKey() })
            : _forms.SubmitAsync("signup", Answers));
        if (!result.IsAccepted)
        {
            throw new InvalidOperationException($"The answers were refused: {string.Join(' ', result.Issues)}");
        }

        Interlocked.Increment(ref _submitted);
    }
}
