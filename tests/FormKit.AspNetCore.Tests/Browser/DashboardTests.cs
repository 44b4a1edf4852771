using System.Text.RegularExpressions;
using FormKit.Jobs;
using FormKit.Records;
using FormKit.Submissions;
using FormKit.Webhooks;
using FormKit.Webhooks.Receiving;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace FormKit.AspNetCore.Tests.Browser;

internal sealed class DashboardTests : BrowserTests
{
    private const string Lists = "flows submissions validators records deliveries endpoints received jobs events";

    [Test]
    public async Task Empty_pages_pass_axe()
    {
        await using WebHost host = await WebHost.StartAsync(kit => kit.AddImportExport());
        await host.AdminAsync("DELETE", "flows/repair");
        IPage page = await OpenAsync($"{host.Url}/admin/sign-in?key=wrong");
        await AuditAsync(page, "empty-sign-in");
        await page.GotoAsync($"{host.Url}/admin/sign-in?key={WebHost.Key}");
        await AuditAllAsync(page, host, "empty", ["", .. Lists.Split(' '), "new-flow", "new-validator"], dark: true);
    }

    [Test]
    public async Task Full_pages_pass_axe()
    {
        await using WebHost host = await WebHost.StartAsync(kit =>
            kit.AddImportExport()
                .ConfigureEvents(events => events.AlsoKeep.Add("*"))
                .AddTable(
                    "customer", new PropertyDefinition("name"), new PropertyDefinition("visits", PropertyType.Integer))
                .AddReceiver(
                    new WebhookReceiver
                    {
                        Name = "partner",
                        Format = WebhookFormat.Jotform,
                        Secret = "token",
                    })
                .AddWebhook(
                    new WebhookEndpoint
                    {
                        Name = "crm",
                        Url = new("https://crm.example"),
                        Secret = WebhookSecret.Generate(),
                        Retry = RetrySchedule.None,
                    }));
        string id = await FillAsync(host);
        string? failed = (await host.AdminAsync("GET", "deliveries?state=dead"))["data.0.id"];
        IPage page = await OpenAsync($"{host.Url}/admin/sign-in?key={WebHost.Key}");

        await Expect(page.Locator(".tiles dd")).ToHaveTextAsync(["121", "18", "87%", "1"]);
        await page.GotoAsync($"{host.Url}/admin/flows/repair");
        await Expect(page.Locator(".bars .number")).ToHaveTextAsync(["6", "12", "0", "0"]);
        await Expect(page.Locator(".branch .if")).ToHaveTextAsync("If collect is true");
        await page.GotoAsync($"{host.Url}/admin/submissions");
        await page.SetViewportSizeAsync(375, 800);
        await Expect(page.GetByLabel("Export as CSV")).ToBeVisibleAsync();
        await Expect(page.Locator("tbody tr").First)
            .ToContainTextAsync(new Regex(@"repair · \d+ \w+ \d{4}"), new() { UseInnerText = true });
        string[] details =
            ["flows/repair", "flows/repair/edit", $"submissions/{id}", $"deliveries/{failed}", "validators/handle"];
        await AuditAllAsync(
            page,
            host,
            "full",
            ["", .. Lists.Split(' ').Select(list => list + "?perPage=8"), .. details],
            dark: false);
    }

    [Test]
    public async Task An_export_takes_its_options_and_keeps_the_lists_filters()
    {
        await using WebHost host = await WebHost.StartAsync(kit => kit.AddImportExport());
        await host.SubmitAsync();
        await host.SubmitAsync(WebHost.Repair.Replace("Flat tyre", "Bent wheel", StringComparison.Ordinal));
        IPage page = await OpenAsync($"{host.Url}/admin/sign-in?key={WebHost.Key}");
        await page.GotoAsync($"{host.Url}/admin/submissions?flow=repair&search=bent");

        await page.GetByText("Export options").ClickAsync();
        await page.GetByLabel("A column for each").CheckAsync();
        await page.GetByLabel("Time zone").FillAsync("Asia/Tokyo");
        await AuditAsync(page, "export-options");
        IDownload download = await page.RunAndWaitForDownloadAsync(() => PressAsync(page, "Download CSV"));

        string csv = await File.ReadAllTextAsync(await download.PathAsync());
        Assert.That(csv, Does.Contain("Bent wheel").And.Contain("+09:00")
            .And.Contain(": Postal code").And.Not.Contain("Flat tyre"));
        Reply refused = await host.SendAsync(
            "GET admin/export/submissions?format=csv&timeZone=Mars", null, $"X-API-KEY: {WebHost.Key}");
        Assert.That(refused.Status, Is.EqualTo(400));
    }

