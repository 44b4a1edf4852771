using FormKit.Records;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace FormKit.AspNetCore.Tests.Browser;

internal sealed class ConsoleTests : BrowserTests
{
    [Test]
    public async Task The_console_runs_a_chosen_operation_and_browses_the_schema()
    {
        await using WebHost host = await WebHost.StartAsync(
            kit => kit.AddGraphQL().AddTable(new TableDefinition("book", new PropertyDefinition("title"))));
        IPage page = await OpenAsync($"{host.Url}/admin/sign-in?key={WebHost.Key}");
        await page.GetByRole(AriaRole.Link, new() { Name = "GraphQL" }).ClickAsync();
        ILocator schema = page.GetByRole(AriaRole.Region, new() { Name = "Schema" });
        await Expect(schema.GetByRole(AriaRole.Heading)).ToHaveTextAsync("RootQuery");
        await PressAsync(page, "Run");
        await Expect(page.GetByLabel("Reply")).ToContainTextAsync("\"total_entries\": 0");

        await page.Locator("[name=query]").FillAsync("""
            query Count { records(per_page: 1) { total_entries } }
            mutation Add($title: String) {
              record_create(record: { table: "book", properties: { name: "title", value: $title } }) { properties }
            }
            """);
        await page.GetByLabel("Operation").SelectOptionAsync("Add");
        await page.Locator("[name=variables]").FillAsync("""{"title": "<b>Emma</b>"}""");
        await page.Keyboard.PressAsync("Control+Enter");
        await Expect(page.GetByLabel("Reply")).ToContainTextAsync("<b>Emma</b>");
        await AuditAsync(page, "graphql-light");

        await page.GetByLabel("Search the schema").FillAsync("RootMutation.record_create");
        await schema.GetByRole(AriaRole.Button, new() { Name = "Record", Exact = true }).First.ClickAsync();
        await Expect(schema.GetByRole(AriaRole.Heading)).ToHaveTextAsync("Record");
        await page.Locator("[name=query]").FillAsync("{\n nothing }");
        await PressAsync(page, "Run");
        await Expect(page.GetByRole(AriaRole.Status)).ToContainTextAsync("Line 2: ");
        await AuditAsync(page, "graphql-dark", dark: true);
    }

    [Test]
    public async Task A_host_without_GraphQL_has_no_console()
    {
        await using WebHost host = await WebHost.StartAsync();
        const string Key = $"X-API-KEY: {WebHost.Key}";

        Assert.That((await host.SendAsync("GET admin/records", null, Key)).Text,
            Does.Contain("Records").And.Not.Contain("GraphQL"));
        Assert.That((await host.SendAsync("GET admin/graphql", null, Key)).Status, Is.EqualTo(404));
    }
}
