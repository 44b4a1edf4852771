using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using FormKit.Flows;
using FormKit.ImportExport;
using MimeKit;

namespace FormKit.AspNetCore.Tests.Questions;

internal sealed class NestedAnswerTests
{
    private const string Secrets = "'top':'sesame0','home':{'pin':'sesame1','kids':[{'name':'Max','code':'sesame2'}]}";

    private static readonly string Passwords = Build(step =>
    {
        step.Section("Part", part => part.Ask(QuestionType.Password, "top", "Top"));
        step.Fieldset("home", "Home", home =>
        {
            home.Ask(QuestionType.Password, "pin", "PIN");
            home.List("kids", "Kids", kid => kid.Section("Kid", part =>
            {
                part.Text("name", "Name");
                part.Ask(QuestionType.Password, "code", "Code");
            }));
        });
        step.Text("note", "About {{home}}").Default("x");
    });

    private static readonly string Files = Build(step => step.Fieldset("home", "Home", home => home.List("kids", "Kids", kid =>
    {
        kid.Ask(QuestionType.Image, "photo", "Photo").Optional();
        kid.Ask(QuestionType.File, "papers", "Papers").Optional().Multiple().Option("valueKey", "content")
            .Rule("file_content_type", """{"allow": ["image/png", "application/pdf"]}""");
    })));

    [Test]
    public async Task A_nested_password_is_in_no_reply_page_mail_or_export()
    {
        await using FormOffice office = await FormOffice.OpenAsync(Passwords);

        Reply reply = await office.SubmitAsync(Secrets);

        using MimeMessage mail = await office.MailAsync();
        List<string> shown =
            [reply.Text, await office.Host.OnlyAnswersAsync(), await office.PageAsync(reply["id"]!), mail.HtmlBody!];
        shown.Add(Encoding.UTF8.GetString(await office.ExportAsync(ExportFormat.Json, new())));
        foreach ((bool labels, bool split) in new[] { (false, false), (false, true), (true, false), (true, true) })
        {
            shown.Add(Encoding.UTF8.GetString(
                await office.ExportAsync(ExportFormat.Csv, new() { Labels = labels, Split = split })));
        }

        Assert.That(shown, Has.All.Contain("Max").And.None.Contain("sesame"));
    }

    [TestCase("search=max", "1")]
    [TestCase("search=sesame", "0")]
    [TestCase("where={'home.kids.code':'sesame2'}", null)]
    [TestCase("where={'$formula':'{home.kids[0].name} = \\'Max\\''}", "1")]
    [TestCase("where={'$formula':'{HOME.PIN} notempty or {top} notempty'}", "0")]
    [TestCase("where={'$formula':'countInArray({home.kids}, \\'code\\') > 0'}", "0")]
    public async Task No_search_or_condition_sees_a_nested_password(string query, string? total)
    {
        await using FormOffice office = await FormOffice.OpenAsync(Passwords);
        await office.SubmitAsync(Secrets);

        Reply reply = await office.Host.AdminAsync("GET", $"submissions?{Quoted(query)}");

        Assert.That(
            (reply.Status, reply["pagination.total"]), Is.EqualTo((total is null ? 400 : 200, total)), reply.Text);
    }

    [Test]
    public async Task A_key_that_a_password_shares_with_a_text_is_hidden()
    {
        await using FormOffice office = await FormOffice.OpenAsync(OneStep(
            $"{Ask("text", "name")},{Ask("text", "pin", "'enabledWhen':{'name':'Max'}")},{Ask("password", "pin")}",
            "'readAhead':true"));

        await office.SubmitAsync("'name':'Zoe','pin':'sesame'");

        Assert.That(await office.Host.OnlyAnswersAsync(), Is.EqualTo("{'name':'Zoe'}"));
    }

    [Test]
    public async Task A_nested_upload_is_vetted_claimed_linked_attached_archived_and_erased([Values] bool wrapped)
    {
        await using FormOffice office = await FormOffice.OpenAsync(Files);
        WebHost host = office.Host;
        string id = (string)(await host.UploadAsync())["id"]!;
        string claimed = $"{{'id':'{id}','contentType':'image/gif','size':1}}";
        string answers = Kid(wrapped
            ? $"'papers':[{{'name':'bike.png','type':'image/png','content':{claimed}}}]"
            : $"'photo':{claimed}");

        string submission = (await office.SubmitAsync(answers))["id"]!;
        host.Time.Advance(TimeSpan.FromDays(2));
        await host.DrainAsync();

        Assert.That(
            await host.OnlyAnswersAsync(),
            Does.Contain(
                $"{{'id':'{id}','name':'bike.png','contentType':'image/png','size':16,'url':'{host.Url}/files/{id}?"));
        Assert.That((await host.SubmitAsync(answers, "f"))["validationIssues.0.code"], Is.EqualTo("invalid_file"));
        Assert.That(await office.PageAsync(submission), Does.Contain($"<img src=\"/formkit/files/{id}?"));
        Assert.That(office.Body("standard"), Does.Contain($"/files/{id}?grant="));
        using MimeMessage mail = await office.MailAsync();
        Assert.That(mail.Attachments.Cast<MimePart>().Select(part => part.FileName), Is.EqualTo(["bike.png"]));
        await using var archive = new ZipArchive(new MemoryStream(await office.ExportAsync(ExportFormat.Zip, new())));
        Assert.That(archive.GetEntry($"files/{id}/bike.png")?.Length, Is.EqualTo(16));
        Assert.That(host.StoredFiles, Has.Length.EqualTo(1));
        await host.AdminAsync("DELETE", $"submissions/{submission}");
        Assert.That(host.StoredFiles, Is.Empty);
    }

