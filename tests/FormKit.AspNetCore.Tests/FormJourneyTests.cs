using System.Security.Claims;
using Microsoft.AspNetCore.Builder;
using static FormKit.AspNetCore.Tests.FormPosts;

namespace FormKit.AspNetCore.Tests;

internal sealed class FormJourneyTests
{
    private const string ResumeLink = "readonly value=\"(.*?)\"";
    private const string RestartLink = "href=\"([^\"]*)\">Start again";

    private static readonly string Last = Step(Ask("text", "last"));

    [Test]
    public async Task A_draft_is_closed_to_a_user_who_is_signed_in_as_someone_else()
    {
        string? user = "ada";
        await using WebHost host = await WebHost.StartAsync(
            kit => kit.AddFlow("f", Steps($"{Step(Ask("text", "a"))},{Last}")),
            app =>
            {
                app.Use((context, next) =>
                {
                    context.User = user is null
                        ? context.User
                        : new(new ClaimsIdentity([new Claim(ClaimTypes.NameIdentifier, user)], "test"));
                    return next(context);
                });
                app.MapFormKit();
            });
        Reply adas = await PassAsync(host, await host.SendAsync("GET forms/f"), "a=1");
        string token = HiddenIn(adas).Single(field => field.Key == "fk:token").Value;

        user = null;
        Reply visitors = await host.SendAsync("GET forms/f");
        Assert.That(visitors.Text, Does.Contain("name=\"a\""));
        visitors = await PassAsync(host, visitors, "a=2");

        user = "bo";
        Assert.That((await host.SendAsync("GET forms/f")).Text, Does.Contain("name=\"a\""));
        Assert.That((await PostAsync(host, adas, "last=x")).Status, Is.EqualTo(404));
        Assert.That((await host.SendAsync($"GET {Find(adas, ResumeLink)}")).Status, Is.EqualTo(404));
        Reply session = await host.SendAsync("GET api/session", null, $"X-Resume-Token: {token}");
        Assert.That(session.Status, Is.EqualTo(404));
        Assert.That((await host.SendAsync($"GET {Find(visitors, ResumeLink)}")).Status, Is.EqualTo(303));

        user = "ada";
        Assert.That((await host.SendAsync("GET forms/f")).Text, Does.Contain(token));
    }

    [Test]
    public async Task Starting_again_keeps_the_links_variables_and_no_answer()
    {
        await using WebHost host = await StartAsync(
            Steps($"{Step(Ask("text", "name"))},{Last}", "'variables':{'external':{'utm':{},'name':{}}}"));
        Reply second = await PassAsync(host, await host.SendAsync("GET forms/f?utm=a%26b&name=Ada"), "name=Typed");
        using var elsewhere = new HttpClient();
        Reply resumed = second with { Text = await elsewhere.GetStringAsync(Find(second, ResumeLink)) };

        Assert.That(Find(second, RestartLink), Is.EqualTo("/formkit/forms/f?utm=a%26b&name=Ada&fk-restart=f"));
        Assert.That(Find(resumed, RestartLink), Is.EqualTo("/formkit/forms/f?utm=a%26b&fk-restart=f"));
    }

    [TestCase("")]
    [TestCase("'virtual':true")]
    public async Task A_password_that_was_given_says_why_it_is_empty(string more)
    {
        const string Hint = "type it once more";
        await using WebHost host = await StartAsync(Steps($"{Step(Ask("password", "pin", more))},{Last}"));
        Reply first = await host.SendAsync("GET forms/f");
        Reply back = await PassAsync(host, await PassAsync(host, first, "pin=secret"), "fk:action=back");

        Assert.That(first.Text, Does.Not.Contain(Hint));
        Assert.That(back.Text, Does.Contain(Hint).And.Not.Contain("secret"));
        Assert.That((await PostAsync(host, back, "pin=")).Text, Does.Contain(Hint).And.Contain("Enter an answer"));
    }

