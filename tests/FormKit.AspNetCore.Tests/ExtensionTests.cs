using System.IO.Compression;

namespace FormKit.AspNetCore.Tests;

public class ExtensionTests
{
    private static readonly string Admin = $"X-API-KEY: {WebHost.Key}";

    [Test]
    public async Task Head_scripts_come_in_their_order_with_a_policy_that_admits_them()
    {
        await using WebHost host = await WebHost.StartAsync(builder =>
            builder.AddWeb(web => web.TrustedOrigins.Add("https://stats.example"))
                .AddHook(
                    PageHooks.HeadScripts,
                    (_, _) => new("<script src=\"https://stats.example/s.js\"></script>"),
                    order: 2)
                .AddHook(PageHooks.HeadScripts, (http, _) => new($"<meta name=\"{http.Request.Method}\">"), order: 1));

        using HttpResponseMessage page = await host.Client.GetAsync(new Uri("forms/repair", UriKind.Relative));

        Assert.That(
            await page.Content.ReadAsStringAsync(),
            Does.Match("<meta name=\"GET\"><script src=[^>]*></script>\\s*</head>"));
        Assert.That(
            page.Headers.GetValues("Content-Security-Policy").Single(),
            Does.Contain("script-src 'self' https://stats.example;")
        );
    }

    [TestCase("csv")]
    [TestCase("json")]
    [TestCase("xlsx")]
    [TestCase("zip")]
    public async Task The_dashboard_exports_what_its_list_shows(string format)
    {
        await using WebHost host = await WebHost.StartAsync(builder => builder.AddImportExport());
        await host.SubmitAsync();
        await host.SubmitAsync(WebHost.Repair.Replace("Flat tyre", "Bent fork", StringComparison.Ordinal));
        host.Client.DefaultRequestHeaders.Add("X-API-KEY", WebHost.Key);
        string link = $"admin/export/submissions?search=fork&format={format}";

        string list = await host.Client.GetStringAsync(new Uri("admin/submissions?search=fork", UriKind.Relative));
        using HttpResponseMessage reply = await host.Client.GetAsync(new Uri(link, UriKind.Relative));

        Stream body = await reply.Content.ReadAsStreamAsync();
        using var text = new StreamReader(format is "csv" or "json" ? body : new ZipArchive(body).Entries[^1].Open());
        Assert.That(list, Does.Contain(link.Replace("&", "&amp;", StringComparison.Ordinal)));
        Assert.That(reply.Content.Headers.ContentDisposition!.FileNameStar, Is.EqualTo($"submissions.{format}"));
        Assert.That(await text.ReadToEndAsync(), Does.Contain("Bent fork").And.Not.Contain("Flat tyre"));
    }

    [TestCase("records?table=user&format=csv", 200)]
    [TestCase("records?table=$password&format=csv", 404)]
    [TestCase("submissions?format=exe", 400)]
    public async Task An_export_is_of_a_public_table_in_a_known_format(string path, int status)
    {
        await using WebHost host = await WebHost.StartAsync(builder => builder.AddImportExport());
        Assert.That((await host.SendAsync($"GET admin/export/{path}", null, Admin)).Status, Is.EqualTo(status));
    }
}
