using static FormKit.AspNetCore.Tests.FormPosts;

namespace FormKit.AspNetCore.Tests;

internal sealed class ResendTests
{
    private static readonly string TwoSteps = Steps($"{Step(Ask("text", "a"))},{Step(Ask("text", "b"))}");

    [TestCase(StoreKind.Sqlite)]
    [TestCase(StoreKind.Postgres)]
    public async Task A_one_step_form_sent_many_times_makes_one_submission_and_each_time_redirects(StoreKind store)
    {
        string flow = OneStep(
            $"{Ask("email", "mail", "'validation':{'unique':true}")},{Ask("image", "photo")}",
            "'redirects':[{'url':'https://shop.example/pay'}]");
        await using WebHost host = await WebHost.StartAsync(kit => kit.AddFlow("f", flow), store: store);
        Reply page = await host.SendAsync("GET forms/f");
        Task<Reply> SendAsync(int _) => PostFileAsync(host, page, Png, "a.png", "mail=a@example.com");

        Reply[] replies = [.. await Task.WhenAll(Enumerable.Range(0, 4).Select(SendAsync)), await SendAsync(0)];

        Assert.That(
            replies.Select(reply => reply.Response.Headers.Location?.ToString() ?? reply.Text),
            Is.All.EqualTo("https://shop.example/pay"));
        Assert.That((await host.AdminAsync("GET", "submissions"))["pagination.total"], Is.EqualTo("1"));
        Assert.That(
            (await PostFileAsync(host, page, [.. Png, 1], "a.png", "mail=a@example.com")).Text,
            Does.Contain("were not saved"));
    }

    [Test]
    public async Task A_first_step_sent_twice_leads_on_and_a_new_visit_makes_a_new_submission()
    {
        await using WebHost host = await StartAsync(TwoSteps);
        Reply first = await host.SendAsync("GET forms/f");
        await PostAsync(host, first, "a=1");
        Reply second = await PassAsync(host, first, "a=1");
        Assert.That(second.Text, Does.Contain("name=\"b\"").And.Not.Contain("another tab"));
        await PostAsync(host, second, "b=2");
        Assert.That((await host.AdminAsync("GET", "submissions"))["pagination.total"], Is.EqualTo("1"));

        await PostAsync(host, await host.SendAsync("GET forms/f"), "a=1");
        Assert.That((await host.AdminAsync("GET", "submissions"))["pagination.total"], Is.EqualTo("2"));
    }

    [Test]
    public async Task Another_browser_with_the_same_first_page_does_not_get_its_submission()
    {
        await using WebHost host = await StartAsync(TwoSteps);
        Reply page = await host.SendAsync("GET forms/f");
        await PostAsync(host, page, "a=1");

        using var other = new HttpClient();
        await other.GetStringAsync($"{host.Url}/forms/f");
        using var body = new FormUrlEncodedContent(HiddenIn(page));
        HttpResponseMessage reply = await other.PostAsync($"{host.Url}/forms/f", body);

        Assert.That(await reply.Content.ReadAsStringAsync(), Does.Contain("name=\"a\"").And.Not.Contain("fk:token"));
    }

    [Test]
    public async Task A_last_step_sent_again_with_changes_says_that_they_were_not_saved()
    {
        await using WebHost host = await StartAsync(TwoSteps);
        Reply last = await PassAsync(host, await host.SendAsync("GET forms/f"), "a=1");
        await PostAsync(host, last, "b=2");

        Assert.That((await PassAsync(host, last, "b=2")).Text, Does.Contain("Thank you").And.Not.Contain("not saved"));
        Assert.That((await PostAsync(host, last, "b=3")).Text, Does.Contain("were not saved"));
        Assert.That((await host.AdminAsync("GET", "submissions"))["data.0.answers.b"], Is.EqualTo("2"));
    }
}
