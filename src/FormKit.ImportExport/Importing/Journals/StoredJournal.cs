using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace FormKit.ImportExport;

/// <summary>
/// The journal of an import in batches. Each batch's commit also records how far the file has come, its references and
/// its rejected rows, so that another run can finish it. The last commit removes all that.
/// </summary>
/// <remarks>
/// Stored data depends on this layout: a <see cref="Head"/> under the file's key, and for a batch that has any, its
/// references under <c>KEY/links/N</c> and its rejects under <c>KEY/rejects/N</c>.
/// </remarks>
internal sealed class StoredJournal : Journal
{
    public static readonly TableDefinition Table = TableDefinition.Reserved("unfinished_imports");

    private readonly RecordDatabase _database;
    private readonly string _key;
    private Head _head;

    // That of the stored head, or null while there is none.
    private long? _version;

    private StoredJournal(RecordDatabase database, string key, Head head, long? version)
    {
        (_database, _key, _head, _version) = (database, key, head, version);
    }

    public override bool CommitsBatches => true;

    /// <summary>How many of the file's rows have been committed or rejected.</summary>
    public long DoneRows => _head.Rows;

    public int BatchRows => _head.BatchRows;

    /// <summary>How many of the rows that this run has committed are new.</summary>
    public long Created { get; private set; }

    /// <summary>How many of the rows that this run has committed were here already.</summary>
    public long Matched { get; private set; }

    /// <summary>Those of the done rows that were rejected, by their ordinals.</summary>
    public Dictionary<long, ImportProblem> Rejected { get; } = [];

    /// <summary>Null where no batches are asked for, and no earlier import of the file is unfinished.</summary>
    public static async Task<StoredJournal?> OpenAsync(
        RecordDatabase database,
        InputFile file,
        ImportOptions options,
        CancellationToken token)
    {
        if (options.BatchRows is null && await database.From(Table).CountAsync(token).ConfigureAwait(false) == 0)
        {
            return null;
        }

        string key = await KeyOfAsync(database, file, options, token).ConfigureAwait(false);
        if (await database.FindAsync(Table, key, token).ConfigureAwait(false) is not { } stored)
        {
            return options.BatchRows is { } rows
                ? new StoredJournal(database, key, new Head(0, 0, 0, rows, options.KeepIds), null)
                : null;
        }

        Head head = Read<Head>(stored);
        if (head.KeepIds != options.KeepIds)
        {
            string message =
                $"An import of this file broke off. Finish it {(head.KeepIds ? "with" : "without")} --keep-ids.";
            throw new ImportStoppedException(ImportStatus.Invalid, new ImportProblem { Message = message });
        }

        var journal = new StoredJournal(
            database, key, head with { BatchRows = options.BatchRows ?? head.BatchRows }, stored.Version);
        for (int i = 0; i < head.Rejects; i++)
        {
            StoredRecord? part = await database.FindAsync(Table, journal.RejectsKey(i), token).ConfigureAwait(false);
            journal.Remember(part is null ? [] : Read<RejectsPart>(part).Rows);
        }

        return journal;
    }

    public override async Task AddAsync(RowWriter writer, List<IncomingRow> rows, byte[] links, CancellationToken token)
    {
        if (rows.FindAll(row => row.Ordinal > DoneRows) is not [.., var last] fresh)
        {
            return;
        }

        var changes = new ChangeSet();
        Head head = _head with { Rows = last.Ordinal };
        if (links.Length > 0)
        {
            changes.Put(Table, LinksKey(head.Links), Write(new LinksPart(links)));
            head = head with { Links = head.Links + 1 };
        }

        // The value is left out, since the file has it.
        Dictionary<long, ImportProblem> rejected = fresh.Where(row => row.Problems is not null)
            .ToDictionary(row => row.Ordinal, row => row.Problems![0] with { Value = null });
        if (rejected.Count > 0)
        {
            changes.Put(Table, RejectsKey(head.Rejects), Write(new RejectsPart(rejected)));
            head = head with { Rejects = head.Rejects + 1 };
        }

        _ = _version is null
            ? changes.Insert(Table, _key, Write(head))
            : changes.Replace(Table, _key, Write(head), _version);
        MayHaveKept = Math.Max(MayHaveKept, last.Ordinal);
        _version = (await CommitAsync(writer, [changes], token).ConfigureAwait(false))[0].Stored!.Version;
        _head = head;
        Remember(rejected);
        int matched = fresh.Count(row => row is { IsMatched: true, Problems: null });
        (Matched, Created) = (Matched + matched, Created + fresh.Count - rejected.Count - matched);
    }

