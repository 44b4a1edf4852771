using System.Text.Json.Nodes;
using FormKit.Jobs;
using FormKit.Webhooks;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace FormKit.AspNetCore.Tests.Browser;

internal sealed class FormTests : BrowserTests
{
    private const string Choices = "'choices':[{'label':'Red','value':1},{'label':'Blue','value':2}]";

    [Test]
    public async Task A_branching_flow_is_filled_and_its_failed_delivery_replayed([Values] bool script)
    {
        await using WebHost host = await WebHost.StartAsync(kit =>
            kit.AddWebhook(
                new WebhookEndpoint
                {
                    Name = "crm",
                    Url = new("https://crm.example"),
                    Secret = WebhookSecret.Generate(),
                    Retry = RetrySchedule.None,
                }));
        IPage page = await OpenAsync($"{host.Url}/forms/repair?utm_source=poster", script);
        await page.GetByLabel("Electric").CheckAsync();
        await page.GetByLabel("What is wrong?").FillAsync("The motor cuts out on hills.");
        await page.GetByLabel("A photo").SetInputFilesAsync(Photo);
        if (!script)
        {
            await PressAsync(page, "Next");
            await SeeAsync(page, "Your answers have added a question");
            await Expect(page.GetByLabel("Keep bike.png")).ToBeCheckedAsync();
        }

        await page.GetByLabel("Battery number").PressSequentiallyAsync(script ? "ab1234" : "AB-1234");
        await (script ? AuditAsync(page, "form") : Task.CompletedTask);
        await PressAsync(page, "Next");
        await page.GetByLabel("Yes").CheckAsync();
        await page.GetByLabel("Call me").FillAsync("20");
        await page.GetByLabel("Call me").PressAsync("Enter");
        await SeeAsync(page, "Please take another look");
        await PressAsync(page, "Next");
        await SeeAsync(page, "Where do we collect it?");
        await PressAsync(page, "Back");
        await Expect(page.GetByLabel("Call me")).ToHaveValueAsync("20");
        await page.GetByLabel("No", new() { Exact = true }).CheckAsync();
        await page.GetByLabel("Call me").FillAsync("80.50");
        await PressAsync(page, "Next");
        await page.GetByLabel("Your name").FillAsync("Ada");
        await PressAsync(page, "Submit");
        await Expect(page.GetByRole(AriaRole.Alert)).ToBeFocusedAsync();
        await (script ? AuditAsync(page, "form-errors", dark: true) : Task.CompletedTask);
        await page.GetByRole(AriaRole.Link, new() { Name = "Email" }).ClickAsync();
        await Expect(page.GetByLabel("Email")).ToBeFocusedAsync();
        await page.GetByLabel("Email").FillAsync("ada@example.com");
        await page.GetByLabel("I agree").CheckAsync();
        await PressAsync(page, "Submit");
        await SeeAsync(page, "Thank you");
        await (script ? AuditAsync(page, "form-done") : Task.CompletedTask);

        host.Sent.Reply = _ => new WebhookResponse { Status = 500 };
        await host.DrainAsync();
        host.Sent.Reply = _ => new WebhookResponse { Status = 200 };
        await page.GotoAsync($"{host.Url}/admin/deliveries");
        await page.GetByLabel("Admin key").FillAsync(WebHost.Key);
        await PressAsync(page, "Sign in");
        await PressAsync(page, "Replay");
        await SeeAsync(page, "The delivery is queued again.");
        await host.DrainAsync();
        await page.ReloadAsync();
        await Expect(page.Locator("td .badge")).ToHaveTextAsync("Succeeded");

        Assert.That(
            host.Sent.Requests.Select(request => request.Text),
            Has.Exactly(2).EqualTo(host.Sent.Requests[0].Text));
        JsonObject answers = JsonNode.Parse(host.Sent.Requests[1].Text)!["data"]!["answers"]!.AsObject();
        Assert.That(await host.Client.GetByteArrayAsync((string)answers["photo"]!["url"]!), Is.EqualTo(Png));
        answers.Remove("photo");
        Assert.That(answers.ToJsonString(), Is.EqualTo(Quoted(
            "{'kind':'electric','battery':'AB-1234','fault':'The motor cuts out on hills.','collect':false,'budget':80.50,"
            + "'name':'Ada','email':'ada@example.com','terms':true,'utm_source':'poster'}")));
    }

