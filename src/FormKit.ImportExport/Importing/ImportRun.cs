using System.Threading.Channels;
using FormKit.Flows;

namespace FormKit.ImportExport;

/// <summary>One import: a thread reads and checks batches of rows, while another writes them.</summary>
internal sealed class ImportRun(
    ImportServices services,
    InputFile file,
    ImportOptions options,
    TableDefinition? table,
    FlowRevision? flow,
    CancellationToken cancellationToken)
{
    /// <summary>Leaving out a row with a broken reference can break those that refer to it, and so on.</summary>
    private const int MaxRounds = 10;

    /// <summary>Few, since the garbage collector copies every row that is under way.</summary>
    private const int RowsInBatch = 250;

    private const int BytesInBatch = 4 * 1024 * 1024;

    // Rows that had been written when their references proved broken. The next round leaves them out.
    private readonly Dictionary<long, ImportProblem> _unlinked = [];

    public async Task<ImportResult> RunAsync()
    {
        using var tally = new Tally(options.Rejects is not null);
        var attachments = new Attachments(services.Files, options.DryRun);
        ImportStatus? status = null;
        bool committing = false;
        try
        {
            for (int round = 1; status is null; round++)
            {
                await services.Database.BulkAsync(
                    options.Notify ? services.Database.Tables.Public : [],
                    async (transaction, writer) =>
                    {
                        status = await LoadAsync(transaction, writer, tally, attachments, round).ConfigureAwait(false);
                        committing = status == ImportStatus.Imported && !options.DryRun;
                        writer.RollsBack = !committing;
                    },
                    cancellationToken).ConfigureAwait(false);
            }

            return tally.ToResult(status.Value);
        }
        catch (ImportStoppedException stop)
        {
            return tally.ToResult(stop.Status, stop.Problem);
        }
        finally
        {
            // A commit that throws may have happened all the same, so its files stay.
            await (committing ? Task.CompletedTask : attachments.DiscardAsync()).ConfigureAwait(false);
        }
    }

    /// <summary>Null asks for another round.</summary>
    private async Task<ImportStatus?> LoadAsync(
        StoreTransaction transaction,
        BulkWriter writer,
        Tally tally,
        Attachments attachments,
        int round)
    {
        tally.Reset();
        var context = new ReadContext(services.Database.Tables, options, table, flow, tally.Note, cancellationToken);
        using var input = new Input(file, context);
        using Loader loader = flow is null
            ? new RecordLoader(services, transaction, writer, context, attachments, input.FindAttachment)
            : new SubmissionLoader(services, writer, flow, options.Notify);
        await PumpAsync(input, loader, tally).ConfigureAwait(false);
        if (tally.IsDoomed)
        {
            return ImportStatus.Invalid;
        }

        Dictionary<long, ImportProblem> broken = await loader.FinishAsync(cancellationToken).ConfigureAwait(false);
        if (broken.Count == 0)
        {
            // Before the commit, so that no row is lost to a stream that fails.
            await tally.WriteRejectsAsync(options.Rejects, cancellationToken).ConfigureAwait(false);
            return ImportStatus.Imported;
        }

        if (options.Rejects is null || round == MaxRounds)
        {
            tally.Refuse(broken.Values);
            return ImportStatus.Invalid;
        }

        foreach ((long ordinal, ImportProblem problem) in broken)
        {
            _unlinked[ordinal] = problem;
        }

        return null;
    }

    private async Task PumpAsync(Input input, Loader loader, Tally tally)
    {
        var batches = Channel.CreateBounded<(List<IncomingRow> Rows, double Fraction)>(1);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        Task reading = Task.Run(() => ReadAsync(input, loader, batches.Writer, stop.Token), CancellationToken.None);
        try
        {
            await foreach ((List<IncomingRow> rows, double fraction) in batches.Reader.ReadAllAsync(cancellationToken)
                .ConfigureAwait(false))
            {
                await loader.WriteAsync(rows.FindAll(row => row.IsPending), cancellationToken).ConfigureAwait(false);
                rows.ForEach(tally.Count);
                options.Progress?.Report(new ImportProgress { Rows = tally.Rows, Fraction = fraction });
                if (tally.HasSeenEnough)
                {
                    tally.Note("Reading stopped after a thousand problems.");
                    return;
                }
            }

            await reading.ConfigureAwait(false);
        }
        finally
        {
            await stop.CancelAsync().ConfigureAwait(false);
            await reading.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task ReadAsync(
        Input input,
        Loader loader,
        ChannelWriter<(List<IncomingRow>, double)> batches,
        CancellationToken stop)
    {
        try
        {
            List<IncomingRow> rows = [];
            (long ordinal, long bytes) = (0, 0);
            foreach (IncomingRow row in input.Read())
            {
                stop.ThrowIfCancellationRequested();
                row.Ordinal = ++ordinal;
                if (_unlinked.TryGetValue(ordinal, out ImportProblem? problem))
                {
                    row.Refuse(problem);
                }

                if (row.IsPending)
                {
                    await loader.PrepareAsync(row, stop).ConfigureAwait(false);
                }

                rows.Add(row);
                if ((bytes += row.Size) >= BytesInBatch || rows.Count == RowsInBatch)
                {
                    await batches.WriteAsync((rows, input.Fraction), stop).ConfigureAwait(false);
                    (rows, bytes) = ([], 0);
                }
            }

            await batches.WriteAsync((rows, 1), stop).ConfigureAwait(false);
        }
        catch (InvalidDataException error)
        {
            throw ImportStoppedException.Unreadable($"The archive is damaged: {error.Message}");
        }
        finally
        {
            batches.Complete();
        }
    }
}
