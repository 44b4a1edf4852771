using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using FormKit.Commands;
using FormKit.ImportExport;
using FormKit.Jobs;
using FormKit.Records;
using FormKit.Tenants;
using FormKit.Webhooks;

namespace FormKit.AspNetCore.Tests.Tenancy;

/// <summary>
/// A tenant that has one of everything. Every customer's things have the same names and keys, and hold its own mark.
/// </summary>
internal sealed partial class Customer(WebHost host, Tenant tenant, string key)
{
    public static readonly StoredVariable<string> Motto = new("motto", "");

    public WebHost Host => host;

    public Tenant Tenant => tenant;

    /// <summary>The header with its key.</summary>
    public string Key { get; set; } = key;

    public string Mark => $"mark{tenant.Name}mark";

    public string Root => $"/formkit/t/{tenant.Name}";

    /// <summary>What FormKit made up for it, and another tenant might get to know.</summary>
    public Dictionary<string, string> Ids { get; } = [];

    private string Content => Steps(
        Step(Ask("text", "name") + "," + Ask("file", "scan", "'optional':true"))
        + "," + Step(Ask("text", "more", "'optional':true")),
        $"'label':'{Mark}','surveyJs':{{'title':'{Mark}'}}");

    public static async Task<Customer> CreateAsync(WebHost host, string name)
    {
        string key = await host.CreateAsync(name);
        var customer = new Customer(host, await host.TenantAsync(name), key);
        await customer.FillAsync();
        return customer;
    }

    public long Number(string id) => long.Parse(Ids[id], null);

    /// <summary>Fills in each <c>{word}</c>: a name that all share, this one's mark, or an id of the owner's.</summary>
    public string Expand(string text, Customer? owner = null) => Word().Replace(text, word => word.Groups[1].Value switch
    {
        "flow" or "endpoint" or "validator" => "same",
        "receiver" => "in",
        "asset" => "form.css",
        "mark" => Mark,
        "content" => Content,
        "definition" => $"{{'name':'same','rules':[{{'kind':'regex','mustMatch':'{Mark}'}}]}}",
        var id => (owner ?? this).Ids[id],
    });

    /// <summary>Sends a request as the table in <see cref="RouteWalkTests"/> writes it.</summary>
    public Task<Reply> SendAsync(string line, Customer? owner = null, string? root = null)
    {
        string[] parts = Expand(line, owner).Split(' ', 3);
        HttpContent? body = parts.ElementAtOrDefault(2) switch
        {
            null => null,
            "file" => WebHost.Multipart("file", Encoding.UTF8.GetBytes(Mark), "same.txt"),
            ['{', ..] json => WebHost.Json(json),
            var form => new StringContent(Quoted(form), null, "application/x-www-form-urlencoded"),
        };
        string[] token = (owner ?? this).Ids.TryGetValue("token", out string? held)
            ? [$"X-Resume-Token: {held}"]
            : [];
        return host.SendAsync($"{parts[0]} {root ?? Root}{parts[1]}", body, [Key, .. token]);
    }

    public async Task<Dictionary<string, string>> ExportAsync()
    {
        using TenantScope scope = tenant.Enter();
        using var archive = new MemoryStream();
        await host.Get<Exporter>().ExportTenantAsync(archive);
        return Unpack(archive);
    }

    public static Dictionary<string, string> Unpack(Stream archive)
    {
        using var zip = new ZipArchive(archive);
        return zip.Entries.ToDictionary(entry => entry.FullName, entry =>
        {
            using var reader = new StreamReader(entry.Open());
            return reader.ReadToEnd();
        });
    }

    /// <summary>All its rows, jobs and files, to show that nothing has touched them.</summary>
    public async Task<string> SnapshotAsync()
    {
        IEnumerable<string> parts =
            (await ExportAsync()).Where(one => one.Key != "tenant.json").Select(one => $"{one}");
        string[] lists = ["jobs", "events", "deliveries", "received", "flows/same/draft"];
        Reply[] replies = await Task.WhenAll(lists.Select(list => SendAsync($"GET /admin/api/{list}?perPage=200")));
        Assert.That(replies.Select(reply => reply.Status), Has.All.EqualTo(200));
        return string.Join('\n', parts.Concat(replies.Select(reply => reply.Text)));
    }

    [GeneratedRegex(@"\{(\w+)\}")]
    private static partial Regex Word();

    private async Task<Reply> DoAsync(string line)
    {
        Reply reply = await SendAsync(line);
        Assert.That(reply.Status, Is.LessThan(300), $"{line}: {reply.Text}");
        return reply;
    }

    private async Task FillAsync()
    {
        await DoAsync("POST /admin/api/validators {definition}");
        Ids["revision"] = (await DoAsync("POST /admin/api/flows/{flow}/revisions {'flowContent':{content}}"))["id"]!;
        await DoAsync("PUT /admin/api/flows/{flow}/draft {'flowContent':{content}}");
        string secret = WebhookSecret.Generate();
        await DoAsync($"PUT /admin/api/endpoints/{{endpoint}} {{'url':'https://{Mark}.example/','secret':'{secret}'}}");
        Ids["file"] = (await DoAsync("POST /api/flows/{flow}/uploads file"))["id"]!;
        Reply submitted = await host.SendAsync(
            $"POST {Root}/api/flows/same/submissions",
            WebHost.Json(Expand("{'answers':{'name':'{mark}','scan':{'id':'{file}'}}}")),
            "Idempotency-Key: same");
        Ids["submission"] = submitted["id"] ?? throw new AssertionException(submitted.Text);
        Ids["grant"] = (await DoAsync("GET /admin/api/submissions/{submission}"))["answers.scan.url"]!.Split('=')[1];
        Ids["token"] = (await DoAsync("POST /api/flows/{flow}/sessions {}"))["token"]!;
        await DoAsync("POST /api/session/answers {'version':1,'answers':{'name':'{mark}'}}");
        await DoAsync("POST /receivers/in?token=token formID=1&submissionID=1&rawRequest={'q1_name':'{mark}'}");

        using (tenant.Enter())
        {
            var records = host.Get<RecordRepository>();
            CommitResult created = await records.CreateAsync("notes", new() { ExternalId = "same", ["text"] = Mark });
            Ids["record"] = created.Record!.Id.ToString();
            await records.CommitAsync(new ChangeSet().Enqueue(new NewJob { Kind = "work", Type = Mark }));
            await host.Get<VariableStore>().SetAsync(Motto, Mark);
            Ids["event"] = await host.Get<Events.EventPublisher>()
                .PublishAsync(new() { Type = "noted", Data = JsonSerializer.SerializeToElement(new { Mark }) });
        }

        await host.DrainAsync();
        Ids["job"] = (await DoAsync("GET /admin/api/jobs?kind=work"))["data.0.id"]!;
        Ids["delivery"] = (await DoAsync("GET /admin/api/deliveries"))["data.0.id"]!;
        Ids["received"] = (await DoAsync("GET /admin/api/received"))["data.0.id"]!;
    }
}
