using System.Text.Json;
using FormKit.Webhooks;

namespace FormKit.Tests.Webhooks.Endpoints;

public sealed class EndpointDefinitionTests
{
    [Test]
    public void Every_property_survives_a_round_trip()
    {
        const string Json = """
            { "url": "https://crm.example/hook?a=%2F", "flows": ["signup"], "events": [], "frequency": "on_savepoint",
              "format": "formsort", "secret": "env:NEW", "previousSecret": "old",
              "previousSecretExpiresAt": "2030-01-31T12:00:00+01:00", "when": {"age": {"$gte": 18}},
              "headers": {"X-Team": "a"}, "mapping": {"pick": ["a"], "drop": ["b"], "rename": {"a": "c"}},
              "shape": "flat", "responderAlias": "who", "formId": "42", "retry": [0.5, 60], "retryJitter": 0.2,
              "timeoutSeconds": 2.5, "maxConcurrency": 3 }
            """;

        string written = WebhookEndpoint.Parse("crm", Json).ToJson();

        Assert.That(JsonElement.DeepEquals(JsonElement.Parse(written), JsonElement.Parse(Json)), Is.True, written);
    }

    [Test]
    public void A_format_can_borrow_the_schedule_of_another()
    {
        var endpoint = WebhookEndpoint.Parse("crm", """{"url": "https://a.example", "retry": "webhook-actions"}""");

        Assert.That(endpoint.Retry!.Waits[0], Is.EqualTo(TimeSpan.FromMinutes(1)));
        Assert.That(endpoint.ToJson(), Does.Contain("\"retry\": \"webhook-actions\""));
    }

    [TestCase("2030-01-31T12:00:00Z")]
    [TestCase("2030-01-31 12:00:00.000z")]
    [TestCase("2030-01-31T17:30:00+0530")]
    [TestCase("2030-01-31T07:00-05:00")]
    public void A_time_reads_the_same_in_each_usual_spelling(string time)
    {
        var endpoint =
            WebhookEndpoint.Parse("crm", $$"""{"url": "https://a.example", "previousSecretExpiresAt": "{{time}}"}""");

        Assert.That(
            endpoint.PreviousSecretExpiresAt,
            Is.EqualTo(new DateTimeOffset(2030, 1, 31, 12, 0, 0, TimeSpan.Zero)));
    }

    [TestCase("\"flows\": [\"a \"]", "flows.0: This is blank, or has a space")]
    [TestCase("\"previousSecretExpiresAt\": \"2030-01-01T12:00:00\"", "previousSecretExpiresAt: Expected a time")]
    [TestCase("\"flow\": [\"a\"]", "flow: 'flow' is not known here. Did you mean 'flows'?")]
    [TestCase(
        "\"frequency\": \"on_finalise\"",
        "frequency: 'on_finalise' is not known here. Did you mean 'on_finalize'?")]
    [TestCase("\"retry\": [1, -1]", "retry: Expected a format's name")]
    [TestCase("\"retry\": [1e400]", "retry: Expected a format's name")]
    [TestCase("\"timeoutSeconds\": 0", "timeoutSeconds: Expected")]
    [TestCase("\"maxConcurrency\": 0", "maxConcurrency: Expected")]
    [TestCase("\"secret\": \"\"", "secret: The secret is blank")]
    [TestCase("\"secret\": \"whsec_hush!\"", "secret: What follows 'whsec_' must be base64")]
    [TestCase("\"secret\": \"hush\", \"previousSecret\": \"hush\"", "previousSecret: Also give")]
    [TestCase(
        "\"previousSecretExpiresAt\": \"2030-01-01\"",
        "previousSecretExpiresAt: Expected a time with its offset")]
    [TestCase("\"headers\": {\"X-A\": \"hush\\r\\nX-B: c\"}", "headers.X-A: A header's value must be printable")]
    [TestCase("\"headers\": {\"X A\": \"b\"}", "headers.X A: This is not a header's name")]
    [TestCase("\"headers\": {\"host\": \"b\"}", "headers.host: FormKit sets this header itself")]
    [TestCase("\"when\": {\"a\": {\"$near\": 1}}", "when.a")]
    [TestCase("\"events\": [\"submission.finalized\"]", "events.0: Submissions are chosen by 'flows'")]
    [TestCase("\"events\": [\"a*b\"]", "events.0: Expected an event type")]
    [TestCase("\"events\": [\"a\"], \"format\": \"jotform\"", "events: This format carries only submissions")]
    [TestCase("\"shape\": \"flat\"", "format: 'shape' and 'responderAlias' belong to the formsort format")]
    [TestCase("\"mapping\": {\"rename\": {\"a\": \"c\", \"b\": \"c\"}}", "mapping.rename: Each field needs")]
    public void A_problem_names_its_place_and_no_secret(string properties, string start)
    {
        DefinitionException? refusal = Assert.Throws<DefinitionException>(
            () => WebhookEndpoint.Parse("crm", $$"""{"url": "https://a.example", {{properties}}}"""));

        Assert.That(refusal!.Problems.Single().ToString(), Does.StartWith(start).And.Not.Contain("hush"));
    }

    [TestCase("crm.example/hook")]
    [TestCase("/hook")]
    [TestCase("ftp://crm.example")]
    [TestCase("https://me:hush@crm.example")]
    public void A_url_that_cannot_be_posted_to_is_refused(string url) => Assert.That(
        () => WebhookEndpoint.Parse("crm", $$"""{"url": "{{url}}"}"""),
        Throws.TypeOf<DefinitionException>().With.Message.Contains("url: ").And.Message.Not.Contains("hush"));

    [Test]
    public void Secrets_and_header_values_can_come_from_the_environment()
    {
        string variable = $"FORMKIT_TEST_{Guid.NewGuid():N}";
        WebhookEndpoint endpoint = Sample.Endpoint(WebhookFormat.Jotform) with
        {
            Secret = $"env:{variable}",
            Headers = new Dictionary<string, string> { ["Authorization"] = $"env:{variable}" },
        };
        Assert.That(
            () => Sample.Request(endpoint),
            Throws.TypeOf<DefinitionException>().With.Message.Contains(variable));

        Environment.SetEnvironmentVariable(variable, "hush\n");
        WebhookRequest request = Sample.Request(endpoint);

        Assert.That((request.Url.Query, request.Headers["authorization"]), Is.EqualTo(("?token=hush", "hush")));
    }
}