    [Test]
    public async Task A_password_asked_again_and_an_ending_pass_axe()
    {
        string ending = Step("{'type':'informational','label':'You must be 18.'}", "'label':'Sorry','terminal':true");
        await using WebHost host = await FormPosts.StartAsync(
            Steps($"{Step(Ask("password", "pin"))},{Step(Ask("number", "age"))},{ending}"));
        IPage page = await OpenAsync($"{host.Url}/forms/f");
        await page.GetByLabel("pin").FillAsync("secret");
        await PressAsync(page, "Next");
        await PressAsync(page, "Back");
        await SeeAsync(page, "type it once more");
        await AuditAsync(page, "form-password");
        await page.GetByLabel("pin").FillAsync("secret");
        await PressAsync(page, "Next");
        await page.GetByLabel("age").FillAsync("12");
        await PressAsync(page, "Next");
        await SeeAsync(page, "You must be 18.");
        await AuditAsync(page, "form-ending");
    }

    [Test]
    public async Task A_field_is_checked_as_it_is_left_and_only_that_one()
    {
        await using WebHost host =
            await WebHost.StartAsync(kit => kit.AddFlow("f", OneStep($"{Ask("email", "mail")},{Ask("text", "name")}")));
        IPage page = await OpenAsync($"{host.Url}/forms/f");
        await page.GetByLabel("mail").FillAsync("ada");
        await page.Keyboard.PressAsync("Tab");

        await Expect(page.GetByLabel("mail")).ToHaveAttributeAsync("aria-invalid", "true");
        await Expect(page.Locator(".fk-error")).ToHaveCountAsync(1);
        await Expect(page.GetByLabel("name")).ToBeFocusedAsync();
        await page.GetByLabel("mail").FillAsync("ada@example.com");
        await Expect(page.GetByLabel("mail")).ToHaveAttributeAsync("aria-invalid", "false");
    }

