using System.Text.RegularExpressions;
using FormKit.AspNetCore.Access;
using FormKit.AspNetCore.Tests.Channels;
using Microsoft.AspNetCore.Routing;

namespace FormKit.AspNetCore.Tests.Tenancy;

/// <summary>Walks every route as one tenant, beside another whose names and keys are the same.</summary>
internal sealed partial class RouteWalkTests
{
    private const string InPath = "/formkit/t/{tenant}";

    /// <summary>
    /// A request that works, for each route: the method, the path, and any body. A new route needs its line here.
    /// <see cref="Customer.Expand"/> fills in the words in braces. The dashboard's actions use the API's lines. A
    /// session's token goes in a header, and its <c>?{token}</c> only says to try the other tenant's too.
    /// </summary>
    private static readonly string[] Requests =
    [
        "GET /assets/{asset}",
        "GET /assets/accent.css?color=336699",
        "GET /health",
        "GET /files/{file}?grant={grant}",
        "GET /forms/{flow}?resume={token}",
        "GET /forms/{flow}/challenge",
        "GET /embed.js",
        "POST /forms/{flow} name={mark}",
        "GET /api/flows/{flow}",
        "GET /api/flows/{flow}/challenge",
        "GET /api/flows/{flow}/surveyjs",
        "POST /api/flows/{flow}/submissions {'answers':{'name':'{mark}'}}",
        "POST /api/flows/{flow}/uploads file",
        "POST /api/flows/{flow}/sessions {}",
        "GET /api/session?{token}",
        "POST /api/session/answers?{token} {'version':2,'answers':{}}",
        "POST /api/session/back?{token} {'version':2}",
        "POST /api/session/reopen?{token} {'version':2}",
        "POST /api/session/preview?{token} {'answers':{}}",
        "POST /receivers/{receiver}?token=token formID=1&submissionID=1&rawRequest={'q1_name':'{mark}'}",
        "POST /graphql {'query':'{ records(per_page: 9) { results { id properties } } }'}",

        "GET /admin/api/spec",
        "GET /admin/api/export",
        "POST /admin/api/imports?table=notes {'records':[{'id':1,'properties':{'text':'{mark}'}}]}",
        "GET /admin/api/flows",
        "POST /admin/api/flows {'label':'new','flowContent':{content}}",
        "POST /admin/api/flow-checks {'flowContent':{content}}",
        "GET /admin/api/flows/{flow}",
        "DELETE /admin/api/flows/{flow}",
        "GET /admin/api/flows/{flow}/revisions",
        "POST /admin/api/flows/{flow}/revisions {'flowContent':{content}}",
        "POST /admin/api/flow-drafts {'template':'contact'}",
        "POST /admin/api/flow-conversions {'flowContent':{content}}",
        "GET /admin/api/flows/{flow}/draft",
        "PUT /admin/api/flows/{flow}/draft {'flowContent':{content},'version':1}",
        "DELETE /admin/api/flows/{flow}/draft",
        "POST /admin/api/flows/{flow}/changes {'flowContent':{content}}",
        "POST /admin/api/flows/{flow}/draft/publish {'flowContent':{content},'version':1,'revision':1}",
        "GET /admin/api/revisions/{revision}",
        "POST /admin/api/revisions/{revision}/restore",
        "GET /admin/api/validators",
        "POST /admin/api/validators {definition}",
        "GET /admin/api/validators/{validator}",
        "DELETE /admin/api/validators/{validator}",
        "POST /admin/api/validator-trials {'validator':{definition},'value':'x'}",
        "GET /admin/api/submissions",
        "GET /admin/api/flows/{flow}/submissions",
        "GET /admin/api/flows/{flow}/summary",
        "GET /admin/api/submissions/{submission}",
        "PATCH /admin/api/submissions/{submission} {'version':1,'answers':{'more':'{mark}'}}",
        "DELETE /admin/api/submissions/{submission}",
        "POST /admin/api/erasures {'answer':'same'}",
        "GET /admin/api/endpoints",
        "GET /admin/api/endpoints/{endpoint}",
        "PUT /admin/api/endpoints/{endpoint} {'url':'https://{mark}.example/new'}",
        "DELETE /admin/api/endpoints/{endpoint}",
        "POST /admin/api/endpoints/{endpoint}/enable",
        "POST /admin/api/endpoints/{endpoint}/disable",
        "POST /admin/api/endpoints/{endpoint}/rotate-secret",
        "POST /admin/api/flows/{flow}/endpoints/{endpoint}/test",
        "GET /admin/api/flows/{flow}/endpoints/{endpoint}/preview",
        "GET /admin/api/deliveries",
        "GET /admin/api/deliveries/{delivery}",
        "POST /admin/api/deliveries/{delivery}/retry",
        "POST /admin/api/deliveries/retry",
        "GET /admin/api/received",
        "POST /admin/api/received/{received}/retry",
        "GET /admin/api/jobs",
        "POST /admin/api/jobs/{job}/retry",
        "GET /admin/api/events",
        "POST /admin/api/events/{event}/trigger",

        "GET /admin",
        "GET /admin/sign-in",
        "POST /admin/sign-in key=the-admin-key",
        "POST /admin/sign-out",
        "GET /admin/flows",
        "GET /admin/flows/{flow}",
        "GET /admin/flows/{flow}/edit",
        "GET /admin/flows/{flow}/build",
        "GET /admin/flows/{flow}/build/setup",
        "GET /admin/flows/{flow}/qr",
        "GET /admin/flows/{flow}/results",
        "GET /admin/flows/{flow}/results/table?sort=name",
        "GET /admin/start-flow",
        "GET /admin/new-flow",
        "POST /admin/flow-preview {'flowContent':{content}}",
        "GET /admin/submissions",
        "GET /admin/submissions/{submission}",
        "GET /admin/submissions/{submission}/pdf",
        "GET /admin/submissions/{submission}/edit",
        "POST /admin/submissions/{submission}/edit fk:version=1&fk:edited=more&more={mark}",
        "GET /admin/export/submissions?format=csv",
        "GET /admin/export/records?format=csv&table=notes",
        "GET /admin/deliveries",
        "GET /admin/deliveries/{delivery}",
        "GET /admin/endpoints",
        "GET /admin/endpoints/{endpoint}",
        "GET /admin/new-endpoint",
        "POST /admin/new-endpoint name=new&url=https://{mark}.example/&flows=*&frequency=on_finalize&format=standard",
        "POST /admin/endpoints/{endpoint} url=https://{mark}.example/new&flows=*&frequency=on_finalize&format=standard",
        "POST /admin/endpoints/{endpoint}/secret",
        "POST /admin/endpoints/{endpoint}/test flow=same/main",
        "GET /admin/received",
        "GET /admin/validators",
        "GET /admin/validators/{validator}",
        "GET /admin/new-validator",
        "GET /admin/records?table=notes",
        "GET /admin/graphql",
        "POST /admin/graphql {'query':'{ records(per_page: 9) { results { id properties } } }'}",
        "GET /admin/jobs",
        "GET /admin/events",
    ];

