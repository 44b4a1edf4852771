using System.Net.Http.Json;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Sites.Tests;

internal sealed class HostTests : SiteFixture
{
    private const string Key = "a-key-that-is-long-enough-for-an-admin";

    [Test]
    public async Task The_hosts_routes_win_and_its_only_scheme_stays_the_default()
    {
        Configure = kit => kit.Services.AddAuthentication().AddCookie("host").Services.AddAuthorization();
        Map = app => app.MapGet("/a", () => "host");
        Page("a", "site");

        Assert.That(await GetAsync("/a"), Is.EqualTo("host"));
        Assert.That(
            (
                await Services.GetRequiredService<IAuthenticationSchemeProvider>().GetDefaultAuthenticateSchemeAsync()
            )?.Name,
            Is.EqualTo("host"));
    }

    [Test]
    public async Task Graphql_is_posted_by_administrators_only()
    {
        Configure = kit => kit.AddWeb(web => web.ApiKey = Key);
        Map = app => app.MapFormKit();
        Visitor visitor = await VisitAsync();
        var body = new { query = "query($n: Int!) { records(per_page: $n) { per_page } }", variables = new { n = 3 } };

        Assert.That(await PostAsync(Key, body), Is.EqualTo("""{"data":{"records":{"per_page":3}}}"""));
        Assert.That(await PostAsync("wrong", body), Does.StartWith("401"));
        Assert.That(await PostAsync(Key, new { }), Does.StartWith("400"));
        Assert.That(
            await PostAsync(Key, new { query = "mutation { user_session_destroy }" }),
            Does.Contain("Only a site's visitor"));

        Task<string> PostAsync(string key, object json) =>
            visitor.SendAsync(
                new(HttpMethod.Post, "/formkit/graphql")
                {
                    Content = JsonContent.Create(json),
                    Headers = { { "X-API-KEY", key } },
                });
    }

    [Test]
    public async Task Files_read_the_same_in_any_unicode_encoding_and_line_end()
    {
        const string Text = "---\r\nslug: é\r\n---\r\n{% liquid\r\n  assign a = 'ü'\r\n  echo a\r\n%}";
        Page("a", "");
        await File.WriteAllTextAsync(
            Path.Combine(Root, "app/views/pages/a.liquid"), Text, System.Text.Encoding.Unicode);
        Page("b", "\uFEFF" + Text.Replace("é", "b", StringComparison.Ordinal));
        Page("c", Text.Replace("é", "c", StringComparison.Ordinal).Replace("\n", "", StringComparison.Ordinal));
        Page("d", "---\nauthorization_policies: [member]\nsecret");

        Assert.That(new[] { await GetAsync("/é"), await GetAsync("/b"), await GetAsync("/c") }, Is.All.EqualTo("ü"));
        Assert.That(await GetAsync("/d"), Does.StartWith("500"));
    }
}
