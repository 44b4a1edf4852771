using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace FormKit.AspNetCore.Tests.Browser;

internal sealed class RichControlTests : BrowserTests
{
    private const string Fruit = "{'label':'Apple','value':'apple'},{'label':'Pear','value':'pear'}";

    private static readonly string Order = OneStep(
        Ask("list", "boxes", $$"""
            'options':{'max':2},'questions':[{'type':'section','label':'Contents','questions':[
              {{Ask("number", "price")}},
              {{Ask("text", "reason", "'enabledWhen':{'$formula':'{price} > 100'}")}},
              {{Ask("fieldset", "wrap", $"'questions':[{Ask("list", "tags", $"'questions':[{Ask("text", "word")},{Ask("image", "photo", "'optional':true")}]")}]")}}
            ]}]
            """)
        + "," + Ask("computed", "total", "'formula':'sumInArray({boxes}, \\'price\\')'"));

    [TestCase(true)]
    [TestCase(false)]
    public async Task Nested_lists_grow_and_shrink_and_keep_their_texts_and_files(bool script)
    {
        await using WebHost host = await FormPosts.StartAsync(Order);
        IPage page = await OpenAsync($"{host.Url}/forms/f", script);
        await Named(page, "boxes[0].price").FillAsync("1");
        await page.Locator("[value='add:boxes']").ClickAsync();
        await Named(page, "boxes[1].price").FillAsync("2.5");
        await Expect(page.Locator("[value='add:boxes']")).ToHaveCountAsync(0);
        await Named(page, "boxes[1].wrap.tags[0].word").FillAsync("first");
        await page.Locator("[value='add:boxes[1].wrap.tags']").ClickAsync();
        if (script)
        {
            await Expect(Named(page, "boxes[1].wrap.tags[1].word")).ToBeFocusedAsync();
            await AuditAsync(page, "nested-lists");
        }

        await Named(page, "boxes[1].wrap.tags[1].word").FillAsync("second");
        await Named(page, "boxes[1].wrap.tags[1].photo").SetInputFilesAsync(Photo);
        await Expect(page.Locator("output")).ToHaveTextAsync("3.5");
        await page.Locator("[value='remove:boxes[0].']").ClickAsync();
        await Expect(page.Locator("output")).ToHaveTextAsync("2.5");
        await PressAsync(page, "Submit");

        await SeeAsync(page, "Thank you");
        Assert.That(
            await host.OnlyAnswersAsync(),
            Does.StartWith("{'boxes':[{'price':2.5,'wrap':{'tags':[{'word':'first'},{'word':'second','photo':{'id':")
                .And.EndWith("'total':2.5}"));
    }

    [Test]
    public async Task A_list_whose_last_item_is_removed_does_not_get_its_default_back()
    {
        await using WebHost host = await FormPosts.StartAsync(OneStep(
            Ask("list", "a", $"'optional':true,'default':[{{'b':'x'}}],'questions':[{Ask("text", "b")}]")));
        IPage page = await OpenAsync($"{host.Url}/forms/f", script: false);

        await PressAsync(page, "Remove");
        await SeeAsync(page, "Add one");
        await PressAsync(page, "Submit");

        await SeeAsync(page, "Thank you");
        Assert.That(await host.OnlyAnswersAsync(), Is.EqualTo("{}"));
    }

    [Test]
    public async Task A_total_and_a_condition_inside_a_list_follow_the_typing()
    {
        await using WebHost host = await FormPosts.StartAsync(Order);
        IPage page = await OpenAsync($"{host.Url}/forms/f");

        await Named(page, "boxes[0].price").PressSequentiallyAsync("101");

        await Expect(page.Locator("output")).ToHaveTextAsync("101");
        await Expect(Named(page, "boxes[0].reason")).ToBeVisibleAsync();
        await Expect(Named(page, "boxes[0].price")).ToBeFocusedAsync();
        await page.Keyboard.PressAsync("Backspace");
        await Expect(Named(page, "boxes[0].reason")).ToHaveCountAsync(0);
    }

