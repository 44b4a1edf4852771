using System.Globalization;
using System.Text;
using FormKit.Conditions;
using FormKit.Flows;
using FormKit.GraphQL;
using FormKit.ImportExport;
using FormKit.Projects;
using FormKit.Records;
using FormKit.Sites;
using FormKit.Validation;
using FormKit.Webhooks;
using FormKit.Webhooks.Receiving;
using Microsoft.Extensions.DependencyInjection;
using static FormKit.TestSupport.Forms;

namespace FormKit.Conventions.Tests.Fuzzing;

/// <summary>Each parser behind its public door, with inputs that it accepts.</summary>
internal sealed class Parsers : IAsyncDisposable
{
    public static readonly Dictionary<string, string[]> Samples = new()
    {
        ["flow"] = [.. Repository.Files("samples", "*.json").Select(Repository.Read).Where(json => json.Contains("\"groups\""))],
        ["answers"] = [Repository.Read("samples/Quickstart/answers.json")],
        ["typed answers"] = ["n=1.234,5&d=3.4.2024&t=3.4.2024 1:02&g=1,2&s=a;b&h.city=Graz&h.address_1=x&h.postal_code=1", "n=1"],
        ["condition"] =
        [
            """{"$or":[{"a":{"$in":[1,"x",null]}},{"b.0.c":{"$not":{"$regex":"^a+","$options":"im"}}}]}""",
            """{"a":{"$mod":[2,1],"$type":"number","$gte":1.5},"b":{"$size":1,"$elemMatch":{"c":{"$exists":true}},"$all":[1]}}""",
        ],
        ["pattern"] = [@"^(?<a>[a-z\d-]{2,5})(?:\.\w+)*?\k<a>$", @"\A\p{Lu}[^\s\u00e9]\b(?=x)(?<!y)\1|\x41\cJ\z", "(a+)+$"],
        ["mask"] = ["(999) 999-9999", @"AA-\9a*"],
        ["date"] = ["10 minutes ago", "1 day from now", "today", "2024-02-29T23:59:59.5+05:30", "2024-02-29"],
        ["types"] =
        [
            """
            interface A<T> { b?: T[]; (c: number): void }
            type R = { [k in "a" | "b"]: `x${k}` } | ((a: 1) => void);
            async function myFunction<T extends object = {}>(value: string): Promise<R | undefined> {
              const f = <U,>(x: U): U => x, m = new Map<string, number>(), r = /a<b>/g;
              return (value as unknown as A<T>)!.b ? f<any>(`${1 < 2 ? value! : 0}`) : undefined;
            }
            """,
        ],
        ["template"] = ["Hi {{a}}, {{ capitalize a }} **{{b.c}}** {{a[0]}}", "https://example.com/{{a}}?q={{uppercase a}}"],
        ["signature"] = [$"msg\n1\nv1,AAAA v1,{Signature}"],
        ["received"] =
        [
            "application/json\n" + """{"type":"submission.finalized","answers":{"a":[1]},"data":{"id":"1","answers":{}}}""",
            "application/x-www-form-urlencoded\nformID=1&submissionID=2&rawRequest=%7B%22q1_a%22%3A%7B%22b%22%3A1%7D%7D",
            "multipart/form-data; boundary=\"b\"\n--b\r\nContent-Disposition: form-data; name=\"submissionID\"\r\n\r\n2\r\n"
                + "--b\r\nContent-Disposition: form-data; name=rawRequest\r\n\r\n{\"q2_x\":\"y\"}\r\n--b--\r\n",
        ],
        ["sheet"] = ["id;n;d;t;l\n1;(1.234,5 €);3rd April 2024;13/04/2024 1:02:03.5 pm +02:00;\"a;b\"\r\n2;1e3;20240229;;[1]"],
        ["import"] =
        [
            Quoted("{'users':[{'id':1,'email':'a','profiles':[{'type_name':'t'}]}],'records':[{'id':2,'type_name':'t',"
                + "'user_id':1,'created_at':'2020-01-01','properties':{'n':'1','l':[2]},'addresses':[]}]}"),
        ],
        ["table"] = ["name: t\nproperties:\n- name: a\n  type: integer\n  belongs_to: t\n- &b {name: b, type: array}\n"],
        ["liquid"] = [.. Repository.Files("samples/BookClub", "*.liquid").Select(Repository.Read)],
        ["graphql"] =
        [
            """
            { records(per_page: 2, page: 1, sort: [{properties: {name: "d", order: DESC}}], filter: {table: {value: "t"},
              id: {value_in: ["1"]}, created_at: {gt: "2020-01-01"}, properties: [{name: "n", range: {gt: "1"}}]})
              { total_entries results { property_int(name: "n") related_records(join_on_property: "l", limit: 1) { id } } } }
            """,
            """mutation { record_create(record: {table: "t", properties: [{name: "n", increment: 1.5}]}) { id } }""",
        ],
    };

