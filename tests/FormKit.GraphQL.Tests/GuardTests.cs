using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.GraphQL.Tests;

internal sealed class GuardTests(StoreKind kind) : GraphFixture(kind)
{
    [Test]
    public async Task Reserved_tables_users_and_hashes_are_out_of_the_reach_of_records()
    {
        string id =
            (await ValueAsync("mutation { user_create(user: { email: 'a@x.example', password: 'secret' }) { id } }"))
            .GetProperty("id").GetString()!;

        Assert.That(
            await JsonAsync(
                "{ records(per_page: 9, filter: { table: { value_in: ['$password', 'user'] } }) { total_entries } }"),
            Is.EqualTo("{'total_entries':0}"));
        Assert.That(await JsonAsync("{ records(per_page: 9) { total_entries } }"), Is.EqualTo("{'total_entries':0}"));
        Assert.That(
            await JsonAsync(
                "{ users(per_page: 1) { results { property(name: 'hash') related_record(table: '$password', join_on_property: 'id', foreign_property: 'external_id') { properties } } } }"
            ),
            Is.EqualTo("{'results':[{'property':null,'related_record':null}]}"));
        Assert.That(
            await ErrorAsync("mutation { record_create(record: { table: '$password' }) { id } }"),
            Does.Contain("no table"));
        Assert.That(await ErrorAsync($"mutation {{ record_delete(id: {id}) {{ id }} }}"), Does.Contain("no record"));
        Assert.That(
            await ErrorAsync("{ current_user { encrypted_password } }"),
            Does.StartWith("FormKit does not offer the field 'encrypted_password'"));
    }

    [Test]
    public async Task Calls_past_a_limit_are_refused()
    {
        Builder.AddGraphQL(options => options.MaxCost = 12);
        await SeedAsync();
        string deep = string.Concat(Enumerable.Repeat("related_user {", 20)) + "id" + new string('}', 20);
        string doubling =
            string.Concat(Enumerable.Range(0, 60).Select(i => $"fragment f{i} on User {{ ...f{i + 1} ...f{i + 1} }}"));

        Assert.That(await ErrorAsync("{ records(per_page: 10001) { total_entries } }"), Does.Contain("at most 10000"));
        Assert.That(await ErrorAsync($"{{ current_user {{ {deep} }} }}"), Does.Contain("deeper than 16"));
        Assert.That(
            await ErrorAsync($"{{ current_user {{ ...f0 }} }} {doubling}"), Does.Contain("more than 2000 fields"));
        Assert.That(
            await ErrorAsync("{ current_user { ...a } } fragment a on User { ...a }"), Does.Contain("within itself"));
        Assert.That(
            await ErrorAsync("{ records(per_page: 9) { results { id table } } }"), Does.Contain("more than 12"));
        Assert.That(await ErrorAsync("{ __schema { types { __typename } } }"), Does.Contain("more than 12"));
        Assert.That(await ErrorAsync(new string('{', 100_001)), Does.Contain("longer than"));
    }

    [Test]
    public async Task Bad_input_is_an_error_in_the_reply()
    {
        const string Needs = "query($n: Int!) { records(per_page: $n) { per_page } }";

        Assert.That(await ErrorAsync("{ records("), Does.Contain("parsing"));
        Assert.That(await ErrorAsync(""), Is.Not.Empty);
        Assert.That(await ErrorAsync(Needs), Does.Contain("$n"));
        Assert.That(await ErrorAsync(Needs, "{'n':'many'}"), Does.Contain("$n"));
        Assert.That(await ErrorAsync(Needs, "[]"), Does.Contain("JSON object"));
        Assert.That(await ErrorAsync("query a { __typename } query b { __typename }"), Does.Contain("operation"));
        Assert.That(
            await ErrorAsync(
                "{ records(per_page: 1, filter: { properties: { name: 'nope', value: 'x' } }) { results { id } } }"),
            Does.Contain("'nope'"));
    }

    [Test]
    public async Task A_check_names_the_place_and_warns_of_unknown_tables()
    {
        var runner = Provider.GetRequiredService<GraphQLRunner>();

        Assert.That(
            (await runner.CheckAsync("{\n  listings { id } }")).Single().ToString(),
            Is.EqualTo("line 2, column 3: FormKit does not offer the field 'listings' on type 'RootQuery'."));
        Assert.That(
            (
                await runner.CheckAsync(
                    """{ records(per_page: 1, filter: { table: { value: "compny" } }) { per_page } }"""
                ))
                .Single()
                .ToString(),
            Does.Contain("warning").And.Contain("'company'"));
    }

    [Test]
    public async Task Another_package_adds_root_fields_that_introspection_shows()
    {
        Builder.AddGraphQLExtension<Echo>().AddGraphQLExtension<Echo>();

        Assert.That(await JsonAsync("{ echo(text: 'hi') { text } }"), Is.EqualTo("{'text':'hi'}"));
        Assert.That(
            await JsonAsync(
                "{ __schema { types { name fields { name args { defaultValue } } inputFields { defaultValue } } } }"),
            Does.Contain("'echo'").And.Contain("'related_records'"));
    }

    [Test]
    public async Task A_relation_is_one_statement_and_nothing_is_counted_unasked()
    {
        await SeedAsync();
        ServiceDescriptor store = Builder.Services.Last(one => one.ServiceType == typeof(Records.Storage.RecordStore));
        var counting = new CountingStore((Records.Storage.RecordStore)Provider.GetRequiredService(store.ServiceType));
        IServiceCollection services = new ServiceCollection();
        Builder.Services.Where(one => one != store).ToList().ForEach(services.Add);
        await using ServiceProvider other = services.AddSingleton<Records.Storage.RecordStore>(counting)
            .BuildServiceProvider();
        await other.GetRequiredService<Records.RecordRepository>().OpenAsync();
        counting.Calls.Clear();

        GraphQLReply reply = await other.GetRequiredService<GraphQLRunner>().RunAsync(new GraphQLCall
        {
            Query = """
                { records(per_page: 3, filter: { table: { value: "programmer" } }) { results {
                  related_record(table: "company", join_on_property: "company_id") {
                    related_records(table: "programmer", join_on_property: "id", foreign_property: "company_id") { id } } } } }
                """,
        });

        Assert.That(reply.Errors, Is.Empty);
        Assert.That(counting.Calls, Is.EqualTo(new[] { "select", "join", "join" }));
    }

    internal sealed class Echo : GraphQLExtension
    {
        public override string Schema =>
            "extend type RootQuery { echo(text: String!): Echoed } type Echoed { text: String }";

        public override ValueTask<object?> ResolveAsync(GraphQLFieldCall field, CancellationToken cancellationToken) =>
            new(JsonElement.Parse(field.Arguments.GetRawText()));
    }
}
