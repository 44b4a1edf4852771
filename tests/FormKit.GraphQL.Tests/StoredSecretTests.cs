using System.Text.Json;
using FormKit.Records;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.GraphQL.Tests;

internal sealed class StoredSecretTests
{
    [Test]
    public async Task The_secret_of_one_time_codes_is_sealed_and_goes_when_its_user_is_purged()
    {
        using var database = new TestDatabase(StoreKind.Sqlite);
        FormKitBuilder builder = new ServiceCollection().AddFormKit().AddGraphQL()
            .UseDataKey(Convert.ToBase64String(System.Security.Cryptography.RandomNumberGenerator.GetBytes(32)));
        database.Use(builder);
        await using ServiceProvider provider = builder.Services.BuildServiceProvider();
        var records = provider.GetRequiredService<RecordRepository>();
        RecordId user = (await records.CreateAsync("user", new RecordValues { ["email"] = "a@x.example" })).Record.Id;

        string secret = await SecretAsync();

        Assert.That(await SecretAsync(), Is.EqualTo(secret));
        Assert.That(await StoredAsync(), Does.Contain("secrets").And.Not.Contain(secret));
        await records.PurgeAsync("user", user);
        Assert.That(await StoredAsync(), Is.Null);

        async Task<string> SecretAsync()
        {
            var call = new GraphQLCall { Query = "{ current_user { otp { secret } } }", UserId = user };
            JsonElement data = (await provider.GetRequiredService<GraphQLRunner>().RunAsync(call)).ToJsonElement();
            return data.GetProperty("data").GetProperty("current_user").GetProperty("otp").GetProperty("secret")
                .GetString()!;
        }

        async Task<object?> StoredAsync()
        {
            await using var connection = new SqliteConnection($"Data Source={database.SqlitePath};Pooling=false");
            await connection.OpenAsync();
            await using var command = new SqliteCommand(
                "SELECT CAST(json AS TEXT) FROM formkit_records WHERE table_name = '$one_time_secrets'", connection);
            return await command.ExecuteScalarAsync();
        }
    }
}
