using System.Text.Json;
using FormKit.Flows;
using FormKit.Jobs;
using FormKit.Submissions;
using FormKit.Validation;
using FormKit.Webhooks;
using static FormKit.TestSupport.Forms;

namespace FormKit.Tests.Submissions;

[TestFixture(StoreKind.Memory)]
[TestFixture(StoreKind.Sqlite)]
[TestFixture(StoreKind.Postgres)]
public class PublishingTests(StoreKind kind)
{
    private static readonly string Handle = OneStep(Ask("text", "h", "'validators':['handle']"));

    private TestDatabase _database = null!;

    [SetUp]
    public void Start() => _database = new TestDatabase(kind);

    [TearDown]
    public void Stop() => _database.Dispose();

    [Test]
    public async Task A_flow_keeps_its_validators_versions_until_it_is_published_again()
    {
        await using var host = new FormHost(_database, _ => { });
        var validators = host.Get<ValidatorCatalog>();
        await validators.SaveAsync(Only("a"));
        FlowRevision first = (await host.Flows.PublishAsync("f", Handle)).Revision!;

        await validators.SaveAsync(Only("b"));
        Assert.That((await host.SubmitAsync("{'h':'a'}")).IsAccepted);
        Assert.That((await validators.GetUsagesAsync("handle")).Single().Validators.Single().Version, Is.EqualTo(1));
        await host.Flows.PublishAsync("f", Handle);
        Assert.That(await validators.DeleteAsync("handle"));
        Assert.That((await host.SubmitAsync("{'h':'a'}")).Issues.Codes(), Is.EqualTo("h:handle"));
        Assert.That(
            (await host.Flows.PublishAsync("f", Handle)).Problems.Single().Message, Does.Contain("No validator"));

        await host.Flows.RollBackAsync(first);
        Assert.That((await host.SubmitAsync("{'h':'a'}")).IsAccepted);
        Assert.That((await host.Flows.GetHistoryAsync("f")).Select(revision => revision.Number), Is.EqualTo([3, 2, 1]));
        Assert.That(
            (await validators.GetHistoryAsync("handle")).Select(version => version.Version), Is.EqualTo([2, 1]));
        Assert.That(await validators.ListAsync(), Is.Empty);
    }

    [Test]
    public async Task A_responder_finishes_on_the_revision_and_variant_that_they_began()
    {
        await using var host = new FormHost(_database, kit =>
            kit.AddFlow("f", OneStep(Ask("text", "a"))).AddFlow("f", OneStep(Ask("text", "b")), "short"));
        ResponderProgress begun = await host.Sessions.StartAsync("f", new() { Variant = "short" });

        await host.Flows.PublishAsync("f", OneStep(Ask("text", "c")), "short");
        Assert.That(
            (await host.SubmitAsync("{}", new() { Variant = "short" })).Issues.Codes(), Is.EqualTo("c:required"));
        Assert.That(await host.Flows.RetireAsync("f", "short"));

        Assert.That((await host.AnswerAsync(begun, "{'b':'x'}")).IsFinished);
        Assert.That((await host.Flows.ListAsync()).Select(revision => revision.Variant), Is.EqualTo(["main"]));
    }

    [Test]
    public async Task A_restart_publishes_only_a_changed_declaration()
    {
        async Task<int> StartAsync(string letter, Func<FormHost, Task>? then = null)
        {
            await using var host = new FormHost(_database, kit =>
                kit.AddFlow("f", Handle).AddRules(rules => rules.AddValidator(Only(letter))));
            int number = (await host.Flows.FindAsync("f"))?.Number ?? throw new InvalidOperationException("retired");
            await (then?.Invoke(host) ?? Task.CompletedTask);
            return number;
        }

        Assert.That(await Task.WhenAll(StartAsync("a"), StartAsync("a"), StartAsync("a")), Is.All.EqualTo(1));
        Assert.That(await StartAsync("a", host => host.Flows.PublishAsync("f", OneStep(""))), Is.EqualTo(1));
        Assert.That(new[] { await StartAsync("a"), await StartAsync("b") }, Is.EqualTo([2, 3]));

        await StartAsync("b", host => host.Flows.RetireAsync("f"));
        await Assert.ThatAsync(() => StartAsync("b"), Throws.InvalidOperationException.With.Message.EqualTo("retired"));
        Assert.That(await StartAsync("c"), Is.EqualTo(4));
    }

