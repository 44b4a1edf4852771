using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace FormKit.AspNetCore.Tests.Browser;

internal sealed class TypingTests : BrowserTests
{
    private const string Choices = "'choices':[{'label':'Alpha','value':'a'},{'label':'Beta','value':'b'}]";
    private const string Several = Choices + ",'options':{'multiSelect':true}";
    private const string Masked = "'validation':{'mask':'(999) 999-9999'}";

    [Test]
    public async Task A_default_that_is_cleared_stays_cleared_to_the_end([Values] bool script)
    {
        string first = string.Join(
            ',',
            Ask("select", "news", $"{Several},'optional':true,'default':['a']"),
            Ask("text", "note", "'optional':true,'default':'Hello'"),
            Ask("text", "town", "'default':'Oslo'"),
            Ask("text", "kept", "'default':'Yes'"));
        await using WebHost host = await FormPosts.StartAsync(Steps($"{Step(first)},{Step(Ask("text", "last"))}"));
        IPage page = await OpenAsync($"{host.Url}/forms/f", script);
        await page.GetByLabel("Alpha").UncheckAsync();
        await page.GetByLabel("note").ClearAsync();
        await page.GetByLabel("town").ClearAsync();
        await PressAsync(page, "Next");
        await SeeAsync(page, "town: Enter an answer");
        await page.GetByLabel("town").FillAsync("Bergen");
        await PressAsync(page, "Next");
        await PressAsync(page, "Back");
        await Expect(page.GetByLabel("Alpha")).Not.ToBeCheckedAsync();
        await Expect(page.GetByLabel("note")).ToBeEmptyAsync();
        await PressAsync(page, "Next");
        await page.GetByLabel("last").FillAsync("x");

        Assert.That(await SubmitAsync(host, page), Is.EqualTo("{'town':'Bergen','kept':'Yes','last':'x'}"));
    }

    [Test]
    public async Task An_optional_choice_can_be_taken_back([Values] bool script)
    {
        await using WebHost host = await FormPosts.StartAsync(OneStep(string.Join(
            ',',
            Ask("radio", "one", $"{Choices},'optional':true"),
            Ask("boolean", "flag", "'optional':true,'default':true"),
            $"{{'type':'grid','label':'all','optional':true,{Choices},'subQuestions':[{{'label':'row','schemaKey':'row'}}]}}",
            Ask("radio", "must", Choices))));
        IPage page = await OpenAsync($"{host.Url}/forms/f", script);
        ILocator Field(string name) => page.Locator($"[data-name={name}]");
        await Expect(Field("one").GetByLabel("Clear answer")).ToBeHiddenAsync();
        foreach (string name in new[] { "one", "row", "must" })
        {
            await Field(name).GetByLabel("Beta").CheckAsync();
        }

        await (script ? AuditAsync(page, "form-clear") : Task.CompletedTask);
        await Field("one").GetByLabel("Beta").PressAsync("ArrowDown");
        await Field("flag").GetByLabel("Clear answer").CheckAsync();
        await Field("row").GetByLabel("Clear answer").CheckAsync();

        await Expect(Field("must").GetByLabel("Clear answer")).ToHaveCountAsync(0);
        Assert.That(await SubmitAsync(host, page), Is.EqualTo("{'must':'b'}"));
    }

    [Test]
    public async Task A_cleared_choice_stays_cleared_when_its_step_is_shown_again([Values] bool script)
    {
        string row = "{'label':'row','schemaKey':'row','default':'a'}";
        await using WebHost host = await FormPosts.StartAsync(OneStep(string.Join(
            ',',
            Ask("boolean", "flag", "'optional':true,'default':true"),
            Ask("rating", "stars", "'optional':true,'default':3"),
            Ask("slider", "level", "'optional':true,'default':3"),
            $"{{'type':'grid','label':'all','optional':true,{Choices},'subQuestions':[{row}]}}",
            Ask("text", "town"))));
        IPage page = await OpenAsync($"{host.Url}/forms/f", script);
        foreach (string name in new[] { "flag", "stars", "row" })
        {
            await page.Locator($"[data-name={name}]").GetByLabel("Clear answer").CheckAsync();
        }

        await page.Locator("input[name=level]").ClearAsync();
        await PressAsync(page, "Submit");
        await SeeAsync(page, "town: Enter an answer");
        await page.GetByLabel("town").FillAsync("Oslo");

        Assert.That(await SubmitAsync(host, page), Is.EqualTo("{'town':'Oslo'}"));
    }

    [Test]
    public async Task Text_reaches_the_server_as_it_was_typed([Values] bool script)
    {
        await using WebHost host = await FormPosts.StartAsync(OneStep(string.Join(
            ',',
            Ask("email", "mail"),
            Ask("url", "site"),
            Ask("number", "count"),
            Ask("phone", "filled", Masked),
            Ask("phone", "typed", Masked),
            Ask("phone", "wide", Masked))));
        IPage page = await OpenAsync($"{host.Url}/forms/f", script);
        await page.GetByLabel("mail").PressSequentiallyAsync("max@maß.example");
        await page.GetByLabel("site").FillAsync("www.example.com");
        await page.GetByLabel("count").PressSequentiallyAsync("٢٥");
        await page.GetByLabel("filled").FillAsync("+1 202 555 0123");
        await page.GetByLabel("typed").PressSequentiallyAsync("+1 202 555 0123");
        await page.GetByLabel("wide").PressSequentiallyAsync("２０２－５５５－０１２３");

        Assert.That(await SubmitAsync(host, page), Is.EqualTo(
            "{'mail':'max@maß.example','site':'https://www.example.com','count':25,"
            + "'filled':'(202) 555-0123','typed':'(202) 555-0123','wide':'(202) 555-0123'}"));
    }

