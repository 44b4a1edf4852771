using System.Security.Cryptography;
using System.Text;
using FormKit.Records;
using FormKit.Records.Storage;

namespace FormKit.Sites;

/// <summary>
/// Checks a form's <c>unique</c> rules so that they hold at its commit. The rule is the form's and not the table's, so
/// the store has no claim for it. Instead each value has a guard row, whose version is read before the check and raised
/// by the commit: of two posts that both found a value free, one loses and checks again.
/// </summary>
internal sealed class UniqueFields(Visit visit)
{
    /// <summary>Values share 4,096 guards, so that the rows are few and tell nothing about the values.</summary>
    public static readonly TableDefinition Guards = TableDefinition.Reserved("site_unique");

    private const int GuardNameLength = 3;

    // Always written in one order, so that two commits cannot each wait for the other.
    private readonly SortedDictionary<string, long?> _versions = new(StringComparer.Ordinal);
    private readonly HashSet<string> _taken = [];

    public bool HasGuards => _versions.Count > 0;

    public async Task CheckAsync(FormState state)
    {
        foreach (FormField field in state.Part.Fields.Where(field => field.Has("unique")))
        {
            if (state.Part.Table is { } table
                && !state.Current[field.Name].IsBlank()
                && !state.Errors.ContainsKey(state.KeyOf(field))
                && await FormValidation.AppliesAsync(visit, state, field.PlaceOf("unique")).ConfigureAwait(false)
                && await IsTakenAsync(state, table, field).ConfigureAwait(false))
            {
                state.AddError(
                    state.KeyOf(field),
                    await new FormMessages(visit, state)
                        .OfAsync(field.Rules.Child("unique"), field.PlaceOf("unique"), "taken", field)
                        .ConfigureAwait(false));
            }
        }
    }

    public void Guard(ChangeSet changes)
    {
        foreach ((string guard, long? version) in _versions)
        {
            _ = version is null
                ? changes.Insert(Guards, guard, "{}"u8.ToArray())
                : changes.Replace(Guards, guard, "{}"u8.ToArray(), version);
        }
    }

    private async Task<bool> IsTakenAsync(FormState state, TableDefinition table, FormField field)
    {
        Hash? options = field.Rules.Child("unique");
        bool ignoresCase = options.Value("case_sensitive") is false;
        string text = state.Text(field.Name);
        string guard = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(
            $"{table.Name}\n{field.Name}\n{text.ToUpperInvariant()}")))[..GuardNameLength];
        if (!_versions.ContainsKey(guard))
        {
            StoredRecord? stored =
                await visit.Services.Database.FindAsync(Guards, guard, visit.Deadline).ConfigureAwait(false);
            _versions[guard] = stored?.Version;
        }

        (string Name, object? Value)[] scope =
        [
            .. (options.Texts("scope") ?? []).Select(name =>
                (name,
                    state.Current.Members.ContainsKey(name) ? state.Current[name].TextOrNull() : state.Stored(name))),
        ];
        Field own = ignoresCase ? Field.Of(field.Name).IgnoringCase() : field.Name;
        RecordQuery others = visit.Services.Records.From(table.Name).Where(RecordFilter.All(
        [
            own.Is(state.Current[field.Name].ToPlain()),
            Field.Id.IsNot(state.Record?.Id),
            .. scope.Select(one => Field.Of(one.Name).Is(one.Value)),
        ]));

        // Two nested records of one post may also clash.
        return !_taken.Add(Plain.ToJson(Plain.From(new object?[]
            {
                table.Name, field.Name, ignoresCase ? text.ToUpperInvariant() : text, scope.Select(one => one.Value),
            })))
            || await others.FirstOrDefaultAsync(visit.Deadline).ConfigureAwait(false) is not null;
    }
}
