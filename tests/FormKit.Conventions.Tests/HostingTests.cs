using System.Reflection;
using FormKit.AspNetCore;
using FormKit.Jobs;
using FormKit.Records;
using FormKit.Submissions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Time.Testing;

namespace FormKit.Conventions.Tests;

public class HostingTests
{
    private static readonly string OneQuestion = Forms.OneStep(Forms.Ask("text", "name"));

    [Test]
    public async Task Everything_can_be_registered_twice_and_passes_scope_validation()
    {
        using var database = new TestDatabase(StoreKind.Sqlite);
        await using WebApplication app = Build(database, services => AddEverything(services, database));

        await app.StartAsync();

        Assert.That(
            (await app.Services.GetRequiredService<FormService>().SubmitAsync("f", """{"name":"a"}""")).IsAccepted);
        Assert.That(app.Services.GetServices<IHostedService>().Select(one => one.GetType()), Is.Unique);
        await app.StopAsync();
    }

    [TestCase(typeof(JobOptions), "MaxConcurrency", "3", "0")]
    [TestCase(typeof(Events.EventOptions), "KeepFor", "1.00:00:00", "-1.00:00:00")]
    [TestCase(typeof(Webhooks.WebhookOptions), "AbandonAfter", "00:10:00", "-00:10:00")]
    [TestCase(typeof(Webhooks.Receiving.InboxOptions), "MaxBodyBytes", "1000", "0")]
    [TestCase(typeof(Validation.FormValidationOptions), "MaxDepth", "8", "0")]
    [TestCase(typeof(Validation.FormValidationOptions), "TimeZone", "Europe/Berlin", "Berlin")]
    [TestCase(typeof(Storage.Sqlite.SqliteStoreOptions), "BusyTimeout", "00:00:09", "-00:00:09")]
    [TestCase(typeof(Scripting.ScriptOptions), "MaxFetches", "2", "-1")]
    [TestCase(typeof(Email.EmailOptions), "Port", "25", "0")]
    [TestCase(typeof(GraphQL.GraphQLOptions), "MaxDepth", "8", "0")]
    [TestCase(typeof(Sites.SiteOptions), "MaxDepth", "8", "0")]
    [TestCase(typeof(WebOptions), "PublicUrl", "https://forms.example/", "ftp://forms.example/")]
    [TestCase(typeof(Http.OutboundHttpOptions), "AllowedHosts:0", "crm.example", "https://crm.example/")]
    [TestCase(typeof(ChannelAccessOptions), "AllowedOrigins:0", "https://app.example", "app.example")]
    public async Task Options_bind_from_configuration_and_a_wrong_one_stops_the_start(
        Type type,
        string key,
        string right,
        string wrong)
    {
        using var database = new TestDatabase(StoreKind.Sqlite);
        await using WebApplication good = Build(database, services => Bind(services, type, key, right));
        string name = key.Split(':')[0];

        object options = good.Services.GetRequiredService(typeof(IOptions<>).MakeGenericType(type));
        object? bound = type.GetProperty(name)!.GetValue(((IOptions<object>)options).Value);
        Assert.That(bound is IEnumerable<string> list ? list.Single() : bound!.ToString(), Is.EqualTo(right));
        await Assert.ThatAsync(
            async () =>
            {
                await using WebApplication bad = Build(database, services => Bind(services, type, key, wrong));
                await bad.StartAsync();
            },
            Throws.Exception.With.Message.Contains(name));
    }

    [Test]
    public async Task Receivers_come_from_configuration_and_a_date_is_read_back_as_a_date()
    {
        IConfiguration settings = Settings(("shop:format", "jotform"), ("shop:secret", "a-long-enough-token"));
        await using ServiceProvider provider = new ServiceCollection().AddFormKit().UseInMemoryStore()
            .AddReceivers(settings)
            .AddTable("t", new PropertyDefinition("day", PropertyType.Date))
            .AddFlow("f", Forms.OneStep(Forms.Ask("date", "day"), "'table':'t'"))
            .Services.BuildServiceProvider();

        SubmitResult result = await provider.GetRequiredService<FormService>()
            .SubmitAsync("f", """{"day":"2024-02-29"}""");
        TableRecord? record = await provider.GetRequiredService<RecordRepository>().From("t").FirstOrDefaultAsync();

        Assert.That(
            provider.GetRequiredService<Webhooks.Receiving.WebhookInbox>().Receivers.Single(), Is.EqualTo("shop"));
        Assert.That(
            new[] { result.Answers["day"].AsDate(), record!.GetDate("day") },
            Is.All.EqualTo(new DateOnly(2024, 2, 29)));
    }

    [TestCase("store", "UseSqlite")]
    [TestCase("transport", "AddHttp")]
    [TestCase("scripts", "AddScripting")]
    [TestCase("email", "AddEmail")]
    public async Task A_missing_adapter_is_named_at_start_up(string missing, string mend)
    {
        HostApplicationBuilder host = Host.CreateEmptyApplicationBuilder(null);
        FormKitBuilder builder = host.Services.AddFormKit().AddFlow("f", OneQuestion);
        _ = missing switch
        {
            "store" => builder,
            "transport" => builder.UseInMemoryStore()
                .AddWebhook("crm", new Uri("https://crm.example"), Webhooks.WebhookSecret.Generate()),
            "scripts" => builder.UseInMemoryStore()
                .AddFlow(
                    "g",
                    new Flows.FlowBuilder("G")
                        .Calculated("sum", "function myFunction() { return 1; }")
                        .Step("s", step => step.Text("a", "A"))
                        .Build()),
            _ => builder.UseInMemoryStore()
                .AddFlow("g", Forms.OneStep(Forms.Ask("text", "a"), "'notifications':[{'template':'t'}]")),
        };
        using IHost app = host.Build();

        await Assert.ThatAsync(() => app.StartAsync(), Throws.Exception.With.Message.Contains(mend));
    }

