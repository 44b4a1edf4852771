using FormKit.Records;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Sites.Tests;

[TestFixture(StoreKind.Memory)]
[TestFixture(StoreKind.Sqlite)]
[TestFixture(StoreKind.Postgres)]
internal sealed class TransactionTests(StoreKind kind) : SiteFixture(kind)
{
    [SetUp]
    public void Declare()
    {
        Write("app/schema/seed.yml", "properties: [{ name: name, unique: true }, { name: parent }]");
        Write("app/graphql/sow.graphql", """
            mutation($name: String, $parent: String) {
              record_create(record: {
                table: "seed", properties: [{ name: "name", value: $name }, { name: "parent", value: $parent }]
              }) { id }
            }
            """);
        Write("app/graphql/seeds.graphql", """
            { records(per_page: 1, sort: { id: { order: DESC } }) {
              total_entries
              results { from: related_record(table: "seed", join_on_property: "parent") { name: property(name: "name") } }
            } }
            """);
        Write("app/lib/water.liquid", "{% log 'watered' %}");
    }

    [TestCase("", "bean pea", true)]
    [TestCase("rollback", "", false)]
    [TestCase("try\nfunction _ = 'undo'\ncatch e\necho 'caught'\nendtry", "", false)]
    public async Task Writes_and_jobs_go_together_and_queries_inside_see_them(string ending, string kept, bool runs)
    {
        Write("app/lib/undo.liquid", "{% for i in (1..2) %}{% rollback %}{% endfor %}");
        Page("index", $$"""
            {% liquid
              transaction
                graphql first = 'sow', name: 'bean'
                background _ = 'water'
                graphql _ = 'sow', name: 'pea', parent: first.record_create.id
                graphql seen = 'seeds'
                {{ending}}
              endtransaction
              echo seen.records.total_entries | append: seen.records.results[0].from.name
            %}
            """);

        Assert.That(await GetAsync(), Is.EqualTo("2bean"));
        await DrainAsync();
        Assert.That(await NamesAsync(), Is.EqualTo(kept));
        Assert.That(Log.Contains("watered", StringComparison.Ordinal), Is.EqualTo(runs));
    }

    [Test]
    public async Task A_failure_undoes_users_constants_and_mail_too()
    {
        Page("index", """
            {% try %}{% transaction %}
              {% graphql g %}mutation {
                user_create(user: { email: "a@x.example", password: "secret" }) { temporary_token }
                constant_set(name: "SOIL", value: "clay") { name }
                email_send(email: { from: "b@x.example", to: ["a@x.example"], subject: "s", content: "c" }) { is_scheduled_to_send }
              }{% endgraphql %}{% assign inside = context.constants.SOIL %}{% include 'missing' %}
            {% endtransaction %}{% catch e %}{{ inside }}/{{ context.constants.SOIL }}{% endtry %}
            """);

        Assert.That(await GetAsync(), Is.EqualTo("clay/"));
        Assert.That(await Records.From("user").CountAsync(), Is.Zero);
        Assert.That(await MailAsync(), Is.Empty);
    }

    [Test]
    public async Task An_inner_block_and_a_refused_mutation_are_undone_alone_and_a_return_commits()
    {
        Write("app/lib/plant.liquid", """
            {% transaction %}
              {% graphql _ = 'sow', name: 'bean' %}
              {% transaction %}{% graphql _ = 'sow', name: 'weed' %}{% background _ = 'water' %}{% rollback %}{% endtransaction %}
              {% graphql twin = 'sow', name: 'bean' %}
              {% graphql _ = 'sow', name: 'pea' %}{% background _ = 'water' %}
              {% return twin.errors.size %}
            {% endtransaction %}
            """);
        Page("index", "{% function refusals = 'plant' %}{{ refusals }}");

        Assert.That(await GetAsync(), Is.EqualTo("1"));
        await DrainAsync();
        Assert.That(await NamesAsync(), Is.EqualTo("bean pea"));
        Assert.That(Log.Split('\n').Count(line => line.Contains("watered", StringComparison.Ordinal)), Is.EqualTo(1));
    }

    [Test]
    public async Task An_id_that_was_rolled_back_is_not_given_out_again()
    {
        Page("index", """
            {% transaction %}{% graphql lost = 'sow', name: 'bean' %}{% rollback %}{% endtransaction %}
            {% graphql kept = 'sow', name: 'bean' %}{{ kept.record_create.id | minus: lost.record_create.id }}
            """);

        Assert.That(long.Parse(await GetAsync(), provider: null), Is.Positive);
    }

    [Test]
    public async Task Others_see_nothing_before_the_commit_and_a_timeout_undoes_it()
    {
        var pause = new Pause();
        Configure = kit => kit.Services.AddSingleton<GraphQL.GraphQLExtension>(pause);
        Page("index", """
            {% transaction timeout: 5 %}
              {% graphql _ = 'sow', name: 'bean' %}{% graphql _ %}{ pause }{% endgraphql %}
            {% endtransaction %}
            """);
        Task<string> page = (await VisitAsync()).GetAsync("/");
        await pause.Reached.Task;

        Assert.That(await NamesAsync(), Is.Empty);
        Clock.Advance(TimeSpan.FromSeconds(5));
        Assert.That(await page, Does.StartWith("500"));
        Assert.That(Log, Does.Contain("passed its timeout"));
        Assert.That((await Records.CreateAsync("seed", new RecordValues { ["name"] = "bean" })).Succeeded);
    }

    [Test]
    public async Task A_rollback_outside_a_transaction_is_a_fault()
    {
        Page("index", "{% rollback %}");

        Assert.That(await GetAsync(), Does.StartWith("500"));
        Assert.That(Log, Does.Contain("nothing to roll back"));
    }

    private async Task<string> NamesAsync() =>
        string.Join(' ', (await Records.From("seed").ToListAsync(9)).Select(seed => seed.GetString("name")));

    private sealed class Pause : GraphQL.GraphQLExtension
    {
        public TaskCompletionSource Reached { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public override string Schema => "extend type RootQuery { pause: Boolean }";

        public override async ValueTask<object?> ResolveAsync(
            GraphQL.GraphQLFieldCall field,
            CancellationToken cancellationToken)
        {
            Reached.SetResult();
            await Task.Delay(Timeout.Infinite, cancellationToken);
            return true;
        }
    }
}