    [Test]
    public async Task A_nested_file_can_come_in_a_multipart_post()
    {
        await using FormOffice office = await FormOffice.OpenAsync(Files);

        Reply reply = await office.Host.SendAsync(
            "POST api/flows/f/submissions", WebHost.Multipart("home.kids[0].papers", Png, "a.png"));

        Assert.That(reply["answers.home.kids.0.papers.0.name"], Is.EqualTo("a.png"), reply.Text);
    }

    [TestCase("'photo':{'id':'made-up','contentType':'image/png','size':1}", "photo:invalid_file")]
    [TestCase("'photo':'data:image/png;base64,PGh0bWw+'", "photo:invalid_file")]
    [TestCase("'papers':[{'name':'a.png','content':{'id':'made-up','contentType':'image/png','size':1}}]", "papers:invalid_file")]
    [TestCase("'papers':[{'name':'a.png','type':'image/png','content':'data:image/png;base64,PGh0bWw+'}]", "papers:file_content_type")]
    public async Task What_a_nested_file_says_of_itself_is_not_believed(string answer, string issue)
    {
        await using FormOffice office = await FormOffice.OpenAsync(Files);

        Reply reply = await office.Host.SubmitAsync(Kid(answer), "f");

        Assert.That($"{reply["validationIssues.0.field"]}:{reply["validationIssues.0.code"]}",
            Is.EqualTo($"home.kids[0].{issue}"));
    }

    [Test]
    public async Task A_file_inside_the_answers_is_kept_offered_and_attached()
    {
        const string Pdf = "JVBERi0xLjcK";
        await using FormOffice office = await FormOffice.OpenAsync(Files);
        string answers = Kid(
            $"'papers':[{{'name':'../a.pdf','type':'application/pdf','content':'data:application/pdf;base64,{Pdf}'}}]");

        string id = (await office.SubmitAsync(answers))["id"]!;

        Assert.That(await office.Host.OnlyAnswersAsync(), Is.EqualTo($"{{{answers}}}"));
        Assert.That(await office.LinesAsync(id), Is.EqualTo(["Home: Kids 1: Papers: ../a.pdf (9 bytes)"]));
        Assert.That(
            await office.PageAsync(id), Does.Contain($"href=\"data:application/octet-stream;base64,{Pdf}\" download="));
        using MimeMessage mail = await office.MailAsync();
        var part = (MimePart)mail.Attachments.Single();
        using var content = new StreamReader(part.Content!.Open());
        Assert.That((part.FileName, await content.ReadToEndAsync()), Is.EqualTo(("a.pdf", "%PDF-1.7\n")));
    }

    [Test]
    public async Task A_nested_answer_is_unique_across_items_and_submissions()
    {
        await using FormOffice office = await FormOffice.OpenAsync(Build(step =>
            step.Fieldset(
                "home", "Home", home => home.List("kids", "Kids", kid => kid.Email("mail", "Mail").Unique()))));
        await office.SubmitAsync(Kid("'mail':'a@example.com'"));

        Reply again = await office.Host.SubmitAsync(Kid("'mail':'b@example.com'},{'mail':'A@example.com'"), "f");
        Reply twice = await office.Host.SubmitAsync(Kid("'mail':'c@example.com'},{'mail':'c@example.com'"), "f");

        Assert.That(
            new[] { again, twice }.Select(
                reply => $"{reply["validationIssues.0.field"]}:{reply["validationIssues.0.code"]}"),
            Has.All.EqualTo("home.kids[1].mail:taken"));
    }

    [Test]
    public async Task A_split_sheet_has_a_column_for_each_nested_answer_place_and_other_text()
    {
        await using FormOffice office = await FormOffice.OpenAsync(Build(step => step.List("a.b", "Kids", kid =>
        {
            kid.List("pets", "Pets", pet => pet.Rating("stars", "Stars"));
            kid.Ranking("rank", "Rank").Choice("x", "Ex").Choice("y", "Why");
            kid.Select("toys", "Toys", "ball").Multiple().AllowOther();
        })));
        const string Answers = "'a.b':[{'pets':[{'stars':1},{'stars':2}],'rank':['y','x'],'toys':['kite']}]";
        await office.SubmitAsync(Answers);

        Assert.That(await SheetAsync(office, new() { Split = true }), Is.EqualTo([
            "a.b[0].pets[0].stars,a.b[0].pets[1].stars,a.b[0].rank[0],a.b[0].rank[1],a.b[0].toys.ball,a.b[0].toys[other]",
            "1,2,y,x,false,kite",
        ]));
        Assert.That(await SheetAsync(office, new() { Split = true, Labels = true }), Is.EqualTo([
            "Kids 1: Pets 1: Stars,Kids 1: Pets 2: Stars,Kids 1: Rank 1,Kids 1: Rank 2,Kids 1: Toys: ball,Kids 1: Toys: Other",
            "1,2,Why,Ex,No,kite",
        ]));
        Assert.That((await office.CopyAsync(ExportFormat.Csv, split: true)).Single().ToJsonString(),
            Is.EqualTo(Quoted($"{{{Answers}}}")));
    }

