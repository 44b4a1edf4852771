using FormKit.Administration;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace FormKit.AspNetCore.Tests.Browser;

internal sealed class BlazorTests : BrowserTests
{
    private static readonly string TwoSteps = Steps(
        $"{Step(Ask("text", "one"))},{Step(Ask("text", "two"))}", "'variables':{'external':{'from':{}}}");

    [Test]
    public async Task An_interactive_page_is_never_left_and_is_called_back([Values("", "&router")] string mode)
    {
        await using WebHost host = await StartAsync();
        string url = $"{host.App.Urls.Single()}/shop?from=ad{mode}";
        IPage page = await OpenAsync(url);
        await PressAsync(page, "Next");
        await page.GetByRole(AriaRole.Link, new() { Name = "one: Enter an answer" }).ClickAsync();
        await page.Keyboard.TypeAsync("1");
        await PressAsync(page, "Clicked 0");
        await SeeAsync(page, "Clicked 1");
        await PressAsync(page, "Next");
        await page.GetByText("Start again").ClickAsync();
        await Expect(page.GetByLabel("one")).ToBeEmptyAsync();
        await page.GetByLabel("one").FillAsync("again");
        await PressAsync(page, "Next");
        await SeeAsync(page, "Step 2 of 2");
        await page.GoBackAsync();
        await Expect(page.GetByLabel("one")).ToHaveValueAsync("again");
        await PressAsync(page, "Next");
        await page.GetByLabel("two").FillAsync("2");
        await PressAsync(page, "Submit");

        await SeeAsync(page, Quoted("Got {'one':'again','two':'2','from':'ad'}"));
        await SeeAsync(page, "Thank you");
        await SeeAsync(page, "Clicked 1");
        Assert.That(page.Url, Is.EqualTo(url));
    }

    [Test]
    public async Task A_slider_in_a_list_moves_a_total_in_an_interactive_page()
    {
        await using WebHost host = await StartAsync(flow: OneStep(
            Ask("list", "parts", $"'questions':[{Ask("slider", "size")}]")
            + "," + Ask("computed", "twice", "'formula':'{parts[0].size} * 2'")));
        IPage page = await OpenAsync($"{host.App.Urls.Single()}/shop");
        await Expect(page.Locator("[data-fk-in-place]")).ToBeVisibleAsync();

        await page.GetByRole(AriaRole.Slider).PressAsync("End");
        await Expect(page.Locator("output")).ToHaveTextAsync("200");
        await PressAsync(page, "Submit");

        await SeeAsync(page, Quoted("Got {'parts':[{'size':100}],'twice':200}"));
    }

    [Test]
    public async Task Without_a_script_the_prerendered_form_works()
    {
        await using WebHost host = await StartAsync();
        IPage page = await OpenAsync($"{host.App.Urls.Single()}/shop", script: false);
        await page.Locator("[name=one]").FillAsync("1");
        await page.Locator(".fk-primary").ClickAsync();
        await page.Locator("[name=two]").FillAsync("2");
        await page.Locator(".fk-primary").ClickAsync();
        await Expect(page.Locator(".fk-end")).ToBeVisibleAsync();

        Assert.That(await host.OnlyAnswersAsync(), Is.EqualTo("{'one':'1','two':'2'}"));
    }

    [Test]
    public async Task An_interactive_form_posts_to_the_tenant_that_it_names()
    {
        await using WebHost host = await StartAsync(hasTenants: true);
        await host.Get<TenantCatalog>().GetOrCreateAsync("acme");
        IPage page = await OpenAsync($"{host.App.Urls.Single()}/shop?tenant=acme");
        await page.GetByLabel("one").FillAsync("1");
        await PressAsync(page, "Next");
        await page.GetByLabel("two").FillAsync("2");
        await PressAsync(page, "Submit");
        await SeeAsync(page, "Got {");

        Reply acmes = await host.SendAsync("GET t/acme/admin/api/submissions", null, $"X-API-KEY: {WebHost.Key}");
        Reply hosts = await host.AdminAsync("GET", "submissions");
        Assert.That((acmes["pagination.total"], hosts["pagination.total"]), Is.EqualTo(("1", "0")));
    }

    private static Task<WebHost> StartAsync(bool hasTenants = false, string? flow = null) => WebHost.StartAsync(
        kit => (hasTenants ? kit.AddTenants() : kit)
            .AddFlow("f", flow ?? TwoSteps).Services.AddRazorComponents().AddInteractiveServerComponents(),
        app =>
        {
            if (hasTenants)
            {
                app.UseFormKitTenants(TenantSource.Path(withDefault: true));
            }

            app.UseAntiforgery();
            app.MapFormKit();
            app.MapGet("/blazor.web.js", () =>
                Results.File(Path.Combine(AppContext.BaseDirectory, "blazor.web.js"), "text/javascript"));
            app.MapRazorComponents<BlazorShop.App>().AddInteractiveServerRenderMode();
        });
}
