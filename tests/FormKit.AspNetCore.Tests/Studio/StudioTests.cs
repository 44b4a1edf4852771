using System.Text.Json.Nodes;
using FormKit.AspNetCore.Tests.Browser;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace FormKit.AspNetCore.Tests.Studio;

/// <summary>What the tests of the builder in Chromium share.</summary>
internal abstract class StudioTests : BrowserTests
{
    protected static async Task SavedAsync(IPage page) =>
        await Expect(page.Locator("[data-status]")).ToHaveTextAsync("Draft saved");

    /// <summary>The draft as the server has it, once the page has saved it.</summary>
    protected static async Task<JsonNode> DraftAsync(WebHost host, IPage page, string flow = "form")
    {
        await SavedAsync(page);
        return (await host.AdminAsync("GET", $"flows/{flow}/draft")).Json["flowContent"]!;
    }

    protected static async Task ShowBuilderAsync(WebHost host, IPage page, string flow = "form")
    {
        await page.GotoAsync($"{host.Url}/admin/flows/{flow}/build");
        await page.GetByRole(AriaRole.Tabpanel).WaitForAsync();
    }

    /// <summary>Waits until the page with this heading has loaded, with its scripts.</summary>
    protected static async Task ArriveAsync(IPage page, string heading)
    {
        await Expect(page.GetByRole(AriaRole.Heading, new() { Level = 1 })).ToHaveTextAsync(heading);
        await page.EvaluateAsync(
            "document.readyState === 'complete' || new Promise((done) => addEventListener('load', () => done()))");
    }

    protected Task<IPage> SignInAsync(WebHost host) => OpenAsync($"{host.Url}/admin/sign-in?key={WebHost.Key}");

    /// <summary>Opens the builder on the flow named "form", in a browser of its own.</summary>
    protected async Task<Hands> BuildAsync(WebHost host)
    {
        IPage page = await SignInAsync(host);
        await ShowBuilderAsync(host, page);
        return new Hands(page, byKeyboard: false);
    }
}
