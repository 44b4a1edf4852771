using FormKit.Records;

namespace FormKit.Sites;

/// <summary>
/// Commits a checked form: its record, the nested ones, its files and its notifications, all or none.
/// </summary>
internal sealed class FormWrite(Visit visit, FormState root, FormNotifications notifications, RecordId? user)
{
    public async Task SaveAsync(FormFiles files)
    {
        TableRecord? before = root.Record;
        (FormState State, TableRecord? Record)[] stored = [.. root.Saved.Select(state => (state, state.Record))];
        ChangeSet? described = null;
        CommitResult result;
        do
        {
            var unique = new UniqueFields(visit);
            foreach (FormState state in root.Saved)
            {
                await unique.CheckAsync(state).ConfigureAwait(false);
            }

            described ??= root.IsValid ? await files.StoreAsync(root).ConfigureAwait(false) : new ChangeSet();
            if (!root.IsValid)
            {
                return;
            }

            bool isAlone = !unique.HasGuards && !notifications.AreAny
                && root.Nested.Count + described.Changes.Count == 0;
            result = await visit.Services.Writer.TrySaveAsync(
                root.Part.Table!,
                before,
                InputOf(root, before is null && root.Part.Table!.Name != TableDefinition.Users ? user : null),
                visit.Deadline,
                isAlone ? null : FollowAsync).ConfigureAwait(false);
            if (!result.Succeeded)
            {
                Restore();
            }

            // The store runs this again if the transaction loses a race.
            async Task FollowAsync(TableRecord saved, BulkWriter writer)
            {
                Restore();
                root.Record = saved;
                if (await WriteNestedAsync(root, writer).ConfigureAwait(false))
                {
                    var rest = new ChangeSet();
                    rest.Changes.AddRange(described.Changes);
                    unique.Guard(rest);
                    await writer.WriteAsync(notifications.Stage(rest, root), [], visit.Deadline).ConfigureAwait(false);
                }
            }
        }
        while (result.Problems.Any(problem => problem.Table == UniqueFields.Guards.Name));

        if (result.Succeeded)
        {
            root.Record = result.Records[^1];
            return;
        }

        Report(result.Problems);

        void Restore() => Array.ForEach(stored, one => one.State.Record = one.Record);
    }

    private static Hash InputOf(FormState state, RecordId? owner)
    {
        Hash input = state.ToInput();
        input.TryAdd("user_id", owner?.ToString());
        return input;
    }

    private async Task<bool> WriteNestedAsync(FormState parent, BulkWriter writer)
    {
        foreach ((NestedForm nested, List<FormState> items) in parent.Nested)
        {
            FormState[] posted = [.. items.Where(item => item.IsPosted)];
            var changes = new ChangeSet();
            Array.ForEach(posted, item => changes.Add(WriteOf(nested, item, parent.Record!)));
            if (posted.Length > 0 && !await writer.WriteAsync(changes, [], visit.Deadline).ConfigureAwait(false))
            {
                return false;
            }

            foreach ((FormState item, TableRecord saved) in posted.Zip(writer.Latest!.Records)
                .Where(one => !one.First.IsRemoved).ToArray())
            {
                item.Record = saved;
                if (!await WriteNestedAsync(item, writer).ConfigureAwait(false))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private RecordWrite WriteOf(NestedForm nested, FormState item, TableRecord parent)
    {
        TableDefinition table = nested.Part.Table
            ?? throw new RenderException(
                root.Form.File.Source.Path, $"There is no table '{nested.Name}' for '{nested.Group}'.");
        if (item.Record is { } stored)
        {
            return item.IsRemoved
                ? RecordWrite.Delete(table.Name, stored.Id)
                : RecordWrite.Update(table.Name, stored.Id, RecordInput.Values(table, item.ToInput()));
        }

        RecordValues values = RecordInput.Values(table, InputOf(item, nested.BelongsToUser ? parent.Id : user));
        if (nested.Link is { } link)
        {
            values[link] = parent.Id.ToString();
        }

        return RecordWrite.Create(table.Name, values);
    }

    private void Report(IEnumerable<WriteProblem> problems)
    {
        foreach (WriteProblem problem in problems)
        {
            FormState state = root.Saved.FirstOrDefault(one => one.Part.Table?.Name == problem.Table) ?? root;
            FormField? field = state.Part.Fields.FirstOrDefault(one => one.Name == problem.Property);
            root.AddError(
                field is null ? problem.Property ?? "base" : state.KeyOf(field),
                new FormMessages(visit, state)
                    .BuiltIn(problem.Kind == WriteProblemKind.Taken ? "taken" : "format", field));
        }
    }
}
