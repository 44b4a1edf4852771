using System.Text;
using System.Text.Json;
using FormKit.Administration;
using FormKit.Channels;
using FormKit.Commands;
using FormKit.Email;
using FormKit.Events;
using FormKit.Flows;
using FormKit.GraphQL;
using FormKit.Http;
using FormKit.ImportExport;
using FormKit.Jobs;
using FormKit.Records;
using FormKit.Submissions;
using FormKit.Tenants;
using FormKit.Webhooks;
using FormKit.Webhooks.Receiving;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.AspNetCore.Tests.Tenancy;

/// <summary>Calls every public service as one tenant, beside another whose names and keys are the same.</summary>
internal sealed class ServiceWalkTests
{
    /// <summary>
    /// A use of each service that gives something with the caller's mark. It may reach for the other's ids, and gets
    /// nothing. A new service needs its line here.
    /// </summary>
    private static readonly Use[] Uses =
    [
        Of<FlowCatalog>(async (flows, _, other) =>
            (await flows.FindRevisionAsync(other.Ids["revision"]) ?? await flows.FindAsync("same"))!.Content.Label),
        Of<ValidatorCatalog>(async (validators, _, _) => (await validators.FindAsync("same"))!.Definition.ToJson()),
        Of<FormService>(async (forms, own, _) =>
        {
            var options = new SubmitOptions { IdempotencyKey = "twice" };
            SubmitResult result = await forms.SubmitAsync("same", NameOf(own), options);
            return (await own.Host.Get<SubmissionArchive>().FindAsync(result.Id!))!.Answers.ToString();
        }),
        Of<FormSessions>(async (sessions, own, other) =>
            (await sessions.ResumeAsync(other.Ids["token"]) ?? await sessions.ResumeAsync(own.Ids["token"]))!
            .Submission!.Answers.ToString()),
        Of<SubmissionArchive>(async (archive, _, other) => await archive.EraseAsync(other.Ids["submission"])
            ? null
            : await archive.StreamAsync(new()).Select(one => one.Answers.ToString()).ToListAsync()),
        Of<RecordRepository>(async (records, _, other) =>
            (await records.FindAsync("notes", new RecordId(other.Number("record")))
                ?? await records.From("notes").FirstOrDefaultAsync())!.Properties),
        Of<VariableStore>(async (variables, _, _) => await variables.ListAsync()),
        Of<StatusHistory>(async (statuses, own, _) =>
        {
            await statuses.AddAsync(new() { Id = "same", Name = own.Mark, Table = "notes", ReferenceId = "same" });
            return (await statuses.FindAsync("same"))!.Name;
        }),
        Of<WebhookEndpoints>(async (endpoints, _, _) => (await endpoints.ListAsync()).Select(one => one.Endpoint.Url)),
        Of<WebhookLog>(async (log, _, other) => await log.EraseAsync(other.Ids["submission"]) > 0
            ? null
            : (await log.ListAsync()).Items.Select(one => Encoding.UTF8.GetString(one.Payload.Body.Span))),
        Of<WebhookTester>(async (tester, own, _) =>
        {
            await tester.SendAsync("same", "same");
            return own.Host.Sent.Requests[^1].Url;
        }),
        Of<WebhookInbox>(async (inbox, _, other) => await inbox.ReplayAsync(other.Number("received"))
            ? null
            : (await inbox.ListAsync(new())).Items.Select(one => one.Submission.Answers)),
        Of<JobQueue>(async (queue, _, other) => await queue.DeleteAsync(new() { Id = other.Number("job") }) > 0
            ? null
            : (await queue.ReadFeedAsync(new())).Items.Concat((await queue.ListAsync(new())).Items)
                .Select(one => one.Type)),
        Of<EventHistory>(async (events, own, other) =>
            (await events.FindAsync(other.Ids["event"]) ?? await events.FindAsync(own.Ids["event"]))!.Data),
        Of<EventPublisher>(async (events, own, _) =>
        {
            await events.PublishAsync(new() { Type = "noted", Subject = own.Mark });
            return (await own.Host.Get<EventHistory>().ListAsync(new())).Items.Select(one => one.Subject);
        }),
        Of<GraphQLRunner>(async (graph, _, _) =>
            (await graph.RunAsync(new() { Query = "{ records(per_page: 9) { results { properties } } }" })).ToString()),
        Of<Exporter>(async (_, own, _) => await own.ExportAsync()),
        Of<Importer>(async (importer, own, _) =>
        {
            using var file = new MemoryStream(Encoding.UTF8.GetBytes($"external_id,text\nsame,{own.Mark}-imported"));
            await importer.ImportAsync(file, new() { Table = "notes" });
            return (await own.ExportAsync())["records.json"];
        }),
        Of<Mailer>(async (mailer, own, _) =>
        {
            await mailer.SendAsync(
                new() { From = "a@example.com", To = ["b@example.com"], Subject = own.Mark, Text = "Hi" });
            return await PayloadsAsync(own, "formkit.email");
        }),
        Of<ApiCaller>(async (caller, own, _) =>
        {
            var changes = new ChangeSet();
            caller.Stage(changes, "call", JsonElement.Parse(NameOf(own)));
            await own.Host.Get<RecordRepository>().CommitAsync(changes);
            return await PayloadsAsync(own, "formkit.api-call");
        }),
        Of<CommandRunner>(async (commands, own, _) =>
        {
            await commands.RunAsync("note", NameOf(own));
            return (await own.Host.Get<RecordRepository>().From("notes").Where(Field.ExternalId.Is("noted"))
                .FirstOrDefaultAsync())!.Properties;
        }),
        Of<TenantKeys>(async (keys, own, _) =>
        {
            own.Key = $"X-API-KEY: {await keys.ReplaceAsync(own.Tenant)}";
            return (await own.SendAsync("GET /admin/api/flows")).Text;
        }),
    ];

