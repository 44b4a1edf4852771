using System.Text;
using System.Text.Json.Nodes;
using FormKit.Commands;
using FormKit.Submissions;
using FormKit.Validation;
using FormKit.Webhooks;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.AspNetCore.Tests;

internal sealed class HostAppTests
{
    [Test]
    public async Task Rules_and_commands_get_what_middleware_set_for_their_own_request()
    {
        await using WebHost host = await WebHost.StartAsync(
            kit =>
            {
                kit.Services.AddScoped<CurrentCustomer>();
                kit.CarryIntoRules<CurrentCustomer>((request, rule) => rule.Name = request.Name)
                    .AddRules(rules => rules
                        .AddRule("slow", (rule, _) => new(Finding.Warning(CustomerOf(rule))))
                        .AddFormRule("quick", form => form.Warn("q", CustomerOf(form))))
                    .AddCommand<Sign>("sign", step => step.Text("by", "By"))
                    .AddFlow("f", OneStep(Ask("text", "q", "'validators':['slow','slow']"), "'validators':['quick']"));
            },
            app =>
            {
                app.Use((context, next) =>
                {
                    context.RequestServices.GetRequiredService<CurrentCustomer>().Name = context.Request.Headers.From;
                    return next(context);
                });
                app.MapFormKit();
                app.MapGet(
                    "/formkit/sign", async (CommandRunner commands) => (await commands.RunAsync("sign", "{}")).Input);
            });
        string[] customers = [.. Enumerable.Range(0, 8).Select(number => $"c{number}@example.com")];

        Reply[] replies = await Task.WhenAll(customers.Select(one => host.SubmitAsync("'q':'x'", "f", $"From: {one}")));
        SubmitResult outside = await host.Get<FormService>().SubmitAsync("f", """{"q":"x"}""");

        Assert.That(
            replies.Select(reply =>
                reply.Json["issues"]!.AsArray().Select(issue => (string?)issue!["message"]).Distinct().Single()),
            Is.EqualTo(customers));
        Assert.That(outside.Issues.Select(issue => issue.Message).Distinct(), Is.EqualTo(["nobody"]));
        Assert.That((await host.SendAsync("GET sign", null, $"From: {customers[0]}"))["by"], Is.EqualTo(customers[0]));
    }

    [Test]
    public async Task A_result_becomes_a_validation_problem()
    {
        string questions =
            $"{Ask("email", "mail")},{Ask("text", "nick", "'validation':{'length':{'minimum':9,'severity':'warning'}}")}";
        await using WebHost host = await WebHost.StartAsync(
            kit => kit.AddFlow("f", OneStep(questions)),
            app => app.MapPost("/formkit/own", async (JsonObject answers, FormService forms) =>
                await forms.SubmitAsync("f", answers, new() { IdempotencyKey = "k" }) is { IsAccepted: false } refused
                    ? refused.ToValidationProblem()
                    : Results.NoContent()));

        Reply invalid = await host.SendAsync("POST own", WebHost.Json("{'mail':'x','nick':'z'}"));
        await host.SendAsync("POST own", WebHost.Json("{'mail':'a@example.com','nick':'z'}"));
        Reply conflict = await host.SendAsync("POST own", WebHost.Json("{'mail':'b@example.com','nick':'z'}"));
        ModelStateDictionary state =
            new ModelStateDictionary().AddErrors(await host.Get<FormService>().SubmitAsync("f", "{}"));

        Assert.That((invalid.Status, conflict.Status), Is.EqualTo((400, 400)));
        Assert.That(
            invalid.Json["errors"]!.ToJsonString(), Is.EqualTo(Quoted("{'mail':['is not a valid email address']}")));
        Assert.That(conflict.Json["errors"]![""]![0]!.ToString(), Does.Contain("idempotency key"));
        Assert.That(state.Keys, Is.EquivalentTo(["mail", "nick"]));
    }

