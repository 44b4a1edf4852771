using System.Diagnostics;
using System.Globalization;
using FormKit.ImportExport;
using FormKit.Records;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Benchmarks.Storage;

/// <summary>
/// Imports a CSV file into a new SQLite file. The peer inserts the same documents, ready made, with one prepared
/// statement in one transaction.
/// </summary>
internal sealed class ImportComparison : Comparison
{
    private const int Rows = 200_000;

    public override string Name => "import";

    public override async Task<Measurement> RunAsync()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("formkit-");
        string csv = Path.Combine(folder.FullName, "contact.csv");
        await File.WriteAllLinesAsync(
            csv, Enumerable.Range(0, Rows).Select(Line).Prepend("name,email,age,balance,active,joined"));
        string[] documents = [];
        await ImportAsync(async records => documents = await records.From("contact").StreamAsync()
            .Select(record => record.Properties.GetRawText()).ToArrayAsync());
        if (documents.Length != Rows)
        {
            throw new InvalidOperationException("The import lost rows.");
        }

        (double ours, double theirs) = await Rounds.MediansAsync(
            5, () => ImportAsync(null), () => Task.FromResult(Insert()));
        folder.Delete(recursive: true);
        return new Measurement(ours / theirs, new Dictionary<string, double>
        {
            ["formKitRowsPerSecond"] = ours,
            ["rawRowsPerSecond"] = theirs,
        });

        string NewFile() => Path.Combine(folder.FullName, $"{Guid.NewGuid():N}.db");

        async Task<double> ImportAsync(Func<RecordRepository, Task>? afterwards)
        {
            await using ServiceProvider provider = new ServiceCollection().AddFormKit()
                .UseSqlite(NewFile())
                .AddTable(
                    "contact",
                    new("name"),
                    new("email"),
                    new("age", PropertyType.Integer),
                    new("balance", PropertyType.Decimal),
                    new("active", PropertyType.Boolean),
                    new("joined", PropertyType.Date))
                .AddImportExport()
                .Services.BuildServiceProvider();
            var records = provider.GetRequiredService<RecordRepository>();
            await records.OpenAsync();
            long start = Stopwatch.GetTimestamp();
            ImportResult result = await provider.GetRequiredService<Importer>().ImportAsync(csv);
            double rate = result.Created / Stopwatch.GetElapsedTime(start).TotalSeconds;
            await (afterwards?.Invoke(records) ?? Task.CompletedTask);
            return rate;
        }

        double Insert()
        {
            using SqliteConnection connection = PeerSqlite.Create(NewFile());
            long start = Stopwatch.GetTimestamp();
            using SqliteTransaction transaction = connection.BeginTransaction();
            using SqliteCommand command = connection.CreateCommand();
            command.CommandText = "INSERT INTO Submissions (Body) VALUES ($body)";
            SqliteParameter body = command.Parameters.Add("$body", SqliteType.Text);
            foreach (string document in documents)
            {
                body.Value = document;
                command.ExecuteNonQuery();
            }

            transaction.Commit();
            return Rows / Stopwatch.GetElapsedTime(start).TotalSeconds;
        }
    }

    private static string Line(int n) => string.Create(
        CultureInfo.InvariantCulture,
        $"Contact {n},contact{n}@example.com,{18 + (n % 70)},{n % 9000}.{n % 100:00},{n % 3 == 0},{new DateOnly(2020, 1, 1).AddDays(n % 2000):O}");
}