    [TestCase("99.99", "1.234", "1.234")]
    [TestCase("99/99/9999", "1/2/2024", "1/2/2024")]
    [TestCase("99/99/9999", "01022024", "01/02/2024")]
    [TestCase("(999) 999-9999", "1-202-555-0123", "1-202-555-0123")]
    [TestCase("(999) 999-9999", "12025550123", "12025550123")]
    [TestCase("(999) 999-9999", "202.555.0123", "(202) 555-0123")]
    public async Task A_mask_shapes_only_text_that_fits_it(string mask, string typed, string shown)
    {
        await using WebHost host =
            await FormPosts.StartAsync(OneStep(Ask("text", "code", $"'validation':{{'mask':'{mask}'}}")));
        IPage page = await OpenAsync($"{host.Url}/forms/f");

        await page.GetByLabel("code").PressSequentiallyAsync(typed);

        Assert.That(await page.GetByLabel("code").InputValueAsync(), Is.EqualTo(shown));
    }

    [Test]
    public async Task A_year_of_two_digits_is_asked_for_again([Values] bool script)
    {
        await using WebHost host = await FormPosts.StartAsync(OneStep(Ask("date", "born")));
        IPage page = await OpenAsync($"{host.Url}/forms/f", script);
        await page.GetByLabel("born").PressSequentiallyAsync("030385");
        await PressAsync(page, "Submit");
        await SeeAsync(page, "born: Enter the year with four digits");
        await page.GetByLabel("born").FillAsync("1985-03-03");

        Assert.That(await SubmitAsync(host, page), Is.EqualTo("{'born':'1985-03-03'}"));
    }

    [Test]
    public async Task A_half_typed_optional_date_is_not_taken_for_none()
    {
        await using WebHost host = await FormPosts.StartAsync(OneStep(Ask("date", "born", "'optional':true")));
        IPage page = await OpenAsync($"{host.Url}/forms/f");
        await page.GetByLabel("born").PressSequentiallyAsync("0303");
        await PressAsync(page, "Submit");
        await SeeAsync(page, "Enter a real date");
        await Expect(page.GetByRole(AriaRole.Alert)).ToBeFocusedAsync();

        Assert.That(await page.GetByLabel("born").EvaluateAsync<bool>("input => input.validity.badInput"));
    }

    [Test]
    public async Task A_link_ticks_several_choices_and_gives_a_number([Values] bool script)
    {
        string gold = Ask("text", "gold", "'enabledWhen':{'tier':{'$gte':2}}");
        await using WebHost host = await FormPosts.StartAsync(OneStep(
            $"{Ask("select", "m", Several)},{gold}",
            "'variables':{'external':{'m':{},'tags':{},'tier':{'default':1}}}"));
        IPage page = await OpenAsync($"{host.Url}/forms/f?m=a&m=b&tier=3&tags=x&tags=y", script);
        await page.GetByLabel("gold").FillAsync("x");

        Assert.That(await SubmitAsync(host, page), Is.EqualTo("{'m':['a','b'],'gold':'x','tags':['x','y'],'tier':3}"));
    }

    [Test]
    public async Task A_boolean_shows_its_own_labels([Values] bool script)
    {
        await using WebHost host = await FormPosts.StartAsync(OneStep(Ask(
            "boolean", "b", "'choices':[{'label':'Rent','value':false},{'label':'**Buy**','value':true}]")));
        IPage page = await OpenAsync($"{host.Url}/forms/f", script);
        await Expect(page.Locator(".fk-choice")).ToHaveTextAsync(["Rent", "Buy"]);
        await PressAsync(page, "Submit");
        await SeeAsync(page, "b: Choose an answer");
        await page.GetByLabel("Rent").CheckAsync();

        Assert.That(await SubmitAsync(host, page), Is.EqualTo("{'b':false}"));
    }

    [Test]
    public async Task The_summary_follows_the_fields_as_they_are_put_right()
    {
        await using WebHost host = await FormPosts.StartAsync(OneStep($"{Ask("email", "mail")},{Ask("text", "name")}"));
        IPage page = await OpenAsync($"{host.Url}/forms/f");
        ILocator lines = page.Locator(".fk-summary li");
        await PressAsync(page, "Submit");
        await Expect(lines).ToHaveCountAsync(2);

        await page.GetByLabel("name").FillAsync("Zoe");
        await page.GetByLabel("mail").FillAsync("zoe");
        await Expect(lines).ToHaveTextAsync(["mail: Enter an email address, such as name@example.com"]);
        await page.GetByLabel("mail").FillAsync("zoe@example.com");
        await Expect(page.Locator(".fk-summary")).ToHaveCountAsync(0);
    }

    private static async Task<string> SubmitAsync(WebHost host, IPage page)
    {
        await PressAsync(page, "Submit");
        await SeeAsync(page, "Thank you");
        return await host.OnlyAnswersAsync();
    }
}