    [Test]
    public async Task Another_host_follows_within_two_seconds_and_publishers_at_once_each_get_a_number()
    {
        await using var one = new FormHost(_database, kit => kit.AddFlow("f", OneStep("")));
        await using var other = new FormHost(_database, _ => { });
        await one.Flows.FindAsync("f");

        PublishResult[] results = await Task.WhenAll(
            Enumerable.Range(0, 5).Select(_ => other.Flows.PublishAsync("f", OneStep(""))));
        one.Clock.Advance(TimeSpan.FromSeconds(2));

        Assert.That(results.Select(result => result.Revision!.Number), Is.EquivalentTo([2, 3, 4, 5, 6]));
        Assert.That((await one.Flows.FindAsync("f"))!.Number, Is.EqualTo(6));
    }

    [Test]
    public async Task Publishing_raises_an_event_that_carries_the_content()
    {
        await using var host = new FormHost(_database, kit => kit.AddWebhook(new WebhookEndpoint
        {
            Name = "audit",
            Url = new Uri("https://audit.example"),
            Secret = WebhookSecret.Generate(),
            Events = ["flow.published"],
        }));

        FlowRevision revision = (await host.Flows.PublishAsync("f", Flows.Everything.Json)).Revision!;
        await host.Get<JobWorker>().DrainAsync();

        JsonElement data = JsonElement.Parse(host.Transport.Requests.Single().Body.Span).GetProperty("data");
        Assert.That(data.GetProperty("revision").GetString(), Is.EqualTo(revision.Id));
        Assert.That(JsonElement.DeepEquals(data.GetProperty("flowContent"), JsonElement.Parse(Flows.Everything.Json)));
    }

    [Test]
    public async Task Trying_a_value_shows_each_rules_finding()
    {
        await using var host = new FormHost(_database, kit =>
            kit.AddRules(rules => rules.AddRule("slow", (_, _) => new((Finding)"late"))));
        ValidatorDefinition validator = Only("a") with
        {
            Rules = [.. Only("a").Rules, .. Only("b").Rules, new ValidatorRule.Code { Name = "slow" }],
        };

        var findings = await host.Get<ValidatorCatalog>().TryAsync(validator, JsonElement.Parse("\"b\""));

        Assert.That(findings.Select(issues => issues.SingleOrDefault()?.Message), Is.EqualTo(["only a", null, "late"]));
    }

    [Test]
    public async Task Broken_definitions_are_refused_with_their_place()
    {
        await using var host = new FormHost(_database, _ => { });
        await using var broken = new FormHost(_database, kit => kit.AddFlow("f", OneStep("", "'table':'gone'")));
        await host.Get<ValidatorCatalog>().SaveAsync(Only("a") with { AnswerType = AnswerType.String });

        await Assert.ThatAsync(
            () => host.Get<ValidatorCatalog>().SaveAsync(Only("(")),
            Throws.Exception.Message.Contains("rules.0.mustMatch"));
        await Assert.ThatAsync(
            () => broken.SubmitAsync("{}"),
            Throws.TypeOf<DefinitionException>().And.Message.Contains("no table 'gone'"));
        Assert.That((await host.Flows.PublishAsync("a/b", OneStep(""))).Succeeded, Is.False);
        Assert.That(
            (await host.Flows.CheckAsync(OneStep(Ask("number", "n", "'validators':['handle']")))).Single().Message,
            Does.Contain("type string, but this is of type number"));
    }

    private static ValidatorDefinition Only(string pattern) =>
        Validator("handle", new ValidatorRule.Regex { MustMatch = pattern, Message = $"only {pattern}" });
}
