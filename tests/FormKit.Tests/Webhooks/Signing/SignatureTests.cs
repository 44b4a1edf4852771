using System.Text;
using System.Text.Json;
using FormKit.Webhooks;
using FormKit.Webhooks.Endpoints;
using Microsoft.Extensions.Time.Testing;

namespace FormKit.Tests.Webhooks.Signing;

public sealed class SignatureTests
{
    private const string OtherSecret = "whsec_c2Vjb25kIHNlY3JldCwgMjQgYnl0ZXMu";

    [Test]
    public void Signatures_match_the_known_cases(
        [Range(0, 2)] int index,
        [Values(WebhookFormat.Standard, WebhookFormat.Forge, WebhookFormat.Formsort)] WebhookFormat format)
    {
        string path = Path.Combine(AppContext.BaseDirectory, "Webhooks", "Signing", "signatures.json");
        JsonElement known = JsonElement.Parse(File.ReadAllText(path))[index];
        JsonElement standard = known.GetProperty("standard");
        JsonElement vendor = known.GetProperty(format.ToString().ToLowerInvariant());
        string secret = vendor.GetProperty("secret").GetString()!;
        var payload = new WebhookPayload
        {
            ContentType = "application/json",
            Body = Encoding.UTF8.GetBytes(known.GetProperty("body").GetString()!),
        };

        WebhookRequest request = Destination.From(Sample.Endpoint(format) with { Secret = secret }).Signer.Sign(
            standard.GetProperty("id").GetString()!,
            payload,
            DateTimeOffset.FromUnixTimeSeconds(standard.GetProperty("timestamp").GetInt64()));

        Assert.That(SignatureOf(request).Value, Is.EqualTo(vendor.GetProperty("signature").GetString()));
        Assert.That(Verifier(format, secret).Verify(request.Arriving()).Reason, Is.Null);
    }

    [Test]
    public void Only_the_right_secret_verifies([Values] WebhookFormat format)
    {
        IncomingWebhook request = Sample.Request(Sample.Endpoint(format)).Arriving();

        Assert.That(Verifier(format, Sample.Secret).Verify(request).IsValid, Is.True);
        Assert.That(Verifier(format, OtherSecret, Sample.Secret).Verify(request).IsValid, Is.True);
        Assert.That(Verifier(format, OtherSecret).Verify(request).IsValid, Is.False);
    }

    [Test]
    public void One_more_byte_in_the_body_is_refused(
        [Values(WebhookFormat.Standard, WebhookFormat.Forge, WebhookFormat.Formsort)] WebhookFormat format)
    {
        WebhookRequest sent = Sample.Request(Sample.Endpoint(format));
        var padded = new IncomingWebhook { Body = (byte[])[.. sent.Body.Span, (byte)' '], Headers = sent.Headers };

        Assert.That(Verifier(format, Sample.Secret).Verify(padded).Reason, Does.Contain("match"));
    }

    [Test]
    public void A_missing_or_malformed_signature_is_a_refusal([Values] WebhookFormat format)
    {
        WebhookRequest sent = Sample.Request(Sample.Endpoint(format));
        WebhookVerifier verifier = Verifier(format, Sample.Secret);
        string?[] malformed =
            [null, "", " ", "v1", "v1,", "v1,%%%", "v2,AAAA", "é\ud800", "%", "%zz", new('A', 100_000)];
        string[] headers =
            [.. sent.Headers.Keys.Where(name => name.EndsWith("signature", StringComparison.OrdinalIgnoreCase))];

        Assert.That(verifier.Verify(new IncomingWebhook { Body = default }).Reason, Is.Not.Empty);
        foreach (string? text in malformed)
        {
            var request = new IncomingWebhook
            {
                Body = sent.Body,
                Headers = [.. headers.Select(name => KeyValuePair.Create(name, text!)), .. sent.Headers],
                Query = $"token={text}",
            };
            Assert.That(verifier.Verify(request).IsValid, Is.False);
        }
    }

    [TestCase(-301, false)]
    [TestCase(-300, true)]
    [TestCase(300, true)]
    [TestCase(301, false)]
    public void A_standard_timestamp_may_be_five_minutes_off(int seconds, bool isValid)
    {
        var verifier = new WebhookVerifier(WebhookFormat.Standard, Sample.Secret)
        {
            Clock = new FakeTimeProvider(Sample.Now.AddSeconds(seconds)),
        };

        Assert.That(verifier.Verify(Sample.Request(Sample.Endpoint()).Arriving()).IsValid, Is.EqualTo(isValid));
    }

    [TestCase("webhook-timestamp", "99999999999999999999")]
    [TestCase("webhook-timestamp", "9223372036854775807")]
    [TestCase("webhook-timestamp", "-1")]
    [TestCase("webhook-timestamp", "1767225601")]
    [TestCase("webhook-id", "msg_other")]
    public void A_changed_standard_id_or_timestamp_is_refused(string header, string value)
    {
        WebhookRequest sent = Sample.Request(Sample.Endpoint());
        var request = new IncomingWebhook { Body = sent.Body, Headers = [new(header, value), .. sent.Headers] };

        Assert.That(Verifier(WebhookFormat.Standard, Sample.Secret).Verify(request).IsValid, Is.False);
    }

    [Test]
    public void The_previous_secret_works_until_the_overlap_ends([Values] WebhookFormat format)
    {
        WebhookEndpoint rotated = Sample.Endpoint(format) with { PreviousSecret = OtherSecret };
        IncomingWebhook during =
            Sample.Request(rotated with { PreviousSecretExpiresAt = Sample.Now.AddTicks(1) }).Arriving();
        IncomingWebhook after = Sample.Request(rotated with { PreviousSecretExpiresAt = Sample.Now }).Arriving();

        Assert.That(Verifier(format, OtherSecret).Verify(during).IsValid, Is.True);
        Assert.That(
            Verifier(format, Sample.Secret).Verify(during).IsValid,
            Is.EqualTo(format == WebhookFormat.Standard));
        Assert.That(Verifier(format, OtherSecret).Verify(after).IsValid, Is.False);
        Assert.That(Verifier(format, Sample.Secret).Verify(after).IsValid, Is.True);
    }

    [Test]
    public void A_token_joins_the_query_that_the_url_has_and_may_be_pasted_unescaped()
    {
        WebhookEndpoint endpoint =
            Sample.Endpoint(WebhookFormat.Jotform) with { Url = new Uri(Sample.Url, "?a=1"), Secret = "x+y=" };
        var pasted = new IncomingWebhook { Body = default, Query = "?a=1&token=x+y=" };

        Assert.That(Sample.Request(endpoint).Url.Query, Is.EqualTo("?a=1&token=x%2By%3D"));
        Assert.That(Verifier(WebhookFormat.Jotform, "x+y=").Verify(pasted).IsValid, Is.True);
    }

    [TestCase]
    [TestCase("")]
    [TestCase("whsec_")]
    [TestCase("whsec_not base64!")]
    public void A_verifier_cannot_be_made_without_a_usable_secret(params string[] secrets) =>
        Assert.That(() => new WebhookVerifier(WebhookFormat.Standard, secrets), Throws.ArgumentException);

    private static KeyValuePair<string, string> SignatureOf(WebhookRequest request) =>
        request.Headers.Single(header => header.Key.EndsWith("signature", StringComparison.OrdinalIgnoreCase));

    private static WebhookVerifier Verifier(WebhookFormat format, params string[] secrets) =>
        new(format, secrets) { Clock = new FakeTimeProvider(Sample.Now) };
}