    [Test]
    public async Task The_editors_show_problems_preview_test_and_save()
    {
        await using WebHost host = await WebHost.StartAsync();
        IPage page = await OpenAsync($"{host.Url}/admin/sign-in?key={WebHost.Key}&return=/formkit/admin/new-flow");
        ILocator source = page.GetByLabel("The flow as JSON");
        await source.FillAsync(OneStep("\n{'type':'txet','label':'a','schemaKey':'a'}\n"));
        await PressAsync(page, "groups.0.steps.0.questions.0.type");
        Assert.That(
            await source.EvaluateAsync<string>("it => it.value.slice(it.selectionStart, it.selectionEnd)"),
            Does.StartWith("{\"type\":\"txet\""));

        await source.FillAsync(
            Steps($"{Step(Ask("text", "pet"))},{Step("{'type':'informational','label':'Hello, {{pet}}'}")}"));
        await page.GetByLabel("pet", new() { Exact = true }).FillAsync("Rex");
        await PressAsync(page, "Next");
        await SeeAsync(page, "Hello, Rex");
        await page.GetByLabel("Title").FillAsync("Pets");
        await PressAsync(page, "Publish");
        await SeeAsync(page, "Published.");
        Assert.That((await host.SubmitAsync("'pet':'Rex'", "pets")).Status, Is.EqualTo(201));

        await page.GotoAsync($"{host.Url}/admin/new-validator");
        await page.GetByLabel("A value to test").FillAsync("123");
        await PressAsync(page, "Run");
        await SeeAsync(page, "Rule 1: may only have small letters");
        await PressAsync(page, "Save");
        await SeeAsync(page, "Version 1");
    }

    private static async Task AuditAllAsync(IPage page, WebHost host, string state, string[] paths, bool dark)
    {
        foreach ((int at, string path) in paths.Index())
        {
            Assert.That((await page.GotoAsync($"{host.Url}/admin/{path}"))!.Status, Is.EqualTo(200), path);
            await Expect(page.Locator("[data-page]:empty")).ToHaveCountAsync(0);
            await AuditAsync(page, $"{state}-{at:00}-{path.Split('/', '?')[0]}", dark);
        }
    }

    // A month of submissions and unfinished ones, of which the last has a file and a failed delivery.
    private static async Task<string> FillAsync(WebHost host)
    {
        string[] faults = ["Flat tyre", "The gears slip", "Brakes squeal <b>loudly</b>", "A spoke is broken"];
        var sessions = host.Get<FormSessions>();
        for (int day = 0; day < 30; day++)
        {
            host.Time.Advance(TimeSpan.FromDays(1));
            await Task.WhenAll(Enumerable.Range(0, 1 + (day * 3 % 5) + (day / 10)).Select(at =>
                host.SubmitAsync(
                    WebHost.Repair.Replace("Flat tyre", faults[at % faults.Length])
                        .Replace("ada@", $"rider{day}{at}@"))));
        }

        for (int at = 0; at < 18; at++)
        {
            string token = (await sessions.StartAsync("repair")).Token!;
            await sessions.AnswerAsync(token, 1, Quoted(at < 12 ? "{'kind':'road','fault':'Rust'}" : "{}"));
        }

        await host.DrainAsync();
        host.Sent.Reply = _ => new WebhookResponse { Status = 503, Body = "Down for maintenance"u8.ToArray() };
        Reply last = await host.SubmitAsync($"{WebHost.Repair},'photo':{(await host.UploadAsync()).ToJsonString()}");
        await host.DrainAsync();
        await host.AdminAsync(
            "POST",
            "validators",
            "{'name':'handle','description':'Small letters only','rules':[{'kind':'regex','mustMatch':'^[a-z]+$','message':'no'}]}"
        );
        await host.AdminAsync(
            "POST",
            "flows",
            $"{{'label':'Newsletter','flowContent':{OneStep(Ask("text", "handle", "'validators':['handle']"))}}}");
        await host.Get<RecordRepository>()
            .CreateAsync("customer", new RecordValues { ["name"] = "Ada", ["visits"] = 3 });
        await host.SendAsync(
            "POST receivers/partner?token=token",
            new FormUrlEncodedContent(
                new Dictionary<string, string>
                {
                    ["formID"] = "1",
                    ["submissionID"] = "2",
                    ["rawRequest"] = "{\"q1_name\":\"Ada\"}",
                }));
        return last["id"]!;
    }
}