    [Test]
    public async Task Every_type_of_question_can_be_answered()
    {
        string many = string.Join(
            ',', Enumerable.Range(1, 9).Select(at => $"{{'label':'Floor {at}','value':'f{at}'}}"));
        string questions = string.Join(
            ',',
            "{'type':'informational','label':'Read **this** first, and [the terms](https://example.com).'},{'type':'divider'}",
            Ask("password", "pin"),
            Ask("date", "day"),
            Ask("datetime", "moment"),
            Ask("checkbox", "news"),
            Ask("select", "level", $"'choices':[{many}]"),
            Ask("select", "shades", $"{Choices},'options':{{'multiSelect':true}}"),
            Ask("selectboxes", "boxes", Choices),
            $"{{'type':'grid','label':'grid',{Choices},'subQuestions':[{{'label':'walls','schemaKey':'walls'}}]}}",
            Ask("address", "home"),
            Ask("location", "spot"),
            Ask("file", "papers", "'options':{'multiSelect':true}"),
            Ask("signature", "signed"));
        string flow = Quoted($"{{'groups':[{{'label':'All','steps':[{Step(questions)}]}},"
            + $"{{'label':'Kids','repeat':{{'schemaKey':'kids','min':1}},'steps':[{Step(Ask("text", "called"))}]}}]}}");
        await using WebHost host = await WebHost.StartAsync(kit => kit.AddFlow("f", flow));
        IPage page = await OpenAsync($"{host.Url}/forms/f");
        foreach (
            string[] pair in "pin= a b|day=2026-03-01|moment=2026-03-01T09:30|Street=1 Way|Town=Oslo|Postal=0150|Latitude=59.9|Longitude=10.7"
                .Split('|')
                .Select(one => one.Split('=')))
        {
            await page.GetByLabel(pair[0]).FillAsync(pair[1]);
        }

        await page.GetByLabel("level").SelectOptionAsync("f3");
        foreach (string group in new[] { "shades", "boxes", "walls" })
        {
            await page.GetByRole(AriaRole.Group, new() { Name = group }).GetByLabel("Blue").CheckAsync();
        }

        await page.GetByLabel("papers").SetInputFilesAsync(Photo);
        await PressAsync(page, "Next");
        await Expect(page.GetByRole(AriaRole.Alert).GetByRole(AriaRole.Link))
            .ToHaveTextAsync(["signed: Add your signature"]);
        await SeeAsync(page, "Sign here");
        await page.Locator("canvas").DragToAsync(
            page.Locator("canvas"),
            new() { SourcePosition = new() { X = 20, Y = 20 } });
        await Expect(page.Locator(".fk-messages .fk-error")).ToHaveCountAsync(0);
        await AuditAsync(page, "form-types");
        await PressAsync(page, "Next");
        foreach ((int at, string name) in "Al Bo Cy".Split(' ').Index())
        {
            await page.GetByLabel("called").Nth(at).FillAsync(name);
            await (
                at < 2
                    ? PressAsync(page, "Add another")
                    : page.GetByRole(AriaRole.Button, new() { Name = "Remove" }).Nth(1).ClickAsync());
        }

        await SeeAsync(page, "2 of 2");
        await AuditAsync(page, "form-repeat");
        await PressAsync(page, "Submit");
        await SeeAsync(page, "Thank you");

        JsonObject answers = (await host.AdminAsync("GET", "submissions")).Json["data"]![0]!["answers"]!.AsObject();
        Assert.That(
            ((string?)answers["papers"]![0]!["name"], (string?)answers["signed"]!["contentType"]),
            Is.EqualTo(("bike.png", "image/png")));
        Assert.That(
            answers.Remove("papers") && answers.Remove("signed") && answers.Remove("moment", out JsonNode? moment)
                ? $"{moment}"
                : "",
            Does.StartWith("2026-03-01T09:30"));
        Assert.That(answers.ToJsonString(), Is.EqualTo(Quoted(
            "{'day':'2026-03-01','news':false,'level':'f3','shades':[2],'boxes':{'2':true},'walls':2,"
            + "'home':{'address_1':'1 Way','city':'Oslo','postal_code':'0150'},'spot':{'type':'Point','coordinates':[10.7,59.9]},"
            + "'kids':[{'called':'Al'},{'called':'Cy'}]}")));

        string? id = (await host.AdminAsync("GET", "submissions"))["data.0.id"];
        await page.GotoAsync($"{host.Url}/admin/sign-in?key={WebHost.Key}&return=/formkit/admin/submissions/{id}");
        await Expect(page.GetByAltText("signed")).ToHaveJSPropertyAsync("naturalWidth", 1040);
    }

    [Test]
    public async Task A_form_in_the_hosts_own_page_stays_there()
    {
        string flow = Steps(
            $"{Step(Ask("text", "first"))},{Step(Ask("text", "second"))}", "'variables':{'external':{'from':{}}}");
        await using WebHost host = await WebHost.StartAsync(
            kit => kit.AddFlow("f", flow).Services.AddRazorComponents(),
            app =>
            {
                app.MapFormKit();
                app.MapGet("/shop", () => new RazorComponentResult<FormKitForm>(new { Flow = "f" }));
            });
        IPage page = await OpenAsync($"{host.App.Urls.Single()}/shop?tab=2&from=ad");
        await page.GetByLabel("first").FillAsync("1");
        await PressAsync(page, "Next");
        await page.GetByLabel("second").FillAsync("2");
        await PressAsync(page, "Submit");
        await SeeAsync(page, "Thank you");

        Assert.That(page.Url, Does.EndWith("/shop?tab=2&fk-done=f"));
        Assert.That((await host.AdminAsync("GET", "submissions"))["data.0.answers.from"], Is.EqualTo("ad"));
    }
}