    public override async Task LinkAsync(RowWriter writer, Func<byte[], Task<bool>> link, CancellationToken token)
    {
        foreach (string key in Enumerable.Range(0, _head.Links).Select(LinksKey))
        {
            if (await _database.FindAsync(Table, key, token).ConfigureAwait(false) is not { } part)
            {
                continue;
            }

            if (!await link(Read<LinksPart>(part).Links).ConfigureAwait(false))
            {
                return;
            }

            await CommitAsync(writer, [new ChangeSet().Purge(Table, key)], token).ConfigureAwait(false);
        }
    }

    public override Task FinishAsync(RowWriter writer, CancellationToken token)
    {
        IEnumerable<string> keys = Enumerable.Range(0, _head.Rejects).Select(RejectsKey).Append(_key);
        return CommitAsync(writer, [.. keys.Select(key => new ChangeSet().Purge(Table, key))], token);
    }

    // A file is known by its bytes and its target. The other options may change, to settle what stopped the last run.
    private static async Task<string> KeyOfAsync(
        RecordDatabase database,
        InputFile file,
        ImportOptions options,
        CancellationToken token)
    {
        using FileStream content = file.Open();
        if (!content.CanSeek)
        {
            throw Input.PipeRefusal();
        }

        string hash = Convert.ToHexStringLower(await SHA256.HashDataAsync(content, token).ConfigureAwait(false));
        string? table = options.Flow is null ? options.Table ?? database.Tables.Find(file.Stem ?? "")?.Name : null;
        string target = string.Join('\n', hash, table, options.Flow, options.Sheet);
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(target)));
    }

    private static T Read<T>(StoredRecord stored) =>
        JsonSerializer.Deserialize<T>(stored.Json.Span, JsonSerializerOptions.Web)!;

    private static byte[] Write<T>(T part) => JsonSerializer.SerializeToUtf8Bytes(part, JsonSerializerOptions.Web);

    private async Task<RowResult[]> CommitAsync(RowWriter writer, List<ChangeSet> changes, CancellationToken token)
    {
        RowResult[] results = await writer.WriteEachAsync(changes, token).ConfigureAwait(false);
        if (!Array.TrueForAll(results, result => result.Succeeded))
        {
            // The other run's records may name the attachments that this one has copied.
            MayHaveKept = long.MaxValue;
            throw new ImportStoppedException(
                ImportStatus.Unfinished,
                new ImportProblem { Message = "Another import of this file is running. Let that one finish it." });
        }

        await writer.Transaction.CommitAsync().ConfigureAwait(false);
        return results;
    }

    private void Remember(Dictionary<long, ImportProblem> rejected)
    {
        foreach ((long ordinal, ImportProblem problem) in rejected)
        {
            Rejected[ordinal] = problem;
        }
    }

    private string LinksKey(int number) => string.Create(CultureInfo.InvariantCulture, $"{_key}/links/{number}");

    private string RejectsKey(int number) => string.Create(CultureInfo.InvariantCulture, $"{_key}/rejects/{number}");

    /// <summary>The rows that are done, how many parts of each kind there are, and the size of a batch.</summary>
    private sealed record Head(long Rows, int Links, int Rejects, int BatchRows, bool KeepIds = false);

    private sealed record LinksPart(byte[] Links);

    private sealed record RejectsPart(Dictionary<long, ImportProblem> Rows);
}