    [Test]
    public async Task A_terminal_step_that_asks_nothing_is_the_ending()
    {
        string sorry = Step(
            "{'type':'informational','label':'You are {{age}}, and must be 18.'}",
            "'label':'Sorry','terminal':true,'enabledWhen':{'age':{'$lt':18}}");
        await using WebHost host = await StartAsync(Steps($"{Step(Ask("number", "age"))},{sorry},{Last}"));
        Reply first = await host.SendAsync("GET forms/f");

        Reply[] endings = [await PassAsync(host, first, "age=12"), await PassAsync(host, first, "age=12")];
        foreach (Reply ending in endings)
        {
            Assert.That(ending.Text, Does.Contain("Sorry").And.Contain("You are 12, and must be 18."));
            Assert.That(ending.Text, Does.Not.Match("<form|Continue later|Thank you"));
        }

        Assert.That((await host.AdminAsync("GET", "submissions"))["data.0.finalized"], Is.EqualTo("true"));
        Reply last = await PassAsync(host, await host.SendAsync("GET forms/f"), "age=30");
        Assert.That((await PassAsync(host, last, "last=x")).Text, Does.Contain("Thank you"));
    }

    [Test]
    public async Task An_answer_in_code_is_shown_as_it_was_typed()
    {
        const string Prose = @"{'type':'informational','label':'`{{a}}` `\\d\\.` {{a}}\n\n```\n{{a}}\n```'}";
        await using WebHost host = await StartAsync(Steps($"{Step(Ask("text", "a"))},{Step(Prose)}"));
        Reply page = await PassAsync(host, await host.SendAsync("GET forms/f"), "a=`*x*.<b>");

        Assert.That(
            page.Text,
            Does.Contain(@"<code>`*x*.&lt;b&gt;</code> <code>\d\.</code> `*x*.&lt;b&gt;</p>")
                .And.Contain("<pre><code>`*x*.&lt;b&gt;\n"));
    }

    [Test]
    public async Task A_link_cannot_forge_an_upload()
    {
        await using WebHost host = await StartAsync(
            OneStep($"{Ask("image", "photo")},{Ask("text", "a")}", "'variables':{'external':{'photo':{}}}"));
        async Task FollowAsync(object? id)
        {
            string forged = Uri.EscapeDataString(
                Quoted($"{{'id':'{id}','contentType':'image/png','size':1,'url':'https://example.com/evil'}}"));
            Reply page = await host.SendAsync("GET forms/f");
            page = page with { Text = page.Text.Replace("forms/f\"", $"forms/f?photo={forged}\"") };
            await PostAsync(host, page, "a=1");
        }

        await FollowAsync(new string('e', 32));
        Assert.That((await host.AdminAsync("GET", "submissions?finalized=true"))["pagination.total"], Is.EqualTo("0"));

        await FollowAsync((await host.UploadAsync())["id"]);
        Reply all = await host.AdminAsync("GET", "submissions");
        Assert.That(all.Text, Does.Contain("bike.png").And.Not.Contain("evil"));
    }

    [Test]
    public async Task A_refused_file_is_not_offered_to_keep_and_goes_with_its_submission()
    {
        await using WebHost host =
            await StartAsync(Steps($"{Step(Ask("image", "photo"))},{Step(Ask("text", "a"))}"));
        Reply refused = await PostFileAsync(host, await host.SendAsync("GET forms/f"), "text"u8.ToArray(), "a.txt");
        Assert.That(refused.Text, Does.Contain("fk-error").And.Not.Contain("Keep a.txt"));

        await PostFileAsync(host, refused, Png, "b.png");
        Reply back = await PassAsync(host, await host.SendAsync("GET forms/f"), "fk:action=back");
        Assert.That(back.Text, Does.Contain("Keep b.png"));
        await PostFileAsync(host, back, "text"u8.ToArray(), "c.txt");
        Assert.That(host.StoredFiles, Has.Length.EqualTo(3));

        await host.AdminAsync("DELETE", $"submissions/{(await host.AdminAsync("GET", "submissions"))["data.0.id"]}");
        Assert.That(host.StoredFiles, Is.Empty);
    }
}
