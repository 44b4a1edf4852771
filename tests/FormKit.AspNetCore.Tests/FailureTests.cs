using Microsoft.Extensions.Options;

namespace FormKit.AspNetCore.Tests;

public class FailureTests
{
    private const string Admin = $"X-API-KEY: {WebHost.Key}";
    private const string Fields = "kind=city&fault=x&collect=no&budget=40&name=Ada&email=a@example.com&terms=true";

    [Test]
    public async Task Health_shows_failing_commits_with_or_without_a_submit_and_recovers([Values] bool submits)
    {
        using var database = new TestDatabase(StoreKind.Postgres);
        await using WebHost host = await WebHost.StartAsync(database.Use);
        Assert.That((await host.SendAsync("GET health")).Status, Is.EqualTo(200));

        database.Execute("ALTER TABLE records ADD CONSTRAINT frozen CHECK (false) NOT VALID");
        if (submits)
        {
            Assert.That((await host.SubmitAsync()).Status, Is.EqualTo(503));
        }
        else
        {
            host.Time.Advance(TimeSpan.FromSeconds(5));
        }

        Assert.That((await host.SendAsync("GET health")).Status, Is.EqualTo(503));
        database.Execute("ALTER TABLE records DROP CONSTRAINT frozen");
        Assert.That((await host.SendAsync("GET health")).Status, Is.EqualTo(200));
    }

    [Test]
    public async Task Health_shows_commits_that_wait_for_a_lock()
    {
        using var database = new TestDatabase(StoreKind.Sqlite);
        await using WebHost host = await WebHost.StartAsync(database.Use);
        await using (System.Data.Common.DbConnection other = database.Connect())
        {
            await other.BeginTransactionAsync();
            Task<Reply> health = host.SendAsync("GET health");
            await Eventually.TrueAsync(() =>
            {
                host.Time.Advance(TimeSpan.FromSeconds(10));
                return health.IsCompleted;
            });
            Assert.That((await health).Status, Is.EqualTo(503));
        }

        Assert.That((await host.SendAsync("GET health")).Status, Is.EqualTo(200));
    }

    [TestCase("uploads", "file", "")]
    [TestCase("submissions", "photo", Fields)]
    public async Task An_upload_folder_that_takes_no_file_gives_a_503_problem(string route, string field, string more)
    {
        await using WebHost host = await WebHost.StartAsync();
        string folder = host.Get<IOptions<WebOptions>>().Value.Uploads.Folder;
        await File.WriteAllTextAsync(folder, "A file is in the folder's place.");

        Reply refused = await SendAsync();
        File.Delete(folder);

        Assert.That((refused.Status, refused["code"]), Is.EqualTo((503, "SERVICE_UNAVAILABLE")));
        Assert.That(refused.Response.Headers.RetryAfter, Is.Not.Null);
        Assert.That(refused["detail"], Does.Contain("file store").And.Not.Contain(folder));
        Assert.That((await SendAsync()).Status, Is.InRange(200, 201));

        Task<Reply> SendAsync() =>
            host.SendAsync($"POST api/flows/repair/{route}", WebHost.Multipart(field, Png, "a.png", more));
    }

    [TestCase("text/html", "text/html")]
    [TestCase("*/*", "application/problem+json")]
    public async Task A_download_that_fails_part_way_says_why(string accept, string type)
    {
        await using WebHost host = await WebHost.StartAsync(kit => kit.AddImportExport());
        await host.SendAsync(
            "POST api/flows/repair/submissions", WebHost.Multipart("photo", Png, "a.png", Fields));
        File.Delete(host.StoredFiles.Single());

        Reply reply = await host.SendAsync("GET admin/export/submissions?format=zip", null, Admin, $"Accept: {accept}");

        Assert.That((reply.Status, reply.Response.Content.Headers.ContentType?.MediaType), Is.EqualTo((409, type)));
        Assert.That(reply.Response.Content.Headers.ContentDisposition, Is.Null);
        Assert.That(reply.Text, Does.Contain("has lost the upload"));
    }

    [Test]
    public async Task A_slow_download_starts_before_it_is_whole_and_is_the_same()
    {
        await using WebHost host = await WebHost.StartAsync(kit => kit.AddImportExport());
        await host.SubmitAsync();
        Reply held = await host.SendAsync("GET admin/export/submissions?format=json", null, Admin);

        host.Time.AutoAdvanceAmount = TimeSpan.FromSeconds(15);
        Reply streamed = await host.SendAsync("GET admin/export/submissions?format=json", null, Admin);

        Assert.That(
            (held.Response.Headers.TransferEncodingChunked, streamed.Response.Headers.TransferEncodingChunked),
            Is.EqualTo(((bool?)null, true)));
        Assert.That(streamed.Text, Is.EqualTo(held.Text).And.Contain("Flat tyre"));
    }
}
