using System.Text;
using FormKit.Records;

namespace FormKit.AspNetCore.Tests;

internal sealed class ImportRouteTests
{
    private const string Key = $"X-API-KEY: {WebHost.Key}";

    [Test]
    public async Task A_file_is_imported_from_the_body_or_from_a_form()
    {
        await using WebHost host = await StartAsync();

        Reply plain = await PostAsync(host, "?table=shirt&dateOrder=dmy", "color;made\nred;03/04/2024\n");
        Reply form = await host.SendAsync(
            "POST admin/api/imports",
            WebHost.Multipart("import[data]", Encoding.Unicode.GetBytes("\uFEFFcolor\nblå"), "shirt.csv", "a=b"), Key);

        Assert.That((plain.Status, plain["created"], form["status"]), Is.EqualTo((200, "1", "imported")),
            plain.Text + form.Text);
        Assert.That(
            (await host.Get<RecordRepository>().From("shirt").ToListAsync(9)).Select(one => one.Properties.ToString()),
            Is.EqualTo(["""{"color":"red","made":"2024-04-03"}""", """{"color":"blå"}"""]));
    }

    [TestCase("?table=shirt", 422, "\"row\":3")]
    [TestCase("?table=shirt&dryrun=maybe", 400, "must be true or false")]
    [TestCase("?table=shirt&dry_run=true", 400, "dryRun")]
    [TestCase("?table=shirt&encoding=klingon", 400, "windows-1250")]
    [TestCase("?table=skirt", 400, "skirt")]
    public async Task What_is_wrong_is_named_and_nothing_is_kept(string query, int status, string named)
    {
        await using WebHost host = await StartAsync();

        Reply reply = await PostAsync(host, query, "color,made\nred,\nblue,soon\n");

        Assert.That(reply.Text, Does.Contain(named));
        Assert.That(
            (reply.Status, await host.Get<RecordRepository>().From("shirt").CountAsync()), Is.EqualTo((status, 0)));
    }

    [Test]
    public async Task A_file_past_the_limit_is_refused()
    {
        await using WebHost host = await StartAsync();

        Assert.That((await PostAsync(host, "?table=shirt", $"color\n{new string('x', 1000)}")).Status, Is.EqualTo(413));
    }

    private static Task<WebHost> StartAsync() => WebHost.StartAsync(kit => kit.AddImportExport()
        .AddTable(new TableDefinition("shirt", new("color"), new("made", PropertyType.Date)))
        .AddWeb(web => web.MaxImportBytes = 1000));

    private static Task<Reply> PostAsync(WebHost host, string query, string text) =>
        host.SendAsync($"POST admin/api/imports{query}", new StringContent(text), Key);
}
