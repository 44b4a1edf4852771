using System.Text.Json;
using System.Text.Json.Nodes;
using FormKit.Commands;
using FormKit.Events;
using FormKit.Jobs;
using FormKit.Records;
using FormKit.Tests.Submissions;
using Microsoft.Extensions.DependencyInjection;
using static FormKit.TestSupport.Forms;

namespace FormKit.Tests.Commands;

[TestFixture(StoreKind.Memory)]
[TestFixture(StoreKind.Sqlite)]
[TestFixture(StoreKind.Postgres)]
public class CommandTests(StoreKind kind)
{
    private readonly List<string> _consumed = [];
    private TestDatabase _database = null!;
    private FormHost _host = null!;

    private CommandRunner Commands => _host.Get<CommandRunner>();

    [SetUp]
    public void Start()
    {
        _consumed.Clear();
        _database = new TestDatabase(kind);
        _host = new FormHost(_database, kit =>
            kit.AddTable("contact", new PropertyDefinition("email") { Unique = true })
                .AddEvent("contact_created", rules => rules.Email("email", "Email"))
                .AddCommand<CreateContact>("contacts/create", rules => rules.Email("email", "Email"))
                .AddConsumer("all", "*", (published, _, token) => Task.Run(
                        () =>
                        {
                            lock (_consumed)
                            {
                                _consumed.Add(published.Type);
                            }
                        },
                        token)));
    }

    [TearDown]
    public async Task StopAsync()
    {
        await _host.DisposeAsync();
        _database.Dispose();
    }

    [Test]
    public async Task A_command_builds_checks_and_commits_its_record_status_and_event_as_one()
    {
        CommandResult result = await Commands.RunAsync(
            "contacts/create", Quoted("{'email':' A@Example.com ','admin':true}"));
        await _host.Get<JobWorker>().DrainAsync();

        RecordStatus status = (
            await _host.Get<StatusHistory>().ListAsync(new() { ReferenceId = result.Id })).Items.Single();
        Assert.That(
            (result.Records.Single().GetString("email"), status.Name), Is.EqualTo(("a@example.com", "received")));
        Assert.That(_consumed, Is.EquivalentTo(["record.created", "status_created", "contact_created"]));
    }

    [TestCase("{'email':'NOPE','note':1}", "email:invalid_email", "{'email':'nope','note':1}")]
    [TestCase("{'email':'a@example.com'}", "email:taken", "{'email':'a@example.com'}")]
    [TestCase("{'email':", ":malformed", "")]
    public async Task A_failure_returns_the_errors_with_the_input_and_commits_nothing(
        string input,
        string codes,
        string shown)
    {
        await Commands.RunAsync("contacts/create", Quoted("{'email':'a@example.com'}"));

        CommandResult result = await Commands.RunAsync("contacts/create", Quoted(input));

        Assert.That(
            (result.Succeeded, result.Issues.Codes(), result.Input.ToString()),
            Is.EqualTo((false, codes, Quoted(shown))));
        Assert.That((await _host.Get<EventHistory>().ListAsync(new())).Total, Is.EqualTo(3));
    }

    [Test]
    public async Task A_queued_command_is_checked_at_once_and_commits_once_however_often_it_runs()
    {
        Assert.That(
            (await Commands.EnqueueAsync("contacts/create", "{}")).Issues.Codes(), Is.EqualTo("email:required"));
        CommandResult queued = await Commands.EnqueueAsync(
            "contacts/create", Quoted("{'email':'a@example.com'}"), TimeSpan.FromMinutes(1));
        Assert.That((await _host.Get<JobWorker>().DrainAsync()).Succeeded, Is.Zero);

        _host.Clock.Advance(TimeSpan.FromMinutes(1));
        await _host.Get<JobWorker>().DrainAsync();
        await _host.Get<JobQueue>()
            .ReplayAsync(new JobFilter { Kind = "formkit.command/contacts/create" }, CancellationToken.None);
        DrainResult again = await _host.Get<JobWorker>().DrainAsync();

        Assert.That((again.Succeeded, _consumed.Count), Is.EqualTo((1, 3)));
        Assert.That(
            (await _host.Get<RecordRepository>().From("contact").ToListAsync(9)).Single().ExternalId,
            Is.EqualTo(queued.Id));
    }

