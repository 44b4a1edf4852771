using FormKit.Flows;
using FormKit.Submissions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace FormKit.AspNetCore.Tests.Browser;

/// <summary>Answers one question of each type, as a person would.</summary>
internal sealed class ControlTests : BrowserTests
{
    private const string Colours =
        "'choices':[{'label':'Red','value':'red'},{'label':'Green','value':'green'},{'label':'Blue','value':3}]";

    // A repeating group is written as a group, and has the control of a list.
    private static readonly QuestionType[] Types = [.. Enum.GetValues<QuestionType>().Except([QuestionType.Repeat])];

    private static readonly string Inside = $"'questions':[{Ask("text", "inner")}]";

    private static readonly Dictionary<QuestionType, Trial> Trials = new()
    {
        [QuestionType.Text] = Typed("Ann"),
        [QuestionType.TextArea] = Typed("Long"),
        [QuestionType.Email] = Typed("ann@example.com"),
        [QuestionType.Phone] = Typed("+44 20 7946 0958"),
        [QuestionType.Url] = Typed("https://example.com/"),
        [QuestionType.Password] = Typed("secret"),
        [QuestionType.Number] = Typed("1.5", "1.5"),
        [QuestionType.Date] = Typed("2026-02-03"),
        [QuestionType.Time] = Typed("09:30"),
        [QuestionType.DateTime] = Typed("2026-02-03T09:30", "'2026-02-03T09:30"),
        [QuestionType.Json] = Typed("{\"a\": [1]}", "{'a':[1]}"),
        [QuestionType.Slider] = Typed("40", "40") with { Options = "'options':{'minLabel':'Calm','maxLabel':'Wild'}" },
        [QuestionType.Select] = Picked(Colours, "Blue", "3"),
        [QuestionType.SelectBoxes] = Picked(Colours, "Red", "{'red':true}"),
        [QuestionType.Boolean] = Picked("", "No", "false"),
        [QuestionType.Confirm] = Picked("", "confirm", "true"),
        [QuestionType.Rating] = Picked("'options':{'minLabel':'Poor','maxLabel':'Great'}", "4 out of 5", "4"),
        [QuestionType.Grid] =
            Picked($"{Colours},'subQuestions':[{{'label':'Row','schemaKey':'row'}}]", "Red",
                "") with
            { Kept = "'row':'red'" },
        [QuestionType.Ranking] = new(Colours, RankAsync, "[3,'red','green']"),
        [QuestionType.Computed] = new("'formula':'{number} * 2'", field => Expect(field).ToBeVisibleAsync(), "3"),
        [QuestionType.File] = Uploaded(),
        [QuestionType.Image] = Uploaded(),
        [QuestionType.Signature] = Uploaded(),
        [QuestionType.Address] =
            new("", field => FillAsync(field, "1 Lane", "", "Leeds", "LS1"), "{'address_1':'1 Lane'"),
        [QuestionType.Location] =
            new("", field => FillAsync(field, "53", "-1"), "{'type':'Point','coordinates':[-1,53]}"),
        [QuestionType.Informational] = Shown("p"),
        [QuestionType.Divider] = Shown("hr"),
        [QuestionType.Section] = Typed("a", "") with { Options = Inside, Kept = "'inner':'a'" },
        [QuestionType.Fieldset] = Typed("b", "{'inner':'b'}") with { Options = Inside },
        [QuestionType.List] = Typed("c", "[{'inner':'c'}]") with { Options = Inside },
    };

    [Test]
    public void Each_type_of_question_has_a_trial() => Assert.That(Trials.Keys, Is.EquivalentTo(Types));

    [TestCase(true)]
    [TestCase(false)]
    public async Task Each_type_is_answered_and_keeps_its_answer_when_the_page_is_shown_again(bool script)
    {
        await using WebHost host = await FormPosts.StartAsync(EveryType(locked: false));
        IPage page = await OpenAsync($"{host.Url}/forms/f", script);
        await AnswerAllAsync(page);
        await PressAsync(page, "Submit");
        await SeeAsync(page, "Please check your answers");
        await Expect(page.Locator(".fk-summary li")).ToHaveCountAsync(1);

        await page.Locator("[name=password]").FillAsync("secret");
        await page.GetByRole(AriaRole.Radio, new() { Name = "Done" }).CheckAsync();
        await PressAsync(page, "Submit");
        await AssertAllKeptAsync(host, page);
    }

