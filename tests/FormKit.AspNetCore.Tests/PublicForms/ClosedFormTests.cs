using FormKit.Flows;
using static FormKit.AspNetCore.Tests.FormPosts;

namespace FormKit.AspNetCore.Tests.PublicForms;

internal sealed class ClosedFormTests
{
    private const string Both = "'a':'x','b':'y'";

    public static string TwoSteps(string settings = "") => Steps(
        $"{Step(Ask("text", "a"))},{Step($"{Ask("text", "b")},{Ask("file", "photo", "'optional':true")}")}", settings);

    [TestCase("'opensAt':'2999-01-01T09:00'", "notYetOpen", "It opens on Tuesday, January 1, 2999")]
    [TestCase("'closesAt':'2001-01-01T09:00'", "ended", "no longer takes responses")]
    [TestCase("'maxSubmissions':0,'closedMessage':'**Gone** <b>'", "full", "<strong>Gone</strong> &lt;b&gt;")]
    [TestCase("", "retired", "This form is closed")]
    public async Task Every_way_in_is_refused_and_stores_nothing(string settings, string reason, string words)
    {
        await using WebHost host = await StartAsync(TwoSteps());
        Reply open = await host.SendAsync("GET forms/f");
        FlowCatalog flows = host.Get<FlowCatalog>();
        await (settings.Length == 0 ? flows.RetireAsync("f") : (Task)flows.PublishAsync("f", TwoSteps(settings)));
        MultipartFormDataContent Photo() => WebHost.Multipart("photo", Png, "a.png", "a=x&b=y");

        Reply[] refusals =
        [
            await host.SubmitAsync(Both, "f"),
            await host.SubmitAsync("", "f", "Idempotency-Key: new"),
            await host.SendAsync("POST api/flows/f/submissions", Photo()),
            await host.SendAsync("POST api/flows/f/sessions", WebHost.Json("{}")),
            await host.SendAsync("POST api/flows/f/uploads", Photo()),
            await PostFileAsync(host, open, Png, "a.png", "a=x"),
        ];
        Reply visit = await host.SendAsync("GET forms/f");
        Reply posted = await host.SendAsync("POST forms/f", Photo(), "Accept: text/html");

        Assert.That(
            refusals.Select(one =>
                (one.Status, one.Response.Content.Headers.ContentType?.MediaType, one["code"], one["closed.reason"])),
            Is.All.EqualTo((403, "application/problem+json", "FLOW_CLOSED", reason)));
        Assert.That((visit.Status, posted.Status), Is.EqualTo((200, 403)));
        Assert.That(new[] { visit.Text, posted.Text }, Has.All.Contains(words).And.None.Contains("<form"));
        Assert.That((await host.SendAsync("GET api/flows/f"))["closed.reason"], Is.EqualTo(reason));
        Assert.That((await host.AdminAsync("GET", "submissions"))["pagination.total"], Is.EqualTo("0"));
        Assert.That(host.StoredFiles, Is.Empty);
    }

    [Test]
    public async Task On_a_retired_flow_a_resume_link_opens_and_its_step_can_be_sent_with_a_file()
    {
        await using WebHost host = await StartAsync(TwoSteps());
        Reply second = await PassAsync(host, await host.SendAsync("GET forms/f"), "a=x");
        await host.Get<FlowCatalog>().RetireAsync("f");

        Reply link = await host.SendAsync($"GET {Find(second, "readonly value=\"(.*?)\"")}");
        Reply resumed = await host.SendAsync($"GET {link.Response.Headers.Location}");
        Reply sent = await PostFileAsync(host, resumed, Png, "a.png", "b=y");

        Assert.That((await host.SendAsync($"GET {sent.Response.Headers.Location}")).Text, Does.Contain("Thank you"));
        Assert.That((await host.AdminAsync("GET", "submissions"))["data.0.answers.photo.name"], Is.EqualTo("a.png"));
        Assert.That((await host.SendAsync("GET forms/f")).Text, Does.Contain("This form is closed"));
        Assert.That((await host.SendAsync("GET forms/never")).Status, Is.EqualTo(404));
    }

    [Test]
    public async Task A_session_on_a_retired_flow_uploads_and_finishes_until_the_places_are_gone()
    {
        await using WebHost host = await StartAsync(TwoSteps("'maxSubmissions':1"));
        async Task<string> BeginAsync()
        {
            Reply begun = await host.SendAsync("POST api/flows/f/sessions", WebHost.Json("{}"));
            string token = $"X-Resume-Token: {begun["token"]}";
            await host.SendAsync("POST api/session/answers", WebHost.Json("{'version':1,'answers':{'a':'x'}}"), token);
            return token;
        }

        Task<Reply> FinishAsync(string token) =>
            host.SendAsync("POST api/session/answers", WebHost.Json("{'version':2,'answers':{'b':'y'}}"), token);

        (string first, string second) = (await BeginAsync(), await BeginAsync());
        await host.Get<FlowCatalog>().RetireAsync("f");

        Reply upload =
            await host.SendAsync("POST api/flows/f/uploads", WebHost.Multipart("f", Png, "a"), first);
        Assert.That((upload.Status, (await FinishAsync(first))["finished"]), Is.EqualTo((201, "true")));
        Reply late = await FinishAsync(second);
        Assert.That((late.Status, late["code"], late["session.version"]), Is.EqualTo((403, "FLOW_CLOSED", "2")));
        Assert.That((await host.SendAsync("GET api/session", null, second))["closed.reason"], Is.EqualTo("full"));
    }

    [Test]
    public async Task Whoever_took_the_last_place_can_repeat_their_request_and_be_edited()
    {
        await using WebHost host = await StartAsync(TwoSteps("'maxSubmissions':1"));
        Reply first = await host.SubmitAsync(Both, "f", "Idempotency-Key: k");

        Reply again = await host.SubmitAsync(Both, "f", "Idempotency-Key: k");
        Reply edit = await host.AdminAsync("PATCH", $"submissions/{first["id"]}", "{'version':1,'answers':{'a':'z'}}");

        Assert.That((again.Status, again["id"], edit.Status), Is.EqualTo((201, first["id"], 200)));
    }

    [Test]
    public async Task Each_half_of_a_double_click_on_the_last_place_is_thanked()
    {
        await using WebHost host = await StartAsync(OneStep(Ask("text", "a"), "'maxSubmissions':1"));
        Reply page = await host.SendAsync("GET forms/f");

        Reply[] clicks = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => PostAsync(host, page, "a=x")));

        Assert.That(
            clicks.Append(await PostAsync(host, page, "a=x")).Select(click => $"{click.Response.Headers.Location}"),
            Has.All.Contains("fk-done"));
    }
}
