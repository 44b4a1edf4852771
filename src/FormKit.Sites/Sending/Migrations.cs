using FormKit.Jobs;
using FormKit.Records;
using Microsoft.Extensions.Hosting;

namespace FormKit.Sites;

/// <summary>
/// Queues each file of <c>migrations</c> once for a database, to run in the order of the files' names.
/// </summary>
internal sealed class Migrations(Site site, RecordDatabase database) : IHostedService
{
    public static readonly TableDefinition Table = TableDefinition.Reserved("site_migrations");

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        foreach (SiteFile file in site.Files.Where(file => file.File.Kind == AppFileKind.Migration && file.IsReadable)
            .OrderBy(file => file.File.LocalName, StringComparer.Ordinal))
        {
            var job = new NewJob
            {
                Kind = BackgroundJob.KindOf("high"),
                Type = file.Name,
                Subject = "migrations",
                InOrder = true,
                Payload = Plain.ToUtf8(Plain.ToHash(("migration", file.Name))),
            };

            // The insert is refused for one that has been queued before, and the job with it.
            await database.CommitAsync(
                new ChangeSet().Insert(Table, file.Name, "{}"u8.ToArray()).Enqueue(job), cancellationToken)
                .ConfigureAwait(false);
        }
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
