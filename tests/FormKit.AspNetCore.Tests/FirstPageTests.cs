using static FormKit.AspNetCore.Tests.FormPosts;

namespace FormKit.AspNetCore.Tests;

/// <summary>The clock stands still here, so every visit falls in the second for which a first page is kept.</summary>
internal sealed class FirstPageTests
{
    [Test]
    public async Task Newcomers_get_the_same_page_but_begin_submissions_of_their_own()
    {
        await using WebHost host = await StartAsync(OneStep(Ask("text", "name")));

        Reply[] pages = [await host.SendAsync("GET forms/f"), await host.SendAsync("GET forms/f")];
        await PostAsync(host, pages[0], "name=Ada");
        await PostAsync(host, pages[1], "name=Bo");

        Assert.That(WithoutHidden(pages[1]), Is.EqualTo(WithoutHidden(pages[0])));
        Assert.That(
            pages[1].Response.Headers.GetValues("Content-Security-Policy").Single(), Does.Contain("form-action"));
        Assert.That((await host.AdminAsync("GET", "submissions"))["pagination.total"], Is.EqualTo("2"));
    }

    [Test]
    public async Task A_kept_page_is_not_shown_for_another_language_a_link_or_a_form_that_has_filled_up()
    {
        await using WebHost host = await StartAsync(OneStep(
            Ask("text", "name"),
            "'maxSubmissions':1,'variables':{'external':{'name':{}}},'translations':{'de':{'labels':{'name':'Vorname'}}}"));
        await host.SendAsync("GET forms/f");

        Assert.That((await host.SendAsync("GET forms/f", null, "Accept-Language: de")).Text, Does.Contain("Vorname"));
        Assert.That((await host.SendAsync("GET forms/f?name=Zoltan")).Text, Does.Contain("Zoltan"));
        Assert.That((await host.SendAsync("GET forms/f")).Text, Does.Not.Contain("Zoltan").And.Not.Contain("Vorname"));
        await host.SubmitAsync("'name':'Ada'", "f");
        Assert.That((await host.SendAsync("GET forms/f")).Text, Does.Not.Contain("<form"));
    }

    [TestCase("{'type':'select','schemaKey':'a','label':'A','options':{'randomize':true},'choices':[{'value':1},{'value':2},{'value':3},{'value':4}]}")]
    [TestCase("{'type':'text','schemaKey':'a','label':'You are {{responder_uuid}}'}")]
    [TestCase("{'type':'computed','schemaKey':'a','label':'A','formula':'visits()'}")]
    public async Task A_page_that_depends_on_the_visitor_or_the_hosts_code_is_rendered_each_time(string question)
    {
        int visits = 0;
        await using WebHost host = await WebHost.StartAsync(kit => kit.AddFlow("f", OneStep(question))
            .AddRules(rules => _ = question.Contains("visits") ? rules.AddFunction("visits", _ => ++visits) : rules));
        HashSet<string> seen = [];

        for (int visit = 0; visit < 12; visit++)
        {
            seen.Add(WithoutHidden(await host.SendAsync("GET forms/f")));
        }

        Assert.That(seen, Has.Count.GreaterThan(1));
    }

    private static string WithoutHidden(Reply page) => HiddenIn(page).Where(field => field.Value.Length > 20)
        .Aggregate(page.Text, (html, field) => html.Replace(field.Value, "", StringComparison.Ordinal));
}
