using System.Data.Common;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using FormKit.Submissions;
using FormKit.TestSupport;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace FormKit.Benchmarks.Storage;

/// <summary>
/// The summary of ten questions over 200,000 submissions, against a hand-written statement for each question on the same
/// rows. The ratio is that of the worse store.
/// </summary>
internal sealed class SummaryComparison : Comparison
{
    private const int Submissions = 200_000;
    private const int AtOnce = 1_000;

    private const string Flow = """
        {"groups":[{"label":"Survey","steps":[{"questions":[
          {"type":"select","schemaKey":"plan","label":"Plan","choices":[{"value":"a"},{"value":"b"},{"value":"c"}]},
          {"type":"select","schemaKey":"role","label":"Role","choices":[{"value":"a"},{"value":"b"},{"value":"c"},{"value":"d"}]},
          {"type":"select","schemaKey":"uses","label":"Uses","options":{"multiSelect":true},
            "choices":[{"value":"a"},{"value":"b"},{"value":"c"},{"value":"d"},{"value":"e"}]},
          {"type":"boolean","schemaKey":"again","label":"Again"},
          {"type":"rating","schemaKey":"stars","label":"Stars"},
          {"type":"rating","schemaKey":"score","label":"Score","options":{"min":0,"max":10}},
          {"type":"slider","schemaKey":"effort","label":"Effort"},
          {"type":"number","schemaKey":"age","label":"Age"},
          {"type":"number","schemaKey":"spent","label":"Spent"},
          {"type":"textarea","schemaKey":"note","label":"Note","optional":true}]}]}]}
        """;

    private static readonly string[] Letters = ["a", "b", "c", "d", "e"];
    private static readonly string[] Choices = ["plan", "role", "again", "uses"];
    private static readonly string[] Numbers = ["stars", "score", "effort", "age", "spent"];

    public override string Name => "summary";

    public override async Task<Measurement> RunAsync()
    {
        (double FormKit, double Peer) sqlite = await MeasureAsync(StoreKind.Sqlite, null);
        using PostgresCluster cluster = PostgresCluster.Start(durable: false);
        (double FormKit, double Peer) postgres = await MeasureAsync(StoreKind.Postgres, cluster);
        return new Measurement(
            Math.Min(sqlite.Peer / sqlite.FormKit, postgres.Peer / postgres.FormKit),
            new Dictionary<string, double>
            {
                ["sqliteMilliseconds"] = sqlite.FormKit,
                ["sqlitePeerMilliseconds"] = sqlite.Peer,
                ["postgresMilliseconds"] = postgres.FormKit,
                ["postgresPeerMilliseconds"] = postgres.Peer,
            });
    }

    private static async Task<(double FormKit, double Peer)> MeasureAsync(StoreKind kind, PostgresCluster? cluster)
    {
        using var database = new TestDatabase(kind, cluster);
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        database.Use(builder.Services.AddFormKit().AddFlow("survey", Flow).ConfigureJobs(jobs => jobs.RunInBackground = false));
        using IHost host = builder.Build();
        await host.StartAsync();
        var forms = host.Services.GetRequiredService<FormService>();
        var random = new Random(1);
        for (int stored = 0; stored < Submissions; stored += AtOnce)
        {
            await Task.WhenAll(Enumerable.Range(0, AtOnce).Select(_ => forms.SubmitAsync("survey", AnswersOf(random))));
        }

        cluster?.Analyze();
        using DbConnection connection = database.Connect();
        Task<FlowSummary?> SummarizeAsync() =>
            host.Services.GetRequiredService<SubmissionArchive>().SummarizeAsync(new() { Flow = "survey" });

        Compare((await SummarizeAsync())!, await CountByHandAsync(connection, kind));
        (double, double) times = await Rounds.MediansAsync(
            3, () => TimeAsync(SummarizeAsync), () => TimeAsync(() => CountByHandAsync(connection, kind)));
        await host.StopAsync();
        return times;
    }

    private static string AnswersOf(Random random) => JsonSerializer.Serialize(new
    {
        plan = Letters[random.Next(3)],
        role = Letters[random.Next(4)],
        uses = random.GetItems(Letters, 3).Distinct(),
        again = random.Next(2) == 0,
        stars = random.Next(1, 6),
        score = random.Next(11),
        effort = random.Next(101),
        age = random.Next(18, 90),
        spent = random.Next(10_000) / 100m,
        note = random.Next(3) == 0 ? FormattableString.Invariant($"It was easy to set up, thank you. {random.Next()}") : null,
    });

    private static async Task<double> TimeAsync(Func<Task> work)
    {
        long start = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    private static async Task<ILookup<string, (string Value, long Count)>> CountByHandAsync(
        DbConnection connection,
        StoreKind kind)
    {
        bool isSqlite = kind == StoreKind.Sqlite;
        string At(string key, string arrow = "->>") => isSqlite
            ? $"CAST(json AS TEXT) {arrow} '$.answers.{key}'"
            : $"convert_from(json, 'UTF8')::jsonb -> 'answers' {arrow} '{key}'";

        string table = isSqlite ? "formkit_records" : "records";
        string where = "WHERE table_name = '$submissions' AND search ->> 'flow' = 'survey' AND search -> 'finalized' = 'true'";
        string items = isSqlite
            ? $"(SELECT {At("uses", "->")} AS list FROM {table} {where}) lists, json_each(list)"
            : $"{table}, jsonb_array_elements_text({At("uses", "->")}) AS item(value) {where}";
        List<(string Key, string Value, long Count)> rows = [];
        foreach (string key in Choices.Concat(Numbers).Append("note"))
        {
            using DbCommand command = connection.CreateCommand();
            command.CommandText = key switch
            {
                "uses" => $"SELECT value, count(*) FROM {items} GROUP BY 1",
                "note" => $"SELECT 'any', count({At(key)}) FROM {table} {where}",
                _ => $"SELECT {At(key, key == "again" ? "->" : "->>")}, count(*) FROM {table} {where} GROUP BY 1",
            };
            using DbDataReader reader = await command.ExecuteReaderAsync();
            while (await reader.ReadAsync())
            {
                rows.Add((key, reader.GetString(0), reader.GetInt64(1)));
            }
        }

        return rows.ToLookup(row => row.Key, row => (row.Value, row.Count));
    }

    private static void Compare(FlowSummary summary, ILookup<string, (string Value, long Count)> peer)
    {
        bool Agrees(AnswerSummary question) => question.Kind switch
        {
            SummaryKind.Choices =>
                question.Bars.Select(bar => (bar.Value!, bar.Count)).ToHashSet().SetEquals(peer[question.Key]),
            SummaryKind.Numbers => Math.Abs(
                question.Mean!.Value
                - (peer[question.Key].Sum(row => double.Parse(row.Value, CultureInfo.InvariantCulture) * row.Count)
                    / Submissions)) < 1e-6,
            _ => question.Answered == peer[question.Key].Single().Count,
        };

        if (summary.Submissions != Submissions || summary.Questions.Count(Agrees) != peer.Count)
        {
            throw new InvalidOperationException("The summary and the hand-written statements disagree.");
        }
    }
}
