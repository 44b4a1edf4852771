using FormKit.TestSupport;
using Npgsql;

namespace FormKit.Benchmarks.Storage;

/// <summary>
/// Against raw Npgsql: each of 64 callers sends one prepared batch a submit, on a connection of its own.
/// </summary>
internal sealed class SubmitPostgresComparison : Comparison
{
    public override string Name => "submit-postgres";

    public override async Task<Measurement> RunAsync()
    {
        using PostgresCluster cluster = PostgresCluster.Start(durable: true);
        await using var submitter = new Submitter(builder => builder.UsePostgres(cluster.ConnectionString));
        await using var source =
            NpgsqlDataSource.Create($"{cluster.ConnectionString};Max Auto Prepare=10;No Reset On Close=true");
        await using NpgsqlCommand create = source.CreateCommand(string.Concat(
            Submitter.PeerTables.Select(
                table => $"CREATE TABLE {table} (id bigserial PRIMARY KEY, body text NOT NULL);")));
        await create.ExecuteNonQueryAsync();
        string[] inserts = [.. Submitter.PeerTables.Select(table => $"INSERT INTO {table} (body) VALUES ($1)")];

        return await submitter.CompareAsync("raw", () => Rounds.RateAsync(Submitter.Callers, async () =>
        {
            await using NpgsqlBatch batch = source.CreateBatch();
            foreach (string insert in inserts)
            {
                batch.BatchCommands.Add(
                    new NpgsqlBatchCommand(
                        insert)
                    { Parameters = { new NpgsqlParameter<string> { TypedValue = Submitter.Body } } });
            }

            await batch.ExecuteNonQueryAsync();
        }));
    }
}