    private const string Secret = "whsec_c2VjcmV0LXNlY3JldC1zZWNyZXQtc2VjcmV0";

    private static readonly FormValidationOptions Scripted = new FormValidationOptions().AddScripting();
    private static readonly Flow Adoption = Flow.Parse(Repository.Read("samples/Quickstart/adoption.json"), Scripted);
    private static readonly Flow Typed = Flow.Parse(OneStep(string.Join(
        ',',
        "number n,date d,datetime t,location g,address h,select s".Split(',').Select(one => one.Split(' ')).Select(one => Ask(
            one[0],
            one[1],
            "'optional':true" + (one[1] == "s" ? ",'options':{'multiSelect':true},'choices':[{'label':'A','value':'a'},{'label':'B','value':'b'}]" : ""))))));

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("formkit-");
    private readonly ServiceProvider _host = Enum.GetValues<WebhookFormat>()
        .Aggregate(
            new ServiceCollection().AddSingleton<TimeProvider>(Epoch).AddFormKit(),
            (builder, format) => builder.AddReceiver(new WebhookReceiver { Name = $"{format}", Format = format, Secret = Secret }))
        .UseInMemoryStore()
        .AddTable(
            "t",
            new("n", PropertyType.Decimal),
            new("d", PropertyType.Date),
            new("t", PropertyType.DateTime),
            new("l", PropertyType.Array))
        .AddImportExport()
        .AddGraphQL()
        .Services.BuildServiceProvider();

    private static Microsoft.Extensions.Time.Testing.FakeTimeProvider Epoch => new(DateTimeOffset.UnixEpoch);

    private static string Signature => Sign("{}");

