using System.Security.Claims;
using System.Text.RegularExpressions;
using FormKit.Access;
using FormKit.AspNetCore.Access;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.AspNetCore.Tests;

internal sealed class AccessTests
{
    private static readonly string[] Permissions =
        [.. typeof(AdminPermissions).GetFields().Select(field => (string)field.GetValue(null)!)];

    [Test]
    public async Task Only_the_responders_routes_are_unguarded()
    {
        await using WebHost host = await WebHost.StartAsync();
        Assert.That(
            RoutesOf(host)
                .Where(route => route.Permission is null)
                .Select(route => route.Request.Split('/')[2] + (route.Request.Contains("sign-in") ? "/sign-in" : ""))
                .Distinct(),
            Is.EquivalentTo(["forms", "api", "receivers", "health", "files", "assets", "admin/sign-in"]));
    }

    [TestCase(null)]
    [TestCase(WebHost.Key)]
    public async Task Every_admin_route_refuses_a_stranger(string? key)
    {
        await using WebHost host = await WebHost.StartAsync(kit => kit.AddWeb(web => web.ApiKey = key));
        var guarded = RoutesOf(host).Where(route => route.Permission is not null).ToList();
        Assert.That(guarded, Has.Count.GreaterThan(60));
        foreach ((string request, _) in guarded)
        {
            foreach (
                string header in new[] { "X-API-KEY: ", "X-API-KEY: wrong", "Cookie: formkit.admin=99999999999.x" })
            {
                Reply reply = await host.SendAsync(request, null, header);
                bool sentToSignIn = reply.Response.Headers.Location?.ToString().StartsWith(
                    "/formkit/admin/sign-in?",
                    StringComparison.Ordinal) == true;
                Assert.That(reply.Status, Is.EqualTo(sentToSignIn ? 302 : 401), request);
            }
        }
    }

    [Test]
    public async Task Every_admin_route_needs_its_own_permission()
    {
        await using WebHost host = await StartWithUsersAsync(Quoted(
            $"{{{string.Join(',', Permissions.Select(permission => $"'{permission}':['{permission}']"))}}}"));
        foreach ((string request, string? permission) in RoutesOf(host).Where(route => route.Permission is not null))
        {
            Reply lacking = await host.SendAsync(
                request, null, $"Roles: staff,{string.Join(',', Permissions.Except([permission]))}");
            Reply outsider = await host.SendAsync(request, null, $"Roles: {permission}");
            Reply allowed = await host.SendAsync(request, null, $"Roles: staff,{permission}");
            Assert.That((lacking.Status, outsider.Status), Is.EqualTo((403, 403)), request);
            Assert.That(allowed.Status, Is.AnyOf(200, 303, 400, 404), request);
        }
    }

    [Test]
    public async Task A_hosts_own_policy_can_need_a_permission()
    {
        await using WebHost host = await StartWithUsersAsync(Quoted("{'clerk':['orders.list']}"));
        var service = host.Get<Microsoft.AspNetCore.Authorization.IAuthorizationPolicyProvider>();
        using IServiceScope scope = host.App.Services.CreateScope();
        var authorizer =
            scope.ServiceProvider.GetRequiredService<Microsoft.AspNetCore.Authorization.IAuthorizationService>();
        async Task<bool> MayAsync(string role) =>
            (
                await authorizer.AuthorizeAsync(
                    UserWith(role), null, (await service.GetPolicyAsync("orders"))!.Requirements)).Succeeded;

        Assert.That(
            (await MayAsync("clerk"), await MayAsync("superadmin"), await MayAsync("staff")),
            Is.EqualTo((true, true, false)));
    }

    [Test]
    public async Task The_cookie_expires_and_no_other_site_can_post_with_it()
    {
        await using WebHost host = await WebHost.StartAsync();
        Reply signedIn = await host.SendAsync($"GET admin/sign-in?key={WebHost.Key}&return=//elsewhere.example");
        async Task<int> RetryAsync(string header) =>
            (await host.SendAsync("POST admin/api/deliveries/retry", null, header)).Status;

        Assert.That(signedIn.Response.Headers.Location!.ToString(), Is.EqualTo("/formkit/admin"));
        Assert.That(await RetryAsync("Sec-Fetch-Site: same-origin"), Is.EqualTo(200));
        Assert.That(
            (await RetryAsync("Sec-Fetch-Site: same-site"), await RetryAsync("Origin: https://elsewhere.example")),
            Is.EqualTo((403, 403)));
        host.Time.Advance(TimeSpan.FromHours(13));
        Assert.That(await RetryAsync("Sec-Fetch-Site: same-origin"), Is.EqualTo(401));
    }

    [Test]
    public void Roles_are_built_in_and_overridden_one_at_a_time()
    {
        RoleMap roles = RoleMap.Parse(
            Quoted("{'anonymous':['users.register'],'authenticated':['sessions.destroy'],'admin':['a.b']}"))
            .With(RoleMap.Parse(Quoted("{'admin':['admin.users.manage']}")));
        string Allowed(Requester who) => string.Join(
            ' ',
            "users.register sessions.destroy a.b admin.users.manage".Split(' ').Where(one => roles.Can(who, one)));

        Assert.That(Allowed(Requester.Anonymous), Is.EqualTo("users.register"));
        Assert.That(Allowed(Requester.SignedIn("unknown")), Is.EqualTo("sessions.destroy"));
        Assert.That(Allowed(Requester.SignedIn("admin")), Is.EqualTo("sessions.destroy admin.users.manage"));
        Assert.That(roles.Can(Requester.SignedIn("superadmin"), "any.thing"), Is.True);
        Assert.That(
            Assert.Throws<DefinitionException>(
                () => RoleMap.Parse(Quoted("{'a':'x.y','b':['x.y','x.*',1]}")))!.Problems.Select(one => one.Place),
            Is.EqualTo(["a", "b.1", "b.2"]));
    }

    private static ClaimsPrincipal UserWith(string roles) =>
        new(new ClaimsIdentity(roles.Split(',').Select(role => new Claim(ClaimTypes.Role, role)), "test"));

    private static Task<WebHost> StartWithUsersAsync(string roles) => WebHost.StartAsync(
        kit => kit.AddRoles(roles).AddWeb(web => web.AdminPolicy = "staff").Services.AddAuthorizationBuilder()
            .AddPolicy("staff", policy => policy.RequireRole("staff"))
            .AddPolicy("orders", policy => policy.RequirePermission("orders.list")),
        app =>
        {
            app.Use((context, next) =>
            {
                context.User = UserWith(context.Request.Headers["Roles"].ToString());
                return next(context);
            });
            app.MapFormKit();
        });

    private static IEnumerable<(string Request, string? Permission)> RoutesOf(WebHost host) =>
        host.Get<EndpointDataSource>().Endpoints.Cast<RouteEndpoint>().Select(endpoint => (
            $"{endpoint.Metadata.GetMetadata<IHttpMethodMetadata>()!.HttpMethods[0]} {Regex.Replace(endpoint.RoutePattern.RawText!, "{.*?}", "1")}",
            endpoint.Metadata.GetMetadata<AdminRequirement>()?.Permission));
}