    [Test]
    public async Task Whatever_needs_a_store_names_it_at_start_up(
        [Values("table", "receiver", "webhook", "job", "consumer")] string declared)
    {
        HostApplicationBuilder host = Host.CreateEmptyApplicationBuilder(null);
        FormKitBuilder builder = host.Services.AddFormKit();
        _ = declared switch
        {
            "table" => builder.AddTable("t", new PropertyDefinition("a")),
            "receiver" => builder.AddReceivers(Settings(("shop:secret", Webhooks.WebhookSecret.Generate()))),
            "webhook" => builder.AddWebhook("crm", new Uri("https://crm.example"), Webhooks.WebhookSecret.Generate()),
            "job" => builder.AddJobHandler("work", (_, _) => throw new NotSupportedException()),
            _ => builder.AddConsumer("c", "record.created", (_, _, _) => throw new NotSupportedException()),
        };
        using IHost app = host.Build();

        await Assert.ThatAsync(() => app.StartAsync(), Throws.Exception.With.Message.Contains("UseSqlite"));
    }

    [Test]
    public async Task A_host_that_only_takes_webhooks_in_checks_their_secrets_at_start_up()
    {
        HostApplicationBuilder host = Host.CreateEmptyApplicationBuilder(null);
        host.Services.AddFormKit().UseInMemoryStore()
            .ConfigureJobs(jobs => jobs.RunInBackground = false)
            .AddReceivers(Settings(("shop:secret", "env:FORMKIT_NEVER_SET")));
        using IHost app = host.Build();

        await Assert.ThatAsync(() => app.StartAsync(), Throws.Exception.With.Message.Contains("FORMKIT_NEVER_SET"));
    }

    [Test]
    public void A_retry_schedule_binds_from_its_waits_and_a_bare_number_is_not_taken_for_days()
    {
        Assert.That(
            Settings(("Retry", "00:00:10, 1.00:00:00")).Get<JobHandlerOptions>()!.Retry.Waits,
            Is.EqualTo(new[] { TimeSpan.FromSeconds(10), TimeSpan.FromDays(1) }));
        Assert.That(
            () => Settings(("Retry", "10")).Get<JobHandlerOptions>(), Throws.Exception.With.Message.Contains("Retry"));
    }

    [Test]
    public async Task Health_checks_tell_a_late_queue_and_a_store_that_is_gone()
    {
        using var database = new TestDatabase(StoreKind.Postgres);
        var clock = new FakeTimeProvider();
        FormKitBuilder builder = new ServiceCollection()
            .AddLogging()
            .AddSingleton<TimeProvider>(clock)
            .AddFormKit()
            .AddHealthChecks();
        database.Use(builder);
        await using ServiceProvider provider = builder.Services.BuildServiceProvider();
        await provider.GetRequiredService<RecordRepository>()
            .CommitAsync(new ChangeSet().Enqueue(new NewJob { Kind = "late" }));

        clock.Advance(TimeSpan.FromMinutes(5));
        Assert.That(await CheckAsync(), Is.EqualTo("Healthy Healthy"));
        clock.Advance(TimeSpan.FromSeconds(1));
        Assert.That(await CheckAsync(), Is.EqualTo("Healthy Degraded"));
        database.Execute($"DROP SCHEMA {database.Schema} CASCADE");
        Assert.That(await CheckAsync(), Is.EqualTo("Unhealthy Unhealthy"));

        async Task<string> CheckAsync()
        {
            HealthReport report = await provider.GetRequiredService<HealthCheckService>().CheckHealthAsync();
            return $"{report.Entries["formkit-store"].Status} {report.Entries["formkit-queue"].Status}";
        }
    }

    private static IConfiguration Settings(params (string Key, string? Value)[] pairs) =>
        new ConfigurationBuilder().AddInMemoryCollection(pairs.ToDictionary()).Build();

    private static void Bind(IServiceCollection services, Type type, string key, string value)
    {
        IConfiguration settings = Settings((key, value));
        MethodInfo configure = typeof(OptionsConfigurationServiceCollectionExtensions)
            .GetMethod("Configure", [typeof(IServiceCollection), typeof(IConfiguration)])!;
        configure.MakeGenericMethod(type).Invoke(null, [services, settings]);
    }

    private static WebApplication Build(TestDatabase database, Action<IServiceCollection> more)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Host.UseDefaultServiceProvider(options =>
            (options.ValidateScopes, options.ValidateOnBuild) = (true, true));
        builder.Services.AddDataProtection().UseEphemeralDataProtectionProvider();
        AddEverything(builder.Services, database);
        more(builder.Services);
        return builder.Build();
    }

    private static void AddEverything(IServiceCollection services, TestDatabase database)
    {
        string folder = Path.GetDirectoryName(database.SqlitePath)!;
        database.Use(services.AddFormKit()
            .AddFlow("f", OneQuestion)
            .AddTable("t", new PropertyDefinition("a"))
            .ConfigureWebhooks(webhooks => webhooks.BreakerThreshold = 3)
            .AddHttp().AddScripting().AddEmail().AddGraphQL().AddImportExport().AddWeb().AddHealthChecks()
            .AddProject(folder).AddSite(folder).AddChannel<Closed>("closed"));
    }

    private sealed class Closed : ChannelHandler
    {
        public override Task<bool> SubscribeAsync(ChannelContext context, CancellationToken cancellationToken) =>
            Task.FromResult(false);
    }
}