    [Test]
    public async Task Scales_and_rankings_are_answered_by_keyboard_and_are_no_answer_until_then()
    {
        await using WebHost host = await FormPosts.StartAsync(OneStep(string.Join(
            ',',
            Ask("rating", "score", "'options':{'min':0,'max':10,'minLabel':'Never','maxLabel':'Surely'}"),
            Ask("slider", "share", "'options':{'max':2,'step':0.5}"),
            Ask("slider", "least"),
            Ask("ranking", "order", $"'choices':[{Fruit},{{'label':'Plum','value':'plum'}}]"),
            Ask("slider", "untouched", "'optional':true"),
            Ask("ranking", "unranked", $"'optional':true,'choices':[{Fruit}]")), "'language':'de'"));
        IPage page = await OpenAsync($"{host.Url}/forms/f?lang=de");

        foreach (string key in "Tab ArrowRight ArrowRight Tab ArrowRight Tab Tab Home Tab Tab a Tab Tab ArrowDown ArrowDown Tab Enter".Split(' '))
        {
            await page.Keyboard.PressAsync(key);
        }

        await Expect(Named(page, "share")).ToHaveValueAsync("0,5");
        await AuditAsync(page, "scales");
        await page.Locator(".fk-primary").ClickAsync();
        await Expect(page.Locator(".fk-end")).ToBeVisibleAsync();
        Assert.That(
            await host.OnlyAnswersAsync(),
            Is.EqualTo("{'score':2,'share':0.5,'least':0,'order':['pear','apple','plum']}"));
    }

    [TestCase(true)]
    [TestCase(false)]
    public async Task Other_asks_for_its_text_and_keeps_it(bool script)
    {
        string many = string.Join(',', Enumerable.Range(1, 9).Select(at => $"{{'label':'Size {at}','value':{at}}}"));
        await using WebHost host = await FormPosts.StartAsync(OneStep(string.Join(
            ',',
            Ask("select", "one", $"'optional':true,'options':{{'other':true}},'choices':[{Fruit}]"),
            Ask("select", "some", $"'options':{{'other':true,'multiSelect':true}},'choices':[{Fruit}]"),
            Ask("select", "menu", $"'options':{{'other':true}},'choices':[{many}]"),
            Ask("slider", "level", "'optional':true"))));
        IPage page = await OpenAsync($"{host.Url}/forms/f", script);
        await Expect(Named(page, "one.fk:other")).ToBeHiddenAsync();
        await Expect(page.GetByRole(AriaRole.Slider)).ToHaveCountAsync(script ? 1 : 0);
        await page.Locator("[name=one][value='fk:other']").CheckAsync();
        await page.Locator("[name=some][value='pear']").CheckAsync();
        await page.Locator("[name=some][value='fk:other']").CheckAsync();
        await Named(page, "some.fk:other").FillAsync("[figs], yes");
        await Named(page, "menu").SelectOptionAsync("Other");
        await Named(page, "menu.fk:other").FillAsync("Huge");
        await PressAsync(page, "Submit");

        await Expect(page.Locator(".fk-summary li")).ToHaveTextAsync("one: Enter your own answer");
        await Named(page, "one.fk:other").FillAsync(" Quince ");
        await PressAsync(page, "Submit");
        await SeeAsync(page, "Thank you");
        Assert.That(
            await host.OnlyAnswersAsync(), Is.EqualTo("{'one':'Quince','some':['pear','[figs], yes'],'menu':'Huge'}"));
    }