    [Test]
    public async Task A_flows_description_has_what_a_front_end_needs_to_check()
    {
        await using WebHost host = await FormPosts.StartAsync(OneStep(string.Join(
            ',',
            Ask("text", "name", "'validation':{'length':{'maximum':80}}"),
            Ask("number", "age", "'optional':true,'validation':{'numericality':{'greater_than_or_equal_to':18}}"),
            Ask("date", "day", "'enabledWhen':{'age':18},'validation':{'date':{'on_or_after':'today'}}"),
            Ask("text", "why", "'requiredWhen':{'age':19}"))));
        await host.SendAsync("GET api/flows/f");
        host.Time.Advance(TimeSpan.FromDays(2));

        JsonArray fields = (await host.SendAsync("GET api/flows/f")).Json["fields"]!.AsArray();

        Assert.That(
            fields.Select(field =>
                $"{field!["isRequired"]} {field["isConditional"]} {field["limits"]!["maxLength"]}{field["limits"]!["min"]}"),
            Is.EqualTo(
                ["true false 80", "false false 18", $"false true {host.Time.GetUtcNow():yyyy-MM-dd}", "false true "]));
    }

    [TestCase(true, "127.0.0.1")]
    [TestCase(false, "")]
    public async Task A_Jotform_body_has_the_title_a_name_in_parts_and_the_address_if_wanted(bool sendIp, string ip)
    {
        WebhookEndpoint endpoint = WebhookEndpoint.Parse("j", Quoted(
            $"{{'url':'https://crm.example/hook','format':'jotform','sendIp':{(sendIp ? "true" : "false")},"
            + "'mapping':{'rename':{'given':'q3_yourName.first','family':'q3_yourName.last','mail':'contact.mail'}}}"));
        string questions = $"{Ask("text", "given")},{Ask("text", "family")},{Ask("text", "mail")}";
        await using WebHost host = await WebHost.StartAsync(kit => kit
            .AddFlow("f", OneStep(questions, "'label':'Contact us'"))
            .AddWebhook(WebhookEndpoint.Parse("j", endpoint.ToJson())));

        await host.SubmitAsync("'given':'Zoe','family':'Kim','mail':'m'", "f");
        await host.DrainAsync();

        string body = Encoding.UTF8.GetString(host.Sent.Requests.Single().Body.Span).Replace('"', '\'');
        Assert.That(
            body, Does.Contain("name='formTitle'\r\n\r\nContact us\r\n").And.Contain($"name='ip'\r\n\r\n{ip}\r\n"));
        Assert.That(
            body, Does.Contain("'q3_yourName':{'first':'Zoe','last':'Kim'}").And.Contain("'q3_contact.mail':'m'"));
    }

    [Test]
    public async Task Jotforms_summary_has_plain_labels()
    {
        string bike = "{'type':'text','label':'**Bike** of {{name}}','schemaKey':'bike'}";
        await using WebHost host = await WebHost.StartAsync(kit => kit
            .AddFlow("f", OneStep($"{Ask("text", "name")},{bike}"))
            .AddWebhook(WebhookEndpoint.Parse("j", Quoted("{'url':'https://crm.example/hook','format':'jotform'}"))));

        await host.SubmitAsync("'name':'Zoe','bike':'red'", "f");
        await host.DrainAsync();

        string body = Encoding.UTF8.GetString(host.Sent.Requests.Single().Body.Span);
        Assert.That(body, Does.Contain("name:Zoe, Bike of Zoe:red"));
    }

    [TestCase("\r\n", "scan", "application/pdf")]
    [TestCase("\u00EF\u00BB\u00BF\0", "scan.bin", "application/pdf")]
    [TestCase("Content-Type: application/pdf\r\n\r\n", "scan.PDF", "application/pdf")]
    [TestCase("A PDF starts with ", "notes.txt", "text/plain")]
    [TestCase("<html>", "page.pdf", "text/html")]
    [TestCase("MZ\0", "tool.pdf", "application/octet-stream")]
    public async Task A_PDF_may_have_bytes_before_its_header(string before, string name, string type)
    {
        await using WebHost host = await WebHost.StartAsync();

        JsonNode upload = await host.UploadAsync(Encoding.Latin1.GetBytes(before + "%PDF-1.7\n"), name);

        Assert.That((string?)upload["contentType"], Is.EqualTo(type));
    }

    private static string CustomerOf(RuleContext rule) =>
        rule.Services.GetRequiredService<CurrentCustomer>().Name ?? "nobody";

    private sealed class CurrentCustomer
    {
        public string? Name { get; set; }
    }

    private sealed class Sign(CurrentCustomer customer) : FormCommand
    {
        public override ValueTask BuildAsync(JsonObject input, CancellationToken cancellationToken)
        {
            input["by"] = customer.Name;
            return default;
        }

        public override ValueTask ExecuteAsync(CommandContext context, CancellationToken cancellationToken) => default;
    }
}
