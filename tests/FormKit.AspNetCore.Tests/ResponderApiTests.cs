using System.Text;
using FormKit.Webhooks;
using FormKit.Webhooks.Receiving;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.AspNetCore.Tests;

internal sealed class ResponderApiTests
{
    private const string Submit = "POST api/flows/repair/submissions";

    [Test]
    public async Task Invalid_answers_get_a_problem_document()
    {
        await using WebHost host = await WebHost.StartAsync();
        Reply reply = await host.SubmitAsync(WebHost.Repair.Replace("ada@example.com", "ada").Replace("40", "'40'"));

        Assert.That(
            (reply.Status, reply.Response.Content.Headers.ContentType?.MediaType),
            Is.EqualTo((400, "application/problem+json")));
        Assert.That(reply.Json["errors"]!.AsObject().Select(error => error.Key), Is.EqualTo(["budget", "email"]));
        Assert.That((reply["code"], reply["validationIssues.1.field"]), Is.EqualTo(("VALIDATION_ERROR", "email")));
        Assert.That(
            reply["error"],
            Does.StartWith("Invalid input data: Validation failed for 'Call me if it will cost more than (€)': "));
    }

    [Test]
    public async Task A_repeated_key_gives_the_first_result_and_other_answers_a_conflict()
    {
        await using WebHost host = await WebHost.StartAsync();
        Reply first = await host.SubmitAsync(headers: "Idempotency-Key: a");
        Reply again = await host.SubmitAsync(headers: "Idempotency-Key: a");
        Reply other = await host.SubmitAsync(WebHost.Repair.Replace("Ada", "Bo"), headers: "Idempotency-Key: a");

        Assert.That((first.Status, again.Status, again.Text, other.Status), Is.EqualTo((201, 201, first.Text, 409)));
    }

    [TestCase("", "1234.5", "1234.5")]
    [TestCase("?lang=de-DE", "1.234,5", "1234.5")]
    public async Task A_form_is_read_by_the_culture_that_the_query_names(string query, string typed, string stored)
    {
        await using WebHost host = await WebHost.StartAsync();
        string fields = $"kind=city&fault=a+b%26&collect=no&budget={typed}&name=Ada&email=a%40example.com&terms=on";
        Reply reply = await host.SendAsync(
            Submit + query,
            new StringContent(fields, null, "application/x-www-form-urlencoded"),
            "Accept-Language: de");

        Assert.That((reply["answers.budget"], reply["answers.fault"]), Is.EqualTo((stored, "a b&")));
    }

    [Test]
    public async Task Malformed_and_oversized_bodies_are_refused_and_never_fail_the_server()
    {
        await using WebHost host = await WebHost.StartAsync();
        const string Json = "application/json";
        const string Parts = "multipart/form-data; boundary=b";
        const string File = "--b\r\nContent-Disposition: form-data; name=photo; filename=a.png\r\n\r\n";
        (string Type, string Body, int Status)[] cases =
        [
            (Json, "", 400),
            (Json, "{", 400),
            (Json, "[]", 400),
            (Json, "{\"answers\":7}", 400),
            (Json, "{\"answers\":null}", 400),
            (Json, "{\"answers\":{\"name\":\"\\ud800\"}}", 400),
            (Json, "{\"answers\":{\"photo\":{},\"photo\":{}}}", 400),
            (Json, "{\"answers\":{\"photo\":[[{\"id\":7}]]}}", 400),
            (Json, "{\"answers\":{\"name\":\"\u00FF\"}}", 400),
            (Json, new string('[', 100_000), 400),
            (Json, $"{{\"answers\":{{\"name\":\"{new string('a', 1_100_000)}\"}}}}", 413),
            ("text/plain", "hello", 415),
            ("multipart/form-data", "x", 400),
            (Parts, "x", 400),
            (Parts, "--b\r\nnonsense\r\n\r\n", 400),
            (Parts, File + "cut short", 400),
            (Parts, "--b\r\nContent-Disposition: ;;\r\n\r\nx\r\n--b--", 400),
            ("application/x-www-form-urlencoded", "%=%zz&photo={&photo[=%00", 400),
            ("application/x-www-form-urlencoded", string.Concat(Enumerable.Repeat("a=1&", 20_001)), 413),
        ];
        foreach ((string type, string body, int status) in cases)
        {
            var content = new ByteArrayContent(Encoding.Latin1.GetBytes(body));
            content.Headers.TryAddWithoutValidation("Content-Type", type);
            Reply reply = await host.SendAsync(Submit, content, "Expect: 100-continue");
            Assert.That(
                (reply.Status, reply["status"]),
                Is.EqualTo((status, $"{status}")),
                body[..Math.Min(60, body.Length)]);
        }

        Assert.That(host.StoredFiles, Is.Empty);
        Assert.That((await host.SubmitAsync(flow: "nothing")).Status, Is.EqualTo(404));
    }

