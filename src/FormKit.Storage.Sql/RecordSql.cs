using FormKit.Records.Storage;

namespace FormKit.Storage.Sql;

/// <summary>Writes whole statements on records. Their parameters collect in the dialect.</summary>
internal static class RecordSql
{
    /// <summary>The position of the matched key in a row of <see cref="Join"/>, after the record's columns.</summary>
    public const int JoinKeyColumn = 10;

    private static readonly ByteLimit<StoredRecord> Batch = new(record => record.Json.Length);

    /// <summary>What cuts a selection short, if it may be.</summary>
    public static ByteLimit<StoredRecord>? Bytes(this RecordSelection selection) => selection.InBatches ? Batch : null;

    public static string Select(this SqlDialect dialect, RecordSelection selection)
    {
        string order = selection.Sorts.Count == 0 ? "" : $" ORDER BY {dialect.Order(selection.Sorts)}";
        string offset = selection.Skip == 0 ? "" : $" OFFSET {dialect.Parameter(selection.Skip)}";
        TableAccess access =
            selection.Sorts is [var first, ..] && first.Field != StoredField.Id ? TableAccess.Sorted : TableAccess.Any;
        return $"SELECT {dialect.RecordColumns} FROM {dialect.Records} r WHERE {dialect.Where(selection.Condition, access)}"
            + $"{order} LIMIT {selection.Limit}{offset}";
    }

    // The order leads a count that stops early along the same index as the list's first page. The limit is hidden
    // from the planner, which would read and sort the whole table wherever it guessed at fewer matches than that.
    public static string Count(this SqlDialect dialect, StoredCondition condition, int? atMost)
    {
        string matches = $"FROM {dialect.Records} r WHERE {dialect.Where(condition, TableAccess.Any)}";
        return atMost is null
            ? $"SELECT count(*) {matches}"
            : $"SELECT count(*) FROM (SELECT 1 {matches} ORDER BY r.id DESC LIMIT (SELECT {atMost})) counted";
    }

    /// <summary>Selects each field as text, and then the count.</summary>
    public static string CountGroups(this SqlDialect dialect, StoredCondition condition, IReadOnlyList<StoredField> fields) =>
        $"SELECT {string.Join(", ", fields.Select(field => dialect.Text("r", field)))}, count(*) "
        + $"FROM {dialect.Records} r WHERE {dialect.Where(condition, TableAccess.Sorted)} "
        + $"GROUP BY {string.Join(", ", Enumerable.Range(1, fields.Count))}";

    /// <summary>
    /// Selects, in order, the first records of each distinct key, with that key. A parent's first records are always
    /// among those of its keys, so <see cref="JoinMatches"/> can deal them out.
    /// </summary>
    public static string Join(this SqlDialect dialect, RecordJoin join)
    {
        bool isList = join.Field.Kind == StoredKind.List;
        string source =
            isList ? $"{dialect.Records} r, {dialect.Elements("r", join.Field, "e")}" : $"{dialect.Records} r";
        string key = isList ? "e.value" : dialect.Text("r", join.Field);
        string keys = dialect.OneOf(join.Field, [.. join.Parents.SelectMany(parent => parent).Distinct()]);
        TableAccess access = IsAddress(join.Field) ? TableAccess.Direct : TableAccess.Any;
        string matches = $"FROM {source} WHERE {dialect.Where(join.Condition, access)} "
            + $"AND {(isList ? key : dialect.Value("r", join.Field))} {keys}";
        string order = join.Sorts.Count == 0 ? "r.id" : dialect.Order(join.Sorts);
        if (join.Limit is null || join.Field == StoredField.Id)
        {
            return $"SELECT {dialect.RecordColumns}, {key} {matches} ORDER BY {order}";
        }

        // A list may hold a key twice; a dense rank counts its record once.
        return $"SELECT {dialect.RecordColumns}, r.join_key FROM (SELECT r.*, {key} AS join_key, "
            + $"dense_rank() OVER (PARTITION BY {key} ORDER BY {order}) AS join_rank {matches}) r "
            + $"WHERE r.join_rank <= {join.Limit} ORDER BY {order}";
    }

    public static string CreateIndex(this SqlDialect dialect, StoredIndex index, bool rowIdIsImplied)
    {
        IEnumerable<string> columns = index.Fields.Select(field => $"({dialect.Value("", field)})");
        return $"CREATE INDEX IF NOT EXISTS {index.Name} ON {dialect.Records} "
            + $"({string.Join(", ", rowIdIsImplied ? columns : columns.Append("id"))}) "
            + $"WHERE {dialect.InTables("", [index.Table], TableAccess.Any)}{(index.LiveOnly ? " AND deleted_at IS NULL" : "")}"
            + (index.IsSparse ? $" AND {dialect.Value("", index.Fields[^1])} IS NOT NULL" : "");
    }

    public static string Where(this SqlDialect dialect, StoredCondition condition, TableAccess access)
    {
        bool isDirect = condition.Kind == ConditionKind.All
            && condition.Operands.Any(
                one => one is { Kind: ConditionKind.In, IgnoreCase: false } && IsAddress(one.Field));
        return new ConditionSql(dialect, isDirect ? TableAccess.Direct : access).Write(condition, ConditionSql.Outer);
    }

    private static bool IsAddress(StoredField field) => field == StoredField.Id || field == StoredField.Key;

    private static string Order(this SqlDialect dialect, IReadOnlyList<StoredSort> sorts) => string.Join(
        ", ",
        sorts.Select(sort => dialect.Value("r", sort.Field) + (sort.Descending, IsNeverMissing(sort.Field)) switch
        {
            (false, true) => "",
            (true, true) => " DESC",
            (false, false) => " NULLS LAST",
            (true, false) => " DESC NULLS FIRST",
        }));

    private static bool IsNeverMissing(StoredField field) =>
        field is { IsBuiltIn: true, Name: "id" or "table_name" or "created_at" or "updated_at" };
}
