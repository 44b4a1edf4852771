using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using FormKit.Flows;
using FormKit.ImportExport;
using FormKit.Submissions;
using FormKit.Webhooks;
using MimeKit;
using PdfSharp.Pdf.IO;

namespace FormKit.AspNetCore.Tests.Questions;

/// <summary>A host with the flow <c>f</c>, which mails its answers and sends them to two endpoints.</summary>
internal sealed partial class FormOffice(WebHost host, string flow, DirectoryInfo mail) : IAsyncDisposable
{
    private const string Template =
        "---\nto: shop@example.com\nsubject: New\nattach: true\n---\n"
        + "{% for f in data.fields %}<p>{{ f.label }}: {{ f.text }}</p>{% endfor %}";

    public static readonly (ExportFormat Format, bool Split)[] Layouts =
    [
        (ExportFormat.Json, false), (ExportFormat.Csv, false), (ExportFormat.Csv, true),
        (ExportFormat.Xlsx, false), (ExportFormat.Xlsx, true),
    ];

    public WebHost Host => host;

    public static async Task<FormOffice> OpenAsync(string flow, Action<FormKitBuilder>? add = null)
    {
        DirectoryInfo mail = Directory.CreateTempSubdirectory("formkit-mail-");
        WebHost host = await WebHost.StartAsync(kit =>
        {
            kit.AddFlow("f", flow)
                .AddImportExport()
                .AddEmail(email => (email.Folder, email.Templates["new"]) = (mail.FullName, Template));
            foreach (string format in new[] { "standard", "jotform" })
            {
                kit.AddWebhook(WebhookEndpoint.Parse(
                    format, Quoted($"{{'url':'https://crm.example/{format}','format':'{format}','flows':['f']}}")));
            }

            add?.Invoke(kit);
        });
        return new FormOffice(host, flow, mail);
    }

    /// <summary>Submits, runs the jobs, and gives the reply.</summary>
    public async Task<Reply> SubmitAsync(string answers, string name = "f")
    {
        Reply reply = await host.SubmitAsync(answers, name);
        Assert.That(reply.Status, Is.EqualTo(201), reply.Text);
        await host.DrainAsync();
        return reply;
    }

    public async Task<string> PageAsync(string id) =>
        (await host.SendAsync($"GET admin/submissions/{id}", null, $"X-API-KEY: {WebHost.Key}")).Text;

    /// <summary>The dashboard's answers, each as <c>Label: text</c>.</summary>
    public async Task<string[]> LinesAsync(string id) =>
    [
        .. Line().Matches((await PageAsync(id)).Split("Details")[0]).Select(line =>
            WebUtility.HtmlDecode($"{line.Groups[1]}: {Tag().Replace(line.Groups[2].Value, "").Trim()}")),
    ];

    /// <summary>What a PDF's first page draws after its heading, a line at a time, in the font's own codes.</summary>
    public async Task<string[]> DrawnAsync(string id)
    {
        Reply reply = await host.SendAsync($"GET admin/submissions/{id}/pdf", null, $"X-API-KEY: {WebHost.Key}");
        using var bytes = new MemoryStream(await reply.Response.Content.ReadAsByteArrayAsync());
        using var pdf = PdfReader.Open(bytes, PdfDocumentOpenMode.Import);
        string page =
            Encoding.Latin1.GetString(pdf.Pages[0].Contents.Elements.GetDictionary(0)!.Stream.UnfilteredValue);
        return [.. Drawn().Matches(page).Skip(2).Select(text => text.Value)];
    }

    public FileInfo[] Mails() => mail.GetFiles();

    public Task<MimeMessage> MailAsync() => MimeMessage.LoadAsync(Mails().Single().FullName);

    public string Body(string format) =>
        Encoding.UTF8.GetString(host.Sent.Requests.Single(one => one.Url.AbsolutePath == $"/{format}").Body.Span);

    public JsonNode RawRequest() => JsonNode.Parse(Body("jotform").Split("\r\n").Single(line => line.StartsWith('{')))!;

    public async Task<byte[]> ExportAsync(ExportFormat format, ExportOptions options)
    {
        using var file = new MemoryStream();
        await host.Get<Exporter>().ExportSubmissionsAsync(file, format, new SubmissionQuery { Flow = "f" }, options);
        return file.ToArray();
    }

    /// <summary>Exports the flow's submissions, imports them into a copy of it, and gives the copy's answers.</summary>
    public async Task<JsonNode[]> CopyAsync(ExportFormat format, bool split)
    {
        string copy = $"copy-{Guid.NewGuid():N}";
        await host.Get<FlowCatalog>().PublishAsync(copy, flow);
        using var file = new MemoryStream(await ExportAsync(format, new ExportOptions { Split = split }));
        ImportResult result = await host.Get<Importer>().ImportAsync(file, new ImportOptions { Flow = copy });
        Assert.That(result.Problems, Is.Empty, $"{format}, split: {split}");
        return await host.Get<SubmissionArchive>().StreamAsync(new SubmissionQuery { Flow = copy })
            .Select(one => JsonNode.Parse(one.Answers.ToString())!)
            .ToArrayAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await host.DisposeAsync();
        mail.Delete(recursive: true);
    }

    [GeneratedRegex(@"<dt>(.*?)</dt>\s*<dd>(.*?)</dd>", RegexOptions.Singleline)]
    private static partial Regex Line();

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tag();

    [GeneratedRegex(@"[<(].*[>)] ?Tj")]
    private static partial Regex Drawn();
}