    [Test]
    public async Task A_session_goes_forward_and_back_and_opens_only_to_its_token()
    {
        await using WebHost host = await WebHost.StartAsync();
        Reply start =
            await host.SendAsync("POST api/flows/repair/sessions", WebHost.Json("{'variables':{'utm_source':'ad'}}"));
        Task<Reply> MoveAsync(string move, string body) =>
            host.SendAsync($"POST api/session/{move}", WebHost.Json(body), $"X-Resume-Token: {start["token"]}");

        Reply preview = await MoveAsync("preview", "{'answers':{'kind':'electric'}}");
        Reply wrong = await MoveAsync("answers", "{'version':1,'answers':{}}");
        Reply next = await MoveAsync("answers", "{'version':1,'answers':{'kind':'city','fault':'Rust'}}");
        Reply stale = await MoveAsync("answers", "{'version':1,'answers':{}}");
        Reply back = await MoveAsync("back", "{'version':2}");
        Reply stranger = await host.SendAsync("GET api/session", null, $"X-Resume-Token: {start["id"]}.guess");

        Assert.That(
            (start.Status, preview.Status, wrong.Status, stale.Status, stranger.Status),
            Is.EqualTo((201, 200, 400, 409, 404)));
        Assert.That(
            (preview["step.questions.1.name"], next["step.id"], next["answers.utm_source"]),
            Is.EqualTo(("battery", "plan", "ad")));
        Assert.That((stale["session.version"], back["step.questions.1.value"]), Is.EqualTo(("2", "Rust")));
    }

    [Test]
    public async Task No_reply_holds_a_password_a_condition_or_a_looked_up_value()
    {
        string flow = OneStep(
            $"{Ask("password", "pin")},{Ask("text", "vip", "'enabledWhen':{'pin':'secret-code'}")}",
            "'validators':['look'],'variables':{'lookup':{'salary':{}}}");
        await using WebHost host = await WebHost.StartAsync(kit => kit
            .AddRules(rules => rules.AddFormRule("look", form => form.Set("salary", "secret-salary")))
            .AddFlow("f", flow));

        Reply sent = await host.SubmitAsync("'pin':'secret-pin'", "f");
        Reply[] replies =
        [
            sent,
            await host.SendAsync("GET api/flows/f"),
            await host.SendAsync("POST api/flows/f/sessions"),
            await host.SendAsync("GET forms/f"),
        ];
        Reply admin = await host.AdminAsync("GET", $"submissions/{sent["id"]}");

        Assert.That(replies.Select(reply => reply.Status), Is.EqualTo([201, 200, 201, 200]));
        Assert.That(replies.Select(reply => reply.Text), Has.None.Contains("secret"));
        Assert.That(admin.Text, Does.Contain("secret-salary").And.Not.Contain("secret-pin"));
    }

    [Test]
    public async Task The_hosts_rate_limit_and_cors_policies_apply()
    {
        await using WebHost host = await WebHost.StartAsync(
            kit =>
                kit.AddWeb(web => (web.RateLimitPolicy, web.CorsPolicy) = ("few", "shop"))
                    .Services.AddCors(cors =>
                        cors.AddPolicy("shop", policy => policy.WithOrigins("https://shop.example").AllowAnyHeader())
                    )
                    .AddRateLimiter(limiter =>
                        limiter.AddFixedWindowLimiter("few", window =>
                                (window.PermitLimit, window.Window) = (1, TimeSpan.FromHours(1)))
                            .RejectionStatusCode = 429),
            app =>
            {
                app.UseCors().UseRateLimiter();
                app.MapFormKit();
            });

        Reply asked = await host.SendAsync(
            "OPTIONS api/session/answers",
            null,
            "Origin: https://shop.example",
            "Access-Control-Request-Method: POST");
        Assert.That(
            asked.Response.Headers.GetValues("Access-Control-Allow-Origin"),
            Is.EqualTo(["https://shop.example"]));
        Assert.That(((await host.SubmitAsync()).Status, (await host.SubmitAsync()).Status), Is.EqualTo((201, 429)));
        Assert.That((await host.SendAsync("GET health")).Status, Is.EqualTo(200));
    }

    [Test]
    public async Task A_receiver_stores_what_is_signed_and_refuses_the_rest()
    {
        string secret = WebhookSecret.Generate();
        await using WebHost host = await WebHost.StartAsync(kit => kit
            .AddWebhook("out", new Uri("https://crm.example/hook"), secret)
            .AddReceiver(new WebhookReceiver { Name = "in", Format = WebhookFormat.Standard, Secret = secret }));
        await host.SubmitAsync();
        await host.DrainAsync();
        WebhookRequest sent = host.Sent.Requests.Single();
        string[] headers =
        [
            .. sent.Headers.Where(one => one.Key.StartsWith("webhook-", StringComparison.Ordinal))
                .Select(one => $"{one.Key}: {one.Value}"),
        ];

        Reply forged = await host.SendAsync(
            "POST receivers/in",
            new StringContent(sent.Text + " ", null, "application/json"),
            headers);
        Reply signed =
            await host.SendAsync("POST receivers/in", new StringContent(sent.Text, null, "application/json"), headers);
        Reply listed = await host.AdminAsync("GET", "received");

        Assert.That(
            (forged.Status, signed.Status / 100, listed["pagination.total"], listed["data.0.answers.name"]),
            Is.EqualTo((401, 2, "1", "Ada")));
    }
}
