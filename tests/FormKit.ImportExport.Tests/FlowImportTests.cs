using System.Text;
using FormKit.Jobs;
using FormKit.Submissions;
using FormKit.Testing;

namespace FormKit.ImportExport.Tests;

public class FlowImportTests
{
    private const string File = "Your name;E-mail;Age;Born;Colour;home.city;home.address_1;home.postal_code\n"
        + "Ada;ada@example.com;36,5;10.12.1815;Deep red;London;1 Main St;007\n";

    private const string Answers =
        "{'name':'Ada','email':'ada@example.com','age':36.5,'born':'1815-12-10','colour':'r',"
        + "'home':{'city':'London','address_1':'1 Main St','postal_code':'007'}}";

    private static readonly ImportOptions Through = new() { Flow = "join" };

    [Test]
    public async Task Rows_become_submissions_and_fill_the_flows_table([Values] StoreKind store)
    {
        await using Shop shop = Open(store);

        ImportResult result = await shop.ImportAsync(File, Through);

        Assert.That(result.Problems, Is.Empty);
        Assert.That(await AnswersAsync(shop), Is.EqualTo(new[] { Answers }));
        Assert.That(await shop.ShowAsync(), Does.StartWith("{'first_name':'Ada'"));
    }

    [Test]
    public async Task The_flows_rules_refuse_rows_and_nothing_is_kept()
    {
        await using Shop shop = Open(StoreKind.Sqlite);

        ImportResult result = await shop.ImportAsync(File + "Bo;nope\n;bo@example.com\nCy;ada@example.com\n", Through);

        Assert.That(
            result.Problems.Select(problem => (problem.Row, problem.Column, problem.Value)),
            Is.EqualTo(new[] { (3L, "E-mail", "nope"), (4L, "Your name", ""), (5L, "E-mail", "ada@example.com") }));
        Assert.That(await AnswersAsync(shop), Is.Empty);
    }

    [Test]
    public async Task JSON_keys_match_as_columns_do_and_an_unknown_one_is_refused()
    {
        await using Shop shop = Open(StoreKind.Memory);

        ImportResult wrong = await shop.ImportJsonAsync("[{'name':'Ada','email':'a@example.com','aeg':3}]", Through);
        await shop.ImportJsonAsync("[{'Your name':'Ada','EMAIL':'a@example.com'}]", Through);

        Assert.That(wrong.Problems.Single().Column, Is.EqualTo("aeg"));
        Assert.That(await AnswersAsync(shop), Is.EqualTo(new[] { "{'name':'Ada','email':'a@example.com'}" }));
    }

    [Test]
    public async Task Webhooks_are_sent_only_when_asked_for([Values] bool notify)
    {
        await using Shop shop = Open(StoreKind.Sqlite);

        await shop.ImportAsync(File, Through with { Notify = notify });
        await shop.Get<JobWorker>().DrainAsync();

        Assert.That(shop.Get<RecordingTransport>().Requests, Has.Count.EqualTo(notify ? 1 : 0));
    }

    [Test]
    public async Task Exported_submissions_have_no_password_and_are_imported_once([Values] ExportFormat format)
    {
        await using Shop source = Open(StoreKind.Memory);
        await using Shop target = Open(StoreKind.Memory);
        await source.Get<FormService>().SubmitAsync("join", Quoted(Answers[..^1] + ",'pin':'open sesame'}"));
        using var bytes = new MemoryStream();
        await source.Get<Exporter>().ExportSubmissionsAsync(bytes, format, new SubmissionQuery { Flow = "join" });

        ImportResult[] results =
        [
            await target.ImportAsync(bytes.ToArray(), Through),
            await target.ImportAsync(bytes.ToArray(), Through),
            await source.ImportAsync(bytes.ToArray(), Through),
        ];

        Assert.That(
            results.Select(one => (one.Created, one.Matched)), Is.EqualTo(new[] { (1L, 0L), (0L, 1L), (0L, 1L) }));
        Assert.That(await AnswersAsync(target), Is.EqualTo(new[] { Answers }));
        Assert.That(Encoding.UTF8.GetString(bytes.ToArray()), Does.Not.Contain("sesame"));
    }

    private static async Task<string[]> AnswersAsync(Shop shop) =>
        await shop.Get<SubmissionArchive>().StreamAsync(new()).Select(one => one.Answers.Text()).ToArrayAsync();

    private static Shop Open(StoreKind store) => new(store, builder => builder
        .UseRecordingTransport()
        .AddWebhook("crm", new Uri("https://crm.example/hook"), "whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw")
        .AddFlow("join", OneStep(
            """
            {'type':'text','schemaKey':'name','label':'Your name'},
            {'type':'email','schemaKey':'email','label':'Address','validation':{'unique':true}},
            {'type':'number','schemaKey':'age','label':'Age','optional':true},
            {'type':'date','schemaKey':'born','label':'Born','optional':true},
            {'type':'select','schemaKey':'colour','label':'Colour','optional':true,
             'choices':[{'label':'Deep red','value':'r'}]},
            {'type':'address','schemaKey':'home','label':'Home','optional':true},
            {'type':'password','schemaKey':'pin','label':'PIN','optional':true}
            """,
            "'table':'item','tableFields':{'first_name':'name'}")));
}