    /// <summary>The services that the walk leaves out, each with the reason.</summary>
    private static readonly Dictionary<Type, string> Exempt = new()
    {
        [typeof(TenantCatalog)] = "It is the host's list of all tenants.",
        [typeof(DataCleaner)] = "It leaves nothing to show. CleaningTests has it spare another tenant.",
        [typeof(TenantContext)] = "It says who the current tenant is.",
        [typeof(JobWorker)] = "It works for all, and runs each job as its tenant, as filling a customer shows.",
        [typeof(ChannelBroadcaster)] = "The walk of the routes hears it through a socket.",
        [typeof(UploadStore)] = "The host implements it. It keeps bytes by id, and the ledger says whose they are.",
        [typeof(Records.Storage.RecordStore)] = "The host implements it, below the layer that keeps tenants apart.",
        [typeof(Jobs.Storage.JobStore)] = "The host implements it, below the layer that keeps tenants apart.",
        [typeof(Storage.Sqlite.SqliteBackup)] = "It copies the host's whole database.",
        [typeof(WebhookTransport)] = "The host implements it. It stores nothing.",
        [typeof(Testing.RecordingTransport)] = "It stands in for the network.",
        [typeof(GraphQLExtension)] = "The host implements it, and GraphQLRunner calls it.",
        [typeof(HumanCheck)] = "The host implements it, and the challenge routes call it.",
        [typeof(Hooks.HookRunner)] = "It stores nothing.",
        [typeof(TableDefinition)] = "It is a declaration, which all share.",
        [typeof(WebhookReceiver)] = "It is a declaration, which all share.",
    };

    [Test]
    public async Task No_service_shows_or_changes_what_is_another_tenants(
        [Values(StoreKind.Sqlite, StoreKind.Postgres)] StoreKind store)
    {
        await using WebHost host = await TenantHost.StartAsync(add: AddTheRest, store: store);
        Customer[] pair = [await Customer.CreateAsync(host, "acme"), await Customer.CreateAsync(host, "globex")];
        using IDisposable all = Assert.EnterMultipleScope();
        foreach (Use use in Uses)
        {
            foreach ((Customer own, Customer other) in pair.Zip(Enumerable.Reverse(pair)))
            {
                string before = await other.SnapshotAsync();
                using TenantScope scope = own.Tenant.Enter();
                string shown = JsonSerializer.Serialize(await use.Run(own, other));

                Assert.That(shown, Does.Contain(own.Mark).And.Not.Contain(other.Mark), use.Service.Name);
                Assert.That(await other.SnapshotAsync(), Is.EqualTo(before), use.Service.Name);
            }
        }
    }

    [Test]
    public async Task Every_public_service_is_walked_or_has_a_reason_not_to_be()
    {
        IServiceCollection registered = null!;
        await using WebHost host = await TenantHost.StartAsync(add: kit =>
        {
            AddTheRest(kit);
            registered = kit.Services;
        });

        Assert.That(
            registered.Select(service => service.ServiceType)
                .Where(type => type.IsPublic && type.Namespace!.StartsWith("FormKit", StringComparison.Ordinal))
                .Except([.. Uses.Select(use => use.Service), .. Exempt.Keys]),
            Is.Empty,
            $"Add a line to {nameof(Uses)}.");
    }

    private static void AddTheRest(FormKitBuilder kit) => kit
        .AddEmail()
        .AddApiCall("call", new ApiCall { Url = "https://api.example" })
        .AddCommand<Note>("note", rules => rules.Text("name", "Name"));

    private static string NameOf(Customer own) => Quoted($"{{'name':'{own.Mark}'}}");

    private static Use Of<TService>(Func<TService, Customer, Customer, Task<object?>> run)
        where TService : notnull => new(typeof(TService), (own, other) => run(own.Host.Get<TService>(), own, other));

    private static async Task<object> PayloadsAsync(Customer own, string kind) =>
        (await own.Host.Get<JobQueue>().ListAsync(new() { Filter = new() { Kind = kind } })).Items
        .Select(job => Encoding.UTF8.GetString(job.Payload.Span));

    private sealed record Use(Type Service, Func<Customer, Customer, Task<object?>> Run);

    private sealed class Note : FormCommand
    {
        public override ValueTask ExecuteAsync(CommandContext context, CancellationToken cancellationToken)
        {
            context.Changes.Add(RecordWrite.Upsert("notes", "noted", new() { ["text"] = context.Input.ToString() }));
            return default;
        }
    }
}