    [Test]
    public async Task A_records_statuses_come_latest_first_and_can_be_found_and_deleted()
    {
        var history = _host.Get<StatusHistory>();
        var paid = new RecordStatus
        {
            Name = "paid",
            Table = "order",
            ReferenceId = "7",
            RequesterId = "bank",
            Payload = JsonElement.Parse("[1]"),
        };
        await history.AddAsync(paid);
        await history.AddAsync(paid);
        await history.AddAsync(
            new()
            {
                Name = "placed",
                Table = "order",
                ReferenceId = "7",
                Timestamp = _host.Clock.GetUtcNow().AddDays(-1),
            });
        await history.AddAsync(
            new()
            {
                Name = "other",
                Table = "user",
                ReferenceId = "7",
            });

        Assert.That(
            (await history.ListAsync(new() { Table = "order", ReferenceId = "7" })).Items.Select(one => one.Name),
            Is.EqualTo(["paid", "placed"]));
        Assert.That((await history.FindAsync(paid.Id))!.Payload.ToString(), Is.EqualTo("[1]"));
        Assert.That(
            (await history.DeleteAsync(paid.Id), (await history.ListAsync(new() { RequesterId = "bank" })).Total),
            Is.EqualTo((true, 0)));
    }

    [Test]
    public async Task A_variable_has_its_default_until_it_is_set_and_keeps_its_type()
    {
        var store = _host.Get<VariableStore>();
        var sizes = new StoredVariable<int[]>("sizes", [1]);

        Assert.That(await store.GetAsync(sizes), Is.EqualTo([1]));
        await store.SetAsync(sizes, [2, 3]);
        Assert.That(
            (await store.GetAsync(sizes), (await store.ListAsync())["sizes"].ToString()),
            Is.EqualTo((new[] { 2, 3 }, "[2,3]")));
        await Assert.ThatAsync(
            () => store.GetAsync(new StoredVariable<bool>("sizes", false)), Throws.InvalidOperationException);
        Assert.That((await store.ResetAsync("sizes"), await store.GetAsync(sizes)), Is.EqualTo((true, new[] { 1 })));
    }

    [Test]
    public void Unique_in_a_commands_rules_is_refused_rather_than_ignored()
    {
        using ServiceProvider provider = new ServiceCollection()
            .AddFormKit()
            .AddCommand<CreateContact>("c", rules => rules.Email("email", "Email").Unique())
            .Services.BuildServiceProvider();

        Assert.That(
            provider.GetRequiredService<CommandRunner>,
            Throws.TypeOf<DefinitionException>().With.Message.Contains("table's property"));
    }

    private sealed class CreateContact(EventPublisher events, StatusHistory statuses) : FormCommand
    {
        public override ValueTask BuildAsync(JsonObject input, CancellationToken cancellationToken)
        {
            input["email"] = input["email"]?.ToString().Trim().ToLowerInvariant();
            return default;
        }

        public override async ValueTask ExecuteAsync(CommandContext context, CancellationToken cancellationToken)
        {
            var data = JsonElement.Parse(context.Input.Utf8Json.Span);
            context.Changes.Add(RecordWrite.Upsert("contact", context.Id, RecordValues.FromJson(data)));
            await statuses.StageAsync(
                context.Changes,
                new()
                {
                    Name = "received",
                    Table = "contact",
                    ReferenceId = context.Id,
                },
                cancellationToken);
            await events.StageAsync(
                context.Changes, new NewEvent { Type = "contact_created", Data = data }, cancellationToken);
        }
    }
}