    [Test]
    public async Task An_exclusive_choice_and_the_others_untick_one_another_and_a_read_only_answer_stays()
    {
        const string Pictured = "{'label':'Apple','value':'apple','image':'/fruit.svg'},{'label':'Pear','value':'pear','image':'/fruit.svg'}";
        string flow = OneStep(
            Ask("select", "fruit", $"'options':{{'multiSelect':true,'other':true}},'choices':[{Pictured},{{'label':'None','value':'none','exclusive':true}}]")
            + "," + Ask("text", "shop", "'readOnly':true,'default':'Leeds'"));
        await using WebHost host = await WebHost.StartAsync(kit => kit.AddFlow("f", flow), app =>
        {
            app.MapFormKit();
            app.MapGet("/fruit.svg", () => Results.Text(
                "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 4 3'><circle cx='2' cy='1.5' r='1.2' fill='#c53'/></svg>",
                "image/svg+xml"));
        });
        IPage page = await OpenAsync($"{host.Url}/forms/f");

        await page.Locator("img").First.ClickAsync();
        await Expect(page.GetByLabel("Apple")).ToBeCheckedAsync();
        await page.GetByLabel("None").CheckAsync();
        await Expect(page.GetByLabel("Apple")).Not.ToBeCheckedAsync();
        await page.GetByLabel("Pear").CheckAsync();
        await Expect(page.GetByLabel("shop")).ToBeDisabledAsync();
        await AuditAsync(page, "pictures");
        await PressAsync(page, "Submit");

        await SeeAsync(page, "Thank you");
        Assert.That(await host.OnlyAnswersAsync(), Is.EqualTo("{'fruit':['pear'],'shop':'Leeds'}"));
    }

    [Test]
    public async Task The_builders_preview_has_the_same_controls()
    {
        await using WebHost host = await FormPosts.StartAsync(OneStep(string.Join(
            ',',
            Ask("list", "parts", $"'questions':[{Ask("slider", "size")}]"),
            Ask("computed", "twice", "'formula':'{parts[0].size} * 2'"),
            Ask("select", "fruit", $"'options':{{'other':true}},'choices':[{Fruit}]"))));
        IPage page = await OpenAsync($"{host.Url}/admin/sign-in?key={WebHost.Key}");
        await page.GotoAsync($"{host.Url}/admin/flows/f/build");
        await page.GetByText("Preview", new() { Exact = true }).First.ClickAsync();
        IFrameLocator preview = page.FrameLocator(".device iframe");

        // The frame's script may arrive after its form.
        await Expect(preview.GetByRole(AriaRole.Slider)).ToBeVisibleAsync();
        await preview.Locator("script").EvaluateAsync("async script => { await import(script.src); }");
        await preview.GetByRole(AriaRole.Slider).PressAsync("End");
        await Expect(preview.Locator("output")).ToHaveTextAsync("200");
        await preview.GetByText("Add another").ClickAsync();
        await Expect(preview.GetByRole(AriaRole.Slider)).ToHaveCountAsync(2);
        await preview.GetByLabel("Other").CheckAsync();
        await preview.GetByText("Submit").ClickAsync();
        await Expect(preview.Locator(".fk-summary")).ToContainTextAsync("fruit: Enter your own answer");
    }

    [Test]
    public async Task What_is_typed_while_an_item_is_being_added_stays_and_so_does_the_focus()
    {
        await using WebHost host = await FormPosts.StartAsync(OneStep(
            $"{Ask("text", "note")},{Ask("list", "rows", $"'questions':[{Ask("text", "word")}]")}"));
        IPage page = await OpenAsync($"{host.Url}/forms/f", script: true);
        var typed = new TaskCompletionSource();
        await page.RouteAsync("**/forms/f*", async route =>
        {
            await typed.Task;
            await route.ContinueAsync();
        });

        await page.Locator("[value='add:rows']").ClickAsync();
        await Named(page, "note").PressSequentiallyAsync("hel");
        typed.SetResult();
        await Expect(Named(page, "rows[1].word")).ToBeVisibleAsync();
        await page.Keyboard.TypeAsync("lo");

        await Expect(Named(page, "note")).ToHaveValueAsync("hello");
    }

    private static ILocator Named(IPage page, string name) => page.Locator($"[name='{name}']:not([type=hidden])");
}
