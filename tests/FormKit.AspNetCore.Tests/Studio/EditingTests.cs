using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace FormKit.AspNetCore.Tests.Studio;

internal sealed class EditingTests : StudioTests
{
    private const string Pets = """
        {"groups":[{"label":"","steps":[
          {"label":"One","questions":[
            {"type":"select","label":"Pet","schemaKey":"pet","default":"cat",
             "choices":[{"label":"Cat","value":"cat"},{"label":"Dog","value":"dog"}]},
            {"type":"text","label":"Name","schemaKey":"name","enabledWhen":{"pet":{"$in":["cat","dog"]}},"validation":{"length":{"maximum":9}}}]},
          {"label":"Two","enabledWhen":{"$or":[{"pet":"cat"},{"$formula":"{pet} = 'cat' or {name} = 'cat'"}]},"questions":[
            {"type":"informational","label":"Your {{pet | capitalize}} is a pet."},
            {"type":"fieldset","label":"Home","schemaKey":"home","optional":true,"questions":[{"type":"number","label":"Rooms","schemaKey":"rooms"}]}]}]}],
         "redirects":[{"url":"https://example.com/?pet={{pet}}"}],
         "translations":{"de":{"labels":{"Your {{pet | capitalize}} is a pet.":"Ihr {{pet}}"}}}}
        """;

    private WebHost _host = null!;
    private Hands _hands = null!;

    private IPage Page => _hands.Page;

    [SetUp]
    public async Task OpenPetsAsync()
    {
        _host = await WebHost.StartAsync(kit => kit.AddFlow("form", Pets));
        _hands = await BuildAsync(_host);
    }

    [TearDown]
    public ValueTask StopAsync() => _host.DisposeAsync();

    [Test]
    public async Task Renaming_a_key_and_a_value_updates_all_that_uses_them_and_nothing_else()
    {
        await _hands.SelectAsync("Pet");
        await UnfoldAsync("Key and default");
        await _hands.PressAsync("Rename the key pet");
        await _hands.TypeAsync(_hands.Field("Key"), "animal\n");
        await UnfoldAsync("Choices");
        await Page.Locator(".plain", new() { HasText = "Cat" }).ClickAsync();
        await _hands.PressAsync("Change its value");
        await _hands.TypeAsync(_hands.Field("Value"), "feline\n");

        await AssertDraftAsync(Pets.Replace("\"pet\"", "\"animal\"").Replace("{pet", "{animal")
            .Replace("\"cat\"", "\"feline\"").Replace("{animal} = 'cat'", "{animal} = 'feline'"));
    }

    [Test]
    public async Task A_choice_that_is_picked_into_text_shows_its_label()
    {
        await _hands.SelectAsync("Name");
        await _hands.ChooseAsync(_hands.Field("Insert an answer into “Help”"), "Pet");
        await _hands.OpenTabAsync("Preview");

        await Expect(Page.FrameLocator("iframe").Locator(".fk-help")).ToHaveTextAsync("Cat");
    }

    [Test]
    public async Task A_key_follows_its_label_only_until_it_is_published()
    {
        await _hands.SelectAsync("Name");
        await _hands.TypeAsync(_hands.Field("Text"), "Its name");
        await _hands.AddAsync("Date", "Né le?");

        JsonNode questions = (await DraftAsync(_host, Page))["groups"]![0]!["steps"]![0]!["questions"]!;
        Assert.That(questions.AsArray().Select(one => $"{one!["schemaKey"]}"), Is.EqualTo(["pet", "name", "ne_le"]));
    }

    [TestCase("Delete", "Delete it")]
    [TestCase("Alt+ArrowDown", "Move it")]
    public async Task Deleting_or_moving_names_what_depends_on_it(string key, string verb)
    {
        await _hands.SelectAsync("Pet");
        await Page.Keyboard.PressAsync(key);
        await Expect(Page.GetByRole(AriaRole.Dialog)).ToContainTextAsync("“Name”");
        await _hands.PressAsync(verb);

        await Expect(Page.GetByRole(AriaRole.Treeitem, new() { Name = "Name" }))
            .ToHaveAccessibleNameAsync(new Regex("Has an error"));
        await Page.Keyboard.PressAsync("ControlOrMeta+z");
        await ExpectOutlineAsync("One, Pet, Name, Two, *, Home, Rooms");
        await Page.Keyboard.PressAsync("ControlOrMeta+Shift+z");
        await ExpectOutlineAsync(
            key == "Delete" ? "One, Name, Two, *, Home, Rooms" : "One, Name, Pet, Two, *, Home, Rooms");
    }

    [Test]
    public async Task A_question_is_dragged_to_another_step_and_into_a_container()
    {
        await _hands.SelectAsync("Name");
        await _hands.AddAsync("Email", "Mail");

        await Item("Mail").DragToAsync(Item("Two"));
        await ExpectOutlineAsync("One, Pet, Name, Two, *, Home, Rooms, Mail");
        await Item("Mail").DragToAsync(Item("Home"));

        JsonNode home = (await DraftAsync(_host, Page))["groups"]![0]!["steps"]![1]!["questions"]![1]!;
        Assert.That(home["questions"]!.AsArray().Select(one => $"{one!["schemaKey"]}"), Is.EqualTo(["rooms", "mail"]));
    }

