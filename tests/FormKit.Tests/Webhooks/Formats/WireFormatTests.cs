using System.Text.Json;
using FormKit.Webhooks;
using FormKit.Webhooks.Endpoints;

namespace FormKit.Tests.Webhooks.Formats;

public sealed class WireFormatTests
{
    [Test]
    public Task Each_format_sends_its_vendors_request([Values] WebhookFormat format)
    {
        WebhookRequest request = Sample.Request(Sample.Endpoint(format));
        string headers = string.Concat(request.Headers.Select(header => $"{header.Key}: {header.Value}\n"));
        string body = request.Text.Replace("\r\n", "␍\n", StringComparison.Ordinal);

        return Snapshot.MatchAsync(
            $"POST {request.Url.AbsoluteUri}\nContent-Type: {request.ContentType}\n{headers}\n{body}",
            format.ToString());
    }

    [TestCase(WebhookFormat.Standard, 15, new[] { 5, 300, 1800, 7200, 18000, 36000, 50400, 72000, 86400 })]
    [TestCase(WebhookFormat.Formsort, 15, new[] { 1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096 })]
    [TestCase(WebhookFormat.Forge, 10, new[] { 5, 300, 1800, 7200, 18000, 36000, 50400, 72000, 86400 })]
    [TestCase(WebhookFormat.Jotform, 30, new[] { 5, 300, 1800, 7200, 18000, 36000, 50400, 72000, 86400 })]
    [TestCase(WebhookFormat.WebhookActions, 5, new[] { 60, 120, 240, 480, 960 })]
    public void Each_format_brings_its_time_limit_and_schedule(WebhookFormat format, int timeout, int[] waits)
    {
        WebhookEndpoint endpoint = Sample.Endpoint(format);

        Assert.That(Sample.Request(endpoint).Timeout.TotalSeconds, Is.EqualTo(timeout));
        Assert.That(Destination.From(endpoint).Retry.Waits.Select(wait => wait.TotalSeconds), Is.EqualTo(waits));
    }

    [TestCase(AnswerShape.Nested, "who", """{"answers":{"a":1,"finalized":"x"},"who":"7c9e""")]
    [TestCase(AnswerShape.Flat, null, """{"a":1,"answer_finalized":"x","flow_label":"cats",""")]
    [TestCase(AnswerShape.Flat, "a", """{"answer_a":1,"answer_finalized":"x","a":"7c9e""")]
    [TestCase(
        AnswerShape.Array,
        null,
        """{"answers":[{"key":"a","value":1},{"key":"finalized","value":"x"}],"responder_uuid":""")]
    public void Formsort_has_three_shapes_and_a_responder_alias(AnswerShape shape, string? alias, string start)
    {
        WebhookEndpoint endpoint =
            Sample.Endpoint(WebhookFormat.Formsort) with { Shape = shape, ResponderAlias = alias };

        Assert.That(Sample.Request(endpoint, """{"a":1,"finalized":"x"}""").Text, Does.StartWith(start));
    }

    [TestCase("""{"pick":["a","missing"]}""", """{"a":1.50}""")]
    [TestCase("""{"pick":["home.city","kids.name"]}""", """{"home":{"city":"Bonn"},"kids":[{"name":"Al"}]}""")]
    [TestCase(
        """{"drop":["a","b","home.zip","kids.ssn","x.y"]}""",
        """{"home":{"city":"Bonn"},"kids":[{"name":"Al"}]}""")]
    [TestCase("""{"pick":["a","b"],"rename":{"a":"b","b":"a"}}""", """{"b":1.50,"a":2}""")]
    [TestCase("""{"pick":["a","b"],"rename":{"a":"b"}}""", """{"b":1.50}""")]
    [TestCase("""{"pick":["home"],"rename":{"home":"h","home.city":"town"}}""", """{"town":"Bonn","h":{"zip":"1"}}""")]
    [TestCase("""{"pick":[]}""", "{}")]
    public void A_mapping_picks_drops_and_renames(string mapping, string expected)
    {
        const string Answers =
            """{"a":1.50,"b":2,"x.y":3,"home":{"city":"Bonn","zip":"1"},"kids":[{"name":"Al","ssn":"9"}]}""";
        var endpoint = WebhookEndpoint.Parse("crm", $$"""{"url":"https://crm.example","mapping":{{mapping}}}""");

        JsonElement body = JsonElement.Parse(Sample.Request(endpoint, Answers).Text);

        Assert.That(body.GetProperty("data").GetProperty("answers").GetRawText(), Is.EqualTo(expected));
    }

    [Test]
    public void A_dropped_field_is_nowhere_in_the_body([Values] WebhookFormat format)
    {
        WebhookEndpoint endpoint = Sample.Endpoint(format) with { Mapping = new FieldMapping { Drop = ["home"] } };

        Assert.That(Sample.Request(endpoint).Text, Does.Contain("black").And.Not.Contain("Bonn"));
    }

    [TestCase(
        WebhookFormat.Jotform,
        "q7_yourName",
        "\"slug\":\"submit/42\",\"q3_weight\":\"2\",\"q7_yourName\":\"Al\"")]
    [TestCase(WebhookFormat.WebhookActions, "3", "[42,{\"4\":2,\"3\":\"Al\",\"formId\":42")]
    public void Renaming_sets_the_number_that_an_existing_receiver_expects(
        WebhookFormat format,
        string name,
        string part)
    {
        WebhookEndpoint endpoint = Sample.Endpoint(format) with
        {
            FormId = "42",
            Mapping = new FieldMapping { Rename = new Dictionary<string, string> { ["name"] = name } },
        };

        Assert.That(Sample.Request(endpoint, """{"name":"Al","weight":2}""").Text, Does.Contain(part));
    }
}