    [Test]
    public async Task A_split_sheet_keeps_the_place_of_a_blank_item_and_tells_a_part_from_a_key_that_is_spelled_alike()
    {
        await using FormOffice office = await FormOffice.OpenAsync(Build(step =>
        {
            step.Fieldset(
                "home", "Home", home => home.List("kids", "Kids", kid => kid.Text("name", "Name").Optional()));
            step.Select("pets", "Pets", "cat").Multiple();
            step.Text("pets_cat", "Its name");
        }));
        const string Answers = "'home':{'kids':[{},{'name':'Max'}]},'pets':['cat'],'pets_cat':'Tom'";
        await office.SubmitAsync(Answers);

        JsonNode[] copies = await office.CopyAsync(ExportFormat.Csv, split: true);

        Assert.That(copies.Single().ToJsonString(), Is.EqualTo(Quoted($"{{{Answers}}}")));
    }

    [Test]
    public async Task An_other_text_in_a_sheet_with_labels_is_read_as_it_was_given_or_is_refused()
    {
        await using FormOffice office = await FormOffice.OpenAsync(Build(step =>
        {
            step.Select("one", "Colour", "red").AllowOther();
            step.Select("many", "Toys", "ball").AllowOther().Multiple();
        }));
        await office.SubmitAsync("'one':'teal','many':['ball','kite']");
        await office.Host.Get<FlowCatalog>()
            .PublishAsync("copy", (await office.Host.Get<FlowCatalog>().FindAsync("f"))!.Content);
        using var file = new MemoryStream(await office.ExportAsync(ExportFormat.Csv, new() { Labels = true }));

        ImportResult result = await office.Host.Get<Importer>().ImportAsync(file, new ImportOptions { Flow = "copy" });

        Assert.That((await SheetAsync(office, new() { Labels = true }))[1], Is.EqualTo("teal,\"ball, Other: kite\""));
        Assert.That(result.Problems.Single().Message, Does.Contain("Export without labels"));
    }

    [Test]
    public async Task Any_JSON_value_comes_back_from_a_sheet_as_it_was(
        [Values(ExportFormat.Csv, ExportFormat.Xlsx)] ExportFormat format)
    {
        string[] values = ["5", "'5'", "true", "'true'", "'plain'", "'[1]'", "[1,'a']", "-0.5"];
        await using FormOffice office = await FormOffice.OpenAsync(Build(step => step.Json("a", "A")));
        foreach (string value in values)
        {
            await office.SubmitAsync($"'a':{value}");
        }

        JsonNode[] copies = await office.CopyAsync(format, split: false);

        Assert.That(copies.Select(copy => copy["a"]!.ToJsonString()), Is.EqualTo(values.Select(Quoted)));
    }

    [Test]
    public async Task An_import_works_computed_answers_out_again_and_keeps_a_prefilled_one()
    {
        await using FormOffice office = await FormOffice.OpenAsync(new FlowBuilder("Form").External("ref").Step(null, step =>
        {
            step.Text("ref", "Reference").ReadOnly();
            step.List("rows", "Rows", row =>
            {
                row.Time("at", "At");
                row.Number("n", "N");
                row.Computed("twice", "Twice", "{n} * 2");
            });
            step.Computed("total", "Total", "sumInArray({rows}, 'twice')");
        }).Build().ToJson());
        using var file =
            new MemoryStream("ref,rows[0].at,rows[0].n,rows[0].twice,total\nR1,2:30 PM,4,99,99\n"u8.ToArray());

        ImportResult result = await office.Host.Get<Importer>().ImportAsync(file, new ImportOptions { Flow = "f" });

        Assert.That(result.Problems, Is.Empty);
        Assert.That(await office.Host.OnlyAnswersAsync(),
            Is.EqualTo("{'ref':'R1','rows':[{'at':'14:30:00','n':4,'twice':8}],'total':8}"));
    }

    private static string Build(Action<StepBuilder> build) =>
        new FlowBuilder("Form").Notify("new").Step(null, build).Build().ToJson();

    private static string Kid(string members) => $"'home':{{'kids':[{{{members}}}]}}";

    // Without the seven columns that each submission has.
    private static async Task<string[]> SheetAsync(FormOffice office, ExportOptions options) =>
    [
        .. Encoding.UTF8.GetString(await office.ExportAsync(ExportFormat.Csv, options))
            .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .Select(row => row.Split(',', 8)[^1]),
    ];
}