    [Test]
    public async Task Each_type_is_disabled_while_it_is_locked_and_its_answer_survives()
    {
        await using WebHost host = await FormPosts.StartAsync(EveryType(locked: true));
        IPage page = await OpenAsync($"{host.Url}/forms/f");
        await AnswerAllAsync(page);
        await PressAsync(page, "Submit");
        await SeeAsync(page, "Please check your answers");
        await page.GetByRole(AriaRole.Radio, new() { Name = "Done" }).CheckAsync();

        await Expect(page.Locator("[name=text]")).ToBeDisabledAsync();
        await Expect(
            page.Locator(".fk-field :is(input:not([type=hidden], [readonly]), select, textarea, button):enabled"))
            .ToHaveCountAsync(1);
        await AuditAsync(page, "controls-locked");
        await PressAsync(page, "Submit");
        await AssertAllKeptAsync(host, page);
    }

    [TestCase("en", false, "Give each choice a place")]
    [TestCase("ar", true, "خيار")]
    public async Task The_controls_pass_an_audit_with_errors_and_with_answers(
        string language, bool dark, string unranked)
    {
        await using WebHost host = await FormPosts.StartAsync(EveryType(locked: false, $"'language':'{language}'"));
        IPage page = await OpenAsync($"{host.Url}/forms/f?lang={language}");
        await page.Locator(".fk-primary").ClickAsync();
        await Expect(page.Locator(".fk-summary")).ToBeVisibleAsync();
        await Expect(page.Locator("[data-name=ranking] .fk-error")).ToContainTextAsync(unranked);
        await AuditAsync(page, $"controls-errors-{language}", dark);

        await page.Locator("[name=rating][value='4']").CheckAsync();
        await page.Locator("[name=slider]").FillAsync("40");
        await AuditAsync(page, $"controls-{language}", !dark);
    }

    private static string NameOf(QuestionType type) => type.ToString().ToLowerInvariant();

    private static string EveryType(bool locked, string more = "") => OneStep(
        string.Join(',', Types.Select(type => Define(type, locked)).Prepend(
            Ask("select", "done", "'choices':[{'label':'Done','value':'yes'}]"))),
        more);

    private static string Define(QuestionType type, bool locked) => "{" + string.Join(',', new[]
    {
        $"'type':'{NameOf(type)}','label':'{NameOf(type)}'",
        Trials[type].Json.Length > 0 ? $"'schemaKey':'{NameOf(type)}'" : "",
        locked ? "'lockedWhen':{'done':'yes'}" : "",
        Trials[type].Options,
    }.Where(part => part.Length > 0)) + "}";

    private static async Task AnswerAllAsync(IPage page)
    {
        foreach ((int at, QuestionType type) in Types.Index())
        {
            await Trials[type].Answer(page.Locator("form > .fk-fields > .fk-field").Nth(at + 1));
        }
    }

    private static async Task AssertAllKeptAsync(WebHost host, IPage page)
    {
        await SeeAsync(page, "Thank you");

        // The admin API leaves passwords out, so the answers are read from the archive.
        string id = (string)(await host.AdminAsync("GET", "submissions")).Json["data"]![0]!["id"]!;
        string kept = (await host.Get<SubmissionArchive>().FindAsync(id))!.Answers.Text()
            .Replace("\\u002B", "+", StringComparison.Ordinal);
        Assert.That(
            Trials.Where(one => one.Value.Json.Length > 0 || one.Value.Kept is not null)
                .Select(one => one.Value.Kept ?? $"'{NameOf(one.Key)}':{one.Value.Json}")
                .Where(expected => !kept.Contains(expected, StringComparison.Ordinal)),
            Is.Empty,
            kept);
    }

    private static Trial Typed(string text, string? json = null) =>
        new("", field => FillAsync(field, text), json ?? $"'{text}'");

    private static Trial Picked(string options, string label, string json) =>
        new(options, field => field.GetByLabel(label).CheckAsync(), json);

    private static Trial Uploaded() =>
        new("", field => field.Locator("[type=file]").SetInputFilesAsync(Photo), "{'id':");

    private static Trial Shown(string element) =>
        new("", field => Expect(field.Locator(element)).ToBeVisibleAsync(), "");

    private static async Task FillAsync(ILocator field, params string[] texts)
    {
        foreach ((int at, string text) in texts.Index())
        {
            await field.Locator(".fk-input").Nth(at).FillAsync(text);
        }
    }

    private static async Task RankAsync(ILocator field)
    {
        await field.GetByLabel("Place 1", new() { Exact = true }).SelectOptionAsync("Blue");
        await field.GetByLabel("Place 2", new() { Exact = true }).SelectOptionAsync("Red");
        await field.GetByLabel("Place 3", new() { Exact = true }).SelectOptionAsync("Green");
    }

    /// <summary>What a question needs besides its type, how it is answered, and how the stored answer begins.</summary>
    private sealed record Trial(string Options, Func<ILocator, Task> Answer, string Json)
    {
        /// <summary>The stored key and answer, for a type that has no answer of its own.</summary>
        public string? Kept { get; init; }
    }
}
