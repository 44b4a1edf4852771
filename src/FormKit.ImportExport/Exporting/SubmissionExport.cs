using System.Text.Json;
using System.Text.Json.Nodes;
using FormKit.Flows;
using FormKit.Flows.Showing;
using FormKit.Json;
using FormKit.Submissions;

namespace FormKit.ImportExport;

/// <summary>One export of submissions.</summary>
internal sealed class SubmissionExport(
    SubmissionArchive archive,
    FlowCatalog flows,
    SubmissionQuery query,
    ExportOptions options,
    RecordFiles? files,
    CancellationToken cancellationToken)
{
    private const int IdColumn = 0;
    private const int BegunColumn = 5;

    public Task<long> WriteJsonAsync(Stream output) => JsonExport.WriteAsync(
        output,
        [("submissions", Stream())],
        (json, row) =>
        {
            JsonExport.WriteMembers(json, BuiltIns.OfSubmissions, BuiltInsOf(row.Submission));
            json.WritePropertyName("answers");
            row.Answers.WriteTo(json);
        },
        cancellationToken);

    public Task<long> WriteZipAsync(Stream output) =>
        ZipOutput.WriteAsync(
            output,
            async zip =>
            {
                var uploads = new ArchivedFiles(files, cancellationToken);
                OutgoingSheet sheet = await SheetAsync(uploads).ConfigureAwait(false);
                long count = await zip.AddAsync("submissions.csv", entry =>
                        CsvSheetWriter.WriteAsync(entry, sheet, withMark: true, cancellationToken))
                    .ConfigureAwait(false);
                await uploads.WriteAsync(zip).ConfigureAwait(false);
                return count;
            },
            cancellationToken);

    /// <summary>
    /// Reads the submissions ahead, since each revision and each longer list among them may add columns.
    /// </summary>
    public async Task<OutgoingSheet> SheetAsync(ArchivedFiles? uploads = null)
    {
        var columns = new AnswerColumns(options);
        HashSet<string> revisions = [];
        long count = 0;
        await foreach (Submission submission in archive.StreamAsync(query with { Order = null }, cancellationToken)
            .ConfigureAwait(false))
        {
            revisions.Add(submission.RevisionId);
            count++;
        }

        if (query.Flow is not null
            && await flows.FindAsync(query.Flow, query.Variant, cancellationToken).ConfigureAwait(false) is { } current)
        {
            revisions.Add(current.Id);
        }

        // A chosen column is written even if none of these submissions was asked its question.
        if (options.Columns is not null && query.Flow is not null)
        {
            foreach (FlowRevision revision in await archive.Summarizer
                .RevisionsAsync(query.Flow, query.Variant, cancellationToken).ConfigureAwait(false))
            {
                columns.Include(revision.Flow);
            }
        }

        // The newest revision comes first, and so gives the order and the labels.
        foreach (string id in revisions.Reverse())
        {
            columns.Include(await FlowOfAsync(id).ConfigureAwait(false));
        }

        IAsyncEnumerable<Row> rows = Stream().Where(row => revisions.Contains(row.Submission.RevisionId));
        await foreach (Row row in (options.Split ? rows : AsyncEnumerable.Empty<Row>()).ConfigureAwait(false))
        {
            columns.Include(row.Flow, row.Submission.Answers.Json);
        }

        return new OutgoingSheet(
            [.. Chosen(BuiltIns.OfSubmissions), .. columns.Close()],
            rows.Select((Row row, CancellationToken _) => CellsAsync(row, columns, uploads)))
        {
            ExpectedRows = count,
        };
    }

    private IEnumerable<T> Chosen<T>(IEnumerable<T> builtIns) =>
        builtIns.Where((_, at) => options.Columns is null || at is IdColumn or BegunColumn);

    private object?[] BuiltInsOf(Submission one) =>
    [
        one.Id, one.Flow, one.Variant, one.RevisionId, one.ResponderId, TimeCell.Of(one.CreatedAt, options.TimeZone),
        one.FinalizedAt is { } time ? TimeCell.Of(time, options.TimeZone) : null,
    ];

    private async ValueTask<object?[]> CellsAsync(Row row, AnswerColumns columns, ArchivedFiles? uploads)
    {
        JsonSlice answers = JsonSlice.Write(json => row.Answers.WriteTo(json));
        foreach (JsonElement value in uploads is null ? [] : Objects(answers.ToElement()))
        {
            await uploads!.AddAsync(value, row.Submission.Id).ConfigureAwait(false);
        }

        return [.. Chosen(BuiltInsOf(row.Submission)), .. columns.CellsOf(row.Flow, answers)];
    }

    private static IEnumerable<JsonElement> Objects(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => value.EnumerateObject().SelectMany(member => Objects(member.Value)).Append(value),
        JsonValueKind.Array => value.EnumerateArray().SelectMany(Objects),
        _ => [],
    };

    private async ValueTask<Flow> FlowOfAsync(string revision) =>
        (await flows.FindRevisionAsync(revision, cancellationToken).ConfigureAwait(false))!.Flow;

    private async IAsyncEnumerable<Row> Stream()
    {
        await foreach (Submission submission in archive.StreamAsync(query, cancellationToken).ConfigureAwait(false))
        {
            Flow flow = await FlowOfAsync(submission.RevisionId).ConfigureAwait(false);
            JsonObject answers = JsonNode.Parse(submission.Answers.Utf8Json.Span)!.AsObject();
            PasswordAnswers.Remove(flow.Fields, answers);
            yield return new Row(submission, flow, answers);
        }
    }

    private sealed record Row(Submission Submission, Flow Flow, JsonObject Answers);
}