    [Test]
    public async Task A_copy_gets_its_own_key_and_another_type_keeps_what_fits()
    {
        await _hands.SelectAsync("Name");
        await _hands.PressAsync("Duplicate");
        await _hands.ChooseAsync(_hands.Field("Type"), "Choice");
        await _hands.PressAsync("Paste many");
        await _hands.Field("One choice a line").FillAsync("- Rex\r\n\r\n2. Tom Cat\nRex");
        await _hands.PressAsync("Add them");

        Assert.That(
            (await DraftAsync(_host, Page))["groups"]![0]!["steps"]![0]!["questions"]![2]!.ToJsonString(),
            Is.EqualTo(Quoted(
                "{'type':'select','label':'Name','schemaKey':'name_2','enabledWhen':{'pet':{'$in':['cat','dog']}},"
                + "'validation':{'length':{'maximum':9}},'choices':[{'label':'Rex','value':'rex'},"
                + "{'label':'Tom Cat','value':'tom_cat'},{'label':'Rex','value':'rex_2'}]}")));
    }

    [Test]
    public async Task Every_type_and_every_rule_starts_out_valid()
    {
        JsonArray types = (await _host.SendAsync("GET admin/flows/form/build/setup", null, $"X-API-KEY: {WebHost.Key}"))
            .Json["types"]!.AsArray();
        HashSet<string> tried = [];
        await _hands.SelectAsync("Name");
        foreach (JsonNode type in types.Select(one => one!))
        {
            await Page.Keyboard.PressAsync("Escape");
            await Page.Keyboard.TypeAsync(
                $"/{((string?)type["name"] == "select" ? "Single" : type["title"])}\n{type["name"]}");
            await Expect(_hands.Field("Type").Locator(":checked")).ToHaveTextAsync($"{type["title"]}");
            if (type["rules"] is JsonArray { Count: > 0 } rules && tried.Add(rules.ToJsonString()))
            {
                await (await _hands.Field("Add a rule…").IsVisibleAsync() ? Task.CompletedTask : UnfoldAsync("Rules"));
                while (await _hands.Field("Add a rule…").IsVisibleAsync())
                {
                    await _hands.Field("Add a rule…").SelectOptionAsync(new SelectOptionValue { Index = 1 });
                }
            }

            await (type["hasQuestions"]!.GetValue<bool>()
                ? _hands.AddAsync("Short text", "Inner", "Add a question inside")
                : Task.CompletedTask);
            await _hands.SelectAsync("Name");
        }

        JsonNode draft = await DraftAsync(_host, Page);
        Assert.That(string.Join('\n', await _host.Get<Flows.FlowCatalog>().CheckAsync(draft.ToJsonString())), Is.Empty);
        Assert.That(draft["groups"]![0]!["steps"]![0]!["questions"]!.AsArray(), Has.Count.EqualTo(types.Count + 2));
    }

    [Test]
    public async Task Work_survives_a_lost_connection_and_a_reload()
    {
        await Page.RouteAsync("**/actions/put/**", route => route.AbortAsync());
        await _hands.TypeAsync(_hands.Field("Heading"), "First");
        await SeeAsync(Page, "Not saved. The connection is lost.");
        await Page.ReloadAsync();
        await SeeAsync(Page, "Not saved. The connection is lost.");
        await Page.UnrouteAllAsync();

        await AssertDraftAsync(Pets.Replace("\"One\"", "\"First\""));
    }

    [TestCase("Keep mine", "Mine")]
    [TestCase("Take theirs", "Theirs")]
    public async Task The_second_of_two_editors_is_asked(string choice, string kept)
    {
        Hands other = await BuildAsync(_host);
        await other.TypeAsync(other.Field("Heading"), "Theirs");
        await SavedAsync(other.Page);

        await _hands.Field("Heading").FillAsync("Mine");
        await SeeAsync(Page, "Someone else has changed this form");
        await _hands.PressAsync(choice);

        await AssertDraftAsync(Pets.Replace("\"One\"", $"\"{kept}\""));
        await Expect(_hands.Field("Heading")).ToHaveValueAsync(kept);
    }

    [Test]
    public async Task Typing_among_500_questions_changes_only_the_parts_that_show_the_text()
    {
        string questions = string.Join(',', Enumerable.Range(0, 500).Select(at => Ask("text", $"q{at}")));
        await _host.Get<Flows.FlowCatalog>().PublishAsync("large", OneStep(questions));
        await ShowBuilderAsync(_host, Page, "large");
        await _hands.SelectAsync("q499");
        await _hands.Field("Text").FocusAsync();
        await Page.EvaluateAsync("""
            () => new MutationObserver((changes) => { window.changes = (window.changes ?? 0) + changes.length; })
              .observe(document.body, { subtree: true, childList: true, attributes: true, characterData: true })
            """);

        await Page.Keyboard.TypeAsync("x");

        Assert.That(await Page.EvaluateAsync<int>("window.changes"), Is.InRange(1, 200));
    }

    private ILocator Item(string title) => Page.GetByRole(AriaRole.Treeitem, new() { Name = title }).First;

    private Task UnfoldAsync(string title) => Page.Locator("summary", new() { HasText = title }).ClickAsync();

    private Task ExpectOutlineAsync(string titles) => Expect(Page.Locator("[role=treeitem] .title"))
        .ToHaveTextAsync(titles.Split(", ").Select(title => new Regex(title == "*" ? "is a pet" : $"^{title}$")));

    private async Task AssertDraftAsync(string expected)
    {
        JsonNode draft = await DraftAsync(_host, Page);
        Assert.That(JsonNode.DeepEquals(draft, JsonNode.Parse(expected)), Is.True, draft.ToJsonString());
    }
}