    /// <summary>The one request that finds its session and is then refused, since that is not finished.</summary>
    private const string Refused = "POST /api/session/reopen";

    [Test]
    public async Task No_route_shows_or_changes_what_is_another_tenants(
        [Values(StoreKind.Sqlite, StoreKind.Postgres)] StoreKind store)
    {
        await using WebHost host = await TenantHost.StartAsync(store: store);
        Customer other = await Customer.CreateAsync(host, "other");
        string before = await other.SnapshotAsync();
        Customer own = await Customer.CreateAsync(host, "own");
        using IDisposable all = Assert.EnterMultipleScope();
        foreach ((int number, (string route, bool isGuarded)) in RoutesOf(host, InPath).Index())
        {
            if (RequestFor(route) is not { } line)
            {
                Assert.Fail($"No request covers '{route}'. Add a line to {nameof(RouteWalkTests)}.{nameof(Requests)}.");
                continue;
            }

            Assert.That(
                await StatusAtAsync("/formkit/t/nobody"), Is.EqualTo(line.Contains("/assets/") ? 200 : 404), line);
            Assert.That(await StatusAtAsync("/formkit"), Is.EqualTo(NeedsNoTenant(line) ? 200 : 404), line);
            if (isGuarded)
            {
                host.Time.Advance(TimeSpan.FromSeconds(1));
                Assert.That((await own.SendAsync(line, other, other.Root)).Status, Is.AnyOf(302, 401), line);
            }

            if (own.Expand(line) != own.Expand(line, other))
            {
                Reply crossed = await own.SendAsync(line, other);
                Assert.That(crossed.Status, Is.AnyOf(403, 404), $"With the other's ids: {line}");
                Assert.That(crossed.Text, Does.Not.Contain(other.Mark), line);
            }

            Reply reply = await own.SendAsync(line);
            Assert.That(reply.Status, route == Refused ? Is.EqualTo(409) : Is.LessThan(400), $"{line}: {reply.Text}");
            Assert.That(reply.Text, Does.Not.Contain(other.Mark).And.Not.Contain(TenantHost.HostSecret), line);
            Assert.That(
                Link().Matches($"{reply.Response.Headers.Location} {reply.Text}").Select(link => link.Value),
                Has.All.StartsWith(own.Root),
                line);
            if (!line.StartsWith("GET", StringComparison.Ordinal))
            {
                Assert.That(await other.SnapshotAsync(), Is.EqualTo(before), line);
                own = await Customer.CreateAsync(host, $"own-{number}");
                before = await other.SnapshotAsync();
            }

            async Task<int> StatusAtAsync(string root) => (await own.SendAsync(line, root: root)).Status;
        }

        Assert.That(before, Does.Contain(other.Mark));
    }

