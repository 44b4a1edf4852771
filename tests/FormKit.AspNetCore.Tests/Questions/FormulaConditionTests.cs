using System.Text.Json.Nodes;
using FormKit.Conditions;
using FormKit.Flows;
using FormKit.Webhooks;

namespace FormKit.AspNetCore.Tests.Questions;

/// <summary>Formulas that are tested on stored answers, outside the run of a flow.</summary>
internal sealed class FormulaConditionTests
{
    private const string IsDue = """{"$formula": "twice({n}) = 4 and getDate({day}) = today()"}""";

    private static readonly string Flow = new FlowBuilder("Form").TimeZone("Pacific/Kiritimati").Notify("new", IsDue)
        .Step(null, step =>
        {
            step.Number("n", "N");
            step.Date("day", "Day");
        })
        .Build()
        .ToJson();

    [Test]
    public async Task A_webhook_a_notification_and_a_list_use_the_hosts_clock_and_functions_and_the_flows_zone()
    {
        await using FormOffice office =
            await FormOffice.OpenAsync(Flow, kit => AddTwice(kit).AddWebhook(Endpoint(IsDue)));
        WebHost host = office.Host;

        // At noon in UTC it is the next day in the flow's zone.
        var noon = new DateTimeOffset(host.Time.GetUtcNow().Date.AddDays(1).AddHours(12), TimeSpan.Zero);
        host.Time.SetUtcNow(noon);
        await office.SubmitAsync($"'n':2,'day':'{noon:yyyy-MM-dd}'");
        await office.SubmitAsync($"'n':3,'day':'{noon.AddDays(1):yyyy-MM-dd}'");
        string? due = (await office.SubmitAsync($"'n':2,'day':'{noon.AddDays(1):yyyy-MM-dd}'"))["id"];

        Reply found = await host.AdminAsync("GET", $"submissions?where={Uri.EscapeDataString(IsDue)}");
        Assert.That(found.Json["data"]!.AsArray().Select(one => (string?)one!["id"]), Is.EqualTo([due]));
        Assert.That(System.Text.Encoding.UTF8.GetString(Due(host).Single().Body.Span), Does.Contain(due!));
        Assert.That(office.Mails(), Has.Length.EqualTo(1));
    }

    [Test]
    public async Task A_condition_on_an_event_has_the_hosts_functions()
    {
        WebhookEndpoint endpoint = Endpoint("""{"$formula": "twice({flow.length}) = 10"}""") with
        {
            Events = ["flow.published"],
        };
        await using WebHost host = await WebHost.StartAsync(kit => AddTwice(kit).AddWebhook(endpoint));

        await host.Get<FlowCatalog>().PublishAsync("later", OneStep(Ask("text", "a")));
        await host.DrainAsync();

        Assert.That(
            Due(host).Select(one => (string?)JsonNode.Parse(one.Body.Span)!["data"]!["flow"]), Does.Contain("later"));
    }

    [Test]
    public async Task A_function_that_the_host_lacks_is_refused()
    {
        const string Refusal = "No function is named 'twice'";
        await using WebHost host = await WebHost.StartAsync();

        Reply list = await host.AdminAsync("GET", $"submissions?where={Uri.EscapeDataString(IsDue)}");

        Assert.That(
            (list.Status, list["message"]!.Contains(Refusal, StringComparison.Ordinal)), Is.EqualTo((400, true)));
        Assert.That(
            () => host.Get<WebhookEndpoints>().SaveAsync(Endpoint(IsDue)),
            Throws.TypeOf<DefinitionException>().With.Message.Contains(Refusal));
        Assert.That(
            () => WebHost.StartAsync(kit => kit.AddWebhook(Endpoint(IsDue))),
            Throws.TypeOf<DefinitionException>().With.Message.Contains(Refusal));
    }

    [Test]
    public void A_formula_cannot_test_the_items_of_an_array() => Assert.That(
        () => Condition.Parse("""{"kids": {"$elemMatch": {"$formula": "{age} > 9"}}}"""),
        Throws.TypeOf<DefinitionException>().With.Message.Contains("countInArray"));

    private static IEnumerable<WebhookRequest> Due(WebHost host) =>
        host.Sent.Requests.Where(one => one.Url.AbsolutePath == "/due");

    private static FormKitBuilder AddTwice(FormKitBuilder kit) =>
        kit.AddRules(rules => rules.AddFunction("twice", arguments => arguments[0].AsNumber() * 2));

    private static WebhookEndpoint Endpoint(string when) =>
        WebhookEndpoint.Parse("due", $$"""{"url": "https://crm.example/due", "when": {{when}} }""");
}
