using System.Text;
using FormKit.Jobs;
using FormKit.Jobs.Storage;
using FormKit.Records;

namespace FormKit.Storage.Tests;

[TestFixture(StoreKind.Sqlite)]
[TestFixture(StoreKind.Postgres)]
[Parallelizable(ParallelScope.All)]
public class SharedPayloadTests(StoreKind kind)
{
    [Test]
    public async Task A_shared_payload_is_stored_once_and_lasts_exactly_as_long_as_its_last_job()
    {
        using var database = new TestDatabase(kind);
        await using var host = new StoreHost(database.Use);
        (string Message, char Body)[] given =
            [("m", 'a'), ("m", 'b'), ("m", 'a'), ("m", 'a'), ("m", 'b'), ("m", 'c'), ("n", 'a')];
        var changes = new ChangeSet();
        foreach ((string message, char body) in given)
        {
            changes.Enqueue(new NewJob { Kind = "k", MessageId = message, Payload = Encoding.ASCII.GetBytes(new string(body, 100)) });
        }

        await host.Records.CommitAsync(changes);
        Assert.That(Shared(), Is.EqualTo(2));
        Assert.That(Bodies((await host.Jobs.ReadFeedAsync(new JobFeedQuery())).Items), Is.EqualTo("abaabca"));

        await Task.WhenAll(
            new long[] { 1, 2, 3, 5 }.Select(id => host.Get<JobQueue>().DeleteAsync(new JobFilter { Id = id })));
        Assert.That(Shared(), Is.EqualTo(1));
        Assert.That(Bodies((await host.Jobs.ListAsync(new JobQuery())).Items), Is.EqualTo("aca"));
        Assert.That(
            Bodies(await host.Jobs.ClaimAsync([new JobClaim { Kind = "k", Limit = 9, Lease = TimeSpan.FromHours(1) }])),
            Is.EqualTo("aca"));

        await host.Get<JobQueue>().DeleteAsync(new JobFilter());
        Assert.That(Shared(), Is.Zero);

        object? Shared() =>
            database.Execute($"SELECT count(*) FROM {(kind == StoreKind.Sqlite ? "formkit_payloads" : $"{database.Schema}.payloads")}");
    }

    private static string Bodies(IEnumerable<Job> jobs) =>
        string.Concat(
            jobs.OrderBy(job => job.Id).Select(job => job.Payload.Length == 100 ? (char)job.Payload.Span[99] : '?'));
}
