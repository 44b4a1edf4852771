using System.Text;
using System.Text.Json.Nodes;
using FormKit.AspNetCore.Access;
using FormKit.ImportExport;
using FormKit.Records;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.AspNetCore.Tests;

public class ErasureTests
{
    [Test]
    public async Task A_person_is_erased_with_their_upload_by_an_answer_at_any_depth()
    {
        await using WebHost host = await WebHost.StartAsync();
        JsonNode photo = await host.UploadAsync(name: "Ådå.png");
        await host.SubmitAsync($"{WebHost.Repair},'photo':{{'id':'{photo["id"]}'}}");
        await host.SubmitAsync(WebHost.Repair.Replace("ada@", "nada@"));
        Assert.That(host.StoredFiles, Has.Length.EqualTo(1));

        Reply reply = await host.AdminAsync("POST", "erasures", "{'answer':'åDÅ.PNG'}");

        Assert.That((reply.Status, reply["erased"]), Is.EqualTo((200, "1")));
        Assert.That(host.StoredFiles, Is.Empty);
        Assert.That(
            (await host.AdminAsync("POST", "erasures", "{'answer':'ada@example.com'}"))["erased"], Is.EqualTo("0"));
    }

    [Test]
    public async Task A_file_that_was_sent_in_a_session_goes_with_it_though_no_answer_names_it()
    {
        await using WebHost host = await WebHost.StartAsync();
        Reply session = await host.SendAsync("POST api/flows/repair/sessions", WebHost.Json("{}"));
        await host.SendAsync(
            "POST api/flows/repair/uploads", WebHost.Multipart("file", Png, "a.png"),
            $"X-Resume-Token: {session["token"]}");
        Assert.That(host.StoredFiles, Has.Length.EqualTo(1));

        await host.AdminAsync("DELETE", $"submissions/{(await host.AdminAsync("GET", "submissions"))["data.0.id"]}");

        Assert.That(host.StoredFiles, Is.Empty);
    }

    [TestCase("{}")]
    [TestCase("{'answer':' '}")]
    [TestCase("{'answer':5}")]
    [TestCase("{'answer':'Ada','responderId':'a'}")]
    [TestCase("{'answer':'Ada','flow':'other'}")]
    public async Task A_body_that_does_not_name_one_person_is_refused(string body)
    {
        await using WebHost host = await WebHost.StartAsync();

        Assert.That((await host.AdminAsync("POST", "erasures", body)).Status, Is.EqualTo(400));
    }

    [Test]
    public async Task An_unfinished_import_forgets_the_person_and_can_be_finished()
    {
        const string Zoe = "zoe@private.example";
        using var database = new TestDatabase(StoreKind.Sqlite);
        await using WebHost host = await WebHost.StartAsync(kit => database.Use(kit.AddImportExport()
            .AddTable("house", new PropertyDefinition("neighbour") { BelongsTo = "house" })));
        Task<ImportResult> ImportAsync(IProgress<ImportProgress>? progress) => host.Get<Importer>().ImportAsync(
            new MemoryStream(Encoding.UTF8.GetBytes($"id,neighbour\na,b\nb,{Zoe}\nc,a\n{Zoe},a\n")),
            new ImportOptions { Table = "house", BatchRows = 2, UnknownReferences = UnknownReferences.Drop, Progress = progress });
        string Journal() => string.Concat(
            ((string)database.Execute(
                "SELECT group_concat(CAST(json AS text) ->> 'links') FROM formkit_records WHERE key LIKE '%/links/%'")!)
            .Split(',').Select(part => Encoding.Latin1.GetString(Convert.FromBase64String(part))));
        Assert.That(() => ImportAsync(new BreakOff()), Throws.InstanceOf<OperationCanceledException>());
        Assert.That(Journal(), Does.Contain(Zoe));

        await host.AdminAsync("POST", "erasures", $"{{'answer':'{Zoe}'}}");

        Assert.That(Journal(), Does.Not.Contain(Zoe));
        Assert.That((await ImportAsync(null)).Status, Is.EqualTo(ImportStatus.Imported));
    }

    [Test]
    public async Task An_expired_submission_takes_its_upload_along()
    {
        await using WebHost host =
            await WebHost.StartAsync(kit => kit.ConfigureRetention(keep => keep.SubmissionDays = 5));
        await host.SubmitAsync($"{WebHost.Repair},'photo':{{'id':'{(await host.UploadAsync())["id"]}'}}");
        host.Time.Advance(TimeSpan.FromDays(4));
        await host.DrainAsync();
        Assert.That(host.StoredFiles, Has.Length.EqualTo(1));

        host.Time.Advance(TimeSpan.FromDays(1));
        await host.DrainAsync();

        Assert.That(host.StoredFiles, Is.Empty);
    }

    [Test]
    public async Task The_link_key_is_sealed_and_earlier_links_still_open()
    {
        using var database = new TestDatabase(StoreKind.Sqlite);
        async Task<byte[]> SignAsync(string? key)
        {
            FormKitBuilder kit = new ServiceCollection().AddFormKit().AddWeb();
            database.Use(key is null ? kit : kit.UseDataKey(key));
            await using ServiceProvider provider = kit.Services.BuildServiceProvider();
            await provider.GetRequiredService<RecordRepository>().OpenAsync();
            return await provider.GetRequiredService<SigningKey>().SignAsync("link", default);
        }

        byte[] before = await SignAsync(null);

        Assert.That(await SignAsync(Convert.ToBase64String(new byte[32])), Is.EqualTo(before));
        Assert.That(
            database.Execute("SELECT CAST(json AS text) FROM formkit_records WHERE table_name = '$web_keys'"),
            Does.Contain("sealed:"));
        Assert.That(() => SignAsync(null), Throws.TypeOf<StoreException>());
    }

    private sealed class BreakOff : IProgress<ImportProgress>
    {
        public void Report(ImportProgress value)
        {
            if (value.Rows == 2)
            {
                throw new OperationCanceledException();
            }
        }
    }
}
