using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace FormKit.AspNetCore.Tests.Browser;

/// <summary>The other site is on localhost and FormKit on 127.0.0.1, which browsers count as two sites.</summary>
internal sealed class EmbeddingTests : BrowserTests
{
    private const string Listen =
        "<script>addEventListener('formkit:submitted', (event) => window.sent = event.detail)</script>";

    private static readonly string TwoSteps =
        $"{Step(Ask("text", "one"))},{Step($"{Ask("address", "home", "'optional':true")},{Ask("image", "photo")}")}";

    private WebHost _site = null!;
    private string _html = "";

    private string Origin => _site.App.Urls.Single().Replace("127.0.0.1", "localhost");

    [SetUp]
    public async Task StartSiteAsync() => _site = await WebHost.StartAsync(map: app =>
        app.MapGet("/{page?}", () => Results.Content($"<!DOCTYPE html>{_html}", "text/html")));

    [TearDown]
    public async Task StopSiteAsync() => await _site.DisposeAsync();

    [Test]
    public async Task One_tag_embeds_a_form_that_fits_goes_back_and_tells_the_page_with_no_cookie()
    {
        await using WebHost host = await StartAsync("'humanCheck':true,'variables':{'external':{'from':{}}}");
        _html = $"{Listen}<h1>Blog</h1><script src='{host.Url}/embed.js' data-flow='f' data-variables='from=blog'></script>";
        IPage page = await OpenAsync(Origin);
        IFrameLocator form = page.FrameLocator("iframe");
        await form.GetByLabel("one").FillAsync("1");
        await form.GetByText("Next").ClickAsync();
        await Expect(form.GetByLabel("photo")).ToBeVisibleAsync();
        await page.WaitForFunctionAsync("document.querySelector('iframe').clientHeight > 600");
        await page.Frames[1].WaitForFunctionAsync("document.documentElement.scrollHeight === innerHeight");

        await page.EvaluateAsync("history.back()");
        await form.GetByLabel("one").FillAsync("first");
        await form.GetByText("Next").ClickAsync();
        await FinishAsync(form);
        await page.WaitForFunctionAsync("window.sent && document.querySelector('iframe').clientHeight < 500");

        Reply stored = await host.AdminAsync("GET", "submissions");
        Assert.That(await page.EvaluateAsync<string>("sent.flow + sent.id"), Is.EqualTo("f" + stored["data.0.id"]));
        Assert.That(await host.OnlyAnswersAsync(), Does.Match("'one':'first'.*bike.png.*'from':'blog'"));
        Assert.That(await page.Context.CookiesAsync(), Is.Empty);
    }

    [Test]
    public async Task A_plain_frame_works_without_a_script()
    {
        await using WebHost host = await StartAsync();
        _html = $"<iframe src='{host.Url}/forms/f' width='600' height='700'></iframe>";
        IFrameLocator form = (await OpenAsync(Origin, script: false)).FrameLocator("iframe");
        await form.GetByLabel("one").FillAsync("1");
        await form.GetByText("Next").ClickAsync();
        await FinishAsync(form);

        Assert.That(await host.OnlyAnswersAsync(), Does.Match("'one':'1'.*bike.png"));
    }

    [Test]
    public async Task A_redirect_moves_the_whole_page()
    {
        await using WebHost host = await StartAsync($"'redirects':[{{'url':'{Origin}/thanks'}}]");
        _html = $"<script src='{host.Url}/embed.js' data-flow='f'></script>";
        IPage page = await OpenAsync(Origin);
        IFrameLocator form = page.FrameLocator("iframe");
        await form.GetByLabel("one").FillAsync("1");
        await form.GetByText("Next").ClickAsync();
        await form.GetByLabel("photo").SetInputFilesAsync(Photo);
        await form.GetByText("Submit").ClickAsync();

        await Expect(page).ToHaveURLAsync($"{Origin}/thanks");
    }

    [Test]
    public async Task Only_allowed_origins_may_frame_a_form_and_none_may_post_to_it()
    {
        await using WebHost host = await StartAsync();
        Reply page = await host.SendAsync("GET forms/f?fk-mode=Frame");
        foreach (string header in new[] { $"Origin: {Origin}", "Sec-Fetch-Site: cross-site", "Accept: text/html" })
        {
            using var body = new FormUrlEncodedContent([.. FormPosts.HiddenIn(page), new("one", "1")]);
            Assert.That(
                (await host.SendAsync("POST forms/f?fk-mode=Frame", body, header)).Text, Does.Contain("expired"));
        }

        Assert.That((await host.AdminAsync("GET", "submissions"))["pagination.total"], Is.EqualTo("0"));
        Assert.That(PolicyOf(page), Does.Contain($"frame-ancestors 'self' {Origin};"));
        Assert.That(PolicyOf(await host.SendAsync("GET admin/sign-in")), Does.Contain("frame-ancestors 'self';"));
    }

    private static string PolicyOf(Reply page) => page.Response.Headers.GetValues("Content-Security-Policy").Single();

    private static async Task FinishAsync(IFrameLocator form)
    {
        await form.GetByLabel("photo").SetInputFilesAsync(Photo);
        await form.GetByText("Submit").ClickAsync();
        await Expect(form.GetByText("Thank you")).ToBeVisibleAsync();
    }

    private Task<WebHost> StartAsync(string more = "") => WebHost.StartAsync(kit =>
        kit.AddFlow("f", Steps(TwoSteps, more)).AddWeb(web => web.EmbedOrigins.Add(Origin)));
}