    /// <summary>Whether the input was accepted. A refusal is a result or a <see cref="DefinitionException"/>.</summary>
    public async Task<bool> TryAsync(string parser, string input)
    {
        try
        {
            return await (parser switch
            {
                "flow" => RunAsync(input, "{}"),
                "answers" => IsValidAsync(Adoption, input),
                "typed answers" => IsValidAsync(Typed, Typed.ReadText(Fields(input), CultureInfo.GetCultureInfo("de"))),
                "condition" => Task.FromResult(Condition.Parse(input).IsMatch(System.Text.Json.JsonElement.Parse("""{"a":3,"b":[{"c":"a"}]}""")) | true),
                "pattern" => RunAsync(Ruled("text", "'format':{'with':INPUT}", input), """{"a":"aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!é"}"""),
                "mask" => IsValidAsync(Flow.Parse(Ruled("text", "'mask':INPUT", input)), """{"a":"(555) 123-4567"}"""),
                "date" => RunAsync(Ruled("datetime", "'datetime':{'before':INPUT}", input), $$"""{"a":{{Quote(input)}}}"""),
                "types" => RunAsync(With(OneStep(Ask("text", "value"), "'variables':{'calculated':{'c':INPUT}}"), input), """{"value":"x"}"""),
                "template" => RunAsync(With(Steps($"{Step(Ask("text", "a"))},{Step("{'type':'text','schemaKey':'z','label':INPUT}")}"), input), """{"a":"é"}"""),
                "signature" => Task.FromResult(Verify(input.Split('\n', 3))),
                "received" => ReceiveAsync(input.Split('\n', 2)),
                "sheet" or "import" => ImportAsync(input),
                "table" => Task.FromResult(!Project("app/schema/t.yml", input).HasErrors),
                "liquid" => IsSoundAsync(Project("app/views/pages/a.liquid", input)),
                _ => QueryAsync(input),
            });
        }
        catch (DefinitionException)
        {
            return false;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _host.DisposeAsync();
        _folder.Delete(recursive: true);
    }

    private static string With(string flow, string input) => flow.Replace("INPUT", Quote(input), StringComparison.Ordinal);

    private static string Ruled(string type, string rule, string input) => With(OneStep(Ask(type, "a", $"'validation':{{{rule}}}")), input);

    private static IEnumerable<KeyValuePair<string, string>> Fields(string text) =>
        text.Split('&').Select(pair => pair.Split('=', 2)).Select(pair => KeyValuePair.Create(pair[0], pair[^1]));

    private static async Task<bool> IsValidAsync(Flow flow, AnswerJson answers) => (await flow.ValidateAsync(answers)).IsValid;

    private static async Task<bool> IsSoundAsync(ProjectFolder project) => (await SiteCheck.RunAsync(project)).Count == 0;

    // What loads must also run, describe itself, and load again from what it writes.
    private static async Task<bool> RunAsync(string json, string answers)
    {
        Flow flow = Flow.Parse(json, Scripted);
        await flow.ValidateAsync(answers);
        flow.ToAnswerSchema();
        return Flow.Check(flow.Content.ToJson(), Scripted).All(problem => problem.Severity != IssueSeverity.Error)
            ? true
            : throw new InvalidOperationException("The flow does not survive a round trip.");
    }

    private static string Sign(string body) => Convert.ToBase64String(System.Security.Cryptography.HMACSHA256.HashData(
        Convert.FromBase64String(Secret["whsec_".Length..]), Encoding.UTF8.GetBytes($"msg.1.{body}")));

    private static bool Verify(string[] values) => Enum.GetValues<WebhookFormat>().Any(format =>
        new WebhookVerifier(format, Secret) { Clock = Epoch }.Verify(new IncomingWebhook
        {
            Body = "{}"u8.ToArray(),
            Query = values[^1],
            Headers = [.. SignatureHeaders.Index().Select(one => KeyValuePair.Create(one.Item, values[Math.Min(one.Index, values.Length - 1)]))],
        }).IsValid);

    private static string[] SignatureHeaders => ["webhook-id", "webhook-timestamp", "webhook-signature", "X-Forge-Signature", "X-Formsort-Signature"];

    private async Task<bool> ReceiveAsync(string[] parts)
    {
        var webhook = new IncomingWebhook
        {
            Body = Encoding.UTF8.GetBytes(parts[^1]),
            Query = $"token={Secret}",
            Headers = [.. SignatureHeaders.Zip(["msg", "1", $"v1,{Sign(parts[^1])}"], KeyValuePair.Create), new("Content-Type", parts[0])],
        };
        bool accepted = false;
        foreach (WebhookFormat format in Enum.GetValues<WebhookFormat>())
        {
            accepted |= (await _host.GetRequiredService<WebhookInbox>().ReceiveAsync($"{format}", webhook)).StatusCode < 300;
        }

        return accepted;
    }

    private async Task<bool> ImportAsync(string text) => (await _host.GetRequiredService<Importer>()
        .ImportAsync(new MemoryStream(Encoding.UTF8.GetBytes(text)), new() { Table = "t", DryRun = true, Rejects = Stream.Null }))
        is { Status: ImportStatus.Imported, Rejected: 0 };

    private async Task<bool> QueryAsync(string query) =>
        (await _host.GetRequiredService<GraphQLRunner>().RunAsync(new GraphQLCall { Query = query })).Succeeded;

    private ProjectFolder Project(string path, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(_folder.FullName, path))!);
        File.WriteAllText(Path.Combine(_folder.FullName, path), text);
        return ProjectFolder.Read(_folder.FullName);
    }
}
