using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace FormKit.AspNetCore.Tests.Browser;

internal sealed class GoingBackTests : BrowserTests
{
    [Test]
    public async Task The_browsers_Back_goes_back_a_step_that_can_then_be_changed(
        [Values] bool script,
        [Values("", "?from=ad")] string query)
    {
        await using WebHost host = await FormPosts.StartAsync(Steps(
            $"{Step(Ask("text", "one"))},{Step(Ask("text", "two"))},{Step(Ask("text", "three"))}",
            "'variables':{'external':{'from':{'default':'ad'}}}"));
        IPage page = await OpenAsync($"{host.Url}/forms/f{query}", script);
        await page.GetByLabel("one").FillAsync("1");
        await PressAsync(page, "Next");
        await page.GetByLabel("two").FillAsync("2");
        await PressAsync(page, "Next");
        await SeeAsync(page, "Step 3 of 3");

        await page.GoBackAsync();
        await Expect(page.GetByLabel("two")).ToHaveValueAsync("2");
        await page.GoForwardAsync();
        await SeeAsync(page, "Step 3 of 3");
        await page.GoBackAsync();
        await SeeAsync(page, "Step 2 of 3");
        await page.GoBackAsync();
        await Expect(page.GetByLabel("one")).ToHaveValueAsync("1");
        await page.GetByLabel("one").FillAsync("first");
        await PressAsync(page, "Next");
        await Expect(page.GetByLabel("two")).ToHaveValueAsync("2");
        await PressAsync(page, "Next");
        await SeeAsync(page, "Step 3 of 3");
        await page.GoBackAsync();
        await page.GetByLabel("two").FillAsync("second");
        await PressAsync(page, "Next");
        await page.GetByLabel("three").FillAsync("3");
        await PressAsync(page, "Submit");
        await SeeAsync(page, "Thank you");

        Assert.That(
            await host.OnlyAnswersAsync(), Is.EqualTo("{'one':'first','two':'second','three':'3','from':'ad'}"));
    }

    [Test]
    public async Task The_forms_Back_keeps_answers_that_are_still_wrong([Values] bool script)
    {
        string story = Ask("textarea", "story", "'validation':{'length':{'maximum':10}}");
        await using WebHost host =
            await FormPosts.StartAsync(Steps($"{Step(Ask("text", "one"))},{Step($"{story},{Ask("number", "age")}")}"));
        IPage page = await OpenAsync($"{host.Url}/forms/f", script);
        await page.GetByLabel("one").FillAsync("1");
        await PressAsync(page, "Next");
        await page.GetByLabel("story").FillAsync("eleven long");
        await page.GetByLabel("age").FillAsync("ten");
        await PressAsync(page, "Back");
        await PressAsync(page, "Next");

        await Expect(page.GetByLabel("story")).ToHaveValueAsync("eleven long");
        await Expect(page.GetByLabel("age")).ToHaveValueAsync("ten");
        await PressAsync(page, "Submit");
        await SeeAsync(page, "story: Enter at most 10 characters");
    }
}
