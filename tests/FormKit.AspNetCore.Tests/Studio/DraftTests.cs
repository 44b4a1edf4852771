using System.Text.Json.Nodes;
using FormKit.AspNetCore.Studio;
using FormKit.AspNetCore.Tests.Tenancy;
using FormKit.Flows;
using FormKit.Flows.Content;

namespace FormKit.AspNetCore.Tests.Studio;

internal sealed class DraftTests
{
    private const string Choices = "'choices':[{'value':'a'},{'value':'b'}]";

    private static readonly string Before = Steps(
        Step(Ask("text", "name") + "," + Ask("select", "size", Choices), "'label':'One'") + "," + Step(
            Ask("text", "note")));

    [Test]
    public async Task Of_writers_who_read_the_same_version_one_wins(
        [Values(StoreKind.Sqlite, StoreKind.Postgres)] StoreKind store)
    {
        await using WebHost host = await WebHost.StartAsync(store: store);
        async Task<int> SaveAsync(string version) =>
            (await host.AdminAsync("PUT", "flows/new/draft", $"{{'flowContent':{{'price':1.50}},{version}}}")).Status;

        foreach (string version in new[] { "", "'version':1" })
        {
            int[] statuses = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => SaveAsync(version)));
            Assert.That(statuses, Is.EquivalentTo([200, 409, 409, 409]));
        }

        Assert.That((await host.AdminAsync("GET", "flows/new/draft")).Text, Does.Contain("1.50"));
        Assert.That((await host.AdminAsync("DELETE", "flows/new/draft?version=1")).Status, Is.EqualTo(409));
        Assert.That((await host.AdminAsync("DELETE", "flows/new/draft?version=2")).Status, Is.EqualTo(200));
        Assert.That((await host.AdminAsync("GET", "flows/new/draft")).Status, Is.EqualTo(404));
        Assert.That(await SaveAsync(""), Is.EqualTo(200));
        Assert.That(await SaveAsync("'version':1"), Is.EqualTo(409), "A version of the discarded draft");
    }

    [TestCase("'version':1,'revision':1", 201, 404)]
    [TestCase("'version':2,'revision':1", 409, 200)]
    [TestCase("'revision':1", 409, 200)]
    [TestCase("'version':1", 409, 200)]
    public async Task Publishing_needs_the_latest_draft_and_revision(string known, int status, int draftStatus)
    {
        await using WebHost host = await WebHost.StartAsync();
        await host.AdminAsync("PUT", "flows/repair/draft", $"{{'flowContent':{Before}}}");

        Reply reply =
            await host.AdminAsync("POST", "flows/repair/draft/publish", $"{{'flowContent':{Before},{known}}}");

        Assert.That((reply.Status, (await host.AdminAsync("GET", "flows/repair/draft")).Status),
            Is.EqualTo((status, draftStatus)));
    }

    [Test]
    public async Task Every_template_is_a_flow_without_problems_and_gets_a_free_name()
    {
        await using WebHost host = await WebHost.StartAsync();
        foreach ((int at, FlowTemplate template) in FlowTemplate.All.Index())
        {
            Reply begun =
                await host.AdminAsync("POST", "flow-drafts", $"{{'label':'Repair','template':'{template.Name}'}}");

            Assert.That(begun["name"], Is.EqualTo($"repair-{at + 2}"));
            Assert.That(Flow.Check(template.ReadContent()), Is.Empty);
        }
    }

    [TestCase("// A note\n{'flowContent':{'groups':[],'x':1.10,}}", "{'groups':[],'x':1.10}")]
    [TestCase("{'groups':[", null)]
    [TestCase("{'steps':[]}", null)]
    [TestCase("[1]", null)]
    public async Task A_pasted_file_is_read_or_its_problem_is_named(string text, string? content)
    {
        await using WebHost host = await WebHost.StartAsync();

        Reply reply = await host.AdminAsync("POST", "flow-conversions", $"{{'flowContent':{Quote(Quoted(text))}}}");

        Assert.That(reply.Json["flowContent"]?.ToJsonString(), Is.EqualTo(content is null ? null : Quoted(content)));
        Assert.That(reply.Json["problems"]!.AsArray(), content is null ? Is.Not.Empty : Is.Empty);
    }

    [Test]
    public async Task A_tenant_has_no_more_drafts_than_it_may_have_flows()
    {
        await using WebHost host =
            await TenantHost.StartAsync(add: kit => kit.AddTenants(tenants => tenants.MaxFlows = 1));
        string key = await host.CreateAsync("acme");
        Task<Reply> BeginAsync() => host.SendAsync("POST t/acme/admin/api/flow-drafts", WebHost.Json("{}"), key);

        Assert.That((await BeginAsync()).Status, Is.EqualTo(201));
        Assert.That((await BeginAsync()).Text, Does.Contain("The limit on drafts is 1."));
    }

    [TestCase("'One'", "'One'", "")]
    [TestCase("'One'", "'First'", "You changed the text of the step “First”.")]
    [TestCase("'schemaKey':'name'", "'schemaKey':'who'", "The key of the question “name” changes from “name” to “who”.")]
    [TestCase("'schemaKey':'name'", "'schemaKey':'name','optional':true", "The question “name” is now optional.")]
    [TestCase("'text','label':'note'", "'date','label':'note'", "The question “note” changes from short text to date.")]
    [TestCase("{'value':'b'}]", "],'help':'h'", "You changed the choices and help of the question “size”.")]
    [TestCase("'label':'note','schemaKey':'note'", "'label':'Age','schemaKey':'age'",
        "The question “note” is removed. The question “Age” is added to “Step 2”.")]
    [TestCase("{'groups'", "{'humanCheck':true,'groups'", "You changed the human check of the form.")]
    public void A_change_is_said_in_words(string old, string now, string sentences)
    {
        Assert.That(Before, Does.Contain(Quoted(old)));
        var changes =
            new FlowChanges(FlowContent.Parse(Before), FlowContent.Parse(Before.Replace(Quoted(old), Quoted(now))));

        Assert.That(string.Join(' ', changes.Sentences), Is.EqualTo(sentences));
    }

    [Test]
    public void A_move_is_said_in_words()
    {
        string after = Steps(Step(Ask("text", "note") + "," + Ask("text", "name")) + "," + Step(
            Ask("select", "size", Choices), "'label':'One'"));

        Assert.That(
            new FlowChanges(FlowContent.Parse(Before), FlowContent.Parse(after)).Sentences,
            Is.EqualTo(["The steps in “Main” have a new order.", "The question “name” moves to “Step 1”."]));
    }

    [Test]
    public async Task Warnings_come_only_once_there_are_answers_or_receivers()
    {
        await using WebHost host = await WebHost.StartAsync(kit => kit.AddFlow("form", Before));
        async Task<string> WarningsAsync()
        {
            string after = Before.Replace(Quoted("'schemaKey':'name'"), Quoted("'schemaKey':'who'"));
            JsonNode review = (await host.AdminAsync("POST", "flows/form/changes", $"{{'flowContent':{after}}}")).Json;
            return string.Join('\n', review["warnings"]!.AsArray());
        }

        await host.AdminAsync("PUT", "endpoints/other", "{'url':'https://other.example','flows':['repair']}");
        Assert.That(await WarningsAsync(), Is.Empty);
        await host.SubmitAsync("'name':'x','size':'a','note':'y'", "form");
        await host.AdminAsync(
            "PUT", "endpoints/crm", $"{{'url':'https://crm.example','secret':'{Webhooks.WebhookSecret.Generate()}'}}");

        Assert.That(
            await WarningsAsync(),
            Is.EqualTo(
                "Earlier answers to “name” stay under “name”. Webhooks to “crm” will carry “who” instead of “name”."));
    }

    [TestCase("'dark'", "theme")]
    [TestCase("{'accent':'red;}'}", "theme.accent")]
    [TestCase("{'logo':'javascript:alert(1)'}", "theme.logo")]
    public void A_theme_that_does_not_fit_is_kept_with_a_warning(string theme, string place)
    {
        string json = OneStep(Ask("text", "name"), Quoted($"'theme':{theme}"));
        var content = FlowContent.Parse(json);

        Assert.That(Flow.Check(json).Select(one => $"{one.Severity} {one.Place}"), Is.EqualTo([$"Warning {place}"]));
        Assert.That(content.Theme?.Accent ?? content.Theme?.Logo, Is.Null);
        Assert.That(
            JsonNode.DeepEquals(JsonNode.Parse(content.ToJson())!["theme"], JsonNode.Parse(Quoted(theme))), Is.True);
    }
}
