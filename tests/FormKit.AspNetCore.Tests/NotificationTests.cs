using System.Text.Json.Nodes;
using FormKit.Flows;
using FormKit.Jobs;
using FormKit.Submissions;
using MimeKit;

namespace FormKit.AspNetCore.Tests;

internal sealed class NotificationTests
{
    private const string Body = "{% for f in data.fields %}<p>{{ f.label }}: {{ f.text }}</p>{% endfor %}";

    private static readonly string Flow = Quoted(
        """
        { 'notifications': [{ 'template': 'new' }], 'groups': [
          { 'label': 'A', 'steps': [{ 'questions': [
            { 'type': 'text', 'label': 'Name', 'schemaKey': 'name' },
            { 'type': 'radio', 'label': '**Bike** of {{name}}', 'schemaKey': 'bike',
                'choices': [{ 'value': 'e', 'label': 'Electric' }] },
            { 'type': 'file', 'label': 'Papers', 'schemaKey': 'papers', 'optional': true,
                'options': { 'multiSelect': true } }] }] },
          { 'label': 'Riders', 'repeat': { 'schemaKey': 'riders' }, 'steps': [{ 'questions': [
            { 'type': 'text', 'label': 'Rider', 'schemaKey': 'rider' },
            { 'type': 'password', 'label': 'PIN', 'schemaKey': 'pin', 'optional': true },
            { 'type': 'file', 'label': 'Photo', 'schemaKey': 'photo', 'optional': true }] }] }] }
        """);

    private DirectoryInfo _mail = null!;

    [SetUp]
    public void MakeFolder() => _mail = Directory.CreateTempSubdirectory("formkit-mail-");

    [TearDown]
    public void RemoveFolder() => _mail.Delete(recursive: true);

    [Test]
    public async Task The_fields_read_as_the_form_did_with_each_item_apart()
    {
        await using WebHost host = await StartAsync("");

        using MimeMessage mail = await SendAsync(host, "'riders':[{'rider':'Max','pin':'sesame'},{'rider':'Ann'}]");

        Assert.That(
            mail.TextBody!.ReplaceLineEndings("\n").Split('\n', StringSplitOptions.RemoveEmptyEntries),
            Is.EqualTo(["Name: Zoe", "Bike of Zoe: Electric", "Riders 1: Rider: Max", "Riders 2: Rider: Ann"]));
    }

    [TestCase("attach: true", "a.txt=aaaa ö.txt=c", true)]
    [TestCase("attach: [riders.photo]", "ö.txt=c", false)]
    [TestCase("attach: riders", "ö.txt=c", false)]
    [TestCase("attach: false", "", false)]
    [TestCase("", "", false)]
    public async Task Uploads_are_attached_as_far_as_they_fit_and_all_keep_their_links(
        string matter, string attached, bool isNoted)
    {
        await using WebHost host = await StartAsync(matter);
        JsonNode a = await host.UploadAsync("aaaa"u8.ToArray(), "a.txt");
        JsonNode b = await host.UploadAsync("bbb"u8.ToArray(), "b.txt");
        JsonNode c = await host.UploadAsync("c"u8.ToArray(), "ö.txt");

        using MimeMessage mail = await SendAsync(host, $"'papers':[{a},{b}],'riders':[{{'rider':'Max','photo':{c}}}]");

        Assert.That(
            string.Join(' ', mail.Attachments.OfType<TextPart>().Select(part => $"{part.FileName}={part.Text}")),
            Is.EqualTo(attached));
        Assert.That(mail.TextBody, Does.Contain($"/files/{b["id"]}?grant="));
        var queue = host.Get<JobQueue>();
        Job job = (await queue.ListAsync(new JobQuery { Filter = new() { Kind = "formkit.email" } })).Items.Single();
        string? note = (await queue.GetAttemptsAsync(job.Id)).Single().Error;
        Assert.That(note?.Contains("MaxAttachmentBytes", StringComparison.Ordinal) == true, Is.EqualTo(isNoted));
    }

    [Test]
    public async Task A_file_that_is_not_the_submissions_own_is_not_attached()
    {
        await using WebHost host = await StartAsync("attach: true");
        string file = "{'id':'kept-by-the-host','contentType':'text/plain','size':1}";

        await host.Get<FormService>().SubmitAsync("f", Quoted($"{{'name':'Zoe','bike':'e','papers':[{file}]}}"));
        await host.DrainAsync();

        using MimeMessage mail = await MimeMessage.LoadAsync(_mail.GetFiles().Single().FullName);
        Assert.That(mail.Attachments, Is.Empty);
    }

    [Test]
    public async Task Yes_No_and_Other_are_in_the_flows_language()
    {
        string own = Ask("radio", "bike", "'choices':[{'value':'a'}],'options':{'other':true}");
        await using WebHost host = await StartAsync("", OneStep(
            $"{Ask("confirm", "Garten")},{Ask("boolean", "Hund")},{own}",
            "'language':'de','notifications':[{'template':'new'}]"));

        using MimeMessage mail = await SendAsync(host, "'Garten':true,'Hund':false");

        Assert.That(mail.TextBody, Does.Contain("Garten: Ja").And.Contain("Hund: Nein").And.Contain("Sonstiges: e"));
    }

    [TestCase("priority: high", "'priority': This key has no effect")]
    [TestCase("attachments: true", "takes from, to")]
    [TestCase("attach: [name]", "'name' is no question for a file")]
    public async Task Front_matter_that_has_no_effect_is_warned_of(string matter, string warning)
    {
        await using WebHost host = await StartAsync(matter);

        IReadOnlyList<Problem> problems = await host.Get<FlowCatalog>().CheckAsync(Flow);

        Problem problem = problems.Single(one => one.Place == "notifications.0.template");
        Assert.That(problem.Severity, Is.EqualTo(IssueSeverity.Warning));
        Assert.That(problem.Message, Does.Contain(warning));
    }

    private Task<WebHost> StartAsync(string matter, string? flow = null) =>
        WebHost.StartAsync(kit => kit.AddFlow("f", flow ?? Flow).AddEmail(email =>
        {
            (email.Folder, email.MaxAttachmentBytes) = (_mail.FullName, 6);
            email.Templates["new"] = $"---\nto: shop@example.com\nsubject: New\n{matter}\n---\n{Body}";
        }));

    private async Task<MimeMessage> SendAsync(WebHost host, string answers)
    {
        Reply reply = await host.SubmitAsync($"'name':'Zoe','bike':'e',{answers}", "f");
        Assert.That(reply.Status, Is.EqualTo(201), reply.Text);
        await host.DrainAsync();
        return await MimeMessage.LoadAsync(_mail.GetFiles().Single().FullName);
    }
}
