using FormKit.Administration;
using FormKit.Jobs;
using FormKit.Records;
using FormKit.Tenants;

namespace FormKit.AspNetCore.Tests.Tenancy;

internal sealed class CleaningTests
{
    [Test]
    public async Task Cleaning_removes_a_tenants_data_and_spares_its_definitions_and_the_other_tenants(
        [Values(StoreKind.Sqlite, StoreKind.Postgres)] StoreKind store)
    {
        await using WebHost host = await TenantHost.StartAsync(store: store);
        Customer other = await Customer.CreateAsync(host, "other");
        (string before, int files) = (await other.SnapshotAsync(), host.StoredFiles.Length);
        Customer own = await Customer.CreateAsync(host, "own");

        using (TenantScope scope = own.Tenant.Enter())
        {
            Assert.That(await host.Get<DataCleaner>().CleanAsync(), Is.Positive);
            Assert.That(await host.Get<RecordRepository>().From("notes").WithDeleted().CountAsync(), Is.Zero);
            Assert.That((await host.Get<JobQueue>().ListAsync(new JobQuery())).Items, Is.Empty);
        }

        foreach ((string list,
            bool stays) in new[] { ("submissions", false), ("events", false), ("flows", true), ("endpoints", true) })
        {
            Assert.That((await own.SendAsync($"GET /admin/api/{list}")).Json["data"]!.AsArray().Count > 0,
                Is.EqualTo(stays), list);
        }

        Assert.That(host.StoredFiles, Has.Length.EqualTo(files));
        Assert.That(await other.SnapshotAsync(), Is.EqualTo(before));
    }

    [Test]
    public async Task A_full_form_opens_again()
    {
        await using WebHost host =
            await WebHost.StartAsync(kit => kit.AddFlow("form", OneStep(Ask("text", "name"), "'maxSubmissions':1")));
        await host.SubmitAsync("'name':'a'", "form");
        Assert.That((await host.SubmitAsync("'name':'b'", "form")).Status, Is.EqualTo(403));

        await host.Get<DataCleaner>().CleanAsync();

        Assert.That((await host.SubmitAsync("'name':'b'", "form")).Status, Is.EqualTo(201));
    }
}