    [Test]
    public async Task Every_route_is_a_tenants_or_is_known_to_be_the_hosts()
    {
        await using WebHost host = await TenantHost.StartAsync();
        string[] walked = [.. RoutesOf(host, InPath).Select(one => one.Route)];

        Assert.That(
            RoutesOf(host, "").Select(one => one.Route.Replace("/formkit/t/{}", "").Replace("/formkit", ""))
                .Except(walked),
            Is.EquivalentTo(
            [
                "ANY /websocket",
                "ANY /t/{}/websocket",
                "GET /admin/api/tenants",
                "GET /admin/api/tenants/{}",
                "PUT /admin/api/tenants/{}",
                "DELETE /admin/api/tenants/{}",
                "POST /admin/api/tenants/{}/replace-key",
                "GET /admin/api/tenants/{}/export",
            ]));
        Assert.That(Requests.Select(RouteOf), Is.SubsetOf(walked));
    }

    [Test]
    public async Task A_room_of_the_same_name_is_another_room()
    {
        await using WebHost host = await TenantHost.StartAsync();
        await Task.WhenAll(host.CreateAsync("acme"), host.CreateAsync("globex"));
        using CableClient acme = await CableClient.JoinAsync(host, "same", "/t/acme/websocket");
        using CableClient globex = await CableClient.JoinAsync(host, "same", "/t/globex/websocket");

        await acme.SendAsync("message", "same", "{'from':'acme'}");
        Assert.That(await acme.NextAsync(), Does.Contain("acme"));
        await globex.SendAsync("message", "same", "{'from':'globex'}");

        Assert.That(await globex.NextAsync(), Does.Contain("globex"));
        Assert.That(await host.StatusAsync("GET /websocket"), Is.EqualTo(404));
        Assert.That(await host.StatusAsync("GET /t/nobody/websocket"), Is.EqualTo(404));
    }

    private static bool NeedsNoTenant(string line) => line is "GET /health" || line.Contains("/assets/");

    private static string RouteOf(string line) =>
        Parameter().Replace(string.Join(' ', line.Split(' ')[..2]).Split('?')[0], "{}").TrimEnd('/');

    private static string? RequestFor(string route)
    {
        if (Action().Match(route) is not { Success: true } action)
        {
            return Array.Find(Requests, line => RouteOf(line) == route);
        }

        string api = $"{action.Groups[1].Value.ToUpperInvariant()} /admin/api";
        return RequestFor(api + route[action.Length..])?.Replace(api, action.Value);
    }

    private static IEnumerable<(string Route, bool IsGuarded)> RoutesOf(WebHost host, string prefix) =>
        from endpoint in host.Get<EndpointDataSource>().Endpoints.Cast<RouteEndpoint>()
        let path = endpoint.RoutePattern.RawText!
        where path.StartsWith(prefix, StringComparison.Ordinal)
        let method = endpoint.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods[0] ?? "ANY"
        let isGuarded = endpoint.Metadata.GetMetadata<AdminRequirement>() is not null
        select (RouteOf($"{method} {path[prefix.Length..]}"), isGuarded);

    [GeneratedRegex(@"\{.*?\}")]
    private static partial Regex Parameter();

    [GeneratedRegex(@"^POST /admin/actions/(\w+)")]
    private static partial Regex Action();

    [GeneratedRegex("/formkit/[^\"' ]*")]
    private static partial Regex Link();
}
