using System.Text.Json;
using FormKit.Records;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.GraphQL.Tests;

/// <summary>A host with companies and programmers. In documents and results, <c>'</c> stands for <c>"</c>.</summary>
[TestFixture(StoreKind.Sqlite)]
[TestFixture(StoreKind.Postgres)]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
internal abstract class GraphFixture : IAsyncDisposable
{
    private readonly TestDatabase _database;

    protected GraphFixture(StoreKind kind)
    {
        _database = new TestDatabase(kind);
        Builder = new ServiceCollection().AddFormKit().AddGraphQL()
            .AddTable("company", new("name"), new("location", PropertyType.GeoJson), new("reach", PropertyType.Float))
            .AddTable(
                "programmer",
                new("name"),
                new("level", PropertyType.Integer),
                new("rate", PropertyType.Float),
                new("active", PropertyType.Boolean),
                new("seen", PropertyType.DateTime),
                new("skills", PropertyType.Array),
                new("notes", PropertyType.Text),
                new("photo", PropertyType.Upload),
                new("company_id") { BelongsTo = "company" },
                new("friend_ids", PropertyType.Array) { BelongsTo = "programmer" })
            .AddTable("user", new PropertyDefinition("role"));
        _database.Use(Builder);
    }

    protected FormKitBuilder Builder { get; }

    protected ServiceProvider Provider => field ??= Builder.Services.BuildServiceProvider(validateScopes: true);

    protected RecordId? UserId { get; set; }

    public async ValueTask DisposeAsync()
    {
        await Provider.DisposeAsync();
        _database.Dispose();
    }

    protected Task<GraphQLReply> RunAsync(string document, string variables = "{}") =>
        Provider.GetRequiredService<GraphQLRunner>().RunAsync(new GraphQLCall
        {
            Query = document.Replace('\'', '"'),
            Variables = JsonElement.Parse(variables.Replace('\'', '"')),
            UserId = UserId,
        });

    /// <summary>The value of the first root field.</summary>
    protected async Task<JsonElement> ValueAsync(string document, string variables = "{}")
    {
        GraphQLReply reply = await RunAsync(document, variables);
        Assert.That(reply.Errors, Is.Empty);
        return reply.ToJsonElement().GetProperty("data").EnumerateObject().First().Value;
    }

    protected async Task<string> JsonAsync(string document, string variables = "{}") =>
        (await ValueAsync(document, variables)).GetRawText().Replace('"', '\'');

    protected async Task<string> ErrorAsync(string document, string variables = "{}") =>
        string.Join('\n', (await RunAsync(document, variables)).Errors);

    protected async Task<string> NamesAsync(string arguments, string root = "records") => string.Join(
        ' ',
        (await ValueAsync($"{{ {root}(per_page: 9, {arguments}) {{ results {{ n: property(name: 'name') }} }} }}"))
            .GetProperty("results").EnumerateArray().Select(one => one.GetProperty("n").GetString()));

    protected async Task<string> CreateAsync(string table, string properties) => (await ValueAsync(
        $"mutation($p: PropertiesObject) {{ records_create_rc(records: {{ table: '{table}', properties: $p }}) {{ id }} }}",
        $"{{'p': {properties}}}"))[0].GetProperty("id").GetString()!;

    protected async Task<(string Oslo, string Ada)> SeedAsync()
    {
        string bergen = await CreateAsync(
            "company", "{'name':'Bergen','reach':10,'location':{'type':'Point','coordinates':[5.32,60.39]}}");
        string oslo = await CreateAsync(
            "company", "{'name':'Oslo','reach':90,'location':{'type':'Point','coordinates':[10.75,59.91]}}");
        string ada = await CreateAsync(
            "programmer",
            $"{{'name':'Ada','level':3,'rate':0.2,'active':true,'skills':['c','sql'],'seen':'2019-09-15T08:00:00Z','company_id':{oslo}}}"
        );
        string bo = await CreateAsync(
            "programmer", $"{{'name':'Bo','level':14,'active':false,'skills':['c'],'company_id':{oslo}}}");
        await CreateAsync(
            "programmer",
            $"{{'name':'Åse','notes':'likes fast code','company_id':{bergen},'friend_ids':[{bo},{ada}]}}");
        return (oslo, ada);
    }
}
