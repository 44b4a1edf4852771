using System.Text.Json.Nodes;
using FormKit.Flows;
using FormKit.Tenants;
using FormKit.Webhooks;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.AspNetCore.Tests.Tenancy;

internal sealed class TenantSourceTests
{
    /// <summary>For each source, the path and the header that name the tenant <c>*</c>.</summary>
    private static readonly TestCaseData[] Sources =
    [
        Case("path", TenantSource.Path(), "/t/*", "Other: none"),
        Case("route value", TenantSource.RouteValue("shop"), "/shops/*", "Other: none"),
        Case("host name", TenantSource.HostName("{tenant}.example.com"), "", "Host: *.Example.com:8080"),
        Case("claim", TenantSource.Claim("org"), "", "Claims: org=*"),
        Case("function", TenantSource.From(context => context.Request.Headers["Org"]), "", "Org: *"),
    ];

    [TestCaseSource(nameof(Sources))]
    public async Task A_request_runs_as_the_tenant_that_it_names(TenantSource source, string path, string header)
    {
        await using WebHost host = await StartAsync(source, path);
        await host.TenantAsync("acme");
        string form = $"{RootOf(path)}/forms/repair";

        Reply page = await SendAsync(form, "acme");
        Reply embedded = await SendAsync($"{path}/page", "acme");
        Reply streamed = await SendAsync($"{path}/stream", "acme");

        Assert.That(page.Text, Does.Contain($"action=\"{form.Replace("*", "acme")}\""));
        Assert.That(embedded.Text, Does.Contain($"action=\"{form.Replace("*", "acme")}\""));
        Assert.That(streamed.Text, Is.EqualTo("""["acme","acme"]"""));
        foreach (string route in new[] { form, $"{path}/page", $"{path}/stream" })
        {
            Assert.That((await SendAsync(route, "nobody")).Status, Is.EqualTo(404), route);
            string nameless = route.Replace("/t/*", "").Replace("*", "");
            Assert.That(await host.StatusAsync($"GET {nameless}"), Is.EqualTo(404), route);
        }

        string anywhere = RootOf(path).Replace("/t/*", "").Replace("*", "nobody");
        foreach (string route in new[] { "/open", "/healthz", $"{anywhere}/health", $"{anywhere}/assets/form.css" })
        {
            Assert.That(await host.StatusAsync($"GET {route}"), Is.EqualTo(200), route);
        }

        Task<Reply> SendAsync(string route, string name) =>
            host.SendAsync($"GET {route.Replace("*", name)}", null, header.Replace("*", name));
    }

    [TestCaseSource(nameof(Sources))]
    public async Task The_workers_file_link_opens_for_a_system_that_knows_nothing_else(
        TenantSource source,
        string path,
        string header)
    {
        await using WebHost host = await StartAsync(source, path);
        await Task.WhenAll(host.TenantAsync("acme"), host.TenantAsync("globex"));
        (string root, string names) = (RootOf(path).Replace("*", "acme"), header.Replace("*", "acme"));
        string secret = WebhookSecret.Generate();
        await host.SendAsync(
            $"PUT {root}/admin/api/endpoints/crm",
            WebHost.Json($"{{'url':'https://crm.example','secret':'{secret}'}}"),
            names,
            TenantHost.HostKey);
        await host.SendAsync(
            $"POST {root}/api/flows/repair/submissions",
            WebHost.Multipart(
                "photo",
                Png,
                "bike.png",
                "kind=city&fault=Flat tyre&collect=false&budget=40&name=Ada&email=ada@example.com&terms=true"),
            names);
        await host.DrainAsync();

        string link = (string)JsonNode.Parse(host.Sent.Requests.Single().Text)!["data"]!["answers"]!["photo"]!["url"]!;

        Assert.That(await host.Client.GetByteArrayAsync(link), Is.EqualTo(Png));
        Assert.That(await host.StatusAsync($"GET {link.Replace("/acme/", "/globex/")}"), Is.EqualTo(403));
    }

    [Test]
    public async Task One_browser_keeps_its_place_in_each_tenants_form()
    {
        await using WebHost host = await TenantHost.StartAsync(add: kit => kit.AddFlow(
            "f", Steps(Step(Ask("text", "first")) + "," + Step(Ask("text", "second")))));
        await Task.WhenAll(host.CreateAsync("acme"), host.CreateAsync("globex"));

        await FormPosts.PassAsync(host, await host.SendAsync("GET t/acme/forms/f"), "first=a");
        Reply fresh = await host.SendAsync("GET t/globex/forms/f");
        await FormPosts.PassAsync(host, await FormPosts.PassAsync(host, fresh, "first=b"), "second=b");

        Assert.That(fresh.Text, Does.Contain("name=\"first\""));
        Assert.That(
            (await host.SendAsync("GET t/acme/forms/f")).Text,
            Does.Contain("name=\"second\"").And.Contain("/formkit/t/acme/forms/f?resume="));
    }

    [Test]
    public async Task Claims_of_two_tenants_name_neither()
    {
        await using WebHost host = await TenantHost.StartAsync(TenantSource.Claim("org"));
        await Task.WhenAll(host.CreateAsync("acme"), host.CreateAsync("globex"));

        Assert.That(await host.StatusAsync("GET forms/repair", "Claims: org=acme,org=globex"), Is.EqualTo(404));
        Assert.That(await host.StatusAsync("GET t/globex/forms/repair", "Claims: org=acme"), Is.EqualTo(404));
    }

    [Test]
    public async Task A_host_that_names_no_source_or_names_it_late_is_told()
    {
        await using WebHost host = await WebHost.StartAsync(kit => kit.AddTenants());

        Reply reply = await host.SubmitAsync();

        Assert.That((reply.Status, reply.Text.Contains("UseFormKitTenants")), Is.EqualTo((404, true)));
        Assert.That(
            () => host.App.UseFormKitTenants(TenantSource.Path()),
            Throws.InvalidOperationException.With.Message.Contains("before MapFormKit"));
    }

    [TestCase("example.com")]
    [TestCase("https://{tenant}.example.com")]
    [TestCase("{tenant}.{tenant}.com")]
    public void A_host_name_that_could_never_match_is_refused(string pattern) =>
        Assert.That(() => TenantSource.HostName(pattern), Throws.ArgumentException);

    private static TestCaseData Case(string name, TenantSource source, string path, string header) =>
        new TestCaseData(source, path, header).SetArgDisplayNames(name);

    private static string RootOf(string path) => path == "/shops/*" ? $"{path}/formkit" : $"/formkit{path}";

    private static Task<WebHost> StartAsync(TenantSource source, string path) => TenantHost.StartAsync(
        source,
        kit => kit.Services.AddHealthChecks(),
        app =>
        {
            var own = app.MapGroup(path.Replace("/t/*", "/t/{tenant}").Replace("*", "{shop}"));
            (path == "/shops/*" ? own : app.MapGroup("")).MapFormKit();
            own.MapGet("/page", () => new RazorComponentResult<FormKitForm>(new { Flow = "repair" }));
            own.MapGet("/stream", StreamAsync);
            app.MapGet("/open", () => Results.Ok()).WithoutTenant();
            app.MapHealthChecks("/healthz");
        });

    private static async IAsyncEnumerable<string?> StreamAsync(TenantContext tenants, FlowCatalog flows)
    {
        yield return tenants.Current?.Name;
        await Task.Yield();
        await flows.ListAsync();
        yield return tenants.Current?.Name;
    }
}
