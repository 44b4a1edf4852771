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

/// <summary>Each parser behind its public door.</summary>
internal sealed class Parsers : IAsyncDisposable
{
    private const string Secret = "whsec_c2VjcmV0LXNlY3JldC1zZWNyZXQtc2VjcmV0";

    private static readonly FormValidationOptions Scripted = new FormValidationOptions().AddScripting().AddSurveyJs();
    private static readonly Flow Adoption = Flow.Parse(Repository.Read("samples/Quickstart/adoption.json"), Scripted);
    private static readonly Flow Typed = Flow.Parse(OneStep(string.Join(
        ',',
        Ask("number", "n", "'optional':true"),
        Ask("date", "d", "'optional':true"),
        Ask("datetime", "t", "'optional':true"),
        Ask("location", "g", "'optional':true"),
        Ask("address", "h", "'optional':true"),
        Ask("select", "s", "'optional':true,'options':{'multiSelect':true},'choices':[{'value':'a'},{'value':'b'}]"))));

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("formkit-");
    private readonly ServiceProvider _host = Enum.GetValues<WebhookFormat>()
        .Aggregate(new ServiceCollection().AddSingleton<TimeProvider>(Epoch).AddFormKit(), (builder, format) =>
            builder.AddReceiver(
                new WebhookReceiver
                {
                    Name = $"{format}",
                    Format = format,
                    Secret = Secret,
                }))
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

    public static string Signature => Sign("{}");

    /// <summary>Whether the input was accepted. A refusal is a result or a <see cref="DefinitionException"/>.</summary>
    public async Task<bool> TryAsync(string parser, string input)
    {
        try
        {
            return await (
                parser switch
                {
                    "flow" => RunAsync(input, "{}"),
                    "answers" => IsValidAsync(Adoption, input),
                    "typed answers" => IsValidAsync(
                        Typed, Typed.ReadText(Fields(input), CultureInfo.GetCultureInfo("de"))),
                    "condition" => Task.FromResult(
                        Condition.Parse(input)
                            .IsMatch(System.Text.Json.JsonElement.Parse("""{"a":3,"b":[{"c":"a"}]}""")) | true),
                    "formula" => RunAsync(
                        With(OneStep($"{Ask("json", "a")},{Ask("computed", "c", "'formula':INPUT")}"), input),
                        """{"a":[{"n":1.5,"t":"2027-01-31"},{"n":"x"},[],null]}"""),
                    "surveyjs" => RunAsync(input, """{"a":"x","b":["y"],"p":[{"n":1},{}],"m":{"r":{"c":2}}}"""),
                    "pattern" => RunAsync(
                        Ruled("text", "'format':{'with':INPUT}", input),
                        """{"a":"aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!é"}"""
                    ),
                    "mask" => IsValidAsync(
                        Flow.Parse(Ruled("text", "'mask':INPUT", input)),
                        """{"a":"(555) 123-4567"}"""
                    ),
                    "date" => RunAsync(
                        Ruled("datetime", "'datetime':{'before':INPUT}", input),
                        $$"""{"a":{{Quote(input)}}}"""),
                    "types" => RunAsync(
                        With(OneStep(Ask("text", "value"), "'variables':{'calculated':{'c':INPUT}}"), input),
                        """{"value":"x"}"""
                    ),
                    "template" => RunAsync(
                        With(
                            Steps($"{Step(Ask("text", "a"))},{Step("{'type':'text','schemaKey':'z','label':INPUT}")}"),
                            input),
                        """{"a":"é"}"""
                    ),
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

    private static string With(string flow, string input) =>
        flow.Replace("INPUT", Quote(input), StringComparison.Ordinal);

    private static string Ruled(string type, string rule, string input) =>
        With(OneStep(Ask(type, "a", $"'validation':{{{rule}}}")), input);

    private static IEnumerable<KeyValuePair<string, string>> Fields(string text) =>
        text.Split('&').Select(pair => pair.Split('=', 2)).Select(pair => KeyValuePair.Create(pair[0], pair[^1]));

    private static async Task<bool> IsValidAsync(Flow flow, AnswerJson answers) =>
        (await flow.ValidateAsync(answers)).IsValid;

    private static async Task<bool> IsSoundAsync(ProjectFolder project) =>
        (await SiteCheck.RunAsync(project)).Count == 0;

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

    private static bool Verify(string[] values) =>
        Enum.GetValues<WebhookFormat>()
            .Any(format =>
                new WebhookVerifier(format, Secret) { Clock = Epoch }
                    .Verify(
                        new IncomingWebhook
                        {
                            Body = "{}"u8.ToArray(),
                            Query = values[^1],
                            Headers =
                            [
                                .. SignatureHeaders.Index()
                                    .Select(one =>
                                        KeyValuePair.Create(one.Item, values[Math.Min(one.Index, values.Length - 1)])),
                            ],
                        })
                    .IsValid);

    private static string[] SignatureHeaders =>
        ["webhook-id", "webhook-timestamp", "webhook-signature", "X-Forge-Signature", "X-Formsort-Signature"];

    private async Task<bool> ReceiveAsync(string[] parts)
    {
        var webhook = new IncomingWebhook
        {
            Body = Encoding.UTF8.GetBytes(parts[^1]),
            Query = $"token={Secret}",
            Headers =
            [
                .. SignatureHeaders.Zip(["msg", "1", $"v1,{Sign(parts[^1])}"], KeyValuePair.Create),
                new("Content-Type", parts[0]),
            ],
        };
        bool accepted = false;
        foreach (WebhookFormat format in Enum.GetValues<WebhookFormat>())
        {
            accepted |=
                (await _host.GetRequiredService<WebhookInbox>().ReceiveAsync($"{format}", webhook)).StatusCode < 300;
        }

        return accepted;
    }

    private async Task<bool> ImportAsync(string text) =>
        (
            await _host.GetRequiredService<Importer>()
                .ImportAsync(
                    new MemoryStream(Encoding.UTF8.GetBytes(text)),
                    new()
                    {
                        Table = "t",
                        DryRun = true,
                        Rejects = Stream.Null,
                    }))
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
